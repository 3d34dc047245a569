// Random designs of each class. The attack gets the design without its start, and every claim meets the true stream.
import { range } from '../../../generators/range';
import { Random } from '../../../suites/core/random';
import { findingOf, hex, streamOf } from './support';

const RUNS = Number(process.env.TCHECK_FUZZ_RUNS ?? 2);

function classesOf(random: Random) {
  const odd = (bits: number) => random.bits(bits) | 1n;
  const multiplier = (bits: number) => (random.bits(bits) & ~7n) | 5n | (1n << BigInt(bits - 1));
  const between = (least: number, most: number) => least + random.below(most - least + 1);
  const top = (bits: number, outputBits: number) => ({ bits, output: `x >> ${bits - outputBits}`, outputBits });
  const words = (names: string, update: string[], rest: object) => ({
    kind: 'multiword',
    words: names.split(' '),
    update,
    ...rest,
  });
  const xorshift = (bits: number) => ({
    a: `y ^ (y << ${between(1, bits / 2)})`,
    b: `a ^ (a >> ${between(1, bits / 2)})`,
    c: `b ^ (b << ${between(1, bits / 2)})`,
  });
  const permuted = {
    let: { w: '((x ^ (x >> 18)) >> 27) & 0xffffffff', t: 'x >> 59' },
    output: '(w >> t) | (w << (-t & 31))',
    outputBits: 32,
  };
  const lfsr = { lfsr: { polynomial: [127, 63, 0], start: odd(127) } };
  return {
    'a mixed counter': [
      64,
      32,
      'peel',
      {
        bits: 64,
        update: `x + ${odd(64)}`,
        functions: { m: `(x ^ (x >> ${between(20, 40)}))*${odd(64)}` },
        output: 'm(rotl(m(x), 9))',
      },
    ],
    'a secret increment under a mixer': [
      128,
      32,
      'peel',
      words('x g', ['x + (g | 1)', 'g'], { bits: 64, output: `(x ^ (x >> 31))*${odd(64)}` }),
    ],
    'a varying xorshift': [
      64,
      16,
      'peel',
      { bits: 64, update: `${multiplier(64)}*x + 1`, output: `(x ^ (x >> ((x >> 59) + 5)))*${odd(64)}` },
    ],
    'a T-function of reversed bits': [
      48,
      18,
      'peel',
      {
        bits: 48,
        update: `x + (x*x | ${odd(32) | 5n})`,
        functions: { h: `${odd(20)} + 3*x + 2*x*x` },
        output: 'h(rev(x))',
      },
    ],
    'a chaotic pair': [
      128,
      40,
      'peel',
      words('x y', [`${odd(64)}*y`, `rotl(y - x, ${between(1, 63)})`], { bits: 64, output: 'x' }),
    ],
    'a sum of linear words': [
      128,
      1536,
      'linear',
      words('x y', ['y', 't ^ (t >> 17) ^ y ^ (y >> 26)'], {
        bits: 64,
        let: { t: 'x ^ (x << 23)' },
        output: `(x + y)*${odd(64)}`,
      }),
    ],
    'a driven T-function': [
      64,
      512,
      'linear',
      words('x y', [`x + (x*x | ${odd(30)}) + c`, 'c'], {
        bits: 32,
        let: { a: 'y ^ (y << 13)', b: 'a ^ (a >> 17)', c: 'b ^ (b << 5)' },
        output: 'x ^ y',
      }),
    ],
    'a wreath product with a secret LFSR': [
      32,
      1024,
      'linear',
      { kind: 'wreath', bits: 32, control: lfsr, update: `c + x + (x*x | ${odd(30)})` },
    ],
    'two T-functions under a sum': [
      96,
      72,
      'lift',
      words('x y', [`x + (x*x | ${odd(40) | 5n})`, `${multiplier(48)}*y + (x & (y << 1)) + 1`], {
        bits: 48,
        output: 'x + y',
      }),
    ],
    'a truncated LCG': [96, 48, 'lattice', { ...top(96, between(12, 40)), update: `${multiplier(96)}*x + ${odd(96)}` }],
    'a byte of an LCG': [64, 24, 'lattice', { ...top(64, 8), update: `${multiplier(64)}*x + ${odd(64)}` }],
    'a scrambled LCG': [
      64,
      32,
      'lattice',
      {
        bits: 64,
        update: `${multiplier(64)}*x + 1`,
        output: `((x >> 32) ^ (x >> ${between(40, 50)}))*${odd(32)}`,
        outputBits: 32,
      },
    ],
    'a half-width multiplier after an XOR': [
      128,
      48,
      'lattice',
      { ...top(128, 64), update: `(x ^ ${odd(128)})*${multiplier(64)}` },
    ],
    'an LCG with a secret increment': [
      128,
      4096,
      'lattice',
      words('x k', [`${multiplier(64)}*x + k`, 'k'], top(64, 32)),
    ],
    'a rotated LCG': [64, 32, 'guess lattice', { bits: 64, update: `${multiplier(64)}*x + ${odd(64)}`, ...permuted }],
    'a truncated wreath product of LCGs': [
      64,
      48,
      'lattice',
      { kind: 'wreath', ...top(64, 24), control: [odd(64), odd(60), 6], update: `${multiplier(64)}*x + c` },
    ],
    'a truncated square': [36, 18, 'guess', { ...top(36, 18), update: `x + (x*x | ${odd(18) | 5n})` }],
    'parts side by side': [
      32,
      24,
      'guess',
      words('x y', [`x + (x*x | ${odd(16) | 5n})`, 'c'], {
        bits: 16,
        let: xorshift(16),
        output: `rotl(x, ${between(3, 12)}) + y`,
      }),
    ],
  } as Record<string, [stateBits: number, bytes: number, methods: string, spec: object]>;
}

it.each(Object.keys(classesOf(new Random(''))))('predicts %s', async (name) => {
  for (const run of range(RUNS)) {
    const random = new Random(`${name} ${run}`);
    const [bits, bytes, methods, spec] = classesOf(random)[name];
    const stream = await streamOf({ ...spec, start: random.bits(bits) }, bytes + 16);
    const known =
      'control' in spec && !Array.isArray(spec.control)
        ? { ...spec, control: { lfsr: { polynomial: [127, 63, 0] } } }
        : spec;
    const { status, summary, values } = await findingOf(known, stream.subarray(0, bytes));
    expect([status, summary, values.next]).toEqual(['fail', summary, hex(stream.subarray(bytes))]);
    expect(values.methods).toEqual(expect.arrayContaining(methods.split(' ')));
  }
});

// On the fewest bytes, each method leaves some bits to the next.
it.each(['a driven T-function', 'a wreath product with a secret LFSR', 'a byte of an LCG'])(
  'predicts %s from its own shortest keystream',
  async (name) => {
    for (const run of range(RUNS)) {
      const [, bytes, , spec] = classesOf(new Random(`${name} ${run}`))[name];
      const { status, values } = await findingOf(spec, undefined, undefined, run);
      expect([status, values.bytesUsed < bytes]).toEqual(['fail', true]);
    }
  },
);

it('combines half of the linear equations with peeling and a guess', async () => {
  const xorshift = { a: 'y ^ (y << 16)', b: 'a ^ (a >> 21)', c: 'b ^ (b << 35)' };
  const update = ['x + (x*x | 3985689135) + c', 'c'];
  const spec = {
    kind: 'multiword',
    bits: 64,
    words: ['x', 'y'],
    let: { ...xorshift, u: update[0] },
    update,
    output: 'u ^ c',
  };
  const stream = await streamOf({ ...spec, start: new Random('half').bits(128) }, 288);
  expect((await findingOf(spec, stream.subarray(0, 272))).values.next).toBe(hex(stream.subarray(272)));
});

it('claims nothing where a few of the many states that fit go on otherwise', async () => {
  const source = (step: string) => ({
    kind: 'c',
    code: `unsigned short n = 0xfff6; unsigned y = 99; unsigned next(void) { y = y * 5 + 1; ${step} return y; }`,
  });
  const attacked = async (spec: object) => findingOf(spec, await streamOf(spec, 32));
  expect(await attacked(source('if (++n == 0) y ^= 0x5555;'))).toMatchObject({ status: 'unknown' });
  expect(await attacked(source(''))).toMatchObject({ status: 'fail', evidence: 'proved' });
});
