// The word tests on bytes as they arrive. They are read straight into memory that the threads share, and only the few
// stretches that those are working on, or will take next, are held.
import { inlineWorkers, type Context } from '../../core/context';
import type { Figures } from '../../core/figures';
import type { Outcome } from '../../core/finding';
import { repack, testedWordBits } from './blocks';
import { picturesOf } from './pictures';
import { Schedule } from './schedule';
import { WORD_ALPHA } from './table';
import { firstBlockTask, stretchTask } from './tasks';

/** Shorter input is not worth starting threads for. */
const INLINE_BYTES = 2 ** 16;
/** Beside those that threads work on: one waits, and one is being read. */
const SPARE_BUFFERS = 2;
const MOST_BUFFERS = 16;
/** Each buffer ends in room for the counts of its stretch. */
const TALLY_BYTES = 2 ** 22;

export interface WordLayout {
  readonly wordBits: number;
  /** Both the words and the bytes that hold them start with their top bit, as in text. Otherwise with their lowest. */
  readonly topBitFirst?: boolean;
}

export class WordConsumer {
  private readonly schedule: Schedule;
  private readonly mostBuffers: number;
  /** Oldest first. Each is free again once its stretch, and all before it, are recorded. */
  private readonly busy: { buffer: Uint8Array; recorded: Promise<void> }[] = [];
  private buffer: Uint8Array;
  /** Where in the input the buffer begins. */
  private start = 0;
  private filled = 0;
  private figures: Figures | undefined;

  constructor(
    private readonly layout: WordLayout,
    private readonly context: Context,
  ) {
    this.schedule = new Schedule({ wordBits: testedWordBits(layout.wordBits), alpha: WORD_ALPHA }, context.only);
    const { size } = context.workers;
    this.mostBuffers = size === 1 ? 1 : Math.min(size + SPARE_BUFFERS, MOST_BUFFERS);
    this.buffer = this.newBuffer();
  }

  /** Falls as tests fail. */
  get bytesWanted(): number {
    return this.schedule.bytesWanted;
  }

  get failures(): number {
    return this.schedule.tracks.filter(({ state }) => state.failure).length;
  }

  /** Where the next bytes are to be put. Never empty. */
  room(): Uint8Array {
    return this.buffer.subarray(this.filled, this.schedule.stretchBytes(this.start));
  }

  /** Takes the first bytes of the room, and resolves when there is room again. */
  async take(bytes: number): Promise<void> {
    this.filled += bytes;
    if (this.room().length > 0) return;
    this.send();
    const oldest = this.busy.length === this.mostBuffers ? this.busy[0] : undefined;
    await oldest?.recorded;
    if (oldest) this.busy.shift();
    this.buffer = oldest?.buffer ?? this.newBuffer();
  }

  async finish(): Promise<Outcome> {
    if (this.filled > 0) this.send();
    await this.busy.at(-1)?.recorded;
    return { findings: this.schedule.finish(this.start), figures: this.figures };
  }

  private newBuffer(): Uint8Array {
    return new Uint8Array(new SharedArrayBuffer(this.schedule.stretchBytes(Infinity) + TALLY_BYTES));
  }

  private send(): void {
    const bytes = this.buffer.subarray(0, this.filled);
    const work = this.start === 0 ? this.testFirst(bytes) : this.observe(bytes);
    const recorded = Promise.all([work, this.busy.at(-1)?.recorded]).then(([record]) => record());
    // A rejection surfaces when the buffer is waited for.
    recorded.catch(() => undefined);
    this.busy.push({ buffer: this.buffer, recorded });
    this.start += this.filled;
    this.filled = 0;
  }

  /** Like `observe`, resolves to what records the result. */
  private async testFirst(bytes: Uint8Array): Promise<() => void> {
    const { wordBits, topBitFirst } = this.layout;
    const { tracks, settings } = this.schedule;
    if (topBitFirst) repack(bytes, wordBits);
    const workers = bytes.length <= INLINE_BYTES ? inlineWorkers : this.context.workers;
    const tested = Promise.all(
      tracks.map(({ row }) => workers.run(firstBlockTask, { ...settings, bytes, id: row.id })),
    );
    this.figures = picturesOf(bytes, wordBits);
    const states = await tested;
    return () => tracks.forEach((track, index) => (track.state = states[index]));
  }

  private async observe(bytes: Uint8Array): Promise<() => void> {
    const { wordBits, topBitFirst } = this.layout;
    const stretch = { ...this.schedule.stretch(bytes, this.start), repackBits: topBitFirst ? wordBits : undefined };
    if (stretch.ids.length === 0) return () => undefined;
    const tallies = new Float64Array(bytes.buffer, bytes.buffer.byteLength - TALLY_BYTES);
    const observations = await this.context.workers.run(stretchTask, { ...stretch, tallies });
    return () => this.schedule.record(stretch, observations);
  }
}
