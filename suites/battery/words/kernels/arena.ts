// The one instance of the word tests' kernel on a thread, and the memory that its arrays lie in.
import { loadKernel } from '../../../../generators/kernel';
import code from './loops.wasm';

type Loop = (...parameters: number[]) => number;
type Loops = Record<
  | 'extract'
  | 'reverseBits'
  | 'reverseBytes'
  | 'countBits'
  | 'difference'
  | 'differences'
  | 'join'
  | 'sortDistinct'
  | 'toSpacings'
  | 'findGaps'
  | 'classifyGaps'
  | 'countPairs'
  | 'countValues'
  | 'findShortGaps'
  | 'countLaggedTriples'
  | 'narrow'
  | 'walsh'
  | 'findMarks'
  | 'markSteps'
  | 'findLargest'
  | 'findSmallestSet'
  | 'countDistinct'
  | 'scoreMultiple'
  | 'findSparseLags'
  | 'rank',
  Loop
>;

interface ArrayType<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, offset: number, length: number): T;
}

/** Reserved once, so that no array is ever detached. Only the pages that are touched take up memory. */
const ARENA_BYTES = 2 ** 26;

const kernel = loadKernel<Loops>(code);
export const loops = kernel.calls;
export const arena = kernel.reserve(kernel.base + ARENA_BYTES);
let free = kernel.base;

/** Frees all that `work` allocates. What it returns must not be in the arena. */
export function scoped<T>(work: () => T): T {
  const mark = free;
  try {
    return work();
  } finally {
    free = mark;
  }
}

/** An array with arbitrary contents, valid until the enclosing `scoped` ends. */
export function allocate<T>(type: ArrayType<T>, length: number): T {
  const array = new type(arena, free, length);
  free += (length * type.BYTES_PER_ELEMENT + 31) & ~15;
  return array;
}

export function zeros(length: number): Uint32Array {
  return allocate(Uint32Array, length).fill(0);
}
