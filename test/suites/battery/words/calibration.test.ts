import { testWords, WORD_TESTS } from '../../../../suites/battery/words';
import { logBinomialAtLeast } from '../../../../suites/battery/tails';
import { sound, soundWords } from './streams';

const RUNS = 164;
/** A subject's words may have any width. */
const ODD_WIDTHS = [1, 3, 7, 9, 12, 17, 31, 33, 63, 65, 100];

test('on AES-CTR and ChaCha20 nothing fails, and no test has too many small p-values', () => {
  const pValues = new Map(WORD_TESTS.map(({ id }) => [id, [] as number[]]));
  soundWords('lengths', RUNS).forEach((draw, run) => {
    const wordBits = run < 120 ? 8 << (run % 4) : ODD_WIDTHS[run % ODD_WIDTHS.length];
    // Mostly short, where a bound that held only in the limit would show.
    const words = run < 6 ? 2 ** 15 : Math.floor(16 * 2 ** (10 * (draw / 2 ** 32) ** 2));
    const bytes = sound(run, Math.ceil((words * wordBits) / 8), run % 8 < 4 ? 'aes-256-ctr' : 'chacha20');
    for (const { id, status, values } of testWords(bytes, wordBits, [], { sweep: run < 6 || run % 4 > 0 })) {
      expect([run, id, status]).not.toEqual([run, id, 'fail']);
      if (status === 'pass') pValues.get(id)!.push(Number(values.p));
    }
  });
  for (const [id, all] of pValues) {
    expect(all.length).toBeGreaterThan(5);
    for (const level of [1e-4, 0.01, 0.1, 0.5]) {
      const chance = Math.exp(logBinomialAtLeast(all.filter((p) => p <= level).length, all.length, level));
      expect([id, level, chance > 1e-3]).toEqual([id, level, true]);
    }
  }
});
