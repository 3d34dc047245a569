// Bits that drain out of a register are no fault where they are only the spare bits of a wide type: those are shifted
// along, and nothing else reads them. Where the feedback taps them, the author meant them to be part of the register.
import { offsetsOf, type Machine } from '../../../../generators/machine';
import { range } from '../../../../generators/range';
import { mask, popcount } from '../../../../generators/words';
import { attempt, Budget } from '../../../math/budget';
import { dependentBits, positionsOf, supportOf } from '../../common/dependence';

/** In bits of nodes. */
const WORK = 400_000;
/** What is left of a register that drains to this many bits is no register. */
const FEW_BITS = 2;
const MAX_BITS_NAMED = 6;

export interface Drain {
  /** How many bits are shifted out for good. */
  readonly bits: number;
  readonly cause: string;
}

/** The bits that are constant after some steps, because all that they read is. */
function drainingBits(reads: readonly bigint[]): bigint {
  for (let gone = 0n; ;) {
    const more = reads.reduce((all, read, bit) => ((read & ~gone) === 0n ? all | (1n << BigInt(bit)) : all), 0n);
    if (more === gone) return gone;
    gone = more;
  }
}

/** Of a part that reads no other, whose period rests on `kept` bits. `start` is that of the generator itself. */
export function faultyDrain(step: Machine, start: bigint, kept: number): Drain | undefined {
  const { words, widths, updates } = step;
  const found = attempt(() => dependentBits(updates[0], step, new Budget(WORK)));
  if (!found) return undefined;
  const reads = updates[0].flatMap((root) => found.get(root) ?? []).map((bit) => supportOf([bit]));
  const [gone, offsets] = [drainingBits(reads), offsetsOf(widths)];
  for (const word of range(words.length)) {
    const own = mask(widths[word]) << BigInt(offsets[word]);
    const draining = positionsOf(gone & own);
    // Bits that a mask clears at once were never meant to count.
    if (!draining.some((bit) => reads[bit] & own)) continue;
    const readers = draining.map((bit) => reads.filter((read) => (read >> BigInt(bit)) & 1n).length);
    const usual = Math.min(...readers.filter((count) => count > 0));
    const isSet = (bit: number): boolean => ((start >> BigInt(bit)) & 1n) === 1n;
    const tapped = draining.filter((bit, at) => readers[at] > usual || (readers[at] > 1 && isSet(bit)));
    if (tapped.length === 0 && kept > FEW_BITS) continue;
    const [bits, name] = [popcount(gone & own), step.origins?.[word].name ?? words[word]];
    const named = tapped.slice(0, MAX_BITS_NAMED).map((bit) => bit - offsets[word]);
    const taps = `, although the feedback taps ${tapped.length > 1 ? 'bits' : 'bit'} ${named.join(', ')}${tapped.length > named.length ? ' and more' : ''}`;
    const drain = `${bits} of the ${widths[word]} bits of ${name} drain away and nothing refills them`;
    return { bits, cause: `${drain}${tapped.length > 0 ? taps : ''}.` };
  }
  return undefined;
}
