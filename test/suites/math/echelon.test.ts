import fc from 'fast-check';
import { mask, popcount } from '../../../generators/words';
import { dependenciesOf, Echelon, rankOf } from '../../../suites/math/gf2/echelon';
import { fromMask, leaderOf, toMask } from '../../../suites/math/gf2/vectors';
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

test('a solution meets every row, and keeps the entries that are free', () => {
  fc.assert(
    fc.property(related, fc.bigInt(0n, 2n ** 101n - 1n), (forms, wanted) => {
      const echelon = new Echelon();
      for (const form of forms) echelon.add(fromMask(form));
      const free = echelon.rowsBelow(101).reduce((all, { form }) => all ^ (1n << BigInt(leaderOf(form))), mask(101));
      const solution = toMask(echelon.solutionWith(fromMask(wanted)));
      expect(forms.filter((form) => popcount(form & solution) % 2 === 1)).toEqual([]);
      expect(solution & free).toBe(wanted & free);
    }),
    { ...SEEDED, numRuns: 50 },
  );
});
