// The battery's findings, tables and tails at their corners, from made-up observations.
import { pooledTest } from '../../../suites/battery/history/pooled';
import { strongestWordTest, worstFirst } from '../../../suites/battery/keys/shared';
import { nistOutcome } from '../../../suites/battery/nist/outcome';
import { secondLevel, secondLevelTable } from '../../../suites/battery/nist/second-level';
import { deviance, erfc, logBinomialAtLeast, logPoissonAtLeast, logPoissonAtMost } from '../../../suites/battery/tails';
import { WORD_TESTS } from '../../../suites/battery/words';
import { Track } from '../../../suites/battery/words/track';

describe('a word test that reaches 256 bytes', () => {
  /** What it sees is its p-value. */
  function tracked(more = {}) {
    const judge = (p) => ({ logP: Math.log(p), comparisons: 1, explain: () => ({ summary: '', witness: { p } }) });
    const row = { ...WORD_TESTS[0], words: [16, 64], test: { judge, merge: (a, b) => a * b, ...more } };
    return Object.assign(new Track(row, { wordBits: 32, alpha: 1e-8 }), { reach: 256 });
  }

  test('is skipped until it has seen something, and says what it needs', () => {
    const track = tracked();
    track.judge(32);
    expect(track.finding(32)).toMatchObject({ status: 'skipped', bits: 32, values: { neededBytes: 64 } });
  });

  test('adds up its blocks, and judges no data twice', () => {
    const track = tracked();
    track.restart({ seen: 0.5, testedBytes: 64, end: 64 });
    track.judge(64);
    track.extend({ seen: 0.1, testedBytes: 64, end: 128 });
    [128, 192].forEach((bytes) => track.judge(bytes));
    expect(track.finding(128).values).toEqual({ testedBytes: 128, coverage: 'all', p: expect.closeTo(2 * 0.05) });
  });

  test.each([
    [0.5, 128, 0.5],
    [0.5, 256, undefined],
    [0, 128, undefined],
  ])('with p = %d at %i bytes still keeps %p', (seen, end, kept) => {
    const track = tracked();
    track.restart({ seen, testedBytes: end, end });
    track.judge(end);
    expect(track.state.observed).toEqual({ seen: kept, testedBytes: end, end });
    expect(track.finding(end).values.p).toBeGreaterThan(0);
  });

  test.each([
    [128, 128, 128, undefined, 'all', 'all 128'],
    [128, 128, 129, undefined, 'prefix', 'the first 128'],
    [256, 256, 256, undefined, 'prefix', 'the first 256'],
    [64, 128, 128, undefined, 'sample', 'spread over'],
    [128, 128, 128, 'some bits', 'sample', 'looking at some bits'],
  ])(
    'that saw %i bytes up to %i of %i, and %s of them, stands for: %s',
    (testedBytes, end, input, part, coverage, text) => {
      const track = tracked({ part: () => part });
      track.restart({ seen: 0.5, testedBytes, end });
      track.judge(end);
      expect(track.finding(input)).toMatchObject({ values: { coverage }, summary: expect.stringContaining(text) });
    },
  );
});

describe('a NIST test', () => {
  const deviation = (what, p) => ({ what, observed: 1, expected: 2, logP: Math.log(p) });
  const nistTest = { id: 'nist/x', minimumBits: 1, labels: ['a', 'b'], judge: ([p]) => [deviation('all', p)] };
  function outcomeOf(pValues, { alone = 0.5, together = 0.5, verbose = false } = {}) {
    const worst = alone && { ...deviation('one', alone), stream: pValues.length - 1 };
    return nistOutcome([nistTest], [{ pValues, tallies: [together], worst }], { bits: 100, exact: false, verbose });
  }
  const findingOf = (...args) => outcomeOf(...args).findings[0];
  const THREE = [[0.5, 0.005], [], [0.5, 0.5]];

  test('is skipped only if no stream has a p-value', () => {
    const values = { pValues: [[], []], streams: 2, streamBits: 100 };
    expect(findingOf([[], []])).toMatchObject({ status: 'skipped', evidence: 'sampled', values });
    expect(findingOf([[0.5]], { alone: 0 }).status).toBe('skipped');
    expect(findingOf(THREE).status).toBe('pass');
  });

  test('that fails points to the bits that show it', () => {
    const witness = { observed: 1, expected: 2 };
    expect(findingOf(THREE, { alone: 1e-12 }).witness).toEqual({
      ...witness,
      statistic: 'one',
      firstBit: 200,
      bits: 100,
    });
    expect(findingOf(THREE, { together: 1e-12 }).witness).toEqual({
      ...witness,
      statistic: 'all',
      firstBit: 0,
      bits: 300,
    });
    const places = [
      [THREE, 1e-12, 0.5],
      [THREE, 0.5, 1e-12],
      [[[0.5]], 1e-12, 1e-13],
    ].map(([pValues, alone, together]) => findingOf(pValues, { alone, together }).summary.split(':')[0]);
    expect(places).toEqual(['In stream 3, one', 'In 3 streams, all', 'In 100 bits, one']);
  });

  test('has a second level over the streams to which it applies, if there are several', () => {
    expect(findingOf(THREE).values.secondLevel).toMatchObject([
      { label: 'a', streams: 2, passed: 2 },
      { label: 'b', streams: 2, passed: 1 },
    ]);
    expect(findingOf([[0.5]]).values.secondLevel).toBeUndefined();
    const outcomes = [outcomeOf(THREE), outcomeOf([[], []]), outcomeOf([[0.5]]), outcomeOf([[0.5]], { verbose: true })];
    const titles = outcomes.map(({ findings: [{ id }], details }) => `${id} ${details?.[0].title.slice(0, 15)}`);
    expect(titles).toEqual([
      "nist/x NIST's second l",
      'nist/x undefined',
      'nist/x undefined',
      "nist/x NIST's p-values",
    ]);
  });
});

describe("NIST's second level", () => {
  const spread = (streams, failures = 0) =>
    Array.from({ length: streams }, (_, i) => (i < failures ? 0.0099 : Math.max(0.01, (i + 0.5) / streams)));
  const inBins = (bins) => bins.flatMap((count, bin) => Array(count).fill((bin + 0.5) / 10));

  test('needs 10 streams for a uniformity', () => {
    expect(secondLevel(spread(10), true)).toMatchObject({ uniformity: 1, bins: Array(10).fill(1), marks: [] });
    expect(secondLevel([...spread(8), 1], true)).toMatchObject({ uniformity: null, marks: [] });
    expect(secondLevel([1], true).bins).toEqual([0, 0, 0, 0, 0, 0, 0, 0, 0, 1]);
  });

  test('marks a χ² above 33.7, where the tail of 9 degrees of freedom is 0.0001', () => {
    const levelOf = (...first) => secondLevel(inBins([...first, ...Array(10 - first.length).fill(20)]), true);
    expect([levelOf(38, 2), levelOf(38, 2, 24, 16)].map(({ marks }) => marks)).toEqual([[], ['uniformity']]);
  });

  test.each([
    [1000, 0, true, ['proportion']],
    [1000, 1, true, []],
    [1000, 19, true, []],
    [1000, 20, true, ['proportion']],
    [2190, 36, true, ['proportion']],
    [1000, 20, false, []],
    [1000, 21, false, ['proportion']],
  ])('of %i streams marks %i failures (exact: %p) as %p', (streams, failures, exact, marks) => {
    expect(secondLevel(spread(streams, failures), exact)).toMatchObject({ passed: streams - failures, marks });
  });
});

test('of samples of keys, the worst failed soonest, or has the lowest p-value', () => {
  const rising = [
    [64, 0.5],
    [128, 0.1],
    [Infinity, 0.2],
    [Infinity, 0.3],
  ].map(([bytes, p]) => ({ bytes, p }));
  expect(rising.toReversed().sort(worstFirst)).toEqual(rising);
  expect(strongestWordTest(new Uint8Array(1), 32, 1)).toBeUndefined();
});

test('only the nights of one series are pooled, and the worst pool is shown', () => {
  const night = (series, data, p) => ({ job: series, series, data, p });
  const earlier = [night('s', '1', { a: 0.5, b: 1e-5 }), night('s', '2', { a: 0.5 }), night('other', '3', { b: 1e-9 })];
  expect(pooledTest([night('s', '4', { a: 0.5, b: 1e-5 })], earlier)).toMatchObject({
    status: 'fail',
    values: { series: 2, nights: 3 },
    witness: { job: 's', finding: 'b', pValues: [1e-5, 1e-5] },
  });
});

test("the worst row of NIST's table has the most marks, then the fewest passes, then the least uniformity", () => {
  const row = (label, marks, passed, uniformity) => ({ label, marks, passed, uniformity, bins: [], streams: 10 });
  const falling = [row('a', ['proportion'], 10, 0.9), row('b', [], 8, 0.8), row('c', [], 9, 0.1), row('d', [], 9, 0.2)];
  for (const [index, { label }] of falling.entries()) {
    const rows = falling.slice(index);
    const worst = [rows, rows.toReversed()].map(
      (order) => secondLevelTable([{ id: 'x', rows: order }], false).rows[0][0],
    );
    expect(worst).toEqual([`x ${label}`, `x ${label}`]);
  }
});

describe('a tail', () => {
  test('of what cannot happen is 0', () => {
    expect([logBinomialAtLeast(11, 10, 0.5), logBinomialAtLeast(1, 10, 0)]).toEqual([-Infinity, -Infinity]);
    expect([erfc(26.9), erfc(-26.9)]).toEqual([0, 2]);
    expect(deviance(0, 3)).toBe(3);
  });

  test('on the likely side is close to 1, where its own terms would overflow', () => {
    expect(logPoissonAtLeast(1, 5000)).toBeCloseTo(0, 12);
    expect(logPoissonAtMost(50_000, 5000)).toBeCloseTo(0, 12);
  });

  test('just off the mean is about a half, or is bounded by 1 where the series would be cut short', () => {
    const at = (trials) => Math.exp(logBinomialAtLeast(trials / 2 - 1, trials, 0.5));
    expect([at(15_000_000), at(17_000_000)]).toEqual([expect.closeTo(0.5, 2), 1]);
  });
});
