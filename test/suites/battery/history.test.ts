import { pooledTest } from '../../../suites/battery/history/pooled';

const pooled = (ps, data = (night) => `key ${night}`) => {
  const samples = ps.map((p, night) => ({ job: 'j', series: 's', data: data(night), p: { test: p } }));
  return pooledTest(samples.slice(-1), samples.slice(0, -1));
};

test("follows Fisher's method", () => {
  expect(pooled([0.1, 0.2]).values.p).toBeCloseTo(0.02 * (1 - Math.log(0.02)), 12);
});

test('fails a lean that no single night shows, and passes uniform p-values', () => {
  expect(pooled(Array(8).fill(0.01))).toMatchObject({ status: 'fail', witness: { job: 'j', finding: 'test' } });
  expect(pooled(Array.from({ length: 100 }, (_, night) => (night + 0.5) / 100)).status).toBe('pass');
});

test('the same data counts once', () => {
  expect(pooled(Array(8).fill(0.01), () => 'one key').status).toBe('skipped');
});
