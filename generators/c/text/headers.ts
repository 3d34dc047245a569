// The headers of the system, which are known and never read. Of each, the macros that a generator can need are kept
// with their values. The rest are kept by name alone, so that a condition on one is never taken to be false.
import { CONSTANT_MACROS, INTEGER_NAMES, largest, macroLines, namePattern, NULL_MACRO } from './standard';

export interface SystemHeader {
  /** Definitions, as C. */
  readonly text?: string;
  /** The other macros that it may define, apart from those with reserved names. */
  readonly others?: string;
  readonly includes?: readonly string[];
  /** Those that it includes unless a macro such as _POSIX_C_SOURCE asks for a strict standard. */
  readonly usually?: readonly string[];
}

function limits(signed: string, unsigned: string, bits: number): string {
  return macroLines({
    [`${signed}_MAX`]: largest(bits, true),
    [`${signed}_MIN`]: `(-${largest(bits, true)} - 1)`,
    [`${unsigned}_MAX`]: largest(bits, false),
  });
}

const BASIC_LIMITS = [
  ...[limits('SCHAR', 'UCHAR', 8), limits('CHAR', 'UCHAR', 8), limits('SHRT', 'USHRT', 16)],
  ...[limits('INT', 'UINT', 32), limits('LONG', 'ULONG', 64), limits('LLONG', 'ULLONG', 64)],
];
const STDINT = INTEGER_NAMES.map(([name, bits]) => limits(`INT${name}`, `UINT${name}`, bits));
const KERNEL_TYPES = [8, 16, 32, 64].map((n) => `typedef __uint${n}_t __u${n}; typedef __int${n}_t __s${n};\n`);

/** A header of glibc. */
function libc(others = '', more: SystemHeader = {}): SystemHeader {
  return { ...more, others, includes: ['features.h', ...(more.includes ?? [])] };
}

const NULL = { text: NULL_MACRO };
const ORDER = { includes: ['bits/endian.h'] };
const TYPES = { includes: ['sys/types.h'] };

const HEADERS: Readonly<Record<string, SystemHeader>> = {
  'features.h': { text: macroLines({ __WORDSIZE: 64, __GLIBC__: 2, __GNU_LIBRARY__: 6 }) },
  'bits/endian.h': { text: macroLines({ __LITTLE_ENDIAN: 1234, __BIG_ENDIAN: 4321, __BYTE_ORDER: 1234 }) },
  'bits/byte-order.h': { text: macroLines({ LITTLE_ENDIAN: 1234, BIG_ENDIAN: 4321, BYTE_ORDER: 1234 }) },
  'endian.h': libc('PDP_ENDIAN hto[bl]e\\d+ [bl]e\\d+toh', { ...ORDER, usually: ['bits/byte-order.h'] }),
  'byteswap.h': libc('bswap_\\d+'),
  'stddef.h': { text: `${NULL_MACRO}#define offsetof(type, member) __builtin_offsetof(type, member)\n` },
  'stdint.h': libc('U?INT*_WIDTH (?:PTRDIFF|SIZE)_WIDTH (?:WCHAR|WINT|SIG_ATOMIC)_*', {
    text: [...STDINT, limits('PTRDIFF', 'SIZE', 64), CONSTANT_MACROS].join(''),
  }),
  'inttypes.h': libc('(?:PRI|SCN)[diouxX]*', { includes: ['stdint.h'] }),
  'limits.h': libc(
    `(?:AIO|BC|BOOL|CHARCLASS|COLL|DELAYTIMER|EXPR|HOST|IOV|LINE|LOGIN|MB|MQ|NAME|NGROUPS|PATH|RE|RTSIG|SEM|SSIZE|TTY)_*(?:MAX|WIDTH)
    [SU]?(?:CHAR|SHRT|INT|L?LONG)_WIDTH U?LONG_LONG_M(?:AX|IN) (?:LONG|WORD)_BIT MAX_(?:CANON|INPUT) NL_* NZERO PIPE_BUF
    PTHREAD_* XATTR_*`,
    { text: BASIC_LIMITS.join('') + macroLines({ CHAR_BIT: 8 }) },
  ),
  'float.h': {
    text: macroLines({ FLT_RADIX: 2, FLT_MANT_DIG: 24, DBL_MANT_DIG: 53, LDBL_MANT_DIG: 64 }),
    others: 'FLT_* L?DBL_* DECIMAL_DIG',
  },
  'stdbool.h': { text: macroLines({ bool: '_Bool', true: 1, false: 0, __bool_true_false_are_defined: 1 }) },
  'stdalign.h': { text: macroLines({ alignas: '_Alignas', alignof: '_Alignof' }) },
  'stdnoreturn.h': { text: macroLines({ noreturn: '_Noreturn' }) },
  'iso646.h': {
    text: macroLines({
      ...{ and: '&&', or: '||', not: '!', xor: '^', bitand: '&', bitor: '|', compl: '~' },
      ...{ not_eq: '!=', and_eq: '&=', or_eq: '|=', xor_eq: '^=' },
    }),
  },
  'assert.h': libc('assert_perror', {
    text: '#define static_assert _Static_assert\n#ifdef NDEBUG\n#define assert(...) ((void)0)\n#else\n#define assert(...) assert(__VA_ARGS__)\n#endif\n',
  }),
  'stdarg.h': { others: 'va_*' },
  'stdatomic.h': { others: 'ATOMIC_* atomic_* kill_dependency' },
  'stdio.h': libc('BUFSIZ FILENAME_MAX FOPEN_MAX TMP_MAX [LP]_[a-z]* RENAME_* SEEK_* std(?:in|out|err)', {
    text: NULL_MACRO + macroLines({ EOF: '(-1)' }),
  }),
  'stdlib.h': libc('MB_CUR_MAX alloca W(?:CONTINUED|EXIT*|IF*|NO*|STOP*|TERMSIG|UNTRACED)', {
    text: NULL_MACRO + macroLines({ RAND_MAX: 2147483647, EXIT_SUCCESS: 0, EXIT_FAILURE: 1 }),
    usually: ['sys/types.h'],
  }),
  'string.h': libc('strn?dupa', NULL),
  'strings.h': libc(),
  'memory.h': libc('', { includes: ['string.h'] }),
  'malloc.h': libc('M_*', { includes: ['stddef.h', 'stdio.h'] }),
  'alloca.h': libc('alloca'),
  'ctype.h': libc('_?(?:is|to)[a-z]+(?:_l)?', ORDER),
  'errno.h': libc('E[A-Z\\d]+ errno'),
  'fenv.h': libc('FE_*'),
  'locale.h': libc('LC_*', NULL),
  'math.h': libc('FP_* HUGE_VAL* INFINITY S?NAN* MATH_ERR* MAXFLOAT M_* fpclassify is[a-z]+ math_errhandling signbit'),
  'complex.h': libc('CMPLX* I complex'),
  'tgmath.h': libc('[a-z][a-z\\d]*(?:_mag|_num|_mag_num)?', { includes: ['math.h', 'complex.h'] }),
  'setjmp.h': libc('(?:sig)?setjmp'),
  'signal.h': libc(
    '(?:BUS|CLD|FPE|FP|ILL|POLL|REG|SA|SEGV|SI|SS|TRAP|sa|si|sigev)_* SIG* MINSIGSTKSZ NGREG NSIG sigmask',
    { ...ORDER, usually: ['bits/posix-files.h'] },
  ),
  'time.h': libc('(?:ADJ|CLOCK|CLOCKS|MOD|STA|TIME|TIMER)_*', { ...NULL, usually: ['bits/endian.h'] }),
  'wchar.h': libc('WCHAR_M* WEOF', NULL),
  'wctype.h': libc('WEOF', ORDER),
  'uchar.h': libc(),
  'getopt.h': libc('*_argument'),
  'bits/posix-files.h': { others: 'NULL CLOSE_RANGE_* [FRWX]_[A-Z]* L_* SEEK_* STD*_FILENO TEMP_FAILURE_RETRY' },
  'unistd.h': libc('', { ...NULL, includes: ['bits/posix-files.h'] }),
  'fcntl.h': libc(
    '(?:AT|DN|FALLOC|FD|LOCK|O|POSIX|RWF|RWH|S|SPLICE|SYNC|UTIME|st)_* F(?:APPEND|ASYNC|FSYNC|NDELAY|NONBLOCK) MAX_HANDLE_SZ',
    { includes: ['bits/posix-files.h'], usually: ['bits/endian.h'] },
  ),
  'pthread.h': libc('(?:CLONE|CPU|PTHREAD|SCHED|pthread|sched)_* CSIGNAL', { includes: ['time.h', 'bits/endian.h'] }),
  'threads.h': libc('ONCE_FLAG_INIT TSS_* thread_local', { includes: ['time.h'] }),
  'sys/types.h': libc('FD_* NFDBITS', { usually: ['endian.h'] }),
  'sys/param.h': libc(
    'MIN MAX MAX(?:HOSTNAMELEN|PATHLEN|SYMLINKS) CANBSIZ DEV_BSIZE EXEC_PAGESIZE HZ N(?:BBY|CARGS|GROUPS|ODEV|OFILE|OGROUP) (?:clr|set)bit is(?:clr|set) howmany powerof2 roundup',
    { ...NULL, includes: ['sys/types.h', 'limits.h', 'endian.h', 'signal.h'] },
  ),
  'sys/time.h': libc('FD_* NFDBITS ITIMER_* TIME(?:SPEC|VAL)_* timer[a-z]+', ORDER),
  'sys/times.h': libc(),
  'sys/stat.h': libc('(?:ACCESS|ALL)PERMS DEFFILEMODE (?:STATX|S|UTIME|st)_*', { usually: ['bits/endian.h'] }),
  'sys/mman.h': libc('(?:MADV|MAP|MCL|MFD|MLOCK|MREMAP|MS|PKEY|POSIX|PROT)_*'),
  'sys/random.h': libc('GRND_*', TYPES),
  'sys/resource.h': libc('PRIO_* RLIM* RUSAGE_*'),
  'sys/socket.h': libc('(?:AF|CMSG|MSG|PF|SCM|SHUT|SO|SOCK|SOL)_* FIO* SIOC* SOMAXCONN', TYPES),
  'netinet/in.h': libc('(?:GROUP|IN|IN6|IN6ADDR|INADDR|INET6?|IP|IPPROTO|IPV6|MCAST|s6)_* hton[ls] ntoh[ls]', {
    includes: ['sys/socket.h', 'endian.h'],
  }),
  'arpa/inet.h': libc('', { includes: ['netinet/in.h'] }),
  'linux/types.h': { text: KERNEL_TYPES.join('') },
  'omp.h': {},
  'cpuid.h': { others: 'bit_* signature_*' },
  'mmintrin.h': {},
  'xmmintrin.h': { others: '_[a-z]*', includes: ['stdlib.h'] },
  'immintrin.h': { includes: ['xmmintrin.h', 'stddef.h'] },
};

/** Those of other systems, which are certain to be missing. */
export const FOREIGN_HEADER =
  /^(?:intrin|windows|io|conio|dos|process|arm_\w+|altivec|(?:machine|libkern)\/\w+|sys\/endian)\.h$/;

export function systemHeader(name: string): SystemHeader | undefined {
  if (Object.hasOwn(HEADERS, name)) return HEADERS[name];
  if (/^[enpstw]mmintrin\.h$/.test(name)) return HEADERS['xmmintrin.h'];
  return name === 'x86intrin.h' ? HEADERS['immintrin.h'] : undefined;
}

export const SYSTEM_HEADERS = Object.keys(HEADERS).filter((name) => !name.startsWith('bits/'));

/** The names that a header may define, if it is not known whether it is read in full. */
export function possibleNames(name: string): RegExp[] {
  const { text = '', others, includes = [], usually = [] } = systemHeader(name) ?? {};
  const own = [...text.matchAll(/^#define (\w+)/gm)].map(([, macro]) => macro).concat(others || []);
  return [...(own.length > 0 ? [namePattern(own.join(' '))] : []), ...[...includes, ...usually].flatMap(possibleNames)];
}
