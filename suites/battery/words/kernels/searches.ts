// Typed forms of the searches in `_lags.as.ts`. The words must come from `allocate`.
import { allocate, loops, zeros } from './arena';

const { ceil, floor, log2, min } = Math;

/** How small x[i] − a·x[i−lag] is in the last words: the bits under its top one that equal it. */
export function scoreMultiple(words: Int32Array, width: number, a: number, lag: number): number {
  return loops.scoreMultiple(words.byteOffset, words.length, width, a, lag);
}

/** The relation between x[i], x[i−s] and x[i−r] with the best such score. */
export function findSparseLags(
  words: Int32Array,
  width: number,
  longest: number,
): Record<'score' | 'form' | 's' | 'r', number> {
  const bits = min(width - 2, floor(log2(longest)) + 3);
  const out = allocate(Int32Array, 4);
  out.set([0, 0, 1, 2]);
  const heads = allocate(Int32Array, 2 ** bits).fill(-1);
  const tables = [
    heads,
    allocate(Int32Array, words.length),
    zeros(ceil(2 ** bits / 32)),
    allocate(Int32Array, longest + 1),
    out,
  ];
  loops.findSparseLags(
    words.byteOffset,
    words.length,
    width,
    longest,
    bits,
    ...tables.map(({ byteOffset }) => byteOffset),
  );
  const [score, form, s, r] = out;
  return { score, form, s, r };
}
