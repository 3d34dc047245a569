// The word tests on bytes as they arrive. Only the few blocks that threads are working on are held.
import { inlineWorkers, type Context } from '../../core/context';
import type { Figures } from '../../core/figures';
import type { Outcome } from '../../core/finding';
import { observeTask, type Observations, type Piece } from './observe';
import { picturesOf } from './pictures';
import { Schedule } from './schedule';

/** Shorter pieces are not worth starting threads for. */
const INLINE_BYTES = 2 ** 16;
const MOST_PIECES_AT_ONCE = 16;

export interface WordLayout {
  readonly wordBits: number;
  /** Both the words and the bytes that hold them start with their top bit, as in text. Otherwise with their lowest. */
  readonly topBitFirst?: boolean;
}

/** Packs the words low bit first, in place. */
function repack(block: Uint8Array, wordBits: number): void {
  const source = block.slice();
  block.fill(0);
  for (let start = 0; start + wordBits <= 8 * block.length; start += wordBits) {
    for (let from = start, to = start + wordBits - 1; to >= start; from++, to--) {
      block[to >> 3] |= ((source[from >> 3] >> (7 - (from & 7))) & 1) << (to & 7);
    }
  }
}

export class WordConsumer {
  private readonly schedule: Schedule;
  private readonly piecesAtOnce: number;
  private readonly running: { piece: Piece; result: Promise<Observations> }[] = [];
  /** Used in turn. There is one more than can be running, so the next is always free. */
  private readonly buffers: Uint8Array[] = [];
  private blocks = 0;
  private filled = 0;
  private figures: Figures | undefined;

  constructor(
    private readonly layout: WordLayout,
    private readonly context: Context,
  ) {
    this.schedule = new Schedule(layout.wordBits, context.only);
    const { size } = context.workers;
    this.piecesAtOnce = size === 1 ? 0 : Math.min(3 * size, MOST_PIECES_AT_ONCE);
  }

  /** Falls as tests fail. */
  get bytesWanted(): number {
    return this.schedule.bytesWanted;
  }

  get failures(): number {
    return this.schedule.tracks.filter(({ failure }) => failure).length;
  }

  /** Copies the chunk, and resolves when there is room for the next. */
  async push(chunk: Uint8Array): Promise<void> {
    for (let rest = chunk; rest.length > 0 && this.blocks * this.schedule.blockBytes < this.bytesWanted;) {
      const buffer = this.buffer();
      const part = rest.subarray(0, buffer.length - this.filled);
      buffer.set(part, this.filled);
      this.filled += part.length;
      rest = rest.subarray(part.length);
      if (this.filled === buffer.length) await this.sendBlock();
    }
  }

  async finish(): Promise<Outcome> {
    if (this.filled > 0) await this.sendBlock();
    await this.collect(0);
    return { findings: this.schedule.finish(), figures: this.figures };
  }

  private buffer(): Uint8Array {
    const { blockBytes } = this.schedule;
    return (this.buffers[this.blocks % (this.piecesAtOnce + 1)] ??= new Uint8Array(new SharedArrayBuffer(blockBytes)));
  }

  private async sendBlock(): Promise<void> {
    const block = this.buffer().subarray(0, this.filled);
    const { wordBits, topBitFirst } = this.layout;
    if (topBitFirst) repack(block, wordBits);
    this.figures ??= picturesOf(block, wordBits);
    for (const piece of this.schedule.pieces(block)) {
      const inline = piece.bytes.length <= INLINE_BYTES || piece.ids.length === 0;
      const result = (inline ? inlineWorkers : this.context.workers).run(observeTask, piece);
      // A rejection surfaces when its turn comes in `collect`.
      result.catch(() => undefined);
      this.running.push({ piece, result });
      await this.collect(inline && this.running.length === 1 ? 0 : this.piecesAtOnce);
    }
    this.blocks++;
    this.filled = 0;
  }

  private async collect(leave: number): Promise<void> {
    for (const { piece, result } of this.running.splice(0, this.running.length - leave)) {
      this.schedule.record(piece, await result);
    }
  }
}
