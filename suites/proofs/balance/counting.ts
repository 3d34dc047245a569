// Counts the values of some output bits over every setting of the few input bits that they depend on.
import { blockFunction } from '../../../generators/engine';
import { variablesOf } from '../../../generators/graph/node';
import { offsetsOf } from '../../../generators/machine';
import { limbsOf } from '../../../generators/words';
import type { Budget } from '../../math/budget';
import { costOf } from '../common/nodes';
import { positionsOf, supportOf } from '../common/dependence';
import { bitsText } from '../peeling/wording';
import type { OutputPiece, Ruling } from './piece';

const COUNTING = 'counting';
const BLOCK_BITS = 12;
/** The table of counts has 2^this entries at most. */
const MAX_PATTERN_BITS = 26;
/** Operations of a block function in one unit of the budget. */
const OPERATIONS_A_UNIT = 500;

/** Output bits that together depend on at most `limit` input bits. More of them than inputs cannot be balanced. */
function groupOf({ outputs }: OutputPiece, limit: number): { selected: number[]; read: number[] } {
  const sizeOf = (mask: bigint): number => mask.toString(2).replaceAll('0', '').length;
  const candidates = outputs.map((bit, k) => ({ k, mask: supportOf([bit]), size: sizeOf(supportOf([bit])) }));
  const selected: number[] = [];
  let support = 0n;
  for (const { k, mask } of candidates.sort((left, right) => left.size - right.size)) {
    if (selected.length > sizeOf(support) || selected.length === MAX_PATTERN_BITS) break;
    if (sizeOf(support | mask) > limit) continue;
    support |= mask;
    selected.push(k);
  }
  return { selected: selected.sort((left, right) => left - right), read: positionsOf(support) };
}

/** Gathers the selected bits of each word, the first lowest. Neighbours in one limb move together. */
function gather(block: Uint32Array, limbs: number, selected: readonly number[]): Uint32Array {
  const patterns = new Uint32Array(block.length / limbs);
  for (let first = 0, end = 1; first < selected.length; first = end++) {
    while (selected[end] === selected[end - 1] + 1 && selected[end] % 32 !== 0) end++;
    const [from, mask] = [selected[first], 2 ** (end - first) - 1];
    for (let index = 0, at = from >>> 5; index < patterns.length; index++, at += limbs) {
      patterns[index] |= ((block[at] >>> from) & mask) << first;
    }
  }
  return patterns;
}

/** The patterns of the selected bits, a block at a time, as the input bits `read` count up from 0. */
async function* patternsOf(piece: OutputPiece, selected: number[], read: number[]): AsyncGenerator<Uint32Array> {
  const { root, widths, inputs } = piece;
  const offsets = offsetsOf(widths);
  const evaluate = await blockFunction([root], 2 ** read.length);
  const lowBits = Math.min(read.length, BLOCK_BITS);
  const size = 2 ** lowBits;
  const blocks = widths.map((bits) => new Uint32Array(size * limbsOf(bits)));
  /** Flips an input bit in the entries whose index has all the bits of `where`. */
  const flip = (position: number, where: number): void => {
    const word = offsets.findLastIndex((offset) => offset <= position);
    const [block, place, limbs] = [blocks[word], position - offsets[word], limbsOf(widths[word])];
    for (let index = where; index < size; index = (index + 1) | where)
      block[index * limbs + (place >>> 5)] ^= 1 << place;
  };
  read.slice(0, lowBits).forEach((position, k) => flip(position, 1 << k));
  const named = Object.fromEntries(inputs.map((name, index) => [name, blocks[index]]));
  for (let high = 0; high < 2 ** (read.length - lowBits); high++) {
    yield gather(evaluate(named, size)[0], limbsOf(root.bits), selected);
    read.slice(lowBits).forEach((position, k) => ((high ^ (high + 1)) >>> k) & 1 && flip(position, 0));
  }
}

/** The first two inputs that give the pattern. */
async function inputsGiving(pattern: number, blocks: AsyncIterable<Uint32Array>, read: number[]): Promise<bigint[]> {
  const found: bigint[] = [];
  let done = 0;
  for await (const block of blocks) {
    for (let at = block.indexOf(pattern); at >= 0; at = block.indexOf(pattern, at + 1)) {
      const setting = positionsOf(BigInt(done + at)).reduce((input, k) => input | (1n << BigInt(read[k])), 0n);
      if (found.push(setting) === 2) return found;
    }
    done += block.length;
  }
  return found;
}

/** Refutes balance if some bits that depend on at most `limit` inputs are uneven, and proves it if they are all. */
export async function byCounting(piece: OutputPiece, limit: number, budget: Budget): Promise<Ruling | undefined> {
  const { root, width, inputs } = piece;
  if (variablesOf([root]).some((name) => !inputs.includes(name))) return undefined;
  const { selected, read } = groupOf(piece, limit);
  const work = (2 ** read.length * (costOf([root]) + 16) * limbsOf(root.bits) ** 2) / OPERATIONS_A_UNIT;
  if (selected.length === 0 || !budget.allows(work)) return undefined;
  budget.spend(work);

  const counts = new Uint32Array(2 ** selected.length);
  const share = 2 ** (read.length - selected.length);
  let excessive = -1;
  for await (const patterns of patternsOf(piece, selected, read)) {
    for (let index = 0; index < patterns.length; index++) {
      if (counts[patterns[index]]++ >= share - 0.5 && excessive < 0) excessive = patterns[index];
    }
  }
  const settings = `the 2^${read.length} settings of the input bits that ${selected.length > 1 ? 'they depend' : 'it depends'} on`;
  if (excessive < 0) {
    const reason = `its bits take each value ${share === 1 ? 'once' : `${share} times`} over ${settings}`;
    return selected.length === width ? { balanced: true, method: COUNTING, counted: true, reason } : undefined;
  }
  // A count of 2^32, of a pattern that never changes, has wrapped.
  const count = counts[excessive] || 2 ** read.length;
  return {
    balanced: false,
    method: COUNTING,
    counted: true,
    reason: `the value ${excessive} of its ${bitsText(selected)} has the count ${count}, not ${share}, over ${settings}`,
    witness: { outputBits: selected, value: excessive, count, expected: share, inputBits: read },
    pair: await inputsGiving(excessive, patternsOf(piece, selected, read), read),
  };
}
