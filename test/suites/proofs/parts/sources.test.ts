import { resolveDesign } from '../../../../generators/design/resolve';
import { quietContext } from '../../../../suites/core/context';
import { decidePeriod } from '../../../../suites/proofs/parts/period';
import { codeOf, SOURCES } from './sources';

const decided = (source, options = {}) =>
  decidePeriod(resolveDesign({ kind: 'c', code: codeOf(source) }).machine, quietContext(), options);
const typesOf = ({ parts }) => parts.map(({ type, isIndex }) => (isIndex ? 'index' : type)).join(' ');

test.each(Object.entries(SOURCES))('%s has its known period, without a walk', async (_, source) => {
  const proof = await decided(source, { walks: false });
  const { exact, shortfall } = proof;
  expect([typesOf(proof), shortfall ? 'fail' : exact ? 'pass' : 'unknown']).toEqual([source.types, source.status]);
  if (source.period) expect(exact?.length).toBe(source.period);
});

test.each([
  ['a product that overflows', 'uint32_t x = 1;', 'return x = x * 48271 % 2147483647;'],
  [
    'a carry that is lost at one value',
    'uint64_t x = 1, c = 2;',
    'uint64_t t = (x << 58) + c; c = x >> 6; x += t; c += x < t; return x;',
  ],
  ['a fold without its last reduction', 'uint64_t x = 1;', 'x *= 48271; return x = (x & 0x7fffffff) + (x >> 31);'],
  [
    "Schrage's method with r above q",
    'int32_t x = 1;',
    'x = 1000000 * (x % 2147) - 483647 * (x / 2147); if (x < 0) x += 2147483647; return x;',
  ],
  ['an OR of bits that overlap', 'uint64_t y = 1;', 'y ^= y << 13 | y >> 50; return y ^= y >> 7;'],
])('%s only looks like a known type', async (_, state, step) => {
  expect(typesOf(await decided({ state, step }, { walks: false }))).toBe('chaotic');
});

test('a chaotic part is walked up to the number of bits that is given', async () => {
  const source = { state: 'uint16_t x = 1;', step: 'x = x * 40503 + 1; return x = x >> 7 | x << 9;' };
  let [x, period] = [1, 0n];
  do {
    x = (x * 40503 + 1) & 0xffff;
    [x, period] = [((x >> 7) | (x << 9)) & 0xffff, period + 1n];
  } while (x !== 1);
  expect((await decided(source, { walkBits: 16 })).exact?.length).toBe(period);
  expect((await decided(source, { walkBits: 15 })).exact).toBeUndefined();
});

test('without the factors of 2^s − 1, an irreducible polynomial is neither passed nor failed', async () => {
  const step =
    'uint64_t top = t; t = s[3] >> 63; for (int i = 3; i; i--) s[i] = s[i] << 1 | s[i - 1] >> 63; return s[0] = s[0] << 1 ^ (top & 1) * 0x1001;';
  const { exact, shortfall, parts } = await decided({ state: 'uint64_t s[4] = {1}; uint8_t t;', step });
  expect([exact, shortfall]).toEqual([undefined, undefined]);
  expect(parts[0].cycle.obstacle).toMatch(/irreducible, but 2\^257 − 1/);
});
