// Bits that drain out of a register are no fault where they are only the spare bits of a wide type: those are shifted
// along, and nothing else reads them. Where the feedback taps them, the author meant them to be part of the register.
import { bare } from '../../../../generators/graph/bounds';
import { type Node, reachable } from '../../../../generators/graph/node';
import { type Machine, offsetsOf } from '../../../../generators/machine';
import { range } from '../../../../generators/range';
import { bitLength, bitOf, mask, popcount, valuation } from '../../../../generators/words';
import { attempt, Budget } from '../../../math/budget';
import { dependentBits, positionsOf, supportOf } from '../../common/dependence';

/** In bits of nodes. */
const WORK = 400_000;
/** What is left of a register that drains to this many bits is no register. */
const FEW_BITS = 2;
const MAX_BITS_NAMED = 6;

export interface Drain {
  /** How many bits are lost. */
  readonly bits: number;
  /** Whether they are lost from every start. Otherwise they are only never set. */
  readonly isShiftedOut: boolean;
  readonly cause: string;
}

/** What is known of the run of a part. */
interface RunBits {
  /** The start of the generator itself. */
  readonly start: bigint;
  /** The bits that can be 1 on its cycle. */
  readonly ones: bigint;
  /** How many bits its period rests on. */
  readonly kept: number;
}

/** The bits that are constant after some steps, because all that they read is. */
function drainingBits(reads: readonly bigint[]): bigint {
  for (let gone = 0n; ;) {
    const more = reads.reduce((all, read, bit) => ((read & ~gone) === 0n ? all | (1n << BigInt(bit)) : all), 0n);
    if (more === gone) return gone;
    gone = more;
  }
}

/** Of the draining bits, those that are read more often than the others, or more than once and are set at the start. */
function tappedAmong(draining: readonly number[], reads: readonly bigint[], start: bigint): number[] {
  const readers = draining.map((bit) => reads.filter((read) => bitOf(read, bit)).length);
  const usual = Math.min(...readers.filter((count) => count > 0));
  return draining.filter((bit, at) => readers[at] > usual || (readers[at] > 1 && bitOf(start, bit)));
}

/** A shift brings in the spare bits that lie next to those in use. These are read, and lie further up. */
function tappedAbove(spare: bigint, reads: readonly bigint[], ones: bigint): number[] {
  const read = positionsOf(spare & positionsOf(ones).reduce((all, bit) => all | reads[bit], 0n));
  return read.filter((bit, at) => bit !== valuation(spare) + at);
}

/** The bits of a word that a shift or a list of taps picks out by name. A mask on the result clears bits on purpose. */
function pickedBits({ words, updates: [roots] }: Machine, word: number): bigint {
  const isMask = (node: Node): boolean => node.op === 'and' && node.b.op === 'const';
  const isWord = (node: Node): boolean => node.op === 'var' && node.name === words[word];
  if (isMask(bare(roots[word]))) return 0n;
  return reachable(roots).reduce((picked, node) => {
    if (node.op === 'shr' && isWord(bare(node.a))) return picked | (1n << BigInt(node.k));
    const taps = node.op === 'and' && node.b.op === 'const' && isWord(bare(node.a)) ? node.b.value : 0n;
    const isOneRun = ((taps + (taps & -taps)) & taps) === 0n;
    return isOneRun ? picked : picked | taps;
  }, 0n);
}

function tapsText(tapped: readonly number[]): string {
  const named = `${tapped.slice(0, MAX_BITS_NAMED).join(', ')}${tapped.length > MAX_BITS_NAMED ? ' and more' : ''}`;
  return tapped.length > 0 ? `, although the feedback taps ${tapped.length > 1 ? 'bits' : 'bit'} ${named}` : '';
}

/** Of a part that reads no other. */
export function faultyDrain(step: Machine, { start, ones, kept }: RunBits): Drain | undefined {
  const { words, widths, updates } = step;
  const found = attempt(() => dependentBits(updates[0], step, new Budget(WORK)));
  if (!found) return undefined;
  const reads = updates[0].flatMap((root) => found.get(root) ?? []).map((bit) => supportOf([bit]));
  const [gone, offsets] = [drainingBits(reads), offsetsOf(widths)];
  for (const word of range(words.length)) {
    const own = mask(widths[word]) << BigInt(offsets[word]);
    const spare = own & (-1n << BigInt(Math.max(offsets[word], bitLength(ones & own))));
    // Bits that a mask clears at once were never meant to count.
    const isShiftedOut = positionsOf(gone & own).some((bit) => reads[bit] & own);
    const read = isShiftedOut ? tappedAmong(positionsOf(gone & own), reads, start) : tappedAbove(spare, reads, ones);
    const tapped = read.length > 0 ? read : positionsOf((pickedBits(step, word) << BigInt(offsets[word])) & gone & own);
    if (tapped.length === 0 && (!isShiftedOut || kept > FEW_BITS)) continue;
    const [lost, name] = [gone & own || spare, step.origins?.[word].name ?? words[word]];
    const [bits, fate] = [
      popcount(lost),
      gone & own ? ['drains away', 'drain away'] : ['is never set', 'are never set'],
    ];
    const taps = tapsText(tapped.map((bit) => bit - offsets[word]));
    return {
      bits,
      isShiftedOut,
      cause: `Of the ${widths[word]} bits of ${name}, ${bits} ${fate[Number(bits > 1)]}${taps}.`,
    };
  }
  return undefined;
}
