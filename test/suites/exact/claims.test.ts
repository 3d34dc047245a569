// The step from a fact to a claim: no pass that the fact does not support, and no alarm about states that never occur.
import { hasSpan } from '../../../harness/jest/claims';
import { resolveDesign } from '../../../generators/design/resolve';
import { subjectOf } from '../../../generators/keystream';
import { quietContext } from '../../../suites/core/context';
import { verdictOf } from '../../../suites/core/finding';
import { checkDesign, checkSubject } from '../../../suites/exact';

const inC = (code: string, more = {}) => ({ kind: 'c', code: `#include <stdint.h>\n${code}`, ...more });
const findingsOf = async (spec, only: string[] = [], options = {}) =>
  (await checkDesign(resolveDesign(spec), quietContext({ only }), options)).findings;
const found = async (spec, id: string, options = {}) => (await findingsOf(spec, [id], options))[0];

const LCG = 's = s * 6364136223846793005u + 1;';
const LONG_LFSR = { lfsr: { polynomial: [61, 5, 2, 1, 0] } };
const wreath = (output: string, more = {}) => ({
  kind: 'wreath',
  bits: 32,
  control: LONG_LFSR,
  update: 'c + x + (x*x | 5)',
  output,
  ...more,
});
const FULL = String((2n ** 61n - 1n) << 32n);

describe('the balance of an output', () => {
  test.each([
    ['a step that is a bijection', 'uint32_t x = 1; uint32_t next(void) { return x = x * 69069 + 1; }', 'pass'],
    ['a step that is none', 'uint32_t x = 1; uint32_t next(void) { return x = x * 69068 + 1; }', 'fail'],
    ['an int that is never negative', `uint64_t s = 1; int next(void) { ${LCG} return s >> 33; }`, 'pass'],
    ['an int that lacks another bit', `uint64_t s = 1; int next(void) { ${LCG} return s >> 34; }`, 'fail'],
    ['an unsigned that lacks its top bit', `uint64_t s = 1; unsigned next(void) { ${LCG} return s >> 33; }`, 'fail'],
    [
      '32 bits kept in a long',
      'unsigned long s = 1; unsigned long next(void) { return s = (s * 69069 + 1) & 0xffffffff; }',
      'pass',
    ],
    ['half of a wide state in a long', `uint64_t s = 1; uint64_t next(void) { ${LCG} return s >> 32; }`, 'fail'],
    [
      'residues that leave the top of their word empty',
      'uint32_t x = 1; uint32_t next(void) { return x = x * 5ull % 1000000007; }',
      'fail',
    ],
  ])('of %s is judged as it should be', async (_, code, status) => {
    expect((await found(inC(code), 'output/balanced')).status).toBe(status);
  });

  test('says at which width it was judged, unless that was given', async () => {
    const code = `uint64_t s = 1; int next(void) { ${LCG} return s >> 33; }`;
    expect((await found(inC(code), 'output/balanced')).summary).toMatch(/low 31 of the 32 bits/);
    expect((await found(inC(code, { outputBits: 32 }), 'output/balanced')).status).toBe('fail');
  });

  test('shows no witness among states that the start never reaches', async () => {
    // The carry stays below the multiplier, and so below the first limit but not the second.
    const judged = (limit: number) => {
      const step = `uint32_t y = c < ${limit}u ? x : 0; uint64_t t = 3007462050ull * x + c; c = t >> 32; x = t; return y;`;
      return found(inC(`uint32_t x = 1, c = 2; uint32_t next(void) { ${step} }`), 'output/balanced');
    };
    const { status, witness } = await judged(3007462050);
    expect([status, witness]).toEqual(['note', undefined]);
    expect(await judged(2000000000)).toMatchObject({
      status: 'fail',
      summary: expect.stringContaining('of the keystream'),
    });
  });

  test('is not passed for bits that the start never sets', async () => {
    const code = `unsigned long u = 1, v = 2;
      uint32_t next(void) { unsigned long n = v ^ (u >> 1) ^ (u & 1 ? 0x8000306bu : 0); u = v; v = n; return u >> 32; }`;
    expect((await found(inC(code), 'output/balanced')).status).toBe('fail');
  });
});

test.each([
  ['a & 0xffffff00 ^ b << 8 & b << 9', 'note'],
  ['a & 0xffffff00 & b', 'fail'],
])('bits that a register has left behind are not held against it: %s is a %s', async (feedback, status) => {
  const code = `uint32_t a = 1, b = 2;
    uint32_t next(void) { uint32_t n = ${feedback}; a = b << 8 | b >> 24; b = n | b >> 24; return n; }`;
  expect((await found(inC(code), 'update/bijective')).status).toBe(status);
});

test('bits that are left out of a period are counted', async () => {
  const register =
    'uint32_t r = 1; uint32_t next(void) { return r = r >> 1 | ((r ^ r >> 2 ^ r >> 3 ^ r >> 5) & 1) << 15; }';
  expect(await found(inC(register), 'state/period')).toMatchObject({
    status: 'pass',
    summary: expect.stringContaining('16 of the 32 bits of r'),
    values: { parts: [{ droppedBits: 16 }] },
  });
});

test('a register that drains to one bit gets no pass for that bit', async () => {
  const code =
    'uint32_t s = 0xace1; uint8_t next(void) { s = s >> 1 | (~(s ^ s >> 10 ^ s >> 30 ^ s >> 31) & 1); return s & 1; }';
  const findings = await findingsOf(inC(code, { outputBits: 1 }), ['update', 'state']);
  expect([verdictOf(findings), findings.filter(({ status }) => status === 'pass')]).toEqual(['fail', []]);
});

test('a finding that rests on a drawn start says so, and names the seeding function', async () => {
  const code = `uint32_t y; void seed(uint32_t v) { y = v; }
    uint32_t next(void) { y ^= y << 13; y ^= y >> 17; y ^= y << 6; return y; }`;
  const findings = (await findingsOf(inC(code))).filter(({ id, status }) => /period/.test(id) && status !== 'skipped');
  expect(findings.length).toBeGreaterThan(1);
  for (const { summary } of findings) expect(summary).toMatch(/with the start drawn from the seed/);
  expect(findings[0].summary).toMatch(/--init 'seed\(/);
  expect((await found(inC(code, { init: 'seed(1)' }), 'state/period')).summary).not.toMatch(/drawn/);
});

test('a check of one key points to --for-all, and an LFSR that it leaves at 0 fails', async () => {
  const keyed = (lfsr: string) => wreath('x', { keyBytes: 4, setup: { lfsr: [lfsr, '0'] } });
  expect(await found(keyed('k0 | 1'), 'state/period')).toMatchObject({
    status: 'pass',
    summary: expect.stringContaining('--for-all'),
  });
  expect((await found(keyed('k0 | 1'), 'state/period', { forAll: true })).summary).not.toContain('--for-all');
  expect(await found(keyed('k0'), 'state/period')).toMatchObject({ status: 'fail', values: { expected: FULL } });
});

describe('the keystream of a wreath product', () => {
  test.each([
    ['x ^ c', 32, /low bits/],
    ['rotl(x * 2836797803, 10) + c', 32, /SAT solver/],
    ['(x * 2836797803 + c) >> 16', 16, /2\^16 candidates/],
  ])('%s has its exact period', async (output, outputBits, how) => {
    const { status, values, argument } = await found(wreath(output, { outputBits }), 'output/period');
    expect([status, values.period]).toEqual(['pass', FULL]);
    expect(argument.theorems).toContain('Proposition 8.5');
    expect(argument.computations).toMatchObject([
      { kind: 'primitive', exponents: LONG_LFSR.lfsr.polynomial },
      { kind: 'lag', period: FULL, how: expect.stringMatching(how) },
    ]);
  });

  test('keeps only bounds where the control does not show, and a claim above them is unknown', async () => {
    const spec = wreath('rotl(x * 2836797803, 10)', { update: 'x + (x*x | 5) + (c*(c + 1) << 31)' });
    expect(await found(spec, 'output/period')).toMatchObject({ status: 'note', values: { atLeast: String(2 ** 32) } });
    const claimed = async (minPeriod: bigint) =>
      (await found({ ...spec, minPeriod: String(minPeriod) }, 'output/period')).status;
    expect([await claimed(2n ** 32n), await claimed(2n ** 32n + 1n), await claimed(2n ** 93n)]).toEqual([
      'pass',
      'unknown',
      'fail',
    ]);
  });

  test('has lower bounds for its bits at the full width', async () => {
    const [complexity, span] = await findingsOf(wreath('rev(x) + c'), [
      'output/linear-complexity',
      'output/two-adic-span',
    ]);
    expect(complexity).toMatchObject({ status: 'pass', evidence: 'proved' });
    expect(new Set(complexity.values.atLeast)).toEqual(new Set([String(2 ** 31 + 1)]));
    expect(span).toMatchObject({ evidence: 'proved', values: { someBitAtLeast: '93', model: { bits: 7 } } });
    // The model's spans keep their released place, and decide no matcher.
    expect(Math.max(...span.values.span)).toBeGreaterThan(94);
    expect([93, 94].map((cells) => hasSpan(span, cells))).toEqual([true, undefined]);
  });

  test.each([
    ['x + c', 32],
    ['rev(x) + c', 1],
  ])('%s has even patterns up to k = %i, and says why no further', async (output, k) => {
    const [patterns, q1] = await findingsOf(wreath(output), ['output/k-distribution', 'output/knuth-q1']);
    expect([patterns.values.atLeast, q1.values.provedUpTo]).toEqual([k, k]);
    expect(q1.summary).toMatch(/goes on to k = 97, but /);
  });

  test('explains every m and every smaller width that it uses', async () => {
    for (const { summary, evidence, bits } of await findingsOf(wreath('rev(x) + c'))) {
      expect(/\bm\b/.test(summary)).toBe(/Here m = /.test(summary));
      if (evidence === 'reduced') expect(summary).toContain(`model with ${bits}-bit words`);
    }
  });
});

test('a cipher in counter mode has the period of its counter, and no promise of its blocks', async () => {
  const code = `struct s { uint32_t key[4], count; };
    void setup(struct s *s, const uint8_t *key) { for (int i = 0; i < 4; i++) s->key[i] = key[i] + i; s->count = 0; }
    void block(struct s *s, uint8_t *out, unsigned long length) {
      for (; length >= 16; length -= 16, s->count++) {
        uint32_t v = s->count;
        for (int i = 0; i < 16; i++) { v += s->key[i & 3]; v = (v ^ v >> 15) * 0x2c1b3c6d; *out++ = v >> 24; }
      }
    }`;
  const spec = inC(code, { init: 'setup(s, KEY)', fill: 'block(s, OUT, LEN)', keyBytes: 4, blockBytes: 16 });
  const findings = await findingsOf(spec);
  const byId = Object.fromEntries(findings.map((finding) => [finding.id, finding]));
  expect([verdictOf(findings), byId['output/balanced'].status]).toEqual(['pass', 'skipped']);
  expect(byId['output/period']).toMatchObject({ status: 'pass', values: { period: String(2 ** 32) } });
});

test('code that is no graph is unknown at the line that stopped the proofs, but keeps what its counter proves', async () => {
  const code = `uint8_t t[256] = {1}, j; uint32_t count = 1;
    uint8_t next(void) { j += t[count++ & 255]; return t[j] += count; }`;
  const period = async (more = {}) =>
    (await checkSubject(subjectOf(inC(code, more)), quietContext({ only: ['state/period'] }))).findings[0];
  expect(await period()).toMatchObject({
    status: 'unknown',
    summary: expect.stringContaining('code:3'),
    values: { multipleOf: String(2 ** 32) },
  });
  const claims = [2 ** 32, 2 ** 32 + 1].map(async (minPeriod) => (await period({ minPeriod })).status);
  expect(await Promise.all(claims)).toEqual(['pass', 'unknown']);
});

test.each([
  ['0xaf', 'pass'],
  ['0xad', 'fail'],
])('a register with the taps %s that drives a word in C is a control, and a %s', async (taps, status) => {
  const code = `uint32_t x, r = 1; uint32_t next(void) { r = r << 1 ^ ${taps} * (r >> 31); return x += r + 1; }`;
  expect((await found(inC(code), 'control/maximal')).status).toBe(status);
});
