// The input is cut into blocks. The first is tested afresh at each doubling length. Later ones are observed one by
// one, on any thread, and are judged together with all before them whenever the length has doubled again.
import { wants } from '../../core/context';
import type { Finding } from '../../core/finding';
import type { Observations, Piece } from './observe';
import { doublings } from './sample';
import { WORD_ALPHA, WORD_TESTS } from './table';
import { Track } from './track';

const LANE_WORDS_IN_BLOCK = 2 ** 20;

function isPowerOf2(value: number): boolean {
  return 2 ** Math.round(Math.log2(value)) === value;
}

export class Schedule {
  /** Words narrower than a byte are tested 2, 4 or 8 at a time. */
  readonly wordBits: number;
  readonly blockBytes: number;
  readonly tracks: readonly Track[];
  private blocks = 0;
  private recordedBytes = 0;

  constructor(wordBits: number, only: readonly string[], alpha = WORD_ALPHA) {
    this.wordBits = wordBits * 2 ** Math.max(0, Math.ceil(Math.log2(8 / wordBits)));
    this.blockBytes = this.bytesOf(LANE_WORDS_IN_BLOCK / 2 ** Math.ceil(Math.log2(Math.ceil(this.wordBits / 32))));
    this.tracks = WORD_TESTS.filter(({ id }) => wants({ only }, id)).map((row) => {
      const reach = Math.min(this.bytesOf(row.words[1]), row.blocks(1) ? Infinity : this.blockBytes);
      return new Track(row, this.wordBits, alpha, reach);
    });
  }

  /** How far the tests that have not failed can go. */
  get bytesWanted(): number {
    return Math.max(0, ...this.tracks.filter(({ failure }) => !failure).map(({ reach }) => reach));
  }

  /** The work on the next block, which only at the end of the input may be short. Lazy, so that failed tests drop out. */
  *pieces(block: Uint8Array): Generator<Piece> {
    const index = this.blocks++;
    const offset = this.wordsIn(index * this.blockBytes);
    const whole = this.wordsIn(block.length);
    for (const words of [...(index === 0 ? doublings(8, whole - 1) : []), whole]) {
      const due = this.tracks.filter(
        ({ row, failure }) => !failure && row.blocks(index) && words >= row.words[0] && offset + words <= row.words[1],
      );
      const bytes = block.subarray(0, this.bytesOf(words));
      yield { bytes, wordBits: this.wordBits, offset, ids: due.map(({ row }) => row.id) };
    }
  }

  /** Pieces must come back in the order in which they were handed out. */
  record({ bytes, offset }: Piece, observations: Observations): void {
    this.recordedBytes = this.bytesOf(offset) + bytes.length;
    for (const track of this.tracks) {
      const { id } = track.row;
      if (observations.has(id)) track.record(observations.get(id), this.bytesOf(offset), this.recordedBytes);
      if (isPowerOf2(this.wordsIn(this.recordedBytes))) track.judge(this.recordedBytes);
    }
  }

  finish(): Finding[] {
    for (const track of this.tracks) track.judge(this.recordedBytes);
    return this.tracks.map((track) => track.finding(this.recordedBytes));
  }

  private bytesOf(words: number): number {
    return Math.ceil((words / 8) * this.wordBits);
  }

  private wordsIn(bytes: number): number {
    return Math.floor((bytes / this.wordBits) * 8);
  }
}
