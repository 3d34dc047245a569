// The work that threads do. The first block is tested afresh at each doubling length, in one task for each test. Later
// blocks come in stretches of a few, whose counts the thread adds up, so that little is left to send and to merge.
import type { Task } from '../../core/context';
import { blockBytesOf, bytesOfWords, reachOf, repack, wordsInBytes, type WordSettings } from './blocks';
import { withTalliesIn } from './statistics/counting';
import { scoped } from './kernels/arena';
import { doublings, WordSample } from './kernels/sample';
import { WORD_TESTS } from './table';
import type { WordTest } from './statistics/test';
import { type Observation, Track, type TrackState } from './track';

interface FirstBlock extends WordSettings {
  readonly bytes: Uint8Array;
  readonly id: string;
}

export function testFirstBlock({ bytes, id, ...settings }: FirstBlock): TrackState {
  const { wordBits } = settings;
  const [row] = WORD_TESTS.filter((one) => one.id === id);
  const track = new Track(row, settings);
  const whole = wordsInBytes(Math.min(bytes.length, track.reach), wordBits);
  for (const words of [...doublings(row.words[0], whole - 1), whole]) {
    if (words < row.words[0] || track.state.failure) break;
    const end = bytesOfWords(words, wordBits);
    const seen = scoped(() => row.test.observe(new WordSample(bytes.subarray(0, end), wordBits)));
    track.restart({ seen, testedBytes: end, end });
    track.judge(end);
  }
  if (track.reach <= blockBytesOf(wordBits)) track.forget();
  return track.state;
}

/** Whole blocks after the first, of which only the last of the input may be short. */
export interface Stretch extends WordSettings {
  readonly bytes: Uint8Array;
  /** How many bytes come before it. */
  readonly start: number;
  /** The width of its words, if they are still to be packed low bit first. */
  readonly repackBits?: number;
  readonly ids: readonly string[];
}

/** What each test saw, by its id. */
export type Observations = ReadonlyMap<string, Observation>;

function observeAfter(earlier: Observation | undefined, test: WordTest, sample: WordSample): unknown {
  if (!earlier) return test.observe(sample);
  return test.add ? test.add(earlier.seen, sample) : test.merge(earlier.seen, test.observe(sample));
}

export function observeStretch({ bytes, start, repackBits, ids, ...settings }: Stretch): Observations {
  const { wordBits } = settings;
  const blockBytes = blockBytesOf(wordBits);
  const observations = new Map<string, Observation>();
  for (let at = start; at < start + bytes.length; at += blockBytes) {
    const block = bytes.subarray(at - start, at - start + blockBytes);
    if (repackBits) repack(block, repackBits);
    scoped(() => {
      const sample = new WordSample(block, wordBits, wordsInBytes(at, wordBits), at / blockBytes);
      const length = bytesOfWords(sample.words, wordBits);
      for (const row of WORD_TESTS.filter(({ id, blocks }) => ids.includes(id) && blocks(sample.block))) {
        if (sample.words < row.words[0] || at >= reachOf(row, settings)) continue;
        const earlier = observations.get(row.id);
        const seen = scoped(() => observeAfter(earlier, row.test, sample));
        observations.set(row.id, { seen, testedBytes: (earlier?.testedBytes ?? 0) + length, end: at + length });
      }
    });
  }
  return observations;
}

export const firstBlockTask: Task<FirstBlock, TrackState> = {
  module: __filename,
  name: 'firstBlockTask',
  run: testFirstBlock,
};

/** The result may lie in `tallies`. */
export const stretchTask: Task<Stretch & { readonly tallies: Float64Array }, Observations> = {
  module: __filename,
  name: 'stretchTask',
  run: ({ tallies, ...stretch }) => withTalliesIn(tallies, () => observeStretch(stretch)),
};
