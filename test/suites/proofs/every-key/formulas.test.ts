import { DESIGNS } from '../../../../generators/catalogue';
import type { DesignSpec } from '../../../../generators/design/spec';
import { anyOf, forAll, formula, PROVED } from './check';

const CYCLE = 'update/single-cycle';

test.each([
  ['x + (x*x | C)', '3/4', 'C is 5 or 7 modulo 8', 'Replace C by C | 5.'],
  ['A*x + B*7', '7/8', 'A is 1 modulo 4, and B is odd', 'Replace A by (A & ~2) | 1 and B by B | 1.'],
  ['(x ^ B) * (A | 3)', '1/2', 'B is odd', 'Replace B by B | 1.'],
  ['A*x*x + B*x + 7', '7/8', '(A, B) is (0, 1) or (2, 3) modulo 4', expect.anything()],
  ['((x + A) ^ B) + 8', '3/4', expect.anything(), expect.anything()],
  [
    '(x + 1) ^ (((x + 1) ^ x) & D & (7 << 46))',
    '7/8',
    'bits 46 to 48 of D are 0',
    'Replace D by D & ~0x1c00000000000.',
  ],
  ['x + (A ^ (A >> 40))', '1/2', 'bit 0 of A differs from bit 40 of A', expect.anything()],
])('%s fails for %s of the values', async (update, share, condition, repair) => {
  const { status, values, suggestion } = await forAll(formula(update), CYCLE, anyOf(update));
  expect([status, values.share]).toEqual(['fail', share]);
  expect(String(values.condition).split('a single cycle exactly when ')[1]).toEqual(condition);
  expect(suggestion?.split(' It is proved')[0]).toEqual(repair);
});

test.each([
  ['x + (x*x | C | 7)', 128],
  ['1 + x + 2*((((x + 1) ^ A) * ((x + 1) | B)) - ((x ^ A) * (x | B)))', 64],
  ['(4*A + 1)*x + (B*B*B | 1)', 256],
])('%s is a single cycle for every value at %d bits', async (update, bits) => {
  expect(await forAll(formula(update, { bits }), CYCLE, anyOf(update))).toMatchObject(PROVED);
});

test.each([
  ['5 mod 8', 'pass', undefined],
  ['1 mod 4', 'fail', '1/2'],
  ['5..5', 'pass', undefined],
  ['5..7', 'fail', '1/3'],
  ['0..1000', 'fail', '751/1001'],
])('the domain %s gives a %s', async (domain, status, share) => {
  const finding = await forAll(formula('x + (x*x | C)'), CYCLE, { C: domain });
  expect([finding.status, finding.values.share]).toEqual([status, share]);
});

describe('a free function', () => {
  const functions = { functions: { g: 'x + 1' } };

  test.each([
    ['1 + x + 2*(g(x + 1) - g(x))', 'compatible', CYCLE],
    ['(x + (x*x | 5)) ^ 4*g(x)', 'compatible', CYCLE],
    ['3*x + 2*g(x*x)', 'compatible', 'update/bijective'],
    ['g(x + 4*x*x) + 2', 'single-cycle', CYCLE],
  ])('%s holds for every %s g', async (update, g, id) => {
    expect(await forAll(formula(update, functions), id, { g })).toMatchObject(PROVED);
  });

  // No theorem covers these, though some hold for g(x) = x + 1, or for every stand-in x ^ G.
  test.each([
    ['1 + x + 2*g(x) - 2*g(x + 2)', 'compatible'],
    ['1 + x + 2*(g(x) ^ x) - 2*g(0)', 'compatible'],
    ['x + ((g(x) ^ x) | 1) - ((g(x + 2) ^ (x + 2)) | 1) + 1', 'single-cycle'],
    ['g(g(x))', 'single-cycle'],
  ])('%s is not proved for every %s g', async (update, g) => {
    expect((await forAll(formula(update, functions), CYCLE, { g })).status).not.toBe('pass');
  });

  test('the ABC template has the full period and a uniform output for every single cycle', async () => {
    const spec: DesignSpec = {
      kind: 'wreath',
      bits: 32,
      control: { lfsr: { polynomial: [127, 63, 0] } },
      functions: { h: 'x + 1', S: 'x + 1' },
      update: 'c + h(x)',
      output: 'c + S(rev(x))',
    };
    for (const id of ['state/period', 'output/uniform'])
      expect(await forAll(spec, id, { 'h, S': 'single-cycle' })).toMatchObject(PROVED);
  });
});

test('a base or a divisor is free among the values that make a design', async () => {
  expect(await forAll(DESIGNS.exponential, CYCLE, { a: 'odd' })).toMatchObject(PROVED);
  expect(await forAll(DESIGNS.exponential, CYCLE, { a: 'any' })).toMatchObject(PROVED);
  const inversive = formula('-1/(2*x + A) - x + B', { params: { A: 1, B: 0 } });
  expect((await forAll(inversive, CYCLE, { 'A, B': 'any' })).values.share).toBe('1/2');
});

test('the words of a control list can be free', async () => {
  const { values } = await forAll(DESIGNS['wreath-even'], CYCLE, { control: 'any' });
  expect(values).toMatchObject({ share: '1/2', condition: expect.stringContaining('an odd number of bit 0 of c_0') });
});

test.each([
  [{ weights: 'graded', d: 'any' }, 'pass', undefined],
  [{ d_7: 'any' }, 'fail', '255/256'],
])("ABC's filter under %j", async (free, status, share) => {
  const finding = await forAll(DESIGNS['abc-32'], 'output/balanced', free);
  expect([finding.status, finding.values.share]).toEqual([status, share]);
});

test('an output is balanced exactly when each of its links is a bijection', async () => {
  const spec = formula('x + 1', { params: { A: 1 }, output: 'rotl(x * A, 9) ^ (rotl(x * A, 9) >> 7)' });
  expect((await forAll(spec, 'output/balanced', { A: 'any' })).values.condition).toBe('balanced exactly when A is odd');
});

test('the count of a shift has no proof: a few values are listed, and many leave it unknown', async () => {
  const spec = formula('x + (C | 1) + (x << S)');
  const listed = await forAll(spec, CYCLE, { S: '1..8' }, true);
  expect(listed.values).toMatchObject({ share: '1/8', counterexample: { S: '1' } });
  expect(await forAll(spec, CYCLE, { S: '2..8' }, true)).toMatchObject({ status: 'pass', evidence: 'exhaustive' });
  expect(await forAll(spec, CYCLE, { S: '2..8', C: 'any' }, true)).toMatchObject({
    status: 'unknown',
    values: { tried: 9 },
  });
});

test('what a measurement shows of one member is not claimed of all', async () => {
  const spec = formula('x + (x*x | C | 5)', {
    bits: 8,
    output: 'x >> 5',
    outputBits: 3,
    expect: { 'output/knuth-q1': 'pass' },
  });
  expect((await forAll(spec, 'output/knuth-q1', { C: 'any' })).status).not.toBe('pass');
});
