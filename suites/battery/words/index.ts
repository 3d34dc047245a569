import type { Finding } from '../../core/finding';
import { testedWordBits, type WordSettings } from './blocks';
import { Schedule } from './schedule';
import { WORD_ALPHA } from './table';
import { observeStretch, testFirstBlock } from './tasks';
import type { WordValues } from './track';

export { WordConsumer, type WordLayout } from './consumer';
export { WORD_TESTS } from './table';
export type { WordValues } from './track';

/** The word tests on bytes in memory, on the calling thread. */
export function testWords(
  bytes: Uint8Array,
  wordBits: number,
  only: readonly string[] = [],
  { alpha = WORD_ALPHA, sweep }: Partial<Omit<WordSettings, 'wordBits'>> = {},
): Finding<WordValues>[] {
  const schedule = new Schedule({ wordBits: testedWordBits(wordBits), alpha, sweep }, only);
  const first = bytes.subarray(0, schedule.stretchBytes(0));
  for (const track of schedule.tracks) {
    track.state = testFirstBlock({ ...schedule.settings, bytes: first, id: track.row.id });
  }
  for (let at = first.length; at < Math.min(bytes.length, schedule.bytesWanted); at += schedule.stretchBytes(at)) {
    const stretch = schedule.stretch(bytes.subarray(at, at + schedule.stretchBytes(at)), at);
    schedule.record(stretch, observeStretch(stretch));
  }
  return schedule.finish(bytes.length);
}
