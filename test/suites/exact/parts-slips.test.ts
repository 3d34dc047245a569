// Slips that leave something which looks like a sound part, and sound habits that look like slips.
import { resolveDesign } from '../../../generators/design/resolve';
import { quietContext } from '../../../suites/core/context';
import { checkDesign } from '../../../suites/exact';
import { codeOf } from '../proofs/parts/sources';

const found = async (spec, id = 'state/period') =>
  (await checkDesign(resolveDesign(spec), quietContext({ only: [id] }))).findings[0];
const inC = (state, step) => ({ kind: 'c', code: codeOf({ state, step }) });

const XORSHIFT = 'y ^= y << 13; y ^= y >> 17; y ^= y << 5;';
const LCG = 's = s * 6364136223846793005 + inc;';
const FULL = 2n ** 32n - 1n;
const stopAndGo = (taps) => `c = c >> 1 ^ (-(c & 1) & ${taps}); if (c & 1) { ${XORSHIFT} } return y;`;
const register = (taps) => `return r = r >> 1 | ((${taps}) & 1) << 15;`;
const weyl = (increment) => ({
  kind: 'multiword',
  bits: 32,
  words: ['y', 'w'],
  let: { a: 'y ^ (y << 13)', b: 'a ^ (a >> 17)' },
  update: ['b ^ (b << 5)', `w + ${increment}`],
  start: [1, 2],
});

test.each([
  ['an increment of 0', 'uint32_t y = 1, w = 5, inc = 0;', `${XORSHIFT} return y + (w += inc);`, FULL],
  ['an increment of 0 under a mask', 'uint32_t y = 1, w = 5;', `${XORSHIFT} return y + (w = w + 0 & 0xffff);`, FULL],
  ['a shift by the width', 'uint32_t y = 1, w;', 'y ^= y << 13; y ^= y >> 32; return y + (w += 3);', FULL + 1n],
  ['a map with the cycle 0, 1', 'uint64_t x = 0;', 'return x = (x ^ 1) + (x >> 7) * 0x9e3779b97f4a7c15;', 2n],
  ['a word that drains away', 'uint32_t y = 1, r = 77;', `${XORSHIFT} return y + (r = r >> 1 | r >> 2);`, FULL],
  ['a short register with a wrong tap', 'uint32_t r = 1;', register('r ^ r >> 8'), 24n],
])('%s fails', async (_, state, step, period) => {
  expect(await found(inC(state, step))).toMatchObject({ status: 'fail', values: { period: String(period) } });
});

test.each([
  [
    'a flag for the first call',
    'uint32_t y; int ready = 0;',
    `if (!ready) { y = 1; ready = 1; } ${XORSHIFT} return y;`,
    FULL,
  ],
  [
    'a flag that is always cleared',
    'uint32_t y; _Bool first = 1;',
    `if (first) y = 1; first = 0; ${XORSHIFT} return y;`,
    FULL,
  ],
  ['a flag that is only written', 'uint32_t y = 1; int spare;', `spare = 0; ${XORSHIFT} return y;`, FULL],
  ['an increment that is made odd', 'uint64_t s = 1, inc = 4;', `inc |= 1; ${LCG} return s >> 32;`, 2n ** 64n],
  ['an increment that is written back', 'uint64_t s = 1, inc = 5;', `${LCG} inc = inc; return s >> 32;`, 2n ** 64n],
  ['a register of 16 bits in 32', 'uint32_t r = 0xf000ace1;', register('r ^ r >> 2 ^ r >> 3 ^ r >> 5'), 65535n],
  ['a register of 16 bits in 64', 'uint64_t r = 0xace1;', register('r ^ r >> 2 ^ r >> 3 ^ r >> 5'), 65535n],
])('%s passes', async (_, state, step, period) => {
  expect(await found(inC(state, step))).toMatchObject({
    status: 'pass',
    evidence: 'proved',
    values: { period: String(period) },
  });
});

test('a register that clocks another must have its own full period', async () => {
  const state = 'uint32_t y = 1; uint8_t c = 1;';
  expect(await found(inC(state, stopAndGo(0x14)))).toMatchObject({
    status: 'pass',
    values: { period: String(31n * FULL) },
  });
  expect(await found(inC(state, stopAndGo(0x11)))).toMatchObject({ status: 'fail', witness: { words: ['c'] } });
});

test('a word of a design file that stands still fails', async () => {
  expect([(await found(weyl(0))).status, (await found(weyl(1))).status]).toEqual(['fail', 'pass']);
});

test('the period is not promised for every start where a word of the state is a key', async () => {
  const { summary } = await found(inC('uint64_t s = 1, inc = 5;', `${LCG} inc = inc; return s;`), 'state/bad-starts');
  expect(summary).toMatch(/The period is full exactly when inc is odd/);
});

test.each([
  ['uint64_t s, inc;', /That is with inc drawn from the seed, for want of a value\.$/],
  ['uint64_t s = 1, inc;', /That is with 0 for inc, for want of a value\.$/],
  ['uint64_t s, inc = 5;', /^(?!.*want of a value)/],
])('the verdict on %s says which parameters had no value', async (state, pattern) => {
  expect((await found(inC(state, `${LCG} return s >> 32;`))).summary).toMatch(pattern);
});

test.each([
  ['s[p] * 0x9e3779b97f4a7c13', 'pass'],
  ['s[p] * 0x9e3779b97f4a7c12', 'fail'],
  ['s[p] >> (p == 9)', 'not pass'],
  ['s[p] & s[(p + 1) & 15]', 'fail'],
])('under a rotating index, the balance of %s is %s', async (output, wanted) => {
  const step = `uint64_t a = s[p], b = s[p = (p + 1) & 15]; b ^= b << 31; s[p] = b ^ a ^ b >> 11 ^ a >> 30; return ${output};`;
  const { status } = await found(inC('uint64_t s[16] = {1, 2, 3}; int p;', step), 'output/balanced');
  expect(wanted === 'not pass' ? ['fail', 'unknown'] : [wanted]).toContain(status);
});
