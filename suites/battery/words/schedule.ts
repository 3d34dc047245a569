// Cuts the input into stretches of blocks, and judges all that was seen whenever the length has doubled.
import { wants } from '../../core/context';
import type { Finding } from '../../core/finding';
import { blockBytesOf, bytesOfWords, wordsInBytes, type WordSettings } from './blocks';
import { WORD_TESTS } from './table';
import type { Observations, Stretch } from './tasks';
import { Track, type WordValues } from './track';

const MOST_BLOCKS_IN_STRETCH = 4;

export class Schedule {
  readonly tracks: readonly Track[];

  constructor(
    readonly settings: WordSettings,
    only: readonly string[],
  ) {
    this.tracks = WORD_TESTS.filter(({ id }) => wants({ only }, id)).map((row) => new Track(row, settings));
  }

  /** How far the tests that have not failed can go. */
  get bytesWanted(): number {
    return Math.max(0, ...this.running().map(({ reach }) => reach));
  }

  /** The length of the stretch that begins at `start`. One ends at each doubling length. */
  stretchBytes(start: number): number {
    const blockBytes = blockBytesOf(this.settings.wordBits);
    return Math.min(Math.max(blockBytes, start), MOST_BLOCKS_IN_STRETCH * blockBytes);
  }

  /** The work on some bytes after the first block, without the tests that are known to have failed. */
  stretch(bytes: Uint8Array, start: number): Stretch {
    const due = this.running().filter(({ reach }) => reach > start);
    return { ...this.settings, bytes, start, ids: due.map(({ row }) => row.id) };
  }

  /** Stretches must come back in the order of the input. */
  record({ bytes, start }: Stretch, observations: Observations): void {
    const end = start + bytes.length;
    for (const track of this.running()) {
      const observation = observations.get(track.row.id);
      if (observation) track.extend(observation);
      if (end === this.doublingAfter(start)) track.judge(end);
    }
  }

  finish(inputBytes: number): Finding<WordValues>[] {
    const { wordBits } = this.settings;
    const bytes = bytesOfWords(wordsInBytes(inputBytes, wordBits), wordBits);
    for (const track of this.running()) track.judge(bytes);
    return this.tracks.map((track) => track.finding(bytes));
  }

  private doublingAfter(start: number): number {
    let bytes = blockBytesOf(this.settings.wordBits);
    while (bytes <= start) bytes *= 2;
    return bytes;
  }

  private running(): Track[] {
    return this.tracks.filter(({ state }) => !state.failure);
  }
}
