import type { Finding } from '../../core/finding';
import { observe } from './observe';
import { Schedule } from './schedule';

export { WordConsumer, type WordLayout } from './consumer';
export { WORD_TESTS } from './table';

/** The word tests on bytes in memory, on the calling thread. A finding fails if its p-value is below `alpha`. */
export function testWords(
  bytes: Uint8Array,
  wordBits: number,
  only: readonly string[] = [],
  alpha?: number,
): Finding[] {
  const schedule = new Schedule(wordBits, only, alpha);
  for (let at = 0; at < Math.min(bytes.length, schedule.bytesWanted); at += schedule.blockBytes) {
    for (const piece of schedule.pieces(bytes.subarray(at, at + schedule.blockBytes))) {
      schedule.record(piece, observe(piece));
    }
  }
  return schedule.finish();
}
