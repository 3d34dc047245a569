import type { Task } from '../../core/context';
import { Stream } from './stream';
import type { Deviation, NistTest } from './test';
import { NIST_TESTS } from './tests';

/** Consecutive streams, which begin `skip` bits into the bytes. */
export interface StreamBatch {
  readonly bytes: Uint8Array;
  readonly skip: number;
  readonly streams: number;
  readonly bits: number;
  readonly ids: readonly string[];
  readonly exact: boolean;
}

/** What one test found in consecutive streams. */
export interface TestRecord {
  readonly pValues: number[][];
  readonly tallies: number[];
  /** The strongest deviation of any one stream, and that stream's index. */
  worst?: Deviation & { readonly stream: number };
}

/** The strongest of a test's deviations, corrected for their number. */
export function strongest(test: NistTest, tallies: readonly number[], streams: number, bits: number): Deviation {
  const deviations = test.judge(tallies, streams, bits);
  const worst = deviations.reduce((best, deviation) => (deviation.logP < best.logP ? deviation : best));
  return { ...worst, logP: worst.logP + Math.log(deviations.length) };
}

/** Adds the streams that follow those of `record`. */
export function append(record: TestRecord, { pValues, tallies, worst }: TestRecord): void {
  if (worst && (!record.worst || worst.logP < record.worst.logP)) {
    record.worst = { ...worst, stream: record.pValues.length + worst.stream };
  }
  tallies.forEach((tally, index) => (record.tallies[index] = (record.tallies[index] ?? 0) + tally));
  record.pValues.push(...pValues);
}

/** Kept for the thread's next batch, because the memory of a dropped kernel is freed late. */
let stream: Stream | undefined;

function testBatch({ bytes, skip, streams, bits, ids, exact }: StreamBatch): TestRecord[] {
  const tests = NIST_TESTS.filter(({ id }) => ids.includes(id));
  const records = tests.map((): TestRecord => ({ pValues: [], tallies: [] }));
  if (stream?.bits !== bits) stream = new Stream(bits);
  for (let index = 0; index < streams; index++) {
    const loaded = stream.load(bytes, skip + index * bits);
    tests.forEach((test, place) => {
      const { pValues, tallies } = bits < test.minimumBits ? { pValues: [], tallies: [] } : test.measure(loaded, exact);
      const worst = tallies.length > 0 ? { ...strongest(test, tallies, 1, bits), stream: 0 } : undefined;
      append(records[place], { pValues: [pValues], tallies, worst });
    });
  }
  return records;
}

/** Gives a record for each of the batch's tests, in the order of STS. */
export const batchTask: Task<StreamBatch, TestRecord[]> = { module: __filename, name: 'batchTask', run: testBatch };
