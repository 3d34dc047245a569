// Steps modulo a prime, however they are written.
import { resolveDesign } from '../../../generators/design/resolve';
import { referenceMachine } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { Random } from '../../../suites/core/random';
import { plainModuli } from '../../../suites/predict/planning/moduli';
import { findingOf, hex, streamOf } from './support';

const M61 = 2n ** 61n - 1n;
const inC = (state: string, type: string, step: string) => ({
  kind: 'c',
  code: `#include <stdint.h>\n${state}\n${type} next(void) { ${step} }`,
});
const folded = (a: bigint, modulus = M61) =>
  inC(
    'uint64_t x;',
    'uint16_t',
    `__uint128_t t = (__uint128_t)x * ${a}u; x = (t & ${M61}) + (t >> 61); if (x >= ${modulus}) x -= ${modulus}; return x >> 45;`,
  );
const FORMS = {
  'a remainder with an increment': (a: bigint) =>
    inC('uint64_t x;', 'uint8_t', `x = ((__uint128_t)x * ${a}u + 77) % ${M61}; return x >> 53;`),
  'shifts and adds': folded,
  "Schrage's method": () =>
    inC(
      'int32_t x;',
      'uint8_t',
      'x = 48271 * (x % 44488) - 3399 * (x / 44488); if (x < 0) x += 2147483647; return x >> 23;',
    ),
};
const started = (spec: object, x: bigint) => ({ ...spec, params: { x } });

it.each(Object.keys(FORMS))('predicts a prime modulus written with %s, by a lattice', async (name) => {
  for (const run of range(2)) {
    const random = new Random(`${name} ${run}`);
    const spec = FORMS[name](random.bits(60));
    const stream = await streamOf(started(spec, random.bits(30)), 48);
    const { values } = await findingOf(spec, stream.subarray(0, 32), 2 ** 16);
    expect([values.next, values.methods]).toEqual([hex(stream.subarray(32)), ['peel', 'lattice']]);
    expect((await findingOf(spec, undefined, 2 ** 16, run)).status).toBe('fail');
  }
});

it.each(['shifts and adds', "Schrage's method"])('rewrites %s as the same step below the modulus', (name) => {
  const random = new Random(name);
  const { machine } = resolveDesign(FORMS[name](random.bits(60)));
  const plain = plainModuli(machine);
  const [given, rewritten] = [machine, plain.machine].map(referenceMachine);
  for (const state of [0n, 1n, M61 - 1n, 2n ** 31n - 2n, ...range(200).map(() => random.bits(64))]) {
    const at = { state: plain.reduced(state), clock: 0n };
    expect([rewritten.next(at), rewritten.output(at)]).toEqual([given.next(at), given.output(at)]);
  }
});

it('leaves a near miss as it is', () => {
  expect(plainModuli(resolveDesign(folded(1070922063159934167n, M61 - 2n)).machine)).toBeUndefined();
});

it('claims a start below the modulus only once one above it cannot fit by luck', async () => {
  const spec = folded(1070922063159934167n);
  const stream = await streamOf(started(spec, 123456789123456789n), 32);
  const [short, enough] = [
    await findingOf(spec, stream.subarray(0, 14), 2 ** 16),
    await findingOf(spec, stream.subarray(0, 16), 2 ** 16),
  ];
  expect([short.status, short.values.moreBytes]).toEqual(['unknown', 2]);
  expect(enough.values.next).toBe(hex(stream.subarray(16)));
});

it('says which starts a foreign keystream was held against', async () => {
  const { summary } = await findingOf(folded(1070922063159934167n), Buffer.from(range(32)), 2 ** 16);
  expect(summary).toMatch(/^No state below the modulus gives the keystream back. Other states were not tried/);
});

it('takes more congruences where a carry leaves its sums short of their word', async () => {
  const step = 'uint64_t t = 1111111464ull * ((uint64_t)y + z) + c; z = y; y = x; c = t >> 32; return x = t;';
  const spec = inC('uint32_t x, y, z, c;', 'uint32_t', step);
  const stream = await streamOf(spec, 48);
  expect((await findingOf(spec, stream.subarray(0, 32), 2 ** 16)).values.next).toBe(hex(stream.subarray(32)));
});
