import fc from 'fast-check';
import { dependenciesOf, Echelon, rankOf } from '../../../suites/math/gf2/echelon';
import { fromMask, toMask } from '../../../suites/math/gf2/vectors';
import { SEEDED } from './twins';

const pick = (vectors, which) => vectors.reduce((sum, v, at) => ((which >> BigInt(at)) & 1n ? sum ^ v : sum), 0n);
const slowSpan = (vectors) =>
  vectors.reduce((span, v) => new Set([...span, ...[...span].map((w) => w ^ v)]), new Set([0n]));
/** Sums of a few wide vectors, so that dependencies are common. */
const related = fc
  .tuple(fc.array(fc.bigInt(0n, 2n ** 100n), { maxLength: 6 }), fc.array(fc.bigInt(0n, 63n), { maxLength: 9 }))
  .map(([basis, picks]) => picks.map((which) => pick(basis, which)));

test('the rank and the dependencies agree with a list of the whole span', () => {
  fc.assert(
    fc.property(related, (vectors) => {
      const [rank, dependencies] = [Math.log2(slowSpan(vectors).size), dependenciesOf(vectors)];
      expect(rankOf(vectors)).toBe(rank);
      expect(slowSpan(dependencies).size).toBe(2 ** (vectors.length - rank));
      for (const which of dependencies) expect(pick(vectors, which)).toBe(0n);
    }),
    SEEDED,
  );
});

test('the general solution gives back the hidden values from its free unknowns', () => {
  fc.assert(
    fc.property(related, fc.array(fc.bigInt(0n, 7n), { minLength: 101, maxLength: 101 }), (forms, hidden) => {
      const echelon = new Echelon();
      for (const form of forms) echelon.add(fromMask(form), fromMask(pick(hidden, form)));
      const solution = echelon.solution(101);
      expect(solution.map(({ form, tag }) => pick(hidden, toMask(form)) ^ toMask(tag))).toEqual(hidden);
      expect(rankOf(solution.map(({ form }) => toMask(form)))).toBe(101 - echelon.rank);
    }),
    { ...SEEDED, numRuns: 50 },
  );
});
