import { resolveDesign } from '../../../generators/design/resolve';
import { wiringOf } from '../../../reports/page/wiring';
import { markup } from '../../../reports/text/markup';
import { quietContext } from '../../../suites/core/context';
import { checkDesign } from '../../../suites/exact';
import { codeOf, SOURCES } from '../proofs/parts/sources';

const inC = (source, more = {}) => ({
  kind: 'c',
  code: codeOf(typeof source === 'string' ? SOURCES[source] : source),
  ...more,
});
const check = (spec, only = [], options = {}) => checkDesign(resolveDesign(spec), quietContext({ only }), options);
const found = async (spec, id, options = {}) => (await check(spec, [id], options)).findings[0];
const xorshift = (shift) => ({
  kind: 't-function',
  bits: 32,
  start: 1,
  let: { a: 'x ^ (x << 13)', b: 'a ^ (a >> 17)' },
  update: `b ^ (b << ${shift})`,
});
const WREATH = {
  kind: 'wreath',
  bits: 64,
  control: { lfsr: { polynomial: [128, 7, 2, 1, 0], start: 1 } },
  update: 'x + (x*x | 5) + c',
};

test.each([
  ['x += x * x | 5; return x >> 32;', 'x + (x*x | 5)', 'x >> 32'],
  ['x += x * x | 1; return x >> 32;', 'x + (x*x | 1)', 'x >> 32'],
  ['x = 5 * x + 1; return (x ^ x >> 29) >> 32;', '5*x + 1', '(x ^ (x >> 29)) >> 32'],
])('%s gets the findings of its formula', async (step, update, output) => {
  const essence = ({ findings }) => findings.map(({ id, status, evidence }) => [id, status, evidence]);
  const formula = await check({ kind: 't-function', bits: 64, update, output, outputBits: 32, start: 1 });
  expect(essence(await check(inC({ state: 'uint64_t x = 1;', step }, { outputBits: 32 })))).toEqual(essence(formula));
});

describe('a design file', () => {
  test('that is linear is held to 2^n − 1', async () => {
    expect(await found(xorshift(5), 'state/period')).toMatchObject({
      status: 'pass',
      values: { period: '4294967295' },
    });
    expect(await found(xorshift(6), 'state/period', { suggest: true })).toMatchObject({
      status: 'fail',
      values: { period: '14221095', expected: '4294967295' },
      suggestion: expect.stringMatching(/^Change 6 in the update to 5,/),
    });
  });

  test('of several words falls into parts', async () => {
    const spec = { ...xorshift(5), kind: 'multiword', words: ['x', 'w'], update: ['b ^ (b << 5)', 'w + 3'] };
    const { findings } = await check(spec, ['state/period', 'update/single-cycle']);
    expect(findings.map(({ status }) => status)).toEqual(['fail', 'pass']);
    expect(findings[1].values).toMatchObject({
      period: String(2n ** 64n - 2n ** 32n),
      parts: [{ type: 'linear' }, { type: 't-function' }],
    });
  });

  test('that is affine and splits has the period of its start', async () => {
    const spec = { kind: 't-function', bits: 64, update: '5*x', start: 4 };
    expect(await found(spec, 'state/period')).toMatchObject({ status: 'fail', values: { period: String(2n ** 60n) } });
  });
});

test.each([
  [inC('a chaotic part under a counter'), 2n ** 64n, 'pass'],
  [inC('a chaotic part under a counter'), 2n ** 64n + 1n, 'unknown'],
  [inC('a chaotic part under a counter'), 2n ** 128n + 1n, 'fail'],
  [inC('a multiplier alone'), 2n ** 30n, 'pass'],
  [inC('a multiplier alone'), 2n ** 30n + 1n, 'fail'],
  [{ kind: 't-function', bits: 64, update: 'x + 1' }, 2n ** 64n, 'pass'],
  [{ kind: 't-function', bits: 64, update: 'x + 1' }, 2n ** 64n + 1n, 'fail'],
  [{ kind: 't-function', bits: 64, update: '(x + 1) ^ ((x + 1 ^ x) & (1 << 50))' }, 2n ** 50n, 'pass'],
  [{ kind: 't-function', bits: 64, update: '(x + 1) ^ ((x + 1 ^ x) & (1 << 50))' }, 2n ** 63n + 1n, 'fail'],
  [WREATH, 2n ** 191n, 'pass'],
  [WREATH, 2n ** 192n, 'fail'],
  [{ ...WREATH, update: 'x + c' }, 2n ** 191n, 'fail'],
])('a claimed period is judged by what is proved (%#)', async (spec, claim, status) => {
  const finding = await found({ ...spec, minPeriod: String(claim) }, 'state/period');
  expect([finding.status, finding.values.minPeriod]).toEqual([status, String(claim)]);
});

test.each([
  [inC('a control that is added'), 'pass', { period: String(2n ** 64n - 2n ** 32n) }],
  [
    inC({
      ...SOURCES['a control that is added'],
      step: 'y ^= y << 13; y ^= y >> 17; y ^= y << 5; x += 1 + y; return x >> 16;',
    }),
    'pass',
    { period: String(2n ** 64n - 2n ** 32n) },
  ],
  [
    inC({ state: 'uint32_t x = 1, y = 1;', step: 'y = y * 48271ULL % 2147483647; x++; return y;' }),
    'fail',
    { period: '2147483646' },
  ],
  [
    inC({ state: 'uint8_t x = 1; uint16_t r = 1;', step: 'r = r >> 1 ^ -(r & 1) & 0xb400; x++; return (x + r) & 1;' }),
    'fail',
    { period: '131070' },
  ],
  [{ ...WREATH, output: 'x ^ c' }, 'pass', { period: String(2n ** 192n - 2n ** 64n) }],
  [{ ...WREATH, output: 'x >> 32', outputBits: 32 }, 'note', { atLeast: String(2n ** 64n) }],
])('the period of the output is exact only where it is proved (%#)', async (spec, status, values) => {
  expect(await found(spec, 'output/period')).toMatchObject({ status, values });
});

test.each([
  [inC('xorshift'), 'y', 'all zeros', false],
  [inC('xorshift', { params: { y: 0 } }), 'y', 'all zeros', true],
  [inC('a register with an unread bit', { params: { z: 1 } }), 'z', 'all zeros in the 31 bits that count', true],
  [
    inC('a packed carry', { params: { z: 36969 * 65536 - 1 } }),
    'z',
    expect.stringContaining('the digit 65535 with the carry 36968'),
    true,
  ],
  [inC('minstd', { params: { x: 2147483647 } }), 'x', '0 modulo 2147483647', true],
  [inC({ state: 'uint64_t x = 1, inc = 7;', step: 'return x = 5 * x + inc;' }), 'inc', 'an even value', false],
  [
    inC({ state: 'uint64_t x = 1, c = 3;', step: 'return x += x * x | c;' }),
    'c',
    'a value of 0, 1, 2, 3, 4, 6 modulo 8',
    true,
  ],
  [WREATH, 'lfsr', 'all zeros', false],
])('the starts to avoid are named (%#)', async (spec, name, avoid, given) => {
  expect(await found(spec, 'state/bad-starts')).toMatchObject({
    status: 'note',
    values: { badStarts: [{ name, avoid, given }], givenIsBad: given },
  });
});

test.each([
  ['a mistyped xorshift', /^y \(linear, code:4\): Its characteristic polynomial has the factor/, '<< 6', '<< 5'],
  ['a mistyped multiplier', /^z \(multiply-with-carry, code:4\): Its modulus is not prime/, '36968', '36969'],
  ['a multiplier that is a square', /not a primitive root/, '49ULL', '51ULL'],
  ['a control under a cycle that splits', /^x \(driven, code:4\): Bit 2/, '| 1', '| 5'],
])('%s is blamed, and the suggestion works', async (name, cause, wrong, right) => {
  const { summary, suggestion } = await found(inC(name), 'state/period', { suggest: true });
  expect(summary).toMatch(cause);
  expect(suggestion).toContain(` to ${/\d+/.exec(right)![0]},`);
  expect(
    (await found(inC({ ...SOURCES[name], step: SOURCES[name].step.replace(wrong, right) }), 'state/period')).status,
  ).toBe('pass');
});

test.each([
  ['xorshift', 'pass'],
  ['a packed carry', 'note'],
  ['a chaotic part under a counter', 'fail'],
])('the step of %s is a %s as a bijection', async (name, status) => {
  expect((await found(inC(name), 'update/bijective')).status).toBe(status);
});

test.each(['x >>= 1; return x;', 'return x = x * 2;', 'uint32_t old = x; x = 5; return old;'])(
  'a state that comes to rest fails: %s',
  async (step) => {
    expect(await found(inC({ state: 'uint32_t x = 77;', step }), 'state/period')).toMatchObject({
      status: 'fail',
      values: { period: '1' },
    });
  },
);

test('a pass carries the polynomial, the primes and their certificates', async () => {
  expect((await found(inC('xorshift'), 'state/period')).argument!.lines.join(' ')).toMatch(
    /P = X\^32 \+ X\^21 .* 3, 5, 17, 257, 65537/,
  );
  expect((await found(inC('a carry of lag 3'), 'state/period')).argument!.lines.join(' ')).toMatch(
    /is prime by Lucas's test on N \+ 1/,
  );
});

test('--no-proofs walks the parts', async () => {
  const spec = inC({ state: 'uint8_t x = 1, c = 2;', step: 'unsigned t = 174 * x + c; c = t >> 8; return x = t;' });
  expect(await found(spec, 'state/period', { proofs: false })).toMatchObject({
    evidence: 'exhaustive',
    values: { period: '22271' },
  });
});

test('the table and the drawing show what feeds what', async () => {
  const { findings, details } = await check(inC('a control that is added'), ['state/period']);
  expect(details![0].rows[1]).toEqual(['x', 'driven', 'code:4', 'y', '2^32·(2^32 − 1)', '2^32·(2^32 − 1)']);
  const drawing = markup`${wiringOf(findings)}`.source;
  expect([drawing.match(/<rect/g)!.length, drawing.match(/<path/g)!.length]).toEqual([2, 1]);
  expect(drawing).toContain('period 2^32·(2^32 − 1)');
});

test('a masked word that only a walk decides is a single cycle on the bits that it has', async () => {
  const { findings } = await check(
    inC({ state: 'uint32_t x = 1;', step: 'return x = (x + (x * x | 5)) & 0x3ffff;' }),
    ['update/single-cycle', 'state/period'],
    { budget: 0 },
  );
  expect(findings.map(({ status, evidence }) => [status, evidence])).toEqual([
    ['pass', 'exhaustive'],
    ['pass', 'exhaustive'],
  ]);
});
