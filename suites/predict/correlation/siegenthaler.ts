// Finds the start of a register whose sequence is seen through noise. Each bit of the sequence is an XOR of the first
// few, so one Walsh transform of the seen bits counts, for every start at once, how many of them it would explain.
import { bitLength } from '../../../generators/words';
import type { Context, Task } from '../../core/context';
import { parity } from '../../math/gf2/vectors';
import { walshTransform } from '../../math/walsh';
import { inBatches } from '../running/batches';

/** The low bits of a start are tried by one transform, which should fit in the cache. The others are counted through. */
const TABLE_BITS = { least: 14, most: 22 };
const STARTS_A_TASK = 2 ** 27;
/** The high bits are counted in a word. */
export const MAX_DEGREE = TABLE_BITS.least + 31;

/** Bit t of the sequence is the XOR of the bits of the start under the mask whose two parts are given. */
interface NoisySequence {
  readonly tableBits: number;
  readonly low: Int32Array;
  readonly high: Int32Array;
  readonly seen: Uint8Array;
}

interface BestStart {
  readonly start: number;
  /** The seen bits that it explains, less the others. */
  readonly score: number;
}

export const transformTask: Task<NoisySequence & { readonly from: number; readonly to: number }, BestStart> = {
  module: __filename,
  name: 'transformTask',
  run({ tableBits, low, high, seen, from, to }) {
    const table = new Int32Array(2 ** tableBits);
    let [start, score] = [0, -Infinity];
    for (let top = from; top < to; top++) {
      table.fill(0);
      for (let step = 0; step < seen.length; step++)
        table[low[step]] += 1 - 2 * (seen[step] ^ parity(high[step] & top));
      walshTransform(table);
      for (let at = 0; at < table.length; at++)
        if (table[at] > score) [start, score] = [top * table.length + at, table[at]];
    }
    return { start, score };
  },
};

/** The first bits, as many as its degree, of the sequence with this polynomial that agrees with most of `seen`. */
export async function likeliestStart(polynomial: bigint, seen: Uint8Array, context: Context): Promise<bigint> {
  const degree = bitLength(polynomial) - 1;
  const wanted = Math.max(TABLE_BITS.least, Math.ceil(Math.log2(seen.length)) + 2);
  const tableBits = Math.min(degree, TABLE_BITS.most, wanted);
  const sequence = { tableBits, seen, low: new Int32Array(seen.length), high: new Int32Array(seen.length) };
  for (let step = 0, power = 1n; step < seen.length; step++) {
    sequence.low[step] = Number(BigInt.asUintN(tableBits, power));
    sequence.high[step] = Number(power >> BigInt(tableBits));
    power <<= 1n;
    if (power >> BigInt(degree)) power ^= polynomial;
  }
  const batches = { total: 2 ** (degree - tableBits), size: STARTS_A_TASK / 2 ** tableBits, trials: 2 ** degree };
  let best: BestStart = { start: 0, score: -Infinity };
  for await (const found of inBatches(context, batches, (workers, from, to) =>
    workers.run(transformTask, { ...sequence, from, to }),
  ))
    if (found.score > best.score) best = found;
  return BigInt(best.start);
}
