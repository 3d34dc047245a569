import { compareKeystreams } from './keystreams';

const [SEED, RUNS] = [process.env.SEED, process.env.RUNS].map((value) => Number(value ?? 1));

test('no bound on a keystream is beyond what a walk of its whole period shows', async () => {
  const { outcomes, faults } = await compareKeystreams(SEED, 200 * RUNS);
  expect(faults).toEqual([]);
  const methods = ['a jump', 'low bits', 'SAT', 'trying'];
  const proved = ['uniform', 'k-distribution', 'knuth-q1', 'bit-periods', 'linear-complexity'].map(
    (name) => `${name} holds`,
  );
  expect(Object.keys(outcomes)).toEqual(expect.arrayContaining([...methods, ...proved, 'two-adic-span', 'bounds']));
  expect(outcomes['exact period']).toBeGreaterThan(outcomes.bounds);
});
