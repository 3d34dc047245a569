// Each side of the edges at which a habit becomes a fault: indices, spare bits, escapes, odd bases and controls.
import { resolveDesign } from '../../../../generators/design/resolve';
import { quietContext } from '../../../../suites/core/context';
import { decidePeriod } from '../../../../suites/proofs/parts/period';
import { suggestPartRepair } from '../../../../suites/proofs/repair/parts';
import { codeOf } from './sources';

const designOf = (state, step) => resolveDesign({ kind: 'c', code: codeOf({ state, step }), outputBits: 32 });
const decided = ({ machine }) => decidePeriod(machine, quietContext(), { walks: false });
const statusOf = ({ exact, shortfall }) => (shortfall ? 'fail' : exact ? 'pass' : 'unknown');

test.each([
  ['0x12345678', 'y ^= y >> 16', 'y & 4', false],
  ['0x10000', 'y ^= y >> 16', 'y & 1', false],
  ['1', 'y = y << 16 | y >> 16', 'y & 1', false],
  ['0x12345678', 'y = ~y', 'y & 4', false],
  ['1', 'y += 0x80000000', 'y >> 31', false],
  ['0', 'y ^= 1', 'y', true],
  ['0', 'y = ~y', 'y', true],
  ['0', 'y = (y + 8) & 31', 'y == 0', true],
  ['1', 'y = y << 1 | y >> 31', 'y & 1', true],
])('from %s, whether `%s` under `%s` is an index: %s', async (start, step, test, isIndex) => {
  const proof = await decided(
    designOf(`uint32_t y = ${start}, x = 1;`, `${step}; if (${test}) x = x * 69069 + 1; return x;`),
  );
  expect(statusOf(proof)).toBe(isIndex ? 'pass' : 'fail');
  expect(proof.parts.some((part) => part.isIndex)).toBe(isIndex);
});

test.each([
  ['r >> 1 | ((r ^ r >> 2 ^ r >> 3 ^ r >> 5) & 1) << 15', 16, undefined],
  [
    'r >> 1 | ((r ^ r >> 2 ^ r >> 3 ^ r >> 5 ^ r >> 20) & 1) << 15',
    16,
    /16 drain away, although the feedback taps bit 20/,
  ],
  ['r >> 1 | ((r ^ r >> 3 ^ r >> 31) & 1) << 30', 1, /1 drains away, although the feedback taps bit 31/],
  ['r >> 1 | __builtin_parity(r & 0x80000009) << 30', 1, /taps bit 31/],
  ['(r >> 1) + (((r ^ r >> 2 ^ r >> 3 ^ r >> 5 ^ r >> 20) & 1) << 15)', 16, /16 are never set, although .* bit 20/],
  [
    'r >> 1 | (~(r ^ r >> 10 ^ r >> 30 ^ r >> 31) & 1)',
    31,
    /31 drain away, although the feedback taps bits 10, 30, 31/,
  ],
  ['r >> 1 ^ (-(r & 1) & 3)', 30, /30 drain away\.$/],
  ['r >> 1 ^ (-(r & 1) & 6)', 29, undefined],
])('the register %s drops %d bits', async (step, dropped, cause) => {
  const { parts, shortfall } = await decided(designOf('uint32_t r = 0xace1;', `return r = ${step};`));
  expect(parts.map(({ droppedBits }) => droppedBits)).toEqual([dropped]);
  expect(shortfall?.parts[0].cycle.cause).toEqual(cause && expect.stringMatching(cause));
});

test('the upper halves of wide words count only if the start sets them', async () => {
  const step = 'unsigned long n = v ^ u >> 1 ^ (u & 1 ? 0x8000306bu : 0); u = v; return v = n;';
  const [narrow, wide] = await Promise.all(
    ['2', '1UL << 40'].map((v) => decided(designOf(`unsigned long u = 1, v = ${v};`, step))),
  );
  expect([statusOf(narrow), narrow.exact?.length, narrow.parts[0].droppedBits]).toEqual(['pass', 2n ** 64n - 1n, 64]);
  expect([narrow.coversAllStarts, statusOf(wide)]).toEqual([false, 'fail']);
});

const XORSHIFT = 'x ^= x << 13; x ^= x >> 7; x ^= x << 17;';

test.each([
  [`if (!x) x = 1; ${XORSHIFT}`, 'pass'],
  [`${XORSHIFT} if (x == 0) x = 77;`, 'pass'],
  ['if (x == 0) x = 123459876; x = x * 16807 % 2147483647;', 'pass'],
  [`if (x == 5) x = 1; ${XORSHIFT}`, 'unknown'],
  [`if ((uint32_t)x == 0) x = 1; ${XORSHIFT}`, 'unknown'],
  ['x = x ? x >> 1 : 0x123456789;', 'unknown'],
])('from 0, `%s` is a %s', async (step, status) => {
  const proof = await decided(designOf('uint64_t x = 0;', `${step} return x;`));
  expect(statusOf(proof)).toBe(status);
  if (status === 'pass') expect(proof.parts[0].cycle.badStarts).toBeUndefined();
});

test('an escape that acts is kept, also where the plain step would join a counter that keeps moving', async () => {
  const design = designOf('uint8_t x = 0, n;', 'n = n * (x >> 1 | 1) + 1; x = x ? x & 1 : 4; return n;');
  expect((await decided(design)).parts[0]).toMatchObject({ step: { words: ['x'] }, hasTheory: false });
});

test.each([
  [210, 'pass', 1n],
  [220, 'fail', 2n],
])('in the base 251, the multiplier %d is a %s, and is held to p − 1', async (a, status, share) => {
  const design = designOf('uint8_t x = 1, c = 2;', `unsigned t = ${a} * x + c; c = t / 251; return x = t % 251;`);
  const [proof, most] = [await decided(design), BigInt(a) * 251n - 2n];
  expect([statusOf(proof), proof.most, proof.exact?.length]).toEqual([status, most, most / share]);
  expect(proof.parts[0].cycle.computations).toContainEqual(expect.objectContaining({ kind: 'order', base: '251' }));
  expect(await suggestPartRepair(design, proof)).toEqual(share > 1n ? expect.stringMatching(/^Change/) : undefined);
});

test.each([[{ lfsr: { polynomial: [127, 63, 0], start: 1 } }], [[1, 2, 4]]])(
  'the control %j goes to the provers as the design has it',
  async (control) => {
    const design = resolveDesign({ kind: 'wreath', bits: 32, control, update: 'x + (x*x | 5) + 2*c' });
    const proof = await decided(design);
    expect([statusOf(proof), proof.parts[1].cycle.proof?.machine === design.machine]).toEqual(['pass', true]);
  },
);

describe('a suggestion', () => {
  const suggested = async (state, step) => {
    const design = designOf(state, step);
    return suggestPartRepair(design, await decided(design));
  };
  const STEP = 'y ^= y << 13; y ^= y >> 17; y ^= y << K;';

  test('is not made if it breaks another part', async () => {
    const state = '#define K 6\nuint32_t y = 1, x;';
    expect(await suggested(state, `${STEP} x += 7; return x ^ y;`)).toMatch(/^Change K from 6 to 5,/);
    expect((await suggested(state, `${STEP} x += K + 1; return x ^ y;`)) ?? '').not.toMatch(/K from 6 to 5,/);
  });

  test('is not made if the periods would share a factor', async () => {
    const step = 'x = x * 49ULL % 2147483647; return x ^ (w += 3);';
    expect(await suggested('uint32_t x = 1, w;', step)).toBeUndefined();
  });

  test('passes over the multiplier of another carry', async () => {
    const step = 'z = 36969 * (z & 65535) + (z >> 16); w = 36968 * (w & 65535) + (w >> 16); return z ^ w;';
    expect(await suggested('uint32_t z = 1, w = 2;', step)).toMatch(/^Change 36968 at code:4 to 36804,/);
  });

  test('is not made if it unbalances the output', async () => {
    expect((await suggested('#define K 6\nuint32_t y = 1;', `${STEP} return y * (K + 1);`)) ?? '').not.toMatch(/to 5,/);
  });
});
