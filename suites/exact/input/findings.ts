// The `input/…` findings: every measure that applies to a bare sequence of bits. Nothing is promised of one, so all
// are notes.
import { type Context, wants } from '../../core/context';
import { type Finding, type NoValues, type Outcome, skipped, type Values } from '../../core/finding';
import { plural } from '../../core/lists';
import { bitAt, type Bits, countOnes, prefix } from '../../math/bits';
import { kDistribution, knuthQ1 } from '../../math/distribution';
import {
  errorLinearComplexity,
  isLinearComplexityQuick,
  linearComplexity,
  prefixLinearComplexity,
} from '../../math/linear';
import { negationFailure, shortestPeriod } from '../../math/period';
import { prefixTwoAdicComplexity, twoAdicComplexity } from '../../math/two-adic';

/** In bits. docs/measures.md states these. */
export const MEASURE_LIMITS = {
  input: 2 ** 27,
  prefix: 2 ** 20,
  twoAdicPeriod: 2 ** 22,
  errorPeriod: 2 ** 24,
} as const;

interface InputBits {
  /** If periodic, the shortest period. */
  readonly bits: Bits;
  readonly periodic: boolean;
  readonly lengthGiven: number;
}

type Note<Measured extends Values> = Omit<Finding<Measured>, 'id' | 'status' | 'evidence'> & {
  readonly evidence?: 'sampled';
};
/** Why a measure does not apply. */
type Obstacle = string;

const NEEDS_PERIOD: Obstacle = 'Needs one whole period: give --periodic if the input is one.';

function period({ bits, periodic, lengthGiven }: InputBits): Note<{ period: string; tail: number }> | Obstacle {
  if (!periodic) return NEEDS_PERIOD;
  const repeats = lengthGiven / bits.length;
  const share = repeats === 1 ? 'the whole input' : `which the input holds ${repeats} times`;
  return {
    summary: `The shortest period is ${bits.length}, ${share}.`,
    values: { period: String(bits.length), tail: 0 },
  };
}

function uniform({ bits }: InputBits): Note<{ zeros: number; ones: number }> {
  const ones = countOnes(bits);
  const zeros = bits.length - ones;
  return { summary: `Zeros: ${zeros}. Ones: ${ones}.`, values: { zeros, ones }, holds: zeros === ones };
}

function strictDistribution({ bits, periodic }: InputBits): Note<{ maxK: number }> {
  const { maxK, overRepresented } = kDistribution(bits);
  const { word, count, expected } = overRepresented;
  const extent = maxK === 0 ? 'Not strictly k-distributed for any k' : `Strictly k-distributed up to k = ${maxK}`;
  return {
    summary: `${extent}${periodic ? '' : ', read as a cycle'}: the count of ${word} is ${count}, not ${expected}.`,
    values: { maxK },
    witness: { ...overRepresented },
  };
}

function q1({ bits }: InputBits): Note<{ failingK: readonly number[]; limit: number; deviation: number[] }> {
  const { failingK, limit, levels } = knuthQ1(bits);
  const values = { failingK, limit, deviation: levels.map(({ deviation }) => deviation) };
  if (levels.length === 0)
    return { summary: 'Q1 holds only vacuously: one bit leaves no k to test.', values, holds: true };
  const first = levels.find(({ holds }) => !holds);
  if (!first) return { summary: `Q1 holds for every k up to ${levels.length}.`, values, holds: true };
  const { k, word, count, expected } = first;
  const allowed = `${Number(expected.toFixed(2))} ± ${Number(Math.sqrt(bits.length).toFixed(2))}`;
  return {
    summary: `Q1 fails for k = ${failingK.join(', ')}: the count of ${word} is ${count}, outside ${allowed}.`,
    values,
    witness: { k, word, count, expected },
    holds: false,
  };
}

function halfPeriod({ bits, periodic }: InputBits): Note<NoValues> | Obstacle {
  if (!periodic) return NEEDS_PERIOD;
  if (bits.length % 2 === 1) return { summary: 'The period is odd, so it has no halves.', values: {}, holds: false };
  const lag = bits.length / 2;
  const index = negationFailure(bits, lag);
  if (index === undefined) return { summary: 'The second half negates the first.', values: {}, holds: true };
  return {
    summary: `The second half does not negate the first: bits ${index} and ${index + lag} are both ${bitAt(bits, index)}.`,
    values: {},
    witness: { index, lag },
    holds: false,
  };
}

/** Measures as much of a finite sequence as the limit allows, and says how much that was. */
function onPrefix<Measured extends Values>(
  bits: Bits,
  measure: (bits: Bits) => Note<Measured>,
): Note<Measured & { length: number }> {
  const part = prefix(bits, MEASURE_LIMITS.prefix);
  const { summary, values } = measure(part);
  const scope = `${part === bits ? '' : 'the first '}${plural(part.length, 'bit')}`;
  return {
    summary: `${summary} Of ${scope}, a random sequence has about ${Math.round(part.length / 2)}.`,
    values: { ...values, length: part.length },
    ...(part !== bits && { evidence: 'sampled' }),
  };
}

function tooLong({ length }: Bits): Obstacle {
  return `A period of ${length} bits is beyond the limit of this measure. Without --periodic a prefix is measured.`;
}

type LinearNote = Note<{ linearComplexity: number; length?: number }>;

function linear({ bits, periodic }: InputBits): LinearNote | Obstacle {
  const note = (cells: number): LinearNote => ({
    summary: `The shortest LFSR has length ${cells}.`,
    values: { linearComplexity: cells },
  });
  if (!periodic) return onPrefix(bits, (part) => note(prefixLinearComplexity(part)));
  return isLinearComplexityQuick(bits.length) ? note(linearComplexity(bits)) : tooLong(bits);
}

function errorLinear({ bits, periodic }: InputBits): Note<{ errors: number[]; linearComplexity: number[] }> | Obstacle {
  if (!periodic) return NEEDS_PERIOD;
  const order = Math.log2(bits.length);
  if (!Number.isInteger(order) || order < 2 || bits.length > MEASURE_LIMITS.errorPeriod) {
    return `Needs a period that is a power of 2, from 4 to 2^${Math.log2(MEASURE_LIMITS.errorPeriod)}.`;
  }
  const most = bits.length / 2 - 1;
  const errors = [...Array.from({ length: order - 1 }, (_, power) => 2 ** power).filter((some) => some < most), most];
  const complexities = errors.map((count) => errorLinearComplexity(bits, count));
  const ends = most > 1 ? `${complexities[0]}; with up to ${most}, ${complexities.at(-1)}` : complexities[0];
  return {
    summary: `With up to 1 bit of the period changed, the least linear complexity is ${ends}.`,
    values: { errors, linearComplexity: complexities },
  };
}

type TwoAdicNote = Note<{ complexity: number; registerCells: number; span: number; length?: number }>;

function twoAdic({ bits, periodic }: InputBits): TwoAdicNote | Obstacle {
  const noteOn = (part: Bits): TwoAdicNote => {
    const { complexity, registerCells, span } = (periodic ? twoAdicComplexity : prefixTwoAdicComplexity)(part);
    const rounded = Number(complexity.toFixed(3));
    return {
      summary: `The 2-adic complexity is ${rounded}: an FCSR of length ${registerCells}, or ${span} with its carry.`,
      values: { complexity, registerCells, span },
    };
  };
  if (!periodic) return onPrefix(bits, noteOn);
  return bits.length <= MEASURE_LIMITS.twoAdicPeriod ? noteOn(bits) : tooLong(bits);
}

const MEASURES: Readonly<Record<string, (sequence: InputBits) => Note<Values> | Obstacle>> = {
  'input/period': period,
  'input/uniform': uniform,
  'input/k-distribution': strictDistribution,
  'input/knuth-q1': q1,
  'input/half-period': halfPeriod,
  'input/linear-complexity': linear,
  'input/error-linear-complexity': errorLinear,
  'input/two-adic-span': twoAdic,
};

/** `periodic` says that the bits are one whole period, and not just the start of a sequence. */
export function measureBits(bits: Bits, periodic: boolean, context: Context): Outcome {
  const sequence = { bits: periodic ? shortestPeriod(bits) : bits, periodic, lengthGiven: bits.length };
  const wanted = Object.entries(MEASURES).filter(([id]) => wants(context, id));
  const findings = wanted.map(([id, measure], index): Finding => {
    context.progress(id, index, wanted.length);
    const note = measure(sequence);
    if (typeof note === 'string') return skipped(id, note, 'exhaustive');
    return { id, status: 'note', evidence: 'exhaustive', ...note };
  });
  return { findings };
}
