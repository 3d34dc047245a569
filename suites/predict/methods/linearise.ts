// Linearisation. A filter of low degree on linear registers makes each output a polynomial of that degree in the start.
// With as many outputs as there are monomials, one elimination gives them all: 2,080 for degree 2 on 64 bits.
import { stateBits } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { binomial, bitOf, popcount } from '../../../generators/words';
import { positionsOf } from '../../proofs/common/dependence';
import { MonomialSystem } from '../algebra/monomials';
import { type BitPolynomial, outputForms } from '../algebra/polynomials';
import {
  type Attack,
  type Deduced,
  isOpening,
  PLAIN_GUESS,
  type PredictionMethod,
  type Puzzle,
} from '../planning/attack';
import { formOf } from '../planning/equations';
import { type LinearPart, linearPartOf } from '../planning/registers';
import { stateBitsText } from '../planning/wording';
import { attackKnowing } from './peel';

/** So many equations beyond the unknowns make up for those that are dependent by chance. */
const SPARE_EQUATIONS = 24;
/** The search ends after so many outputs that add nothing. */
const IDLE_WORDS = 64;
/** A larger system would not fit in memory, whatever the budget. */
const MAX_MONOMIALS = 2 ** 16;

/** An output bit that is a polynomial, and its degree in the registers that are still unknown. */
interface Filter {
  readonly place: number;
  readonly form: BitPolynomial;
  readonly degree: number;
}

/** How many monomials the filters can have at any time, and how many products one output takes to multiply out. */
function sizeOfSystem(filters: readonly Filter[], registers: readonly bigint[], solved: bigint): [number, number] {
  const sizes = registers.map((bits) => popcount(bits & ~solved));
  // A monomial is counted by how many of its factors come from each register.
  const shapes = new Map<string, number>();
  const count = (factors: readonly number[]): void => {
    if (shapes.has(factors.join())) return;
    const ways = [...new Set(factors)].map((register) =>
      Number(binomial(BigInt(sizes[register]), factors.filter((other) => other === register).length, 128)),
    );
    shapes.set(
      factors.join(),
      ways.reduce((product, some) => product * some, 1),
    );
    factors.forEach((_, at) => count(factors.toSpliced(at, 1)));
  };
  let products = 0;
  for (const term of filters.flatMap(({ form }) => form)) {
    const factors = positionsOf(term).map((at) => registers.findIndex((bits) => bitOf(bits, at)));
    count(factors.filter((register) => sizes[register] > 0).sort((left, right) => left - right));
    products += factors.reduce((product, register) => product * Math.max(1, sizes[register] / 2), 1);
  }
  return [[...shapes.values()].reduce((sum, some) => sum + some, 0), products];
}

function solved(puzzle: Puzzle, part: LinearPart, filters: readonly Filter[], monomials: number): Deduced {
  const equations = puzzle.known.equations.copy();
  const system = new MonomialSystem(stateBits(puzzle.secrets) + 1, monomials);
  const taps = positionsOf(filters.flatMap(({ form }) => form).reduce((all, term) => all | term));
  const terms = filters.map(({ form }) => form.map((term) => positionsOf(term).map((at) => taps.indexOf(at))));
  let forms = taps.map((at) => formOf(1n << BigInt(at)));
  for (let step = 0, idle = 0; step < puzzle.length && idle < IDLE_WORDS; step++) {
    const [before, word] = [system.rank, puzzle.wordAt(step)];
    const entries = forms.map((form) => positionsOf(equations.reduced(form)));
    filters.forEach(({ place }, index) =>
      system.add(
        terms[index].map((factors) => factors.map((tap) => entries[tap])),
        bitOf(word, place),
      ),
    );
    idle = system.rank > before ? 0 : idle + 1;
    forms = forms.map((form) => part.later(form));
  }
  const trials = system.work / PLAIN_GUESS;
  for (const form of system.consequences()) equations.add(form);
  return { equations, trials };
}

function withFilters(puzzle: Puzzle, part: LinearPart, filters: readonly Filter[], bound: number): Attack[] {
  const { secrets, known } = puzzle;
  const bits = part.registersOf(filters.flatMap(({ form }) => form).reduce((all, term) => all | term));
  const [monomials, products] = sizeOfSystem(
    filters,
    part.registers.filter((one) => one & bits),
    known.equations.solved,
  );
  const words = Math.ceil((monomials + SPARE_EQUATIONS) / filters.length);
  // A row meets half of the pivots that are there so far, and those are two thirds as long as it.
  const trials = (monomials ** 3 / 200 + words * products) / PLAIN_GUESS;
  if (trials >= bound || (words > puzzle.length && !puzzle.isEndless)) return [];
  const degree = Math.max(...filters.map((filter) => filter.degree));
  const stage = {
    method: 'linearise',
    action: `${filters.length === 1 ? `Bit ${filters[0].place} of each output is a polynomial` : `${filters.length} bits of each output are polynomials`} of degree ${degree} in the start. Take each of its ${monomials.toLocaleString('en-US')} monomials for an unknown, and solve over GF(2), from ${words.toLocaleString('en-US')} outputs.`,
    cause: `the output has the degree ${degree} in ${stateBitsText(secrets, bits & ~known.equations.solved)}, whose step is linear`,
    unknowns: [],
  };
  const run = async (): Promise<Deduced> => solved(puzzle, part, filters, monomials);
  const deduction = { trials, cost: trials, run: monomials > MAX_MONOMIALS ? undefined : run };
  return attackKnowing(puzzle, { stage, equations: known.equations.withStandIns(bits), words, deduction });
}

export const linearise: PredictionMethod = {
  name: 'linearise',
  givesEquations: true,
  *extend(attack, bound) {
    const { puzzle } = attack;
    const [part, { equations }] = [linearPartOf(puzzle.secrets), puzzle.known];
    const open = part.registersOf(part.bits & ~equations.solved);
    if (!isOpening(attack, 'linearise') || open === 0n) return;
    const filters = [...outputForms(puzzle.secrets, part.bits, puzzle.budget)]
      .map(([place, form]) => ({ place, form, degree: Math.max(0, ...form.map((term) => popcount(term & open))) }))
      .filter(({ degree }) => degree > 0);
    // What is linear as it stands has a method of its own.
    const isNew = ({ form }: Filter): boolean => form.some((term) => popcount(term) > 1);
    for (const degree of range(Math.max(0, ...filters.map((filter) => filter.degree)), 1)) {
      const chosen = filters.filter((filter) => filter.degree <= degree);
      if (chosen.some((filter) => filter.degree === degree && isNew(filter)))
        yield* withFilters(puzzle, part, chosen, bound);
    }
  },
};
