// Bit j of a single-cycle T-function is negated after 2^j steps. Only a few words at each power of 2 are needed to
// see that, so this test reaches lags as long as the input.
import { judgeLaggedBits } from '../../statistics/fair-bits';
import { allocate } from '../../kernels/arena';
import { countDifferingBits, type BitField } from '../../kernels/loops';
import { doublings } from '../../kernels/sample';
import { strongest, type WordTest } from '../../statistics/test';

const WINDOW = 1024;

/** For each lane: the words that start at word 0, 1, 2, 4, … of the input. */
type PowerWindows = { lane: BitField; windows: { start: number; words: Uint32Array }[] }[];

function inArena(words: Uint32Array): Uint32Array {
  const copy = allocate(Uint32Array, words.length);
  copy.set(words);
  return copy;
}

export const halfPeriod: WordTest<PowerWindows> = {
  part: (words) => (words > 2 * WINDOW ? `${WINDOW} words at each power of 2` : undefined),
  observe(sample) {
    const end = sample.offset + sample.words;
    const starts = [0, ...doublings(1, end - 1)].filter((start) => start >= sample.offset);
    return sample.lanes().map((lane) => ({
      lane,
      windows: starts.map((start) => ({
        start,
        words: sample.read(lane, { first: start - sample.offset, columns: Math.min(WINDOW, end - start) }).slice(),
      })),
    }));
  },
  merge: (earlier, later) =>
    earlier.map(({ lane, windows }, index) => ({ lane, windows: [...windows, ...later[index].windows] })),
  judge: (lanes) =>
    strongest(
      lanes.flatMap(({ lane, windows: [first, ...others] }) =>
        others.map(({ start, words }) => {
          const differing = countDifferingBits(inArena(first.words), inArena(words), lane.width);
          return judgeLaggedBits(words.length, differing, lane.lowBit, start);
        }),
      ),
    ),
};
