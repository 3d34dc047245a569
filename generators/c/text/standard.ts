// What gcc and the standard headers define on x86-64 Linux, as far as a generator can need it.

const WIDTHS = [8, 16, 32, 64];

function lines(macros: Readonly<Record<string, string | number>>): string {
  return Object.entries(macros)
    .map(([name, body]) => `#define ${name} ${body}\n`)
    .join('');
}

function limits(signed: string, unsigned: string, bits: number): string {
  const [long, max] = [bits === 64 ? 'L' : '', 2n ** BigInt(bits - 1) - 1n];
  return lines({
    [`${signed}_MAX`]: `${max}${long}`,
    [`${signed}_MIN`]: `(-${max}${long} - 1)`,
    [`${unsigned}_MAX`]: `${2n * max + 1n}${bits < 32 ? '' : 'U'}${long}`,
  });
}

const fastBits = (bits: number): number => (bits === 8 ? 8 : 64);

export const PREDEFINED = lines({
  ...Object.fromEntries(
    'STDC STDC_HOSTED x86_64 amd64 linux unix gnu_linux ELF LP64'.split(' ').map((name) => [`__${name}__`, 1]),
  ),
  ...{ __x86_64: 1, __amd64: 1, __linux: 1, __unix: 1, _LP64: 1, __STDC_VERSION__: '201710L' },
  ...{ __GNUC__: 12, __GNUC_MINOR__: 2, __GNUC_PATCHLEVEL__: 0, __MMX__: 1, __SSE__: 1, __SSE2__: 1, __CHAR_BIT__: 8 },
  ...{ __SIZEOF_SHORT__: 2, __SIZEOF_INT__: 4, __SIZEOF_LONG__: 8, __SIZEOF_LONG_LONG__: 8, __SIZEOF_INT128__: 16 },
  ...{ __SIZEOF_POINTER__: 8, __SIZEOF_SIZE_T__: 8, __INT_MAX__: '0x7fffffff', __LONG_MAX__: '0x7fffffffffffffffL' },
  ...{ __ORDER_LITTLE_ENDIAN__: 1234, __ORDER_BIG_ENDIAN__: 4321, __BYTE_ORDER__: 1234 },
  ...{ __FILE__: '""', __extension__: '', '_Pragma(text)': '', NULL: '((void *)0)' },
  ...Object.fromEntries(WIDTHS.map((bits) => [`__UINT${bits}_TYPE__`, `uint${bits}_t`])),
  ...Object.fromEntries(WIDTHS.map((bits) => [`__INT${bits}_TYPE__`, `int${bits}_t`])),
  ...{ 'INT8_C(c)': 'c', 'INT16_C(c)': 'c', 'INT32_C(c)': 'c', 'INT64_C(c)': 'c ## L', 'INTMAX_C(c)': 'c ## L' },
  ...{ 'UINT8_C(c)': 'c', 'UINT16_C(c)': 'c', 'UINT32_C(c)': 'c ## U' },
  ...{ 'UINT64_C(c)': 'c ## UL', 'UINTMAX_C(c)': 'c ## UL' },
});

const WORD_SIZE = lines({ __WORDSIZE: 64, __GLIBC__: 2 });
const STDINT = [
  ...WIDTHS.map((bits) => limits(`INT${bits}`, `UINT${bits}`, bits)),
  ...WIDTHS.map((bits) => limits(`INT_LEAST${bits}`, `UINT_LEAST${bits}`, bits)),
  ...WIDTHS.map((bits) => limits(`INT_FAST${bits}`, `UINT_FAST${bits}`, fastBits(bits))),
  ...[limits('INTMAX', 'UINTMAX', 64), limits('INTPTR', 'UINTPTR', 64), limits('PTRDIFF', 'SIZE', 64), WORD_SIZE],
].join('');
const LIMITS_H = [
  ...[limits('SCHAR', 'UCHAR', 8), limits('CHAR', 'UCHAR', 8), limits('SHRT', 'USHRT', 16), limits('INT', 'UINT', 32)],
  ...[limits('LONG', 'ULONG', 64), limits('LLONG', 'ULLONG', 64), lines({ CHAR_BIT: 8 }), WORD_SIZE],
].join('');
const ENDIAN = lines({
  ...{ __LITTLE_ENDIAN: 1234, __BIG_ENDIAN: 4321, __BYTE_ORDER: 1234 },
  ...{ LITTLE_ENDIAN: 1234, BIG_ENDIAN: 4321, BYTE_ORDER: 1234 },
});

const MACROS_OF = new Map(
  Object.entries({
    'stdint.h': STDINT,
    'inttypes.h': STDINT,
    'limits.h': LIMITS_H,
    'endian.h': ENDIAN,
    'sys/types.h': ENDIAN,
    'sys/param.h': ENDIAN + LIMITS_H,
    'stdlib.h': ENDIAN + lines({ RAND_MAX: 2147483647, EXIT_SUCCESS: 0, EXIT_FAILURE: 1 }),
    'stdbool.h': lines({ bool: '_Bool', true: 1, false: 0 }),
    'assert.h': lines({ static_assert: '_Static_assert' }),
    'stdalign.h': lines({ alignas: '_Alignas', alignof: '_Alignof' }),
    'iso646.h': lines({ and: '&&', or: '||', not: '!', xor: '^', bitand: '&', bitor: '|', compl: '~', not_eq: '!=' }),
  }),
);

const OTHER_HEADERS = new RegExp(
  `^(?:${[
    'std(?:arg|atomic|def|io|noreturn)|strings?|memory|malloc|alloca|byteswap|cpuid|getopt|fcntl|unistd|pthread|threads',
    'complex|ctype|errno|fenv|float|locale|(?:tg)?math|setjmp|signal|time|[uw]char|wctype|omp|\\w*intrin|sys/\\w+|arpa/inet',
  ].join('|')})\\.h$`,
);

/** The macros of a header of the system; undefined if it is none. */
export function standardHeader(name: string): string | undefined {
  return MACROS_OF.get(name) ?? (OTHER_HEADERS.test(name) ? '' : undefined);
}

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

/** Types and functions that every file knows, and may declare otherwise. They rest on those of run/builtins.ts. */
export const LIBRARY = [
  ...WIDTHS.map(typesOf),
  'typedef unsigned long size_t, uintptr_t, uintmax_t, ulong, u_long; typedef unsigned uint, u_int;',
  'typedef long ssize_t, ptrdiff_t, intptr_t, intmax_t, time_t, clock_t; typedef unsigned char u_char;',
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
  define('assert', 'void @(_Bool holds)', ''),
  define('free', 'void @(void *p)', ''),
  define('malloc', 'void *@(size_t n)', 'return __tcheck_allocate(n)'),
  define('calloc', 'void *@(size_t n, size_t each)', 'return __tcheck_allocate(n * each)'),
  define(
    'memcpy memmove __builtin_memcpy __builtin_memmove',
    'void *@(void *to, void *from, size_t n)',
    '__tcheck_copy(to, from, n); return to',
  ),
  define('memset __builtin_memset', 'void *@(void *to, uint8_t v, size_t n)', '__tcheck_fill(to, v, n); return to'),
].join('\n');

/** The file name of all of the above. */
export const BUILT_IN = '<built-in>';
