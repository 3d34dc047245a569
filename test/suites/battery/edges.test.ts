// A verdict on each side of the point where it turns, with every correction that leads there.
import { ERROR_BUDGET } from '../../../suites/battery/budget';
import { declaredTests } from '../../../suites/battery/components';
import { pooledTest } from '../../../suites/battery/history/pooled';
import { judgeFlips } from '../../../suites/battery/keys/tests/avalanche';
import { KEYS_ALPHA, strongestWordTest } from '../../../suites/battery/keys/shared';
import { strongest as strongestDeviation } from '../../../suites/battery/nist/batch';
import { nistOutcome } from '../../../suites/battery/nist/outcome';
import { logBinomialTwoSided } from '../../../suites/battery/tails';
import { testWords, WORD_TESTS } from '../../../suites/battery/words';
import { WORD_ALPHA } from '../../../suites/battery/words/table';
import { strongest } from '../../../suites/battery/words/statistics/test';
import { Track } from '../../../suites/battery/words/track';
import { quietContext } from '../../../suites/core/context';
import { keyed } from './keys/support';
import { bytesOf, spoilt } from './words/streams';

const { exp, log } = Math;
const statusesAround = (limit, findingAt) => [0.99, 1.01].map((factor) => findingAt(limit * factor).status);
const TURNS = ['fail', 'pass'];

test('the shares of the suites add up to 10^-6, and those of the word tests to theirs', () => {
  expect(Object.values(ERROR_BUDGET).reduce((sum, share) => sum + share, 0) * 1e6).toBeCloseTo(1, 12);
  expect(WORD_ALPHA * WORD_TESTS.length * 1e7).toBeCloseTo(4, 12);
});

describe('a word test', () => {
  function findingAfter(...pValues) {
    const judge = (p) => ({ logP: log(p), comparisons: 7, explain: () => ({ summary: '', witness: {} }) });
    const row = { ...WORD_TESTS[0], test: { ...WORD_TESTS[0].test, judge } };
    const track = new Track(row, { wordBits: 32, alpha: 1e-8 });
    pValues.forEach((seen, index) => {
      track.restart({ seen, testedBytes: 64 << index, end: 64 << index });
      track.judge(64 << index);
    });
    return track.finding(64 << pValues.length);
  }

  test('fails where its p-value, times its comparisons and 50 lengths, is below its share', () => {
    expect(statusesAround(1e-8 / 7 / 50, (p) => findingAfter(0.5, p))).toEqual(TURNS);
    expect(findingAfter(0.5, 1e-12).values).toEqual({ bytes: 128, p: expect.closeTo(3.5e-10, 20) });
  });

  test('passes with a p-value that is corrected for the lengths reached', () => {
    expect(findingAfter(0.5, 1e-3, 0.1).values.p).toBeCloseTo(3 * 7e-3, 12);
    expect(findingAfter(0.5, 0.1).values.p).toBe(1);
  });

  test('counts the comparisons of all its settings', () => {
    const judgements = [
      [-1, 2],
      [-5, 3],
      [-2, 4],
    ].map(([logP, comparisons]) => ({ logP, comparisons }));
    expect(strongest(judgements as never)).toEqual({ logP: -5, comparisons: 9 });
  });

  test.each([
    ['bit-frequency', 64, 2 * 2 ** -64 * 32],
    ['stream-fraction', 16, 2 ** (2 - 512) * 6],
  ])('%s counts all its comparisons, on zeros', (name, words, p) => {
    const [{ values }] = testWords(new Uint8Array(4 * words), 32, [`words/${name}`]);
    expect(values.p! / (50 * p)).toBeCloseTo(1, 6);
  });

  test.each([
    ['sparse-lags', 4 * 64 ** 2],
    ['multiplied-lag', 64 * 2 ** 8],
  ])('%s counts every relation that it could have found', (name, relations) => {
    const [{ values }] = testWords(new Uint8Array(128), 8, [`words/${name}`]);
    expect(values.p! / ((50 * relations * exp(logBinomialTwoSided(63, 64 * 8 - 1))) / 2)).toBeCloseTo(1, 6);
  });
});

describe('a NIST test', () => {
  const deviation = (p) => ({ what: 'ones', observed: 1, expected: 2, logP: log(p) });
  const nistTest = { id: 'nist/frequency', minimumBits: 1, judge: (tallies) => tallies.map(deviation) } as never;
  function findingOf(streams, alone, together) {
    const record = {
      pValues: Array(streams).fill([0.5]),
      tallies: [together],
      worst: { ...deviation(alone), stream: 0 },
    };
    return nistOutcome([nistTest], [record], { bits: 100, exact: false, verbose: false }).findings[0];
  }
  const limit = 2.5e-7 / 15;

  test('fails below its share on one stream', () => {
    expect(statusesAround(limit, (p) => findingOf(1, p, p))).toEqual(TURNS);
  });

  test('gives half of its share to the streams together, and divides the rest among them', () => {
    expect(statusesAround(limit / 2, (p) => findingOf(10, 0.5, p))).toEqual(TURNS);
    expect(statusesAround(limit / 20, (p) => findingOf(10, p, 0.5))).toEqual(TURNS);
    expect(findingOf(10, 1e-5, 5e-5).values.p).toBeCloseTo(1e-4, 12);
  });

  test('corrects for its deviations', () => {
    expect(exp(strongestDeviation(nistTest, [0.5, 0.01, 0.2], 1, 100).logP)).toBeCloseTo(0.03, 12);
  });
});

describe('a sweep', () => {
  const limit = 2.5e-7 / 11;

  test('corrects for the number of keys, and of tests', () => {
    // 64 words, of which all but 4 have bit 12 set.
    const bytes = bytesOf(spoilt(64, (word, index) => (index % 15 === 7 ? word & ~4096 : word | 4096)));
    const p = exp(logBinomialTwoSided(60, 64)) * 32 * 50 * WORD_TESTS.length;
    const most = Math.floor(limit / p);
    const [fewer, more] = [most, most + 1].map((keys) => strongestWordTest(bytes, 32, keys)!);
    expect([fewer.finding.status, more.finding.status]).toEqual(TURNS);
    expect([fewer.bytes, more.bytes]).toEqual([256, Infinity]);
    expect(fewer.p / (p * most)).toBeCloseTo(1, 9);
  });

  // Of 2 input bits in 1000 trials. There are seven ways to count, each corrected for its own cells.
  function avalancheOf(flips, flipped) {
    const counts = new Int32Array(2 * 256).fill(500).fill(flips, 9, 10);
    const settings = { space: { keyBytes: 1, ivBytes: 0, label: '' }, alpha: KEYS_ALPHA };
    return judgeFlips(settings, 'key', { trials: 1000, counts, extreme: { base: Uint8Array.of(0), bit: 0, flipped } });
  }

  test.each([
    ['one output bit', 1000, 512, (count) => avalancheOf(count, 128)],
    ['one trial', 256, 2000, (count) => avalancheOf(500, count)],
  ])('of avalanches fails by %s where the corrected tail is below its share', (_, trials, cells, findingAt) => {
    const pOf = (count) => 7 * cells * exp(logBinomialTwoSided(count, trials));
    let count = trials / 2;
    while (pOf(count) >= limit) count++;
    expect([findingAt(count).status, findingAt(count - 1).status]).toEqual(TURNS);
    expect(findingAt(count).values.p / pOf(count)).toBeCloseTo(1, 9);
  });
});

test('a pool fails below 10^-6, corrected for the number of pools', () => {
  // By Fisher's method, two p-values with the product q give q·(1 − ln q).
  function findingAt(fisher) {
    let product = fisher;
    for (let step = 0; step < 20; step++) product = fisher / (1 - log(product));
    const night = (data, p) => ({ job: 'j', series: 's', data, p: { a: 0.5, b: p, c: 0.5, [data]: 0.5 } });
    return pooledTest([night('tonight', product)], [night('earlier', 1)]);
  }
  expect(statusesAround(1e-6 / 3, findingAt)).toEqual(TURNS);
  expect(findingAt(1e-3).values).toEqual({ p: expect.closeTo(3e-3, 9), series: 3, nights: 2 });
});

describe('the tests on what a subject declares share their risk', () => {
  const run = async (subject, id, options) =>
    (await declaredTests(subject, options, quietContext({ only: [`declared/${id}`] }))).findings[0];

  test('an LFSR leak fails where the tail, times the bits of a word, is below half of 10^-7', async () => {
    // Bit 3 of 256 sums of neighbouring bytes is 1 in the first `ones`. The other bits are 1 in every second.
    const findingAt = (ones) => {
      const bytes = new Uint8Array(257);
      for (let at = 0; at < 256; at++) bytes[at + 1] = bytes[at] ^ (at % 2 ? 0xf7 : 0) ^ (at < ones ? 8 : 0);
      return run({ ...keyed(0, 0, () => bytes, 8), lfsr: [1, 0] }, 'lfsr-leak', { maxBytes: 257 });
    };
    let ones = 128;
    while (8 * exp(logBinomialTwoSided(ones, 256)) >= 5e-8) ones++;
    expect([(await findingAt(ones)).status, (await findingAt(ones - 1)).status]).toEqual(TURNS);
    expect(Number((await findingAt(ones)).values.p) / exp(logBinomialTwoSided(ones, 256))).toBeCloseTo(8, 9);
  });

  test("collisions fail where Chernoff's bound is below half of the risk", async () => {
    const lopsided = { ...keyed(0, 0), outputFunction: { inputBits: 32, outputBits: 16, apply: (x) => x & 0x7fffn } };
    const { p, collisions, allowed } = (await run(lopsided, 'output-collisions', {})).values as Record<string, number>;
    expect(log(p)).toBeCloseTo(collisions - allowed - collisions * log(collisions / allowed), 9);
    const findings = await Promise.all(
      [2.02, 1.98].map((times) => run(lopsided, 'output-collisions', { alpha: times * p })),
    );
    expect(findings.map(({ status }) => status)).toEqual(TURNS);
  });
});
