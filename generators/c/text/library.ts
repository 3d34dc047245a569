// The types and functions of the C library and of gcc that a generator can need, written in C.
import { fastBits, WIDTHS } from './standard';

const BASE_TYPES: Readonly<Record<number, string>> = { 8: 'char', 16: 'short', 32: 'int', 64: 'long' };

function typesOf(bits: number): string {
  const [base, fast] = [BASE_TYPES[bits], BASE_TYPES[fastBits(bits)]];
  return `typedef ${base} int${bits}_t, int_least${bits}_t, __int${bits}_t; typedef ${fast} int_fast${bits}_t;
    typedef unsigned ${base} uint${bits}_t, uint_least${bits}_t, u_int${bits}_t, __uint${bits}_t;
    typedef unsigned ${fast} uint_fast${bits}_t;`;
}

function define(names: string, signature: string, body: string): string {
  return names
    .split(' ')
    .map((name) => `${signature.replace('@', name)} { ${body}; }`)
    .join('\n');
}

function rotations(bits: number, left: string, right: string): string {
  const signature = `uint${bits}_t @(uint${bits}_t v, unsigned k)`;
  const [by, back] = [`(k & ${bits - 1})`, `(-k & ${bits - 1})`];
  return `${define(`__builtin_rotateleft${bits} ${left}`, signature, `return v << ${by} | v >> ${back}`)}
    ${define(`__builtin_rotateright${bits} ${right}`, signature, `return v >> ${by} | v << ${back}`)}`;
}

function byteSwap(bits: number, aliases: string): string {
  const half = bits === 16 ? '(uint8_t)' : `__builtin_bswap${bits / 2}`;
  const type = bits === 128 ? '__uint128_t' : `uint${bits}_t`;
  const body = `return (${type})${half}(v) << ${bits / 2} | ${half}(v >> ${bits / 2})`;
  return define(`__builtin_bswap${bits} bswap_${bits} ${aliases}`.trim(), `${type} @(${type} v)`, body);
}

function bitCounts(suffix: string, bits: number): string {
  const counts = {
    clz: '__tcheck_clz(__tcheck_nonzero(v))',
    ctz: '__tcheck_ctz(__tcheck_nonzero(v))',
    popcount: '__tcheck_popcount(v)',
    parity: '__tcheck_popcount(v) & 1',
    ffs: 'v ? __tcheck_ctz(v) + 1 : 0',
  };
  const checked = ['add', 'sub', 'mul'].flatMap((op) =>
    [`uint${bits}_t`, `int${bits}_t`].map((type, signed) =>
      define(
        `__builtin_${'us'[signed]}${op}${suffix}_overflow`,
        `_Bool @(${type} a, ${type} b, ${type} *r)`,
        `return __builtin_${op}_overflow(a, b, r)`,
      ),
    ),
  );
  return Object.entries(counts)
    .map(([name, value]) => define(`__builtin_${name}${suffix}`, `int @(uint${bits}_t v)`, `return ${value}`))
    .concat(checked)
    .join('\n');
}

function wordIntrinsics(bits: number): string {
  const [word, wide] = [`uint${bits}_t`, bits === 32 ? 'uint64_t' : '__uint128_t'];
  const [unary, carrying] = [`${word} @(${word} v)`, `uint8_t @(uint8_t c, ${word} a, ${word} b, ${word} *r)`];
  return [
    define(`_lzcnt_u${bits}`, unary, 'return __tcheck_clz(v)'),
    define(`_tzcnt_u${bits}`, unary, 'return __tcheck_ctz(v)'),
    define(`_mm_popcnt_u${bits}`, `int${bits}_t @(${word} v)`, 'return __tcheck_popcount(v)'),
    define(`_addcarry_u${bits}`, carrying, `${wide} t = (${wide})a + b + !!c; *r = t; return t >> ${bits}`),
    define(`_subborrow_u${bits}`, carrying, `${wide} t = (${wide})a - b - !!c; *r = t; return t >> ${bits} & 1`),
    define(
      bits === 32 ? '_mulx_u32' : '_mulx_u64 _umul128',
      `${word} @(${word} a, ${word} b, ${word} *high)`,
      `${wide} t = (${wide})a * b; *high = t >> ${bits}; return t`,
    ),
  ].join('\n');
}

const MEMORY_AND_STRINGS = [
  define(
    'realloc',
    'void *@(void *old, size_t n)',
    `size_t had = __tcheck_size_of_block(old); void *p = __tcheck_allocate(n);
    if (had) __tcheck_copy(p, old, had < n ? had : n); __tcheck_free(old); return p`,
  ),
  define('bzero explicit_bzero', 'void @(void *to, size_t n)', '__tcheck_fill(to, 0, n)'),
  define(
    'memcmp __builtin_memcmp',
    'int @(const uint8_t *a, const uint8_t *b, size_t n)',
    'for (size_t i = 0; i < n; i++) if (a[i] != b[i]) return a[i] - b[i]; return 0',
  ),
  define('memchr', 'void *@(uint8_t *p, uint8_t v, size_t n)', 'for (; n; n--, p++) if (*p == v) return p; return 0'),
  define('strlen __builtin_strlen', 'size_t @(const char *s)', 'size_t n = 0; while (s[n]) n++; return n'),
  define(
    'strncmp',
    'int @(const uint8_t *a, const uint8_t *b, size_t n)',
    'for (size_t i = 0; i < n; i++) if (a[i] != b[i] || !a[i]) return a[i] - b[i]; return 0',
  ),
  define('strcmp', 'int @(const char *a, const char *b)', 'return strncmp(a, b, -1)'),
  define('strcpy', 'char *@(char *to, const char *from)', '__tcheck_copy(to, from, strlen(from) + 1); return to'),
  define(
    'strncpy',
    'char *@(char *to, const char *from, size_t n)',
    'for (size_t i = 0; i < n; i++) from += !!(to[i] = *from); return to',
  ),
].join('\n');

/** For the Wasm back end, which has no division of 128 bits. It subtracts the divisor at each place where that fits. */
const WIDE_DIVISION = `
  __uint128_t __tcheck_divide(__uint128_t a, __uint128_t b, int isSigned, int wantsRest) {
    int belowA = isSigned && a >> 127, belowB = isSigned && b >> 127;
    __uint128_t rest = belowA ? -a : a, by = belowB ? -b : b, times = 0;
    if (!((rest | by) >> 64) || !by) {
      times = (uint64_t)rest / (uint64_t)by;
      rest -= times * by;
    } else if (by <= rest) {
      int shift = __tcheck_clz(by) - __tcheck_clz(rest);
      for (by <<= shift & 127; shift >= 0; shift--, by >>= 1) {
        uint64_t fits = by <= rest;
        rest -= by & (__int128)(int64_t)-fits;
        times = times << 1 | fits;
      }
    }
    return wantsRest ? (belowA ? -rest : rest) : belowA != belowB ? -times : times;
  }`;

/** Likewise: whether a sum (0), difference (1) or product (2) is not what was kept of it. Each has a sign beside it. */
const WIDE_OVERFLOW = `
  _Bool __tcheck_overflows(int op, __uint128_t a, int belowA, __uint128_t b, int belowB, __uint128_t kept, int below) {
    if (op == 0) return belowA + belowB - (a + b < a) != below || a + b != kept;
    if (op == 1) return belowA - belowB + (a < b) != below || a - b != kept;
    __uint128_t sizeA = belowA ? -a : a, sizeB = belowB ? -b : b, size = sizeA * sizeB;
    if (sizeA && size / sizeA != sizeB) return 1;
    return (size && belowA != belowB) != below || a * b != kept;
  }`;

/** Types and functions that every file knows, and may declare otherwise. They rest on those of run/builtins.ts. */
export const LIBRARY = [
  ...WIDTHS.map(typesOf),
  'typedef unsigned long size_t, uintptr_t, uintmax_t; typedef unsigned long ulong, u_long; typedef unsigned uint, u_int;',
  'typedef long ssize_t, ptrdiff_t, intptr_t, intmax_t, time_t, clock_t; typedef unsigned char u_char;',
  'typedef unsigned short ushort, u_short; typedef char *va_list, *__builtin_va_list;',
  'typedef unsigned __int128 __uint128_t; typedef __int128 __int128_t; typedef _Bool bool; enum { false, true };',
  rotations(8, '_rotl8 __rolb', '_rotr8 __rorb'),
  rotations(16, '_rotl16 _rotwl __rolw', '_rotr16 _rotwr __rorw'),
  rotations(32, '_rotl __rold', '_rotr __rord'),
  rotations(64, '_rotl64 _lrotl __rolq', '_rotr64 _lrotr __rorq'),
  byteSwap(16, 'htobe16 be16toh htons ntohs _byteswap_ushort'),
  byteSwap(32, 'htobe32 be32toh htonl ntohl'),
  byteSwap(64, 'htobe64 be64toh _byteswap_uint64'),
  byteSwap(128, ''),
  ...[16, 32, 64].map((n) => define(`htole${n} le${n}toh`, `uint${n}_t @(uint${n}_t v)`, 'return v')),
  ...[bitCounts('', 32), bitCounts('l', 64), bitCounts('ll', 64), wordIntrinsics(32), wordIntrinsics(64)],
  define('__umulh', 'uint64_t @(uint64_t a, uint64_t b)', 'return (__uint128_t)a * b >> 64'),
  define('__mulh', 'int64_t @(int64_t a, int64_t b)', 'return (__int128)a * b >> 64'),
  define('abs __builtin_abs', 'int @(int v)', 'return v < 0 ? -v : v'),
  define('labs llabs __builtin_labs __builtin_llabs', 'long @(long v)', 'return v < 0 ? -v : v'),
  define('__builtin_expect', 'long @(long v, long usual)', 'return v'),
  define('__builtin_prefetch', 'void @(const void *p, ...)', ''),
  define('__builtin_assume_aligned', 'void *@(void *p, size_t alignment)', 'return p'),
  define('assert', 'void @(_Bool holds)', '__tcheck_stop(!holds)'),
  define('abort __builtin_abort __builtin_trap __builtin_unreachable', 'void @(void)', '__tcheck_stop(1)'),
  define('exit _Exit _exit', 'void @(int status)', '__tcheck_stop(1)'),
  define('free', 'void @(void *p)', '__tcheck_free(p)'),
  define('malloc', 'void *@(size_t n)', 'return __tcheck_allocate(n)'),
  define('calloc', 'void *@(size_t n, size_t each)', 'return __tcheck_allocate(n * each)'),
  define(
    'memcpy memmove __builtin_memcpy __builtin_memmove',
    'void *@(void *to, void *from, size_t n)',
    '__tcheck_copy(to, from, n); return to',
  ),
  define('memset __builtin_memset', 'void *@(void *to, uint8_t v, size_t n)', '__tcheck_fill(to, v, n); return to'),
  MEMORY_AND_STRINGS,
  WIDE_DIVISION,
  WIDE_OVERFLOW,
].join('\n');
