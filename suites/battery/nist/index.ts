// NIST SP 800-22 on bytes as they arrive. They are cut into batches of streams, and only a few batches are held.
import { InputError } from '../../../generators/errors';
import { inlineWorkers, wants, type Context, type Workers } from '../../core/context';
import type { Outcome } from '../../core/finding';
import { append, batchTask, type TestRecord } from './batch';
import { clamp } from './numbers';
import { nistOutcome } from './outcome';
import { spectrumBytes } from './spectrum';
import type { NistTest } from './test';
import { NIST_TESTS } from './tests';
import { DFT_BYTES } from './tests/dft';

const { ceil, floor, min } = Math;
const DEFAULT_STREAMS = 100;
const DEFAULT_STREAM_BITS = 1_000_000;
/** A report holds up to 188 p-values for each stream. */
const MAX_STREAMS = 10_000;
const MAX_STREAM_BITS = 2 ** 30;
const BATCH_BITS = 2 ** 22;

export interface NistOptions {
  /** The most streams to test. */
  readonly streams?: number;
  readonly streamBits?: number;
  /** Use the correct tables where those of STS are wrong. */
  readonly exact?: boolean;
  /** Show all 188 rows. */
  readonly verbose?: boolean;
}

export interface NistConsumer {
  /** Later bytes are ignored. */
  readonly bytesWanted: number;
  /** Copies the chunk, and resolves when there is room for the next. */
  push(chunk: Uint8Array): Promise<void>;
  /** `totalBits` is needed only if the input ends within a byte. */
  finish(totalBits?: number): Promise<Outcome>;
}

function within(flag: string, value: number, most: number): number {
  if (Number.isInteger(value) && value >= 1 && value <= most) return value;
  throw new InputError(`${flag} must be from 1 to ${most.toLocaleString('en-US')}, not ${value}.`);
}

class Consumer implements NistConsumer {
  readonly bytesWanted: number;
  private readonly bits: number;
  private readonly streams: number;
  private readonly tests: readonly NistTest[];
  private readonly records: TestRecord[];
  private readonly batchStreams: number;
  private readonly batchesAtOnce: number;
  private readonly running: Promise<TestRecord[]>[] = [];
  /** The streams that have been handed out. */
  private sent = 0;
  private buffer: Uint8Array;
  private filled = 0;

  constructor(
    private readonly options: NistOptions,
    private readonly context: Context,
  ) {
    this.bits = within('--stream-bits', options.streamBits ?? DEFAULT_STREAM_BITS, MAX_STREAM_BITS);
    this.streams = within('--streams', options.streams ?? DEFAULT_STREAMS, MAX_STREAMS);
    this.tests = NIST_TESTS.filter(({ id }) => wants(context, id));
    this.records = this.tests.map(() => ({ pValues: [], tallies: [] }));
    this.bytesWanted = this.tests.length > 0 ? ceil((this.streams * this.bits) / 8) : 0;
    this.batchStreams = clamp(floor(BATCH_BITS / this.bits), 1, 100);
    this.batchesAtOnce = clamp(floor(DFT_BYTES / spectrumBytes(this.bits)), 1, 2 * context.workers.size);
    this.buffer = this.newBuffer();
  }

  async push(chunk: Uint8Array): Promise<void> {
    let rest = chunk.subarray(0, this.bytesWanted - floor((this.sent * this.bits) / 8) - this.filled);
    while (rest.length > 0) {
      // A full batch waits for one more byte, because only then is its last byte known to be whole.
      if (this.filled === this.buffer.length) await this.send(this.batchStreams, this.bits, this.context.workers);
      const piece = rest.subarray(0, this.buffer.length - this.filled);
      this.buffer.set(piece, this.filled);
      this.filled += piece.length;
      rest = rest.subarray(piece.length);
    }
  }

  async finish(totalBits = Infinity): Promise<Outcome> {
    if (this.tests.length === 0) return { findings: [] };
    const start = this.sent * this.bits;
    const left = min(totalBits - start, 8 * this.filled - (start % 8));
    const whole = min(floor(left / this.bits), this.streams - this.sent);
    // Input shorter than one stream is tested as it is, and a lone batch is not worth starting threads for.
    const bits = this.sent + whole === 0 ? left : this.bits;
    if (this.sent === 0) await this.send(whole || 1, bits, inlineWorkers);
    else if (whole > 0) await this.send(whole, bits, this.context.workers);
    await this.collect(0);
    this.warnIfShort(bits);
    const { exact = false, verbose = false } = this.options;
    return nistOutcome(this.tests, this.records, { bits, exact, verbose });
  }

  private warnIfShort(bits: number): void {
    const { streams = 1, streamBits = bits } = this.options;
    if (this.sent >= streams && bits === streamBits) return;
    const needed = `${ceil((streams * this.bits) / 8)} bytes`;
    this.context.warn(`NIST tested ${this.sent} × ${bits} bits, because ${streams} × ${this.bits} need ${needed}.`);
  }

  private newBuffer(): Uint8Array {
    const skip = (this.sent * this.bits) % 8;
    return new Uint8Array(min(this.bytesWanted, ceil((skip + this.batchStreams * this.bits) / 8)));
  }

  private async send(streams: number, bits: number, workers: Workers): Promise<void> {
    await this.collect(this.batchesAtOnce - 1);
    const bytes = this.buffer;
    const skip = (this.sent * bits) % 8;
    const ids = this.tests.map(({ id }) => id);
    const result = workers.run(batchTask, { bytes, skip, streams, bits, ids, exact: this.options.exact ?? false });
    // A rejection surfaces when its turn comes in `collect`.
    result.catch(() => undefined);
    this.running.push(result);
    this.sent += streams;
    this.buffer = this.newBuffer();
    this.filled = (this.sent * bits) % 8 === 0 ? 0 : 1;
    this.buffer.set(bytes.subarray(bytes.length - this.filled));
  }

  /** Takes results in the order of the input, so that sums do not depend on the threads. */
  private async collect(leave: number): Promise<void> {
    for (const result of this.running.splice(0, this.running.length - leave)) {
      (await result).forEach((record, place) => append(this.records[place], record));
    }
  }
}

export function nistConsumer(options: NistOptions, context: Context): NistConsumer {
  return new Consumer(options, context);
}
