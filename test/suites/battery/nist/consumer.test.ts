import { nistConsumer } from '../../../../suites/battery/nist';
import { EXPLANATIONS } from '../../../../suites/battery/nist/explain';
import { quietContext } from '../../../../suites/core/context';
import { bitsOf, bytesOf, runNist, soundBytes } from './support';

const withStatus = ({ named }, status) => Object.keys(named).filter((name) => named[name].status === status);

test('streams follow each other bit by bit, across batches too', async () => {
  const bytes = soundBytes(40_000);
  const { named } = await runNist(bytes, { streamBits: 1009, streams: 250 });
  for (const stream of [0, 1, 99, 100, 101, 249]) {
    const alone = await runNist(bytesOf(bitsOf(bytes, 1009 * stream, 1009)), {}, {}, 1009);
    for (const name of ['frequency', 'runs', 'dft']) {
      expect(named[name].values.pValues[stream]).toEqual(alone.named[name].values.pValues[0]);
    }
  }
});

test('neither the chunks nor the order in which threads finish show in the outcome, and few batches wait', async () => {
  const options = { streamBits: 1003, streams: 1000 };
  const bytes = soundBytes(126_000);
  let [calls, waiting, mostWaiting] = [0, 0, 0];
  const run = async (task, input) => {
    mostWaiting = Math.max(mostWaiting, ++waiting);
    await new Promise((resolve) => setTimeout(resolve, calls++ % 2 === 0 ? 10 : 0));
    waiting--;
    return task.run(structuredClone(input));
  };
  const consumer = nistConsumer(options, quietContext({ workers: { size: 2, run } }));
  for (let at = 0, size = 1; at < bytes.length; at += size, size = (size * 7) % 5003) {
    await consumer.push(bytes.subarray(at, at + size));
  }
  const { findings, details } = await runNist(bytes, options);
  expect(await consumer.finish()).toEqual({ findings, details });
  expect([calls, mostWaiting]).toEqual([10, 4]);
});

test('the padding of the last byte is not data', async () => {
  const streams = async (totalBits) =>
    (await runNist(soundBytes(12_625), { streamBits: 1010, streams: 200 }, {}, totalBits)).named.runs.values.streams;
  expect([await streams(101_000), await streams(100_999)]).toEqual([100, 99]);
});

test('short input runs what it can and says what the rest needs', async () => {
  const outcome = await runNist(soundBytes(200));
  expect(withStatus(outcome, 'pass')).toEqual([
    'frequency',
    'block-frequency',
    'cumulative-sums',
    'runs',
    'longest-run',
    'dft',
  ]);
  expect(withStatus(outcome, 'skipped')).toHaveLength(9);
  expect(outcome.named.universal).toMatchObject({
    summary: 'Needs a stream of 387,840 bits (48,480 bytes), and has 1,600.',
    values: { pValues: [[]] },
  });
  expect(outcome.named['random-excursions'].summary).toMatch(/returns to 0 at least 500 times/);
  expect(withStatus(await runNist(new Uint8Array()), 'skipped')).toHaveLength(15);
});

test('input that ends before the streams asked for is not reused, and gets a warning', async () => {
  const warn = jest.fn();
  const { named } = await runNist(soundBytes(1000), { streams: 5, streamBits: 3000 }, { warn });
  expect(named.frequency.values.pValues).toHaveLength(2);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/tested 2 × 3000 bits.* 1875 bytes/)]]);
});

test('--only selects tests, and nothing is read for none', async () => {
  expect(Object.keys((await runNist(soundBytes(100), {}, { only: ['nist/runs'] })).named)).toEqual(['runs']);
  expect(nistConsumer({}, quietContext({ only: ['words'] })).bytesWanted).toBe(0);
  expect(nistConsumer({ streams: 3, streamBits: 1001 }, quietContext()).bytesWanted).toBe(376);
});

test.each([
  [{ streams: 10_001 }, /--streams must be from 1 to 10,000/],
  [{ streamBits: 0 }, /--stream-bits must be from 1/],
  [{ streamBits: 2 ** 31 }, /--stream-bits must be from 1/],
])('%j is refused', (options, message) => {
  expect(() => nistConsumer(options, quietContext())).toThrow(message);
});

test('every test is explained', async () => {
  expect(EXPLANATIONS.map(({ id }) => id)).toEqual((await runNist(soundBytes(1))).findings.map(({ id }) => id));
});
