import { firstDifference } from './sampling';

/** Fewer could agree by chance. */
const MIN_BYTES = 8;

/** The commonest slip in a port, or in printing words as hex, is the order of the bytes in a word. */
export function byteOrderHint(own: Uint8Array, given: Uint8Array): string | undefined {
  const length = Math.min(own.length, given.length) & -MIN_BYTES;
  const size = [2, 4, 8].find((bytes) => {
    const swapped = given.subarray(0, length).map((_, at) => given[at ^ (bytes - 1)]);
    return length > 0 && firstDifference(own.subarray(0, length), swapped) < 0;
  });
  if (size === undefined) return undefined;
  return `These ${length} bytes agree once those of each ${8 * size}-bit word are reversed. A keystream has the low byte of a word first.`;
}
