import { KEYED_C, keyedCipher, keyedWreath, SEEDED_C } from '../../../../bench/keyed-ciphers';
import { resolveDesign } from '../../../../generators/design/resolve';
import type { DesignSpec } from '../../../../generators/design/spec';
import { quietContext } from '../../../../suites/core/context';
import { checkDesign } from '../../../../suites/exact';
import { forAll, PROVED } from './check';

const PERIOD = 'state/period';
const ONE_IN_2_61 = `1/${2n ** 61n}`;
const inC = (code: string, more: object = {}): DesignSpec => ({ kind: 'c', code, ...more });
const seeded = (globals: string, seed: string, step: string): DesignSpec =>
  inC(`#include <stdint.h>\n${globals}\nvoid seed(uint64_t k) { ${seed} }\nuint32_t next(void) { ${step} }`, {
    init: 'seed(KEY)',
  });

/** The status of the ordinary check under the key and the IV of the counterexample. */
async function replayed(spec: DesignSpec, counterexample: unknown): Promise<string> {
  const member = resolveDesign({ ...spec, ...(counterexample as object) });
  return (await checkDesign(member, quietContext({ only: [PERIOD] }))).findings[0].status;
}

test.each([
  ['a design file', keyedWreath()],
  ['C', inC(keyedCipher(KEYED_C.sound))],
])('a sound cipher in %s has its periods for every key', async (_, spec) => {
  for (const id of [PERIOD, 'output/period'])
    expect(await forAll(spec, id)).toMatchObject({
      ...PROVED,
      values: { period: String(2n ** 32n * (2n ** 61n - 1n)) },
    });
  expect(await forAll(spec, 'output/uniform')).toMatchObject(PROVED);
});

test('each output bit has a long period for every key only if the top bit of the state can reach it', async () => {
  const bitPeriods = (output: string) => forAll({ ...keyedWreath(), output }, 'output/bit-periods');
  expect(await bitPeriods('rev(x) * 0x9e3779b1 + c')).toMatchObject(PROVED);
  expect((await bitPeriods('rev(x) * 0x9e3779b2 + (x & 1) + c')).status).not.toBe('pass');
});

const MIX = '((k2 ^ (k2 >> 16)) * 0x85ebca6b)';
const LINEAR = 'k2 ^ rotl(k2, 7) ^ rotl(k2, 19) ^ 5';

test.each([
  ['a mask that lacks a bit', keyedWreath({ C: 'k0 | 1' }), '1/2'],
  ['the same in C', inC(keyedCipher(KEYED_C.halfTheKeys)), '1/2'],
  ['a constant from a mixer', keyedWreath({ C: `${MIX} ^ (${MIX} >> 13)` }), '3/4'],
  ['a constant from a product', keyedWreath({ C: '(k0 * k1) | 4' }), '3/4'],
  ['a register that may be 0', keyedWreath({ lfsr: ['k2 * 0x2c9277b5 + 77', 'k3 ^ v1'] }), ONE_IN_2_61],
  ['the same in C', inC(keyedCipher(KEYED_C.oneKeyInMany)), ONE_IN_2_61],
  ['a linear map of too few bits', keyedWreath({ lfsr: [LINEAR, `rotl(${LINEAR}, 3)`] }), `1/${2n ** 32n}`],
  ['a remainder that may be 0', inC(SEEDED_C, { init: 'seed(KEY)' }), `1/${2n ** 31n}`],
])('%s fails, with its share and a key that shows it', async (_, spec, share) => {
  const { status, values } = await forAll(spec, PERIOD);
  expect([status, values.share]).toEqual(['fail', share]);
  expect(await replayed(spec, values.counterexample)).toBe('fail');
});

test('the suggested masks, written into the setup, give a proof', async () => {
  const { suggestion, values } = await forAll(keyedWreath({ C: 'k0', lfsr: ['k2', 'k3'] }), PERIOD);
  expect(values.condition).toMatch(/exactly when C is 5 or 7 modulo 8, and lfsr is not 0$/);
  expect(suggestion).toMatch(/^Replace C by C \| 5 and lfsr by lfsr \| 1 at the end of the setup/);
  expect(await forAll(keyedWreath({ C: 'k0 | 5', lfsr: ['k2 | 1', 'k3'] }), PERIOD)).toMatchObject(PROVED);
});

test('a keystream that undoes the control has no proof of the full period', async () => {
  // With u = x ^ c the step is u + (u*u | C), so the output repeats after 2^32 steps.
  const lets = { u: 'x ^ c', next: '(c << 1) ^ ((c >> 31) * 0xc5)' };
  const control = { lfsr: { polynomial: [32, 7, 6, 2, 0] } };
  const hidden = {
    ...keyedWreath({ lfsr: 'k2 | 1' }),
    control,
    let: lets,
    update: '(u + (u*u | C)) ^ next',
    output: 'rotl(u * 5, 9)',
  };
  expect(await forAll(hidden, PERIOD)).toMatchObject(PROVED);
  expect((await forAll(hidden, 'output/period')).status).not.toBe('pass');
});

test.each([
  ['an xorshift', 'uint32_t y;', 'y = k | 1;', 'y = k;', 'y ^= y << 13; y ^= y >> 17; return y ^= y << 5;'],
  [
    'a prime modulus',
    'uint32_t s;',
    's = k % 2147483646 + 1;',
    's = k % 2147483647;',
    'return s = (uint64_t)s * 48271 % 2147483647;',
  ],
  [
    'an increment',
    'uint64_t x, inc;',
    'inc = k << 1 | 1; x = k;',
    'inc = k << 1 | k >> 63; x = k;',
    'x = x * 6364136223846793005u + inc; return x >> 32;',
  ],
  [
    'a carry',
    'uint32_t z;',
    'z = (k & 0x7fffffff) | 1;',
    'z = k & 0x7fffffff;',
    'return z = 36969 * (z & 65535) + (z >> 16);',
  ],
  [
    'a ring',
    'uint8_t s[5]; int p;',
    'for (int i = 0; i < 5; i++) s[i] = k >> 8 * i; s[0] |= 1;',
    'for (int i = 0; i < 5; i++) s[i] = k >> 8 * i;',
    'uint8_t y = s[p] += s[(p + 2) % 5]; p = (p + 1) % 5; return y;',
  ],
])('%s: one seeding is proved, and its slip is found', async (_, globals, sound, slip, step) => {
  expect(await forAll(seeded(globals, sound, step), PERIOD)).toMatchObject(PROVED);
  const spec = seeded(globals, slip, step);
  const { status, values } = await forAll(spec, PERIOD);
  expect([status, await replayed(spec, values.counterexample)]).toEqual(['fail', 'fail']);
});

test('a claimed period holds for every key only where each member reaches it', async () => {
  expect(await forAll({ ...keyedWreath(), minPeriod: '2^90' }, PERIOD)).toMatchObject(PROVED);
  const slip = await forAll({ ...keyedWreath({ lfsr: ['k2', 'k3'] }), minPeriod: '2^90' }, PERIOD);
  expect([slip.status, slip.values.share]).toEqual(['fail', undefined]);
});

test('a loop that only some keys close is not judged by the parts of the others', async () => {
  const step = 'uint32_t t = x; x += 1 + 4 * w; w = (t >> 7) * K; return x;';
  const { status } = await forAll(seeded('uint32_t x, w, K;', 'K = k == 12345; x = k;', step), PERIOD);
  expect(status).not.toBe('pass');
});

test('a verdict says which values it had to assume', async () => {
  const code =
    '#include <stdint.h>\nuint32_t y, w, inc;\nuint32_t next(void) { y ^= y << 13; y ^= y >> 17; y ^= y << 5; return y + (w += inc); }';
  const { status, summary } = await forAll(inC(code), PERIOD, { inc: 'odd' });
  expect([status, summary]).toEqual(['pass', expect.stringContaining('one value for the start')]);
});
