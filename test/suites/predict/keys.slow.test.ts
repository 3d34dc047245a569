// The key is secret and the IV known.
import { subjectOf as anySubject } from '../../../generators/keystream';
import { quietContext } from '../../../suites/core/context';
import { Random } from '../../../suites/core/random';
import { predictSubject } from '../../../suites/predict';
import { findingOf, hex, streamOf } from './support';

const drawn = (label: string, bytes: number) =>
  new Random(label)
    .bits(8 * bytes)
    .toString(16)
    .padStart(2 * bytes, '0');

const driven = (discard: number) => ({
  kind: 'wreath',
  bits: 32,
  keyBytes: 16,
  ivBytes: 8,
  iv: drawn('iv', 8),
  control: { lfsr: { polynomial: [61, 5, 2, 1, 0] } },
  params: { C: 5 },
  setup: { C: 'k0 | 5', x: 'k1', lfsr: ['(k2 ^ v0) | 1', 'k3 ^ v1'] },
  discard,
  update: 'c + x + (x*x | C)',
  output: 'x ^ c',
});

it.each([0, 3, 300])('gives a key for a setup that discards %i steps', async (discard) => {
  const spec = driven(discard);
  const stream = await streamOf({ ...spec, key: drawn(`key ${discard}`, 16) }, 2048);
  const { values, summary } = await findingOf(spec, stream.subarray(0, 512));
  expect([summary, values.next]).toEqual([summary, hex(stream.subarray(512, 528))]);
  expect(await streamOf({ ...spec, key: values.key }, 2048)).toEqual(stream);
  expect(values.bounds).toEqual({ exhaustive: 128, tradeOff: 61.5 });
});

it('attacks the keystream of a key that it draws, and not that of zeros', async () => {
  const { values } = await findingOf(driven(3));
  const stream = await streamOf({ ...driven(3), key: values.key }, values.bytesUsed + 16);
  expect(values.next).toBe(hex(stream.subarray(-16)));
  expect(values.key).not.toMatch(/^0{8}/);
});

it('goes for the key where that is less than the state', async () => {
  const spec = {
    kind: 'multiword',
    bits: 64,
    keyBytes: 2,
    words: ['x', 'y'],
    functions: { mix: '(x ^ (x >> 32)) * 0xd6e8feb86659fd93' },
    setup: { x: 'mix(k0 + 1)', y: 'mix(mix(k0 + 2))' },
    update: ['mix(x + y)', 'mix(y ^ rotl(x, 9))'],
    output: '(x + mix(y)) >> 56',
    outputBits: 8,
  };
  const stream = await streamOf({ ...spec, key: 'c0de' }, 48);
  const { values } = await findingOf(spec, stream.subarray(0, 32));
  expect([values.key, values.next, values.bounds]).toEqual(['c0de', hex(stream.subarray(32)), { exhaustive: 16 }]);
});

it('gives the state and no key where the setup cannot be undone', async () => {
  const spec = {
    bits: 64,
    keyBytes: 8,
    functions: { fold: 'x + ((x ^ (x >> 32)) * (x | 0xd6e8feb86659fd93) >> 7)' },
    setup: { x: 'fold(fold(fold(k0)))' },
    update: '5*x + 1',
  };
  const { status, values } = await findingOf(spec, await streamOf({ ...spec, key: drawn('one-way', 8) }, 32));
  expect([status, values.key]).toEqual(['fail', undefined]);
});

it('says why it cannot attack code that is no graph', async () => {
  const code = `unsigned x = 1; unsigned next(void) { do x = x * 69069 + 1; while (x >> 28 == 3); return x; }`;
  const { findings } = await predictSubject(anySubject({ kind: 'c', code }), {}, quietContext());
  const unknown = { status: 'unknown', summary: expect.stringMatching(/the code has none \(.*:1: /) };
  expect(findings).toMatchObject([unknown, unknown]);
});
