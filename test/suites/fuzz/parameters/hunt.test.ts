import { quietContext } from '../../../../suites/core/context';
import { findingOf } from '../../../../suites/fuzz/parameters/findings';
import { hunt } from '../../../../suites/fuzz/parameters/hunt';
import { runRound } from '../../../../suites/fuzz/parameters/round';
import { readSpace } from '../../../../suites/fuzz/parameters/space';

/** `statusOf` gives a finding's status for a value of C, or undefined to refuse the value. */
async function findings(values, statusOf, { size = 1, budget = { runs: 50 } as object, signal = undefined } = {}) {
  const examine = async ({ C }: Record<string, string>, ids) => {
    // Batches return out of order, as they do from threads.
    if (size > 1) await new Promise((resolve) => setTimeout(resolve, Number(BigInt(C) % 3n)));
    const found = ids.map((id) => ({
      id,
      status: statusOf(BigInt(C), id),
      evidence: 'proved',
      summary: '',
      values: {},
    }));
    return found.every(({ status }) => status) ? found : undefined;
  };
  const dispatch = (round, batch) => runRound(examine, round, batch);
  const plan = { space: readSpace({ C: values }, 16), ids: ['a', 'b'], budget, corpus: [], examine, dispatch };
  const context = quietContext({ workers: { ...quietContext().workers, size }, signal });
  return (await hunt(plan, context)).map((record) => findingOf(record));
}

test('each value of a small space is tried for each finding, even the one that broke another', async () => {
  const found = await findings('0..40', (C) => (C === 40n ? 'fail' : 'pass'));
  expect(found.map(({ values }) => values.counterexample)).toEqual([{ C: '40' }, { C: '40' }]);
});

test('one undecided value makes a finding unknown', async () => {
  const found = await findings('0..40', (C, id) => (C === 7n && id === 'a' ? 'unknown' : 'pass'));
  expect(found).toMatchObject([
    { status: 'unknown', values: { undecided: 1 } },
    { status: 'pass', evidence: 'exhaustive' },
  ]);
});

test('a search that tried nothing is no pass', async () => {
  const refused = await findings('any', () => undefined);
  const interrupted = await findings('any', () => 'pass', { signal: AbortSignal.abort() });
  expect([...refused, ...interrupted].map(({ status }) => status)).toEqual(Array(4).fill('unknown'));
});

test('a long time budget is not sat out after a failure', async () => {
  const [, other] = await findings('any', (_C, id) => (id === 'a' ? 'fail' : 'pass'), { budget: { seconds: 3600 } });
  expect(other.values.runs).toBe(101);
});

test('the findings do not depend on how many batches run at once', async () => {
  const statusOf = (C, id) => (C % 16n === (id === 'a' ? 11n : 6n) ? 'fail' : 'pass');
  const budget = { runs: 300 };
  const alone = await findings('any', statusOf, { budget });
  expect(alone.map(({ values }) => values.weakClass)).toMatchObject([
    { conditions: ['C is 11 mod 16'] },
    { conditions: ['C is 6 mod 16'] },
  ]);
  expect(await findings('any', statusOf, { budget, size: 3 })).toEqual(alone);
});
