// Single cycles on several words, made from single cycles on one.
import fc from 'fast-check';
import { fromTo } from '../../../../generators/range';
import type { MultiwordSpec } from '../../../../generators/design/spec';
import { bijectiveTerm, singleCycleTerm } from '../../arbitraries/functions';
import { binary, compose, formulaOf, type Term, variable } from '../../arbitraries/term';
import { measure, passes } from '../drive';
import { type LawExamination, law } from '../law';

const STATE_BITS = 10;
const MAX_BITS = 5;

interface Multiword {
  readonly bits: number;
  readonly update: readonly Term[];
}

const wordName = (index: number): string => `x${index}`;
const word = (index: number): Term => variable(wordName(index));
const all = (terms: readonly Term[]): Term => terms.reduce((a, b) => binary('&', a, b));
/** The bits that f changes in v. */
const changes = (f: Term, v: Term): Term => binary('^', compose(f, v), v);

const size = fc
  .record({ words: fc.integer({ min: 1, max: 4 }), bits: fc.integer({ min: 1, max: MAX_BITS }) })
  .map(({ words, bits }) => ({ words, bits: Math.min(bits, Math.floor(STATE_BITS / words)) }));

function specOf({ bits, update }: Multiword): MultiwordSpec {
  const words = update.map((_, index) => wordName(index));
  return { kind: 'multiword', bits, words, update: update.map((term) => formulaOf(term)) };
}

async function examine(drawn: Multiword, criterion?: boolean): Promise<LawExamination<'single cycle'>> {
  const [period] = await measure(specOf(drawn), 'state/period');
  const observed = passes(period) && Number(period.values.period) === 2 ** (drawn.bits * drawn.update.length);
  return { 'single cycle': { criterion, observed, measured: { period: period.values.period } } };
}

export const multiwordKlimovShamir = law({
  id: 'multiword-klimov-shamir',
  title: 'The multiword map of Klimov and Shamir',
  source: 'Before Proposition 6.25',
  statement:
    'With a = x_0 AND ... AND x_(m−1) and a single-cycle h, the map x_s → x_s XOR ((h(a) XOR a) AND x_0 AND ... ' +
    'AND x_(s−1)) is a single cycle.',
  claims: { 'single cycle': 'if' },
  cases: fc.tuple(size, singleCycleTerm({ bits: 4, depth: 3 })).map(([{ words, bits }, h]) => {
    const state = fromTo(0, words - 1).map(word);
    const carry = changes(h, all(state));
    return { bits, update: state.map((x, s) => binary('^', x, all([carry, ...state.slice(0, s)]))) };
  }),
  show: (drawn) => ({ design: specOf(drawn) }),
  examine: (drawn) => examine(drawn),
});

/** The functions of the map are taken from these lists in turn. */
const few = (terms: fc.Arbitrary<Term>): fc.Arbitrary<Term[]> => fc.array(terms, { minLength: 1, maxLength: 5 });
const PARTS = { bits: MAX_BITS, depth: 2, tables: false };

const statement = (joins: string): string =>
  'With single-cycle f and bijective g, each of its own choice, the map x_j → x_j ⊞ (g(x_0) AND ... AND g(x_(j−1)) ' +
  `AND the bits that f changes in every word) is a single cycle, where ⊞ is ${joins}.`;

export const multiword = law({
  id: 'multiword',
  title: 'Single cycles on several words',
  source: 'Proposition 6.25',
  statement: statement('XOR, or + if there are two words or more'),
  claims: { 'single cycle': 'if' },
  cases: fc
    .tuple(size, fc.constantFrom('^', '+'), few(singleCycleTerm(PARTS)), few(bijectiveTerm(PARTS)))
    .map(([{ words, bits }, join, cycles, bijections]) => {
      const state = fromTo(0, words - 1).map(word);
      const pick = (terms: Term[], j: number, r: number): Term => terms[(j * words + r) % terms.length];
      const update = state.map((x, j) => {
        const gates = state.slice(0, j).map((lower, t) => compose(pick(bijections, j, t), lower));
        return binary(join, x, all([...gates, ...state.map((other, r) => changes(pick(cycles, j, r), other))]));
      });
      return { bits, join, update };
    }),
  show: (drawn) => ({ design: specOf(drawn) }),
  examine: (drawn) => examine(drawn, drawn.join === '^' || drawn.update.length >= 2),
  printed: { statement: statement('XOR or +'), examine: (drawn) => examine(drawn) },
});
