// What the checks on single bits share. All their theorems follow from Proposition 8.5: in a single cycle, bit j is
// negated after 2^j·m steps. Above a split it is instead repeated after that many.
import { bitLength } from '../../../generators/words';
import type { PerBit } from '../../core/figures';
import type { NoValues } from '../../core/finding';
import type { Requirement } from '../sequence/check';
import type { Derivation } from '../sequence/claim';
import { isSoundRun, type Premises, singleCycleLine, soundBits } from '../sequence/premises';
import { halfPeriodOf, type Sequence } from '../sequence/sequence';
import { bitsText } from '../sequence/wording';

/** Theorems speak of the bits of the state. Of a mixed output, Proposition 9.1 promises some things of some designs. */
export function requirementOnBits({ name, lowestBit }: Sequence, ofMixedOutput: Requirement = 'noted'): Requirement {
  if (lowestBit !== undefined) return 'promised';
  return name === 'output' ? ofMixedOutput : 'noted';
}

/** "2^j" or "2^(j+3)·m": the half period of bit j of the sequence, times 2^extra. */
export function lagText({ round, lowestBit = 0 }: Sequence, extra = 0): string {
  const offset = lowestBit + extra;
  return `${offset === 0 ? '2^j' : `2^(j+${offset})`}${round === 1n ? '' : '·m'}`;
}

export function indicesWhere<Item>(items: readonly Item[], test: (item: Item, index: number) => boolean): number[] {
  return items.flatMap((item, index) => (test(item, index) ? [index] : []));
}

/** The part of a positive number that is a power of 2. */
export function twoPart(value: bigint): bigint {
  return value & -value;
}

export function isPowerOfTwo(value: bigint): boolean {
  return twoPart(value) === value;
}

function log2(value: bigint | number): number | null {
  if (Number(value) === 0) return null;
  return Number.isFinite(Number(value)) ? Math.log2(Number(value)) : bitLength(BigInt(value));
}

export interface Bounds {
  readonly lower: bigint;
  readonly upper: bigint;
}

export function perBitFigure(measured: readonly number[], boundsOf?: (bit: number) => Bounds): PerBit {
  const bounds = boundsOf && measured.map((_, bit) => boundsOf(bit));
  return {
    measured: measured.map(log2),
    lower: bounds?.map(({ lower }) => log2(lower)),
    upper: bounds?.map(({ upper }) => log2(upper)),
  };
}

interface Consequences {
  readonly method: string;
  /** The summary, and the last lines of the argument, if every bit is negated at its half period. */
  readonly pass: { readonly summary: string; readonly lines: readonly string[] };
  /** The same if some are repeated instead; the summary follows "Bits 3 to 63:". Absent if that refutes nothing. */
  readonly fail?: { readonly summary: string; readonly line: string };
}

/** The bits of the sequence that lie at or above the bit where the cycle is known to split. */
export function splitBits(premises: Premises, { lowestBit, bits }: Sequence): number[] {
  const { compatible, singleCycle } = premises;
  if (lowestBit === undefined || compatible.verdict !== 'holds' || singleCycle.verdict !== 'refuted') return [];
  const { firstBadBit = Infinity } = singleCycle;
  return indicesWhere(Array.from({ length: bits }), (_, bit) => lowestBit + bit >= firstBadBit);
}

export function deriveFromNegation(
  premises: Premises,
  sequence: Sequence,
  { method, pass, fail }: Consequences,
): Derivation<NoValues> | undefined {
  const lag = lagText(sequence);
  if (isSoundRun(premises, sequence)) {
    const negation = `It is a T-function, so ${lag} steps negate bit j of the ${sequence.name} (Proposition 8.5).`;
    const lines = [singleCycleLine(sequence), negation, ...pass.lines];
    return { holds: true, summary: pass.summary, values: {}, method, lines, allWidths: true };
  }
  const split = splitBits(premises, sequence);
  if (!fail || split.length === 0) return undefined;
  return {
    holds: false,
    summary: `${bitsText(split)}: ${fail.summary}`,
    values: {},
    witness: { bit: split[0], repeatsAfter: String(halfPeriodOf(sequence, split[0])) },
    method: 'refuted single cycle',
    lines: [
      `A round of updates is a T-function, and not a single cycle from bit ${soundBits(premises)} up (update/single-cycle).`,
      `So from there up, bit j of the ${sequence.name} is repeated after ${lag} steps, not negated.`,
      fail.line,
    ],
  };
}
