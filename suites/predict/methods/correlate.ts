// Siegenthaler's attack. If the output follows one register too often, that register can be found without the rest of
// the state: its true start is the one whose sequence agrees most with the keystream.
import { bitOf, popcount } from '../../../generators/words';
import { degreeOf } from '../../math/gf2/polynomials';
import { likeliestStart, MAX_DEGREE } from '../correlation/siegenthaler';
import { type Attack, type Correlation, type Deduction, isOpening, type PredictionMethod } from '../planning/attack';
import { formOf } from '../planning/equations';
import { type LinearPart, linearPartOf } from '../planning/registers';
import { stateBitsText } from '../planning/wording';
import { attackKnowing } from './peel';

/** In standard deviations above the best of the wrong starts: what is read where there is enough, and the least. */
const MARGIN = { wanted: 5, least: 2 };
/** One start of a transform takes as long as so many plain guesses. */
const WEIGHT = 4;
/** No more registers than this are found in turn, and none larger is priced. */
const MAX = { registers: 6, bits: 256 };

interface NoisyRegister extends Correlation {
  readonly bits: bigint;
  readonly polynomial: bigint;
  readonly delay: number;
}

/** The strongest correlation with each set of registers, the smallest sets first. */
function noisyRegisters(part: LinearPart, correlations: readonly Correlation[]): NoisyRegister[] {
  const byBits = new Map(correlations.toReversed().map((one) => [part.registersOf(one.state), one]));
  return [...byBits]
    .filter(([bits]) => popcount(bits) <= MAX.bits)
    .map(([bits, one]) => ({ ...one, bits, ...part.recurrenceOf(one.state) }))
    .filter(({ polynomial }) => degreeOf(polynomial) > 1)
    .sort((left, right) => degreeOf(left.polynomial) - degreeOf(right.polynomial));
}

function withRegister({ puzzle }: Attack, part: LinearPart, register: NoisyRegister): Attack[] {
  const { output, state, value, bits, polynomial, delay } = register;
  const degree = degreeOf(polynomial);
  const wordsFor = (margin: number): number =>
    delay + Math.ceil(((Math.sqrt(2 * degree * Math.LN2) + margin) / value) ** 2);
  const words = Math.min(wordsFor(MARGIN.wanted), puzzle.isEndless ? Infinity : puzzle.length);
  if (words < wordsFor(MARGIN.least)) return [];

  const run: Deduction['run'] = async (context) => {
    const [forms, seen] = [[] as bigint[], new Uint8Array(words - delay)];
    for (let step = 0, form = formOf(state); step < words; step++, form = part.later(form)) {
      if (step < delay) continue;
      if (forms.length < degree) forms.push(form & ~1n);
      seen[step - delay] = (popcount(puzzle.wordAt(step) & output) & 1) ^ bitOf(form, 0) ^ Number(value < 0);
    }
    const start = await likeliestStart(polynomial, seen, context);
    const equations = puzzle.known.equations.copy();
    forms.forEach((form, index) => equations.add(form | BigInt(bitOf(start, index))));
    return { equations, trials: 2 ** degree };
  };
  const name = stateBitsText(puzzle.secrets, bits);
  const stage = {
    method: 'correlate',
    action: `An XOR of output bits follows one of ${name} in ${(50 + 50 * Math.abs(value)).toFixed(1)}% of the steps. Take the likeliest of its 2^${degree} sequences, by a Walsh transform of ${words.toLocaleString('en-US')} outputs.`,
    cause: `the output is correlated with ${name}`,
    unknowns: [],
  };
  const [trials, isStatistical] = [2 ** degree, true as const];
  const deduction = { trials, cost: WEIGHT * trials, isStatistical, run: degree <= MAX_DEGREE ? run : undefined };
  return attackKnowing(puzzle, { stage, equations: puzzle.known.equations.withStandIns(bits), words, deduction });
}

export const correlate: PredictionMethod = {
  name: 'correlate',
  givesEquations: true,
  *extend(first, bound) {
    if (!isOpening(first) || first.puzzle.correlations.length === 0) return;
    const part = linearPartOf(first.puzzle.secrets);
    let [attack, found] = [first, 0];
    for (const register of noisyRegisters(part, first.puzzle.correlations)) {
      const [degree, open] = [degreeOf(register.polynomial), register.bits & ~attack.puzzle.known.equations.solved];
      if (found === MAX.registers || WEIGHT * 2 ** degree >= bound) return;
      // Little is gained from a register that is mostly known.
      const [longer] = 2 * popcount(open) > degree ? withRegister(attack, part, register) : [];
      if (!longer) continue;
      yield longer;
      [attack, found] = [longer, found + 1];
    }
  },
};
