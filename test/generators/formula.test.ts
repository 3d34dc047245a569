import fc from 'fast-check';
import { resolveDesign } from '../../generators/design/resolve';
import { evaluator } from '../../generators/graph/evaluate';
import { formula } from '../../generators/formula/formula';
import { print } from '../../generators/graph/print';
import { anyFormula, anyWidth } from './random-formula';
import { referenceMachine } from '../../generators/machine';

const valueOf = (text, x, bits = 16) => evaluator([formula(text, bits).root])({ x: BigInt(x) })[0];
const warningsOf = (update) => resolveDesign({ kind: 't-function', bits: 16, update }).warnings;

test.each([
  ['x + x*x | 5', 6, 47],
  ['1 | 2 ^ 7 & x << 1 + 1', 1, 7],
  ['x - 1 - 1', 0, 65534],
  ['-x**2', 3, 65527],
  ['2**3**2', 0, 512],
  ['3**x', 4, 81],
  ['(2*x + 1)**-1 * (2*x + 1)', 77, 1],
  ['1/3', 0, 43691],
  ['(2x + 1)⁻¹ · (2x + 1) + 3ˣ + 2ⁿ', 4, 82],
  ['𝑥 ＋ (𝑥² ∣ 5) — 1', 4, 24],
  ['2\u2062x ˆ ∼x', 1, 65532],
  ['x / (x*x + x + 1) * (x*x + x + 1)', 10, 10],
  ['x + (x² ∨ 5)', 4, 25],
  ['x³ ⊕ ¬x ∧ 7', 2, 13],
  ['x·x × 2 − 1', 3, 17],
  ['x XOR 1 or 8 And NOT 0', 3, 10],
  ['1 + 3x + 2x²', 2, 15],
  ['x(2x + 1)', 3, 21],
  ['(x + 1)(x + 2)', 1, 6],
  ['5u + 5ULL + 5n + 0x1_0 + 0b11 /* C */;', 0, 34],
  ['rotl(x, 4) + rotr(x, 20)', 0x1001, 0x1111],
  ['rev(x)', 3, 0xc000],
  ['bit(x, n - 1) + (x >> n/2)', 0x8000, 129],
  ['binom(x, 3)', 1000, 166167000 % 65536],
  ['(x << 65536) + (x >> 65537)', 7, 0],
  ['1 << x', 5, 32],
  ['1 << x', 16, 0],
  ['rotl(0x8001, x)', 17, 3],
  ['rotr(3, x)', 17, 0x8001],
  ['x % 7 + 10*(x % 65536)', 23, 232],
  ['5 % x', 0, 5],
  ['clz(x) + 100*ctz(x) + 1000*popcount(x)', 0x0f10, 5404],
  ['clz(x) + ctz(x)', 0, 32],
  ['(x < 5) + 2*(x <= 5) + 4*(x > 5) + 8*(x ≥ 5) + 16*(x == 5) + 32*(x != 5)', 5, 26],
  ['-1 > x', 5, 1],
  ['(x - x % 7) * 7**-1', 100, 14],
])('%s at x = %i is %i', (text, x, expected) => {
  expect(valueOf(text, x)).toBe(BigInt(expected));
});

test('counts and exponents are not reduced like words', () => {
  expect([valueOf('x**8', 2, 3), valueOf('x >> 8', 7, 3), valueOf('binom(x, 8)', 7, 3)]).toEqual([0n, 0n, 0n]);
});

test.each([
  ['', /empty/],
  ['x + (x*x | 5', /column 5: .*"\)" is missing/],
  ['x + 1)', /column 6: .*closes no bracket/],
  ['x +', /column 4: unexpected end/],
  ['x x', /column 3: unexpected "x"/],
  ['x + K9', /column 5: unknown name "K9"/],
  ['rotll(x, 1)', /Did you mean "rotl"/],
  ['rev(x, 1)', /one argument/],
  ['x*(x + 1)/2', /column 10: a divisor must always be odd/],
  ['1/x', /may be even/],
  ['x**x', /must always be odd/],
  ['x << -1', /negative/],
  ['rotl(x, n/3)', /column 10: .* 16\/3 is not a whole number/],
  ['x >> (n/3 * 3)', /not a whole number/],
  ['bit(x, 1/3)', /not a whole number/],
  ['binom(x, 7/3)', /not a whole number/],
  ['3**(3**-1)', /not a whole number/],
  ['x**(2**4096)', /column 6: .*too large/],
  ['x << (1 << 4346)', /too large/],
  ['x << bit(n/3, 0)', /not a whole number/],
  ['x % 65537', /column 3: a modulus must be from 1 to 2\^16/],
  ['x % 0', /a modulus/],
  ['x += 1', /write x \+ \(\.\.\.\)/],
  ['x + (x = 1)', /only a whole update/],
  ['x; x', /give the C file itself/],
  ['binom(x, x)', /constant index/],
  ['1/3x', /part of the divisor/],
  ['3**2x', /part of the exponent/],
  ['x + 010', /octal/],
  ['x + (uint32_t)5', /column 6: a formula has no casts/],
  ['x^{2}', /LaTeX/],
  ['x ⋘ 3', /shift or a rotation/],
  ['2ⁿ⁻¹', /column 2: write this exponent with/],
  ['pow(x, 2)', /A power is written/],
  ['x >>> 3', /shift or a rotation/],
  ['x mod 8', /already reduced/],
  ['process.exit(0)', /column 8: unexpected "\."/],
  ['constructor', /unknown name/],
  [`${'('.repeat(5000)}x${')'.repeat(5000)}`, /limit is 100 levels/],
  ['x+'.repeat(20_000), /limit is 20000 characters/],
])('refuses %#', (text, message) => {
  expect(() => formula(text, 16)).toThrow(message);
});

test('warns where C reads a formula otherwise than a paper', () => {
  expect(warningsOf('x + x*x | 5')).toEqual([expect.stringContaining('(x + x*x) | 5')]);
  expect(warningsOf('x^2 + x')).toEqual([expect.stringMatching(/XOR.*x \^ \(2 \+ x\)/)]);
  expect(warningsOf('𝑥ˆ2 + 1')).toEqual([expect.stringContaining('XOR')]);
  expect(['x + (x*x | 5)', 'x ^ 2', 'x << 1 | 1', 'x^0x1234'].flatMap(warningsOf)).toEqual([]);
});

test('warns of what means something else in C, and its own advice draws no warning', () => {
  expect(warningsOf('x/7')).toEqual([expect.stringMatching(/column 2: .*2-adic/)]);
  expect(['x*x >> 16', 'x << 16', '1 << 16 >> 16'].map((text) => warningsOf(text).length)).toEqual([1, 1, 1]);
  const quiet = ['x >> 15', 'x >> n/2', 'x + 12/3', 'x + (1 << 16)', 'x * 7**-1', '(x - x % 7) * 7**-1'];
  expect(quiet.flatMap(warningsOf)).toEqual([]);
});

const nextOf = (spec, state = 0n) =>
  referenceMachine(resolveDesign({ kind: 't-function', bits: 8, ...spec }).machine).next({ state, clock: 0n }).state;

test('an update may be an assignment to its own word', () => {
  const updates = ['x += x*x | 5;', 'x = x + 1', 'x *= x + 1', 'x <<= 1 + 1', 'x ^= 1 | 2'];
  expect(updates.map((update) => nextOf({ update }, 3n))).toEqual([16n, 4n, 12n, 12n, 0n]);
  const two = { kind: 'multiword', words: ['u', 'v'] };
  expect(nextOf({ ...two, update: ['u += 1', 'v -= 1'] })).toBe(0xff01n);
  expect(() => nextOf({ ...two, update: ['v += 1', 'u'] })).toThrow(/this formula updates u/);
});

test('a count is exact through lets, calls and arguments', () => {
  const functions = { g: '1 << x', h: 'x + 256' };
  const updates = ['g(256 + 1)', '1 << h(1)', '1 << k', '1 << 256*bit(3, 1)', 'g(1)', '1 << (2**4095 >> 4094)'];
  expect(updates.map((update) => nextOf({ functions, let: { k: 'h(2)' }, update }))).toEqual([0n, 0n, 0n, 0n, 2n, 4n]);
  expect(() => nextOf({ functions, update: 'g(n/3)' })).toThrow(/update, column 4: .*not a whole number/);
});

test('a constant count is the whole number that a twin computes, or is refused', () => {
  const leaf = fc
    .oneof(fc.bigInt(0n, 20n), fc.constantFrom(256n, 2n ** 64n + 1n))
    .map((value) => ({ text: `${value}`, value }));
  const twin = {
    '+': (a, b) => a + b,
    '-': (a, b) => a - b,
    '*': (a, b) => a * b,
    '/': (a, b) => (b !== 0n && a % b === 0n ? a / b : undefined),
  };
  const { count } = fc.letrec((tie) => ({
    count: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(leaf, fc.constant({ text: 'n', value: 8n })),
      fc.tuple(tie('count'), fc.constantFrom(...'+-*/'), tie('count')).map(([a, op, b]) => ({
        text: `(${a.text} ${op} ${b.text})`,
        value: a.value === undefined || b.value === undefined ? undefined : twin[op](a.value, b.value),
      })),
    ),
  }));
  const property = fc.property(count, ({ text, value }) => {
    const shifted = () => valueOf(`x << ${text}`, 3, 8);
    if (value === undefined || value < 0n) expect(shifted).toThrow(/column/);
    else expect(shifted()).toBe(value < 8n ? (3n << value) & 255n : 0n);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("a design's own clz still counts", () => {
  expect([
    nextOf({ functions: { clz: 'x + 1' }, update: 'clz(x)' }),
    nextOf({ params: { ctz: 3 }, update: 'ctz' }),
  ]).toEqual([1n, 3n]);
});

test('a printed formula reads back as the same function', () => {
  const property = fc.property(anyFormula(), anyWidth, fc.bigInt(0n, 2n ** 256n), (text, bits, x) => {
    const printed = print(formula(text, bits).root);
    fc.pre(!printed.includes('…'));
    expect(valueOf(printed, x, bits)).toBe(valueOf(text, x, bits));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a divisor is accepted only if it is odd for every x', () => {
  let accepted = 0;
  const property = fc.property(anyFormula(), (text) => {
    try {
      formula(`1/${text}`, 5);
    } catch {
      return;
    }
    accepted++;
    for (let x = 0; x < 32; x++) expect(valueOf(text, x, 5) % 2n).toBe(1n);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
  expect(accepted).toBeGreaterThan(30);
});

test('a power of 1 is folded, so that the provers see the constant', () => {
  expect(formula('1**(x*x)', 64).root).toMatchObject({ op: 'const', value: 1n });
});
