import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { inlineWorkers, quietContext } from '../../../../suites/core/context';
import { runBatch, search } from '../../../../suites/fuzz/laws/search';

const numbers = fc.noBias(fc.nat(9999));

function target(attempt, name = 'numbers') {
  return { name, batchRuns: 50, run: (batch) => runBatch(numbers, attempt, batch) };
}

const failsFrom = (limit) => (value) => ({ tags: [`digit ${value % 2}`], failure: value >= limit ? value : undefined });

test('counts exactly the runs asked for, and their tags', async () => {
  const [{ runs, tags, failure }] = await search([target(failsFrom(Infinity))], { runs: 333 }, quietContext());
  expect({ runs, tagged: tags['digit 0'] + tags['digit 1'], failure }).toEqual({ runs: 333, tagged: 333 });
});

test('shrinks a failure, and finds it again in as many runs', async () => {
  const [found] = await search([target(failsFrom(9950))], { runs: 5000 }, quietContext());
  expect(found.failure).toBe(9950);
  expect(await search([target(failsFrom(9950))], { runs: found.runs }, quietContext())).toEqual([found]);
  const [before] = await search([target(failsFrom(9950))], { runs: found.runs - 1 }, quietContext());
  expect(before.failure).toBeUndefined();
});

test('gives the same tally however many batches run at once, and in whatever order they end', async () => {
  const plain = target(failsFrom(9950));
  const erratic = { ...plain, run: (batch) => sleep(batch.seed & 15).then(() => plain.run(batch)) };
  const [alone] = await search([plain], { runs: 5000 }, quietContext());
  const crowded = quietContext({ workers: { ...inlineWorkers, size: 8 } });
  const [, among] = await search([target(failsFrom(Infinity), 'other'), erratic], { runs: 5000 }, crowded);
  expect(among).toEqual(alone);
});

test('another seed draws other values', async () => {
  const tallies = [1, 2].map((seed) => search([target(failsFrom(9950))], { runs: 5000 }, quietContext({ seed })));
  expect(await tallies[0]).not.toEqual(await tallies[1]);
});

test('a time budget ends a search that has no limit on runs, and every target has had turns', async () => {
  const targets = ['a', 'b', 'c'].map((name) => target(failsFrom(Infinity), name));
  const runs = (await search(targets, { seconds: 0.5 }, quietContext())).map((tally) => tally.runs);
  expect(Math.max(...runs)).toBeGreaterThan(0);
  expect(Math.max(...runs) - Math.min(...runs)).toBeLessThanOrEqual(50);
});

test('an interrupt ends it with what was done so far', async () => {
  const controller = new AbortController();
  let attempts = 0;
  const attempt = () => (++attempts === 100 && controller.abort(), {});
  const [{ runs }] = await search([target(attempt)], {}, quietContext({ signal: controller.signal }));
  expect(runs).toBe(attempts);
  expect(runs).toBeLessThanOrEqual(150);
});

test('an error in an attempt is a fault, not a counterexample', async () => {
  const attempt = () => Promise.reject(new Error('broken'));
  await expect(search([target(attempt)], { runs: 10 }, quietContext())).rejects.toThrow('broken');
});
