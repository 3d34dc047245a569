// Random designs on shift registers, for the methods that take them apart. Every claim meets the true stream, and
// every price the work that was counted.
import { range } from '../../../generators/range';
import { Random } from '../../../suites/core/random';
import { findingOf, hex, predicted, streamOf } from './support';

const RUNS = Number(process.env.TCHECK_FUZZ_RUNS ?? 1);
const inC = (code: string, outputBits?: number) => ({ kind: 'c', code: `#include <stdint.h>\n${code}`, outputBits });
const randoms = (name: string) => range(RUNS).map((run) => new Random(`${name} ${run}`));
const taps = (random: Random, count: number, below: number) => {
  const chosen = new Set<number>();
  while (chosen.size < count) chosen.add(random.below(below));
  return [...chosen];
};
/** A Fibonacci register with the primitive trinomial of these exponents. */
const shift = (word: string, degree: number, tap: number) =>
  `${word} = (${word} << 1 | ((${word} >> ${degree - 1} ^ ${word} >> ${tap - 1}) & 1)) & ${2n ** BigInt(degree) - 1n}u;`;

describe('guessing step by step', () => {
  const wreath = (random: Random, bits: number, start?: bigint) => ({
    kind: 'wreath',
    bits,
    control: { lfsr: { polynomial: [127, 63, 0], start } },
    functions: { mix: `(x ^ (x >> ${bits / 2}))*${random.bits(bits) | 1n}` },
    update: `c + x + (x*x | ${random.bits(bits) | 5n})`,
    output: `mix(mix(mix(x) ^ c)) >> ${bits / 2}`,
    outputBits: bits / 2,
  });

  it('breaks a small T-function under a long LFSR', async () => {
    for (const random of randoms('wreath')) {
      const spec = wreath(random, 12);
      const secret = { start: random.bits(12), control: wreath(random, 12, random.bits(127)).control };
      const { values, evidence } = await predicted(spec, secret, 160);
      expect([values.methods, values.work < 23, evidence]).toEqual([
        expect.arrayContaining(['stepwise']),
        true,
        'proved',
      ]);
    }
  });

  it('guesses the feedback of many taps as one bit', async () => {
    for (const random of randoms('dense')) {
      const spec = inC(
        `uint64_t s; uint8_t next(void) {
          uint16_t v = s & 0xfff; v *= ${random.bits(15) | 1n}u; v ^= v >> 7; v *= ${random.bits(15) | 1n}u;
          s = s << 1 | __builtin_parityll(s & ${random.bits(63) | (1n << 63n)}u);
          return v >> 12;
        }`,
        4,
      );
      const { values } = await predicted(spec, { start: random.bits(64) }, 64);
      expect(values.methods).toContain('stepwise');
    }
  });

  it('prices a tree that is too dear, checks the price, and calls it an upper bound', async () => {
    const { status, summary, values, argument } = await findingOf(wreath(new Random('wide'), 32));
    expect([status, Math.round(values.work / 4), values.bounds]).toEqual([
      'unknown',
      12,
      { exhaustive: 159, tradeOff: 79.5 },
    ]);
    expect(summary).toContain('upper bound on security');
    expect(argument.lines.at(-1)).toMatch(/Below a true guess of \d+ bits, the tree had [01]\.\d times/);
  });
});

describe('linearisation', () => {
  const filtered = (filter: string, polynomial: string) =>
    inC(`uint64_t s; uint8_t next(void) { s = s >> 1 ^ (-(s & 1) & ${polynomial}); return (${filter}) & 1; }`, 1);
  const quadratic = (random: Random, polynomial = '0x9000000000') => {
    const [a, b, c, d, e] = taps(random, 5, 40).map((tap) => `s >> ${tap}`);
    return filtered(`(${a} & ${b}) ^ (${c} & ${d}) ^ ${e}`, polynomial);
  };

  it('solves a quadratic filter', async () => {
    for (const random of randoms('quadratic')) {
      const { values } = await predicted(quadratic(random), { start: random.bits(40) }, 128, 2 ** 20);
      expect(values.methods).toContain('linearise');
    }
  });

  it('solves a combiner without a linear term', async () => {
    for (const random of randoms('majority')) {
      const steps = shift('a', 17, 14) + shift('b', 18, 11) + shift('c', 20, 17);
      const spec = inC(`uint32_t a, b, c; uint8_t next(void) { ${steps} return (a & b ^ a & c ^ b & c) & 1; }`, 1);
      const params = { a: random.bits(17), b: random.bits(18), c: random.bits(20) };
      const stream = await streamOf({ ...spec, params }, 176);
      const { values } = await findingOf(spec, stream.subarray(0, 160));
      expect([values.next, values.methods]).toEqual([hex(stream.subarray(160)), ['linearise']]);
    }
  });

  it('asks for one output a monomial', async () => {
    const spec = quadratic(new Random('short'), '0xd800000000000000');
    const { values } = await findingOf(spec, await streamOf({ ...spec, start: 0x123456789an }, 60), 2 ** 20);
    expect([values.next, values.moreBytes]).toEqual([undefined, Math.ceil((2081 + 24) / 8) - 60]);
  });
});

describe('correlation', () => {
  // The selector is too long to guess and the products too many to linearise, but the output follows a and b.
  const geffe = inC(
    `uint32_t a, b; uint64_t s; uint8_t next(void) {
      ${shift('a', 17, 14)} ${shift('b', 20, 17)} s = s >> 1 ^ (-(s & 1) & 0xd800000000000000);
      return (s >> 9 & 1 ? a : b) & 1;
    }`,
    1,
  );

  it('finds two registers, and leaves the third to another method', async () => {
    for (const random of randoms('geffe')) {
      const params = { a: random.bits(17), b: random.bits(20), s: random.bits(64) };
      const { values, evidence } = await predicted(geffe, { params }, 80);
      expect([values.methods[0], evidence]).toEqual(['correlate', 'sampled']);
    }
  });

  it("neither predicts nor denies another's keystream", async () => {
    const noise = Buffer.from(new Random('noise').bits(640).toString(16).padStart(160, '0'), 'hex');
    const { status, values } = await findingOf(geffe, noise);
    expect([status, values.states]).toEqual(['unknown', undefined]);
  });
});

it('sees a linear register whose words are kept in longs', async () => {
  for (const random of randoms('long')) {
    const spec = inC(
      `unsigned long x, y, z; uint32_t next(void) {
        unsigned long t = (x ^ x << 10) & 0xffffffff; x = y; y = z; z = z ^ z >> 26 ^ t ^ t >> 5; return z + y;
      }`,
    );
    const params = { x: random.bits(32), y: random.bits(32), z: random.bits(32) };
    const stream = await streamOf({ ...spec, params }, 528);
    const { values } = await findingOf(spec, stream.subarray(0, 512));
    expect(values.next).toBe(hex(stream.subarray(512)));
  }
});
