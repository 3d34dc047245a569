// A state that falls into a cycle, or a file that holds the same data twice. Only the windows that start with certain
// bytes are compared. A copy starts with the same bytes, so it is found at any distance and alignment.
import { describeSize } from '../../../sizes';
import { findMarks } from '../../kernels/loops';
import type { WordTest } from '../../statistics/test';

const WINDOW = 24;
/** A stretch is sized to have about 2^6 windows, and degenerate data is kept from having many more. */
const [USUAL_LOG2, MOST_WINDOWS] = [6, 1024];

interface MarkedWindows {
  readonly start: number;
  end: number;
  /** Where each window begins, by its bytes in hex. */
  readonly places: Map<string, number>;
  repeat?: { readonly first: number; readonly again: number; readonly hex: string };
}

function lookUp(seen: MarkedWindows, hex: string, again: number): void {
  const first = seen.places.get(hex);
  if (first !== undefined) seen.repeat ??= { first, again, hex };
}

export const repeats: WordTest<MarkedWindows> = {
  part: () => `about ${2 ** USUAL_LOG2} windows of ${WINDOW} bytes a block`,
  observe({ bytes, offset, wordBits }) {
    const start = (offset * wordBits) / 8;
    const seen: MarkedWindows = { start, end: start + bytes.length, places: new Map() };
    const maskBits = Math.min(16, Math.floor(Math.log2(bytes.length)) - USUAL_LOG2);
    for (const place of findMarks(bytes, bytes.length - WINDOW + 1, 2 ** maskBits - 1, MOST_WINDOWS)) {
      const hex = Buffer.from(bytes.subarray(place, place + WINDOW)).toString('hex');
      lookUp(seen, hex, start + place);
      seen.places.set(hex, start + place);
    }
    return seen;
  },
  merge(earlier, { start, end, places, repeat }) {
    for (const [hex, place] of places) lookUp(earlier, hex, place);
    earlier.repeat ??= repeat;
    earlier.end = end;
    // As in Brent's cycle search, keeping the blocks at each power of 2 finds any cycle in bounded memory. The few blocks
    // that a thread joins are all kept until then.
    const keep = earlier.start > 0 || Math.floor(Math.log2(start - 1)) < Math.floor(Math.log2(end - 1));
    if (keep) for (const [hex, place] of places) earlier.places.set(hex, place);
    return earlier;
  },
  judge: ({ end, repeat }) => ({
    logP: repeat ? -8 * WINDOW * Math.LN2 : 0,
    // Any two windows, even overlapping ones, are equal with that chance.
    comparisons: end ** 2 / 2,
    explain() {
      const { first = 0, again = 0, hex } = repeat ?? {};
      return {
        summary: `The data repeats itself: the ${WINDOW} bytes at offset ${first} come again ${describeSize(again - first)} later.`,
        witness: { offsets: [first, again], hex },
      };
    },
  }),
};
