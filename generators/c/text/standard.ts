// What gcc and the standard headers define on x86-64 Linux, as far as a generator can need it.

export const WIDTHS = [8, 16, 32, 64];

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

export const fastBits = (bits: number): number => (bits === 8 ? 8 : 64);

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

/** The file name of all that tcheck itself supplies. */
export const BUILT_IN = '<built-in>';
