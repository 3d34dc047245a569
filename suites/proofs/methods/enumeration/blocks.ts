// Evaluates a clock function on all the inputs below a level, a block at a time.
import { blockFunction } from '../../../../generators/engine';
import type { Bindings } from '../../../../generators/graph/evaluate';
import { Graph } from '../../../../generators/graph/graph';
import { reachable } from '../../../../generators/graph/node';
import { movesBitsDown } from '../../../../generators/graph/operators';
import { limbsOf, writeWord } from '../../../../generators/words';
import type { ClockFunction } from '../../common/clock-function';

/** Inputs in a block, with all their columns. */
const BLOCK = 1 << 16;

export interface Block {
  readonly count: number;
  readonly words: number;
  /** For each word of an image. */
  readonly limbs: number;
  /** A block of words for each root, with `column` at the level and zeros above. */
  images(column: number): Uint32Array[];
  point(index: number): Bindings;
}

/** The inputs below a level, counted from 0 with `level` bits a word and the first word lowest. */
export type BlockEvaluator = (level: number, control: Bindings, from?: number, to?: number) => Generator<Block>;

export function filledBlock(value: bigint, bits: number, count: number): Uint32Array {
  const limbs = limbsOf(bits);
  const block = new Uint32Array(count * limbs);
  writeWord(block, 0, limbs, BigInt.asUintN(bits, value));
  for (let done = limbs; done < block.length; done *= 2) block.copyWithin(done, 0, done);
  return block;
}

/** `levels` lets the low bits of a T-function be computed in narrow arithmetic. */
export async function blockEvaluator(
  clock: ClockFunction,
  evaluations: number,
  levels = clock.bits,
): Promise<BlockEvaluator> {
  const { words } = clock;
  const narrow = levels <= 32 && clock.bits > 32 && !reachable(clock.roots).some(movesBitsDown);
  const bits = narrow ? 32 : clock.bits;
  const evaluate = await blockFunction(narrow ? new Graph(bits).reread(clock.roots) : clock.roots, evaluations);
  const limbs = limbsOf(bits);
  const step = BLOCK >> words.length;

  function blockAt(level: number, control: Bindings, first: number, count: number): Block {
    const size = 2 ** level;
    const digit = (input: number, weight: number): number => ((input - (input % weight)) / weight) % size;
    const counted = (word: number, top: bigint): Uint32Array => {
      const block = filledBlock(top << BigInt(level), bits, count);
      const weight = size ** word;
      for (let index = 0; index < count; index++) {
        const value = words.length === 1 ? first + index : digit(first + index, weight);
        block[index * limbs] |= value;
        if (level > 32) block[index * limbs + 1] |= value / 2 ** 32;
      }
      return block;
    };
    const fixed = Object.entries(control).map(([name, value]) => [name, filledBlock(value, bits, count)]);
    const inputs = words.map((_, word) => [counted(word, 0n), counted(word, 1n)]);
    return {
      count,
      words: words.length,
      limbs,
      images(column) {
        const state = words.map((name, word) => [name, inputs[word][(column >> word) & 1]]);
        return evaluate(Object.fromEntries([...fixed, ...state]), count);
      },
      point(index) {
        const state = words.map((name, word) => [name, BigInt(digit(first + index, size ** word))]);
        return { ...control, ...Object.fromEntries(state) };
      },
    };
  }

  return function* (level, control, from = 0, to = 2 ** (level * words.length)) {
    for (let first = from; first < to; first += step) yield blockAt(level, control, first, Math.min(step, to - first));
  };
}
