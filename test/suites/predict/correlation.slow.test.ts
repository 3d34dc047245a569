import { join } from 'node:path';
import { range } from '../../../generators/range';
import { openSubject, subjectRefOf } from '../../../harness/load/subjects';
import { quietContext } from '../../../suites/core/context';
import { Random } from '../../../suites/core/random';
import { predictSubject } from '../../../suites/predict';
import { correlationOf, streamOf, subjectOf } from './support';

const wreath = (output: string, polynomial = [127, 63, 0]) => ({
  kind: 'wreath',
  bits: 64,
  control: { lfsr: { polynomial, start: '0x243f6a89' } },
  update: 'c + x + (x*x | 5)',
  functions: { mix: '(x ^ (x >> 32)) * 0xd6e8feb86659fd93' },
  let: { f: 'mix(mix(x)) >> 32' },
  output,
  outputBits: 32,
});
/** The bit `place` of the output follows that of the LFSR three times in four. */
const leaky = (place: number) => `(f & ~(rotl(f, 37) >> 32 & ${2 ** place})) ^ c`;

it('names the masks of a leak, and its witness can be counted by hand', async () => {
  const place = 5 + new Random('place').below(20);
  const spec = wreath(leaky(place));
  const stream = await streamOf(spec, 2 ** 15);
  const { status, values, witness, details } = await correlationOf(subjectOf(spec), {
    keystream: stream,
    maxWork: 2 ** 34,
  });
  const mask = `0x${(2 ** place).toString(16)}`;
  expect([status, values.masks, values.taps]).toEqual(['fail', { output: mask, state: { lfsr: mask } }, [0, 63, 127]]);
  expect(values.bias).toBeCloseTo(0.25, 1);
  const words = new Uint32Array(stream.buffer);
  const zeros = range(witness.sums as number).filter(
    (t) => !((words[t] ^ words[t + 63] ^ words[t + 127]) & (2 ** place)),
  );
  expect(zeros.length).toBe(witness.zeros);
  expect(details[0].rows[0].slice(0, 2)).toEqual([`bit ${place} of y`, `bit ${place} of lfsr`]);
});

it('confirms on the input alone, and only where that is long enough', async () => {
  const [spec, maxWork] = [wreath(leaky(9)), 2 ** 34];
  const short = await correlationOf(subjectOf(spec), { keystream: await streamOf(spec, 2048), maxWork });
  expect(short).toMatchObject({ status: 'unknown', summary: expect.stringContaining('The input is shorter') });
  expect(short.values.bytes).toBeGreaterThan(2048);
  const other = await streamOf(wreath('mix(mix(mix(x) ^ c)) >> 32'), 2 ** 16);
  expect((await correlationOf(subjectOf(spec), { keystream: other, maxWork })).summary).toContain('did not show');
});

it('finds a multiple of three terms for a short register with many taps', async () => {
  const dense = [
    31, 30, 29, 28, 27, 26, 25, 24, 23, 22, 21, 20, 19, 18, 16, 15, 13, 12, 11, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0,
  ];
  const { status, values } = await correlationOf(subjectOf(wreath(leaky(9), dense)));
  expect([status, values.taps.length <= 3]).toEqual(['fail', true]);
});

it('prices a leak that the budget cannot show', async () => {
  const dense = [...range(41, 40).reverse(), 5, 0];
  const { status, values } = await correlationOf(subjectOf(wreath(leaky(9), dense)));
  expect([status, values.masks.output, values.bytes > 2 ** 20]).toEqual(['unknown', '0x200', true]);
});

it("sees a T-function's short-period bit through noise", async () => {
  const { bits, functions, let: named, output } = wreath(leaky(14).replace('^ c', '^ x'));
  const spec = { bits, functions, let: named, output, outputBits: 32, update: 'x + (x*x | 5)' };
  const { status, values } = await correlationOf(subjectOf(spec));
  expect([status, values.masks]).toEqual(['fail', { output: '0x4000', state: { x: '0x4000' } }]);
});

it('finds nothing behind a tight filter', async () => {
  const { status, values, details } = await correlationOf(subjectOf(wreath('mix(mix(mix(x) ^ c)) >> 32')));
  expect([status, values.masks, details]).toEqual(['unknown', undefined, undefined]);
});

it("shows Wu and Preneel's leak in ABC under a weak key, and not under another", async () => {
  const random = new Random('even weights');
  const set = Object.fromEntries(range(31).map((j) => [`e_${j}`, String(random.bits(32) & ~1n)]));
  const [weak, usual] = [
    await openSubject(subjectRefOf('abc-v3', { set })),
    await openSubject(subjectRefOf('abc-v3', {})),
  ];
  const { status, values } = await correlationOf(weak);
  expect([status, values.masks.output, values.taps]).toEqual(['fail', '0x10000', [0, 63, 127]]);
  expect(values.checkBias).toBeCloseTo(0.07, 1);
  expect((await correlationOf(usual)).status).toBe('unknown');
});

it.each(['trivium.c', 'arx'])('neither predicts %s nor finds a correlation in it', async (name) => {
  const subject = await openSubject(subjectRefOf(join(__dirname, '../../../examples/ciphers', name), {}));
  const { findings } = await predictSubject(subject, { maxWork: 2 ** 33 }, quietContext());
  expect(findings.map(({ status, values }) => [status, values.next ?? values.masks])).toEqual([
    ['unknown', undefined],
    ['unknown', undefined],
  ]);
});
