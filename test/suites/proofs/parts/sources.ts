// Generators in C, as people write them, with periods that are known from their papers or from PARI/GP.

export interface KnownSource {
  /** The variables, with their starts. */
  readonly state: string;
  /** The body of `uint64_t next(void)`. */
  readonly step: string;
  readonly types: string;
  readonly status: 'pass' | 'fail' | 'unknown';
  readonly period?: bigint;
}

export function codeOf({ state, step }: Pick<KnownSource, 'state' | 'step'>): string {
  return `#include <stdint.h>\n${state}\nuint64_t next(void) {\n${step}\n}\n`;
}

const two = (exponent: number): bigint => 2n ** BigInt(exponent);
const MINSTD = { types: 'prime-modulus', status: 'pass', period: two(31) - 2n } as const;
const CARRY = 'multiply-with-carry';
const XORSHIFT = 'y ^= y << 13; y ^= y >> 17; y ^= y << 5;';
const WORD_AND_REGISTER = 'uint32_t x = 1, y = 2;';
const DRIVEN = {
  state: WORD_AND_REGISTER,
  types: 'linear driven',
  status: 'pass',
  period: two(32) * (two(32) - 1n),
} as const;

export const SOURCES: Readonly<Record<string, KnownSource>> = {
  'a square': {
    state: 'uint64_t x = 1;',
    step: 'x += x * x | 5; return x >> 32;',
    types: 't-function',
    status: 'pass',
    period: two(64),
  },
  'a masked LCG': {
    state: 'unsigned long x = 1;',
    step: 'return x = (x * 1103515245 + 12345) & 0x7fffffff;',
    types: 't-function',
    status: 'pass',
    period: two(31),
  },
  'an LCG modulo a power of 2': {
    state: 'uint64_t x = 1;',
    step: 'return x = (x * 0x5deece66d + 11) % (1ULL << 48);',
    types: 't-function',
    status: 'pass',
    period: two(48),
  },
  'a multiplier alone': {
    state: 'uint32_t x = 1;',
    step: 'return x *= 65539;',
    types: 't-function',
    status: 'fail',
    period: two(30),
  },
  'a counter in three words': {
    state: 'uint32_t a = 1, b, c;',
    step: 'if (++a == 0 && ++b == 0) ++c; return a ^ b ^ c;',
    types: 't-function',
    status: 'pass',
    period: two(96),
  },
  'a Weyl sequence in two words': {
    state: 'uint64_t hi = 1, lo;',
    step: 'lo += 0x9e3779b97f4a7c15; hi += 77 + (lo < 0x9e3779b97f4a7c15); return hi;',
    types: 't-function',
    status: 'pass',
    period: two(128),
  },
  'an LCG by halves': {
    state: 'uint32_t lo = 1, hi;',
    step: 'uint64_t t = (uint64_t)lo * 0x4c957f2d + 1; hi = hi * 0x4c957f2d + lo * 0x5851f42d + (t >> 32); lo = t; return hi;',
    types: 't-function',
    status: 'pass',
    period: two(64),
  },
  'an LCG whose carry is tested': {
    state: 'uint64_t lo = 1, hi;',
    step: `__uint128_t p = (__uint128_t)lo * 0xda942042e4dd58b5; hi = hi * 0xda942042e4dd58b5 + (uint64_t)(p >> 64);
      lo = (uint64_t)p + 12345; return hi += lo < 12345;`,
    types: 't-function',
    status: 'pass',
    period: two(128),
  },
  'a register that takes a parity': {
    state: 'uint32_t r = 1;',
    step: 'return r = r << 1 | __builtin_parity(r & 0x80200003);',
    types: 'linear',
    status: 'pass',
    period: two(32) - 1n,
  },
  'a carry that is tested': {
    state: 'uint64_t x = 1, c = 2;',
    step: '__uint128_t p = (__uint128_t)x * 0xffebb71d94fcdaf9; x = (uint64_t)p + c; c = (uint64_t)(p >> 64) + (x < c); return x;',
    types: CARRY,
    status: 'pass',
    period: 0xffebb71d94fcdaf9n * two(63) - 1n,
  },
  'a square in two words': {
    state: 'uint64_t lo = 1, hi;',
    step: '__uint128_t x = (__uint128_t)hi << 64 | lo; x += x * x | 5; lo = x; return hi = x >> 64;',
    types: 't-function',
    status: 'pass',
    period: two(128),
  },
  xorshift: {
    state: 'uint32_t y = 1;',
    step: `${XORSHIFT} return y;`,
    types: 'linear',
    status: 'pass',
    period: two(32) - 1n,
  },
  'a mistyped xorshift': {
    state: 'uint32_t y = 1;',
    step: 'y ^= y << 13; y ^= y >> 17; y ^= y << 6; return y;',
    types: 'linear',
    status: 'fail',
    period: 14221095n,
  },
  'a Galois register in a wide word': {
    state: 'unsigned r = 1;',
    step: 'return r = (r >> 1) ^ (-(r & 1) & 0xb400);',
    types: 'linear',
    status: 'pass',
    period: 65535n,
  },
  'a register in an int': {
    state: 'int r = 0xace1;',
    step: 'return r = r >> 1 | ((r ^ r >> 2 ^ r >> 3 ^ r >> 5) & 1) << 15;',
    types: 'linear',
    status: 'pass',
    period: 65535n,
  },
  'xorshift in a long': {
    state: 'long y = 2463534242;',
    step: 'y ^= y << 13 & 0xffffffff; y ^= y >> 17; return y ^= y << 5 & 0xffffffff;',
    types: 'linear',
    status: 'pass',
    period: two(32) - 1n,
  },
  'a carry that escapes from both its fixed points': {
    state: 'uint32_t z = 0;',
    step: 'if (z == 0 || z == 0x9068ffff) z = 362436069; return z = 36969 * (z & 65535) + (z >> 16);',
    types: CARRY,
    status: 'pass',
    period: 36969n * two(15) - 1n,
  },
  'a register that tests its sign': {
    state: 'int32_t r = 1;',
    step: 'return r = r < 0 ? (r << 1) ^ 0xaf : r << 1;',
    types: 'linear',
    status: 'pass',
    period: two(32) - 1n,
  },
  'a register with an unread bit': {
    state: 'uint32_t z = 12345;',
    step: 'return z = ((z & 0xfffffffe) << 18) ^ (((z << 6) ^ z) >> 13);',
    types: 'linear',
    status: 'pass',
    period: two(31) - 1n,
  },
  xorshift1024: {
    state: 'uint64_t s[16] = {1, 2, 3}; int p;',
    step: 'uint64_t a = s[p], b = s[p = (p + 1) & 15]; b ^= b << 31; return s[p] = b ^ a ^ (b >> 11) ^ (a >> 30);',
    types: 'linear index',
    status: 'pass',
    period: 16n * (two(1024) - 1n),
  },
  WELL512: {
    state: 'uint32_t s[16] = {1, 2, 3}; unsigned i;',
    step: `uint32_t a = s[i], c = s[(i + 13) & 15], b = a ^ c ^ (a << 16) ^ (c << 15); c = s[(i + 9) & 15]; c ^= c >> 11;
      a = s[i] = b ^ c; uint32_t d = a ^ ((a << 5) & 0xda442d24); i = (i + 15) & 15; a = s[i];
      return s[i] = a ^ b ^ d ^ (a << 2) ^ (b << 18) ^ (c << 28);`,
    types: 'linear index',
    status: 'pass',
    period: 16n * (two(512) - 1n),
  },
  'a packed carry': {
    state: 'uint32_t z = 362436069;',
    step: 'return z = 36969 * (z & 65535) + (z >> 16);',
    types: CARRY,
    status: 'pass',
    period: 36969n * two(15) - 1n,
  },
  'a mistyped multiplier': {
    state: 'uint32_t z = 1;',
    step: 'return z = 36968 * (z & 65535) + (z >> 16);',
    types: CARRY,
    status: 'fail',
  },
  'a carry of lag 3': {
    state: 'uint64_t x = 1, y = 2, z = 3, c = 4;',
    step: '__uint128_t t = (__uint128_t)0xfff62cf2ccc0cdaf * x + c; x = y; y = z; c = t >> 64; return z = t;',
    types: CARRY,
    status: 'pass',
    period: 0xfff62cf2ccc0cdafn * two(191) - 1n,
  },
  'a carry in an array': {
    state: 'uint8_t q[3] = {1, 2, 3}, c = 4; int i;',
    step: 'if (++i == 3) i = 0; unsigned t = 228 * q[i] + c; c = t >> 8; return q[i] = t;',
    types: `${CARRY} index`,
    status: 'pass',
    period: 3n * (228n * two(23) - 1n),
  },
  'a complementary carry': {
    state: 'uint32_t q[4] = {1, 2, 3, 4}, c = 5, i;',
    step: 'i = (i + 1) & 3; uint64_t t = 987654493ULL * q[i] + c; c = t >> 32; return q[i] = ~t;',
    types: `${CARRY} index`,
    status: 'pass',
    period: 987654493n * two(122),
  },
  'a complementary carry in an odd base': {
    state: 'uint32_t q[4] = {1, 2, 3, 4}, c = 5, i;',
    step: 'i = (i + 1) & 3; uint64_t t = 987654978ULL * q[i] + c; c = t / 0xffffffff; return q[i] = 0xfffffffe - t % 0xffffffff;',
    types: `${CARRY} index`,
    status: 'pass',
    period: 2n * 987654978n * (two(32) - 1n) ** 4n,
  },
  'two steps of a carry': {
    state: 'uint32_t z = 1;',
    step: 'uint32_t a = z = 36969 * (z & 65535) + (z >> 16); z = 36969 * (z & 65535) + (z >> 16); return a << 16 ^ z;',
    types: CARRY,
    status: 'pass',
    period: 36969n * two(15) - 1n,
  },
  minstd: { ...MINSTD, state: 'uint32_t x = 1;', step: 'return x = x * 48271ULL % 2147483647;' },
  'minstd in signed words': { ...MINSTD, state: 'long x = 1;', step: 'return x = x * 16807 % 2147483647;' },
  "Schrage's method": {
    ...MINSTD,
    state: 'int32_t x = 1;',
    step: 'int32_t k = x / 127773; x = 16807 * (x - k * 127773) - 2836 * k; if (x < 0) x += 2147483647; return x;',
  },
  "Schrage's method as Park and Miller give it": {
    ...MINSTD,
    state: 'long x = 1;',
    step: 'long t = 16807 * (x % 127773) - 2836 * (x / 127773); return x = t > 0 ? t : t + 2147483647;',
  },
  "Carta's reduction": {
    ...MINSTD,
    state: 'uint32_t x = 1;',
    step: `uint32_t lo = 16807 * (x & 0xffff), hi = 16807 * (x >> 16); lo += (hi & 0x7fff) << 16; lo += hi >> 15;
      if (lo > 0x7fffffff) lo -= 0x7fffffff; return x = lo;`,
  },
  'a reduction by two folds': {
    ...MINSTD,
    state: 'uint32_t x = 1;',
    step: 'uint64_t t = x * 48271ULL; uint32_t s = (t & 0x7fffffff) + (t >> 31); return x = (s & 0x7fffffff) + (s >> 31);',
  },
  'a reduction that tests the sign': {
    ...MINSTD,
    state: 'int32_t x = 1;',
    step: 'int64_t t = x * 16807LL; x = (t & 0x7fffffff) + (t >> 31); if (x < 0) x = (x & 0x7fffffff) + 1; return x;',
  },
  'a modulus just below the word size': {
    state: 'uint64_t x = 1;',
    step: 'return x = (__uint128_t)x * 13891176665706064842u % 18446744073709551557u;',
    types: 'prime-modulus',
    status: 'pass',
    period: two(64) - 60n,
  },
  'a multiplier that is a square': {
    state: 'uint32_t x = 1;',
    step: 'return x = x * 49ULL % 2147483647;',
    types: 'prime-modulus',
    status: 'fail',
    period: two(30) - 1n,
  },
  'a recurrence with a signed remainder': {
    state: 'int64_t a = 1, b = 2, c = 3;',
    step: 'int64_t p = (1403580 * b - 810728 * a) % 4294967087; if (p < 0) p += 4294967087; a = b; b = c; return c = p;',
    types: 'prime-modulus',
    status: 'pass',
    period: 4294967087n ** 3n - 1n,
  },
  'a counter with an end-around carry': {
    state: 'uint32_t c[8] = {1}, carry;',
    step: `static const uint32_t a[3] = {0x9e3779b9, 0x7f4a7c15, 0xf39cc060};
      for (int i = 0; i < 8; i++) { uint32_t old = c[i]; c[i] += a[i % 3] + carry; carry = c[i] < old; } return c[7];`,
    types: 'end-around-carry',
    status: 'fail',
    period: (two(256) - 1n) / 3n,
  },
  'an end-around carry that is added at once': {
    state: 'uint64_t x = 1;',
    step: 'x += 0x9e3779b97f4a7c16; return x += x < 0x9e3779b97f4a7c16;',
    types: 'end-around-carry',
    status: 'pass',
    period: two(64) - 1n,
  },
  'an end-around carry whose increment has the factor 5': {
    state: 'uint64_t x = 1;',
    step: 'x += 0x9e3779b97f4a7c15; return x += x < 0x9e3779b97f4a7c15;',
    types: 'end-around-carry',
    status: 'fail',
    period: (two(64) - 1n) / 5n,
  },
  'lagged Fibonacci under two indices': {
    state: 'uint32_t r[31] = {1}; int front = 3, rear;',
    step: 'uint32_t v = r[front] += r[rear]; if (++front == 31) front = 0; if (++rear == 31) rear = 0; return v >> 1;',
    types: 'lagged-fibonacci index index',
    status: 'pass',
    period: 31n * two(31) * (two(31) - 1n),
  },
  'lagged Fibonacci in wide words': {
    state: 'long r[17] = {1};',
    step: 'long v = (r[16] - r[4]) & 0xffffff; for (int i = 16; i; i--) r[i] = r[i - 1]; return r[0] = v;',
    types: 'lagged-fibonacci',
    status: 'pass',
    period: two(23) * (two(17) - 1n),
  },
  'lagged Fibonacci from even words': {
    state: 'uint32_t r[17] = {4};',
    step: 'uint32_t v = r[16] + r[4]; for (int i = 16; i; i--) r[i] = r[i - 1]; return r[0] = v;',
    types: 'lagged-fibonacci',
    status: 'fail',
    period: two(29) * (two(17) - 1n),
  },
  'lagged Fibonacci with a wrong lag': {
    state: 'uint32_t r[17] = {1};',
    step: 'uint32_t v = r[16] + r[3]; for (int i = 16; i; i--) r[i] = r[i - 1]; return r[0] = v;',
    types: 'lagged-fibonacci',
    status: 'fail',
  },
  'multiplicative lagged Fibonacci': {
    state: 'uint64_t r[7] = {3, 1, 1, 1, 1, 1, 1};',
    step: 'uint64_t v = r[6] * r[2]; for (int i = 6; i; i--) r[i] = r[i - 1]; return r[0] = v;',
    types: 'multiplicative-fibonacci',
    status: 'pass',
    period: two(61) * 127n,
  },
  'a control that is added': { ...DRIVEN, step: `${XORSHIFT} x += (x * x | 5) + y; return x ^ y;` },
  'a control that is added first': { ...DRIVEN, step: `${XORSHIFT} x += y; x += x * x | 5; return x;` },
  'a control within a product': { ...DRIVEN, step: `${XORSHIFT} x = x * (4 * y + 1) + 1; return x;` },
  'a control under a cycle that splits': {
    state: WORD_AND_REGISTER,
    step: `${XORSHIFT} x += (x * x | 1) + y; return x;`,
    types: 'linear driven',
    status: 'fail',
  },
  'a prime modulus as the control': {
    state: WORD_AND_REGISTER,
    step: 'y = y * 48271ULL % 2147483647; x = 5 * x + y; return x;',
    types: 'prime-modulus driven',
    status: 'pass',
    period: two(32) * (two(31) - 2n),
  },
  'a counter as the control': {
    state: WORD_AND_REGISTER,
    step: 'y += 3; x += y; return x;',
    types: 't-function driven',
    status: 'fail',
    period: two(33),
  },
  'a register beside a Weyl sequence': {
    state: WORD_AND_REGISTER,
    step: `${XORSHIFT} return y + (x += 362437);`,
    types: 't-function linear',
    status: 'pass',
    period: DRIVEN.period,
  },
  'two counters': {
    state: WORD_AND_REGISTER,
    step: 'x += 3; y += 5; return x ^ y;',
    types: 't-function t-function',
    status: 'fail',
    period: two(32),
  },
  'a block of two words': {
    state: 'uint64_t n = 1, out; int used;',
    step: 'if (used == 0) { n++; out = (n ^ n >> 29) * 0x9e3779b97f4a7c15; } used ^= 1; return used ? out >> 32 : out & 0xffffffff;',
    types: 't-function copy index',
    status: 'pass',
    period: two(65),
  },
  'a chaotic part under a counter': {
    state: 'uint64_t x = 1, w;',
    step: 'x = x * x + (w += 0xb5ad4eceda1ce2a9); return x = x >> 32 | x << 32;',
    types: 't-function chaotic',
    status: 'unknown',
  },
};
