// A claim needs every state that fits, and a denial every state there is.
import { Random } from '../../../suites/core/random';
import { findingOf, hex, streamOf } from './support';

const inC = (code: string, rest = {}) => ({ kind: 'c', code, ...rest });

it('does not take the states that fit for an interval where the output reads low bits', async () => {
  const spec = (low: string) =>
    inC(`unsigned x, i; unsigned short next(void) { x = x * 2891336453u + i; return (x >> 16) ^ ${low}; }`);
  const params = { x: 0x9e3779b9, i: 0x7f4a7c15 };
  const [rare, plain] = [spec('(x >> 12 & x >> 8 & x >> 4 & x & 1)'), spec('0')];
  const doubted = await findingOf(rare, await streamOf({ ...rare, params }, 16));
  expect([doubted.status, doubted.values.moreBytes > 0]).toEqual(['unknown', true]);
  const stream = await streamOf({ ...plain, params }, 1040);
  const { values, argument } = await findingOf(plain, stream.subarray(0, 1024));
  expect([values.next, argument.method]).toEqual([hex(stream.subarray(1024)), 'peel, lattice']);
});

it('tries all of many states, and claims what they agree on', async () => {
  // The counter comes round once in 1,024 steps, and then changes the output.
  const spec = inC('unsigned n, y; unsigned next(void) { y = y * 5 + 1; n = (n + 1) & 1023; y ^= n == 0; return y; }');
  const stream = await streamOf({ ...spec, params: { n: 0, y: 77 } }, 4400);
  expect(await findingOf(spec, stream.subarray(0, 64))).toMatchObject({ status: 'unknown' });
  expect((await findingOf(spec, stream.subarray(0, 4384))).values.next).toBe(hex(stream.subarray(4384)));
  const idle = inC(
    'unsigned n, y; unsigned next(void) { y = y * 5 + 1; n = (n + 1) & 1023; return y + (n * n + n & 1); }',
  );
  const quiet = await streamOf({ ...idle, params: { n: 0, y: 77 } }, 48);
  expect((await findingOf(idle, quiet.subarray(0, 32))).values.next).toBe(hex(quiet.subarray(32)));
});

it('does not deny its own keystream to a difference of two old words', async () => {
  const spec = inC(
    'unsigned short a, b; unsigned short next(void) { unsigned short d = a - b; a = b * 5 + 1; b = d * d + a; return d; }',
  );
  const params = { a: new Random('a').bits(16), b: new Random('b').bits(16) };
  expect((await findingOf(spec, await streamOf({ ...spec, params }, 32))).values.states).not.toBe(0);
});

it('gives up on a table cipher with the generic bounds', async () => {
  const spec = inC(
    `unsigned char S[16], i, j; unsigned char next(void) {
      i = (i + 1) & 15; j = (j + S[i]) & 15; unsigned char t = S[i]; S[i] = S[j]; S[j] = t; return S[(S[i] + S[j]) & 15];
    }`,
  );
  const { status, summary } = await findingOf(spec);
  expect([status, summary]).toEqual(['unknown', expect.stringContaining('Trying every state takes 2^')]);
});
