import { testWords, WordConsumer } from '../../../../suites/battery/words';
import { quietContext, type Workers } from '../../../../suites/core/context';
import { bytesOf, sound, spoilt } from './streams';

/** Runs tasks late, and the newest first, as threads may. */
function unrulyWorkers(size): Workers {
  const waiting: (() => void)[] = [];
  return {
    size,
    run: (task, input) =>
      new Promise((resolve) => {
        waiting.push(() => resolve(structuredClone(task.run(input))));
        setImmediate(() => waiting.pop()!());
      }),
  };
}

async function consume(bytes, chunk, layout, context) {
  const consumer = new WordConsumer(layout, quietContext(context));
  for (let at = 0; at < bytes.length;) {
    const part = bytes.subarray(at, at + Math.min(chunk, consumer.room().length));
    consumer.room().set(part);
    await consumer.take(part.length);
    at += part.length;
  }
  return consumer.finish();
}

test('the findings depend neither on the chunks nor on the threads', async () => {
  const only = ['words/bit-', 'words/half-period', 'words/collisions', 'words/lagged-differences', 'words/lattice'];
  // As 8-bit words this is 27 blocks and a bit, so buffers are reused. The bias starts in the sixth.
  const bytes = bytesOf(
    spoilt(27 * 2 ** 18 + 999, (word, index) => (index > 5 * 2 ** 18 && index % 32 === 0 ? word | 4 : word)),
  );
  const expected = testWords(bytes, 8, only);
  expect(expected.find(({ id }) => id === 'words/bit-frequency')!.values.bytes).toBe(2 ** 23);
  expect(expected.find(({ id }) => id === 'words/lagged-differences')!.values.testedBytes).toBe(bytes.length);
  expect((await consume(bytes, 77_777, { wordBits: 8 }, { only })).findings).toEqual(expected);
  const workers = unrulyWorkers(2);
  expect((await consume(bytes, 3 << 20, { wordBits: 8 }, { only, workers })).findings).toEqual(expected);
});

test('words that start with their top bit are repacked, in the first block and in later ones', async () => {
  // Blocks of 9-bit words have 9 · 2^17 bytes. The top bit of each word is 1 from the second block on.
  const bytes = sound('text', 9 * 2 ** 18);
  for (let bit = 9 * 2 ** 20; bit < 8 * bytes.length; bit += 9) bytes[bit >> 3] |= 0x80 >> (bit & 7);
  const witnessIn = async (part) =>
    (await consume(part, 2 ** 20, { wordBits: 9, topBitFirst: true }, { only: ['words/bit-frequency'] })).findings[0]
      .witness;
  expect([await witnessIn(bytes), await witnessIn(bytes.subarray(-900))]).toMatchObject([{ bit: 8 }, { bit: 8 }]);
});

test('an error on a thread ends the run', async () => {
  const workers = { size: 2, run: () => Promise.reject(new Error('out of memory')) };
  await expect(consume(sound(1, 2 ** 22), 2 ** 20, { wordBits: 8 }, { workers })).rejects.toThrow('out of memory');
});

test('it wants no more than its tests can use', async () => {
  const wanted = (only) => new WordConsumer({ wordBits: 32 }, quietContext({ only })).bytesWanted;
  expect([wanted(['nist']), wanted(['words/matrix-rank']), wanted([])]).toEqual([0, 2 ** 21, Infinity]);
  const consumer = new WordConsumer({ wordBits: 32 }, quietContext({ only: ['words/gaps'] }));
  await consumer.take(2 ** 22);
  expect([consumer.failures, consumer.bytesWanted]).toEqual([1, 0]);
});

test('it draws the first words', async () => {
  const { figures } = await consume(sound(1, 800), 800, { wordBits: 64 }, { only: ['words/gaps'] });
  expect(figures!.output).toMatchObject({ pairs: { bits: 64, points: 99 }, planes: { width: 64, height: 32 } });
});
