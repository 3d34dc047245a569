// What gcc 12 itself defines on x86-64 Linux, and which names it is known to leave undefined.

/** The file name of all that tcheck itself supplies. */
export const BUILT_IN = '<built-in>';
export const WIDTHS = [8, 16, 32, 64];

export const fastBits = (bits: number): number => (bits === 8 ? 8 : 64);

export function macroLines(macros: Readonly<Record<string, string | number>>): string {
  return Object.entries(macros)
    .map(([name, body]) => `#define ${name} ${body}\n`)
    .join('');
}

/** A pattern for whole names, from a list in which `*` stands for any characters. */
export function namePattern(list: string): RegExp {
  return new RegExp(`^(?:${list.trim().replaceAll('*', '\\w*').split(/\s+/).join('|')})$`);
}

export function largest(bits: number, signed: boolean): string {
  return `${2n ** BigInt(bits - Number(signed)) - 1n}${signed || bits < 32 ? '' : 'U'}${bits === 64 ? 'L' : ''}`;
}

const ones = (names: string): Record<string, number> => Object.fromEntries(names.split(' ').map((name) => [name, 1]));

const SIZED = WIDTHS.flatMap((bits) => [
  [`${bits}`, bits],
  [`_LEAST${bits}`, bits],
  [`_FAST${bits}`, fastBits(bits)],
]) as [string, number][];
/** The suffixes of `INT` in the names of stdint.h, each with the width of its type. */
export const INTEGER_NAMES: readonly (readonly [string, number])[] = [...SIZED, ['MAX', 64], ['PTR', 64]];

const BASIC = { SCHAR: 8, SHRT: 16, INT: 32, LONG: 64, LONG_LONG: 64, PTRDIFF: 64, WCHAR: 32 };
const SIZES = { SHORT: 2, INT: 4, LONG: 8, LONG_LONG: 8, INT128: 16, POINTER: 8, SIZE_T: 8, PTRDIFF_T: 8, WCHAR_T: 4 };

export const PREDEFINED = [
  ones('__STDC__ __STDC_HOSTED__ __x86_64__ __x86_64 __amd64__ __amd64 __k8__ __k8 __LP64__ _LP64 __ELF__'),
  ones('__linux__ __linux __gnu_linux__ __unix__ __unix __GNUC_STDC_INLINE__ __STDC_IEC_559__'),
  ones('__MMX__ __SSE__ __SSE2__ __FXSR__ __SSE_MATH__ __SSE2_MATH__'),
  { __STDC_VERSION__: '201710L', __GNUC__: 12, __GNUC_MINOR__: 2, __GNUC_PATCHLEVEL__: 0, __CHAR_BIT__: 8 },
  { __ORDER_LITTLE_ENDIAN__: 1234, __ORDER_BIG_ENDIAN__: 4321, __ORDER_PDP_ENDIAN__: 3412 },
  { __BYTE_ORDER__: 1234, __FLOAT_WORD_ORDER__: 1234, __BIGGEST_ALIGNMENT__: 16 },
  { __SIZEOF_FLOAT__: 4, __SIZEOF_DOUBLE__: 8, __SIZEOF_LONG_DOUBLE__: 16, __FLT_MANT_DIG__: 24, __DBL_MANT_DIG__: 53 },
  { __SIZE_MAX__: largest(64, false), __SIZE_WIDTH__: 64, __SIZE_TYPE__: 'unsigned long', __PTRDIFF_TYPE__: 'long' },
  ...Object.entries(SIZES).map(([name, bytes]) => ({ [`__SIZEOF_${name}__`]: bytes })),
  ...Object.entries(BASIC).map(([name, bits]) => ({
    [`__${name}_MAX__`]: largest(bits, true),
    [`__${name}_WIDTH__`]: bits,
  })),
  ...INTEGER_NAMES.map(([name, bits]) => ({
    [`__INT${name}_MAX__`]: largest(bits, true),
    [`__UINT${name}_MAX__`]: largest(bits, false),
    [`__INT${name}_TYPE__`]: `__int${bits}_t`,
    [`__UINT${name}_TYPE__`]: `__uint${bits}_t`,
  })),
]
  .map(macroLines)
  .join('');

/** The macros of constants in stdint.h. */
export const CONSTANT_MACROS = macroLines({
  ...{ 'INT8_C(c)': 'c', 'INT16_C(c)': 'c', 'INT32_C(c)': 'c', 'INT64_C(c)': 'c ## L', 'INTMAX_C(c)': 'c ## L' },
  ...{ 'UINT8_C(c)': 'c', 'UINT16_C(c)': 'c', 'UINT32_C(c)': 'c ## U' },
  ...{ 'UINT64_C(c)': 'c ## UL', 'UINTMAX_C(c)': 'c ## UL' },
});
export const NULL_MACRO = macroLines({ NULL: '((void *)0)' });

/** These work in any file, which may be a fragment without its includes, but `#ifdef` does not see them. */
export const IMPLIED = `${CONSTANT_MACROS}${NULL_MACRO}#define __extension__\n`;

/** gcc defines these, with values that are not kept here or that its flags decide. */
export const PREDEFINED_ELSEWISE = namePattern(`
  linux unix __FILE__ __LINE__ __DATE__ __TIME__ __TIMESTAMP__ __COUNTER__ __BASE_FILE__ __FILE_NAME__ __INCLUDE_LEVEL__
  __VERSION__ __OPTIMIZE__ __NO_INLINE__ __PIC__ __pic__ __PIE__ __pie__ __code_model_small__ _STDC_PREDEF_H
  __ATOMIC_* __GCC_* __GNUC_*_NAME __GXX_ABI_VERSION __FLT* __DBL_* __LDBL_* __DEC* __U?INT*_C __INT*_WIDTH__ __CHAR*_TYPE__
  __SIG_ATOMIC_* __WCHAR_* __WINT_* __SIZEOF_(?:FLOAT\\d+|WINT_T)__ __STDC_(?:IEC|ISO|UTF)_* __*_PREFIX__ __SEG_[FG]S
  __FINITE_MATH_ONLY__ __HAVE_SPECULATION_SAFE_VALUE __MMX_WITH_SSE__ __PRAGMA_REDEFINE_EXTNAME _Pragma`);

/** The extensions of the processor, which gcc leaves off unless a flag or a pragma turns them on. */
export const EXTENSIONS = namePattern(`
  __(?:SSE3|SSSE3|SSE4*|AVX*|AES|VAES|PCLMUL|VPCLMULQDQ|BMI2?|POPCNT|LZCNT|RDRND|RDSEED|ADX|SHA|FMA4?|XOP|GFNI|CRC32|MOVBE)__`);

/** The marks of other compilers, systems and processors, and the switches that only a user sets. */
export const FOREIGN = namePattern(`
  __cplusplus __cpp_* __STRICT_ANSI__ __STDC_NO_* __STDC_(?:LIMIT|CONSTANT|FORMAT)_MACROS __STDC_WANT_* __STDC_LIB_EXT1__
  _MSC_* _MSVC* _WIN(?:\\d|DOWS|NT)* __WIN(?:\\d|DOWS|NT)* _M_* _CRT_* _CONSOLE _DEBUG _DLL _USRDLL __MINGW* __CYGWIN* __MSYS* __MSDOS__ _MSDOS __DOS* __DJGPP*
  __GO32__ __EMX__ __MVS__ __Fuchsia__ __wasi__ __TenDRA__ __PCC__ __SDCC* __POCC__ __GLIBCXX__
  __NT__ __OS2__ __clang* __llvm__ __has_(?:feature|extension|warning|declspec_attribute) __INTEL_* __ICC __ICL __ECC __PGI
  __WATCOM* __BORLANDC__ __TURBOC__ __TINYC__ __DMC__ __LCC__ __MWERKS__ __SUNPRO_* __IBM* __xl[cC]__ __DECC __HP_* __IAR_*
  __CC_ARM __ARMCC_* __TI_* __CUDA* __NVCC__ __OPENCL_* __HIP* __EMSCRIPTEN__ __wasm* __COMPCERT__ __cproc__ __GNUG__
  __APPLE* __MACH__ __MACOS* __ANDROID* __*BSD* __bsdi__ __DragonFly__ __sun* __SVR4 __svr4__ _AIX* __hpux* __HAIKU__
  __QNX* __osf__ __sgi __VMS __BEOS__ _CRAY* _UNICOS __KERNEL__ _KERNEL __UCLIBC__ __BIONIC__ __NEWLIB__ __minix
  __i[3-6]86* __I86__ __386__ _X86_ __X86__ __THW_INTEL__ __pentium* __athlon* __ILP32__ _ILP32 __LLP64__ __ia64* __IA64* _IA64
  __arm* __ARM* _ARM* __aarch64* __AARCH64* __thumb* __THUMB* __powerpc* __POWERPC__ __ppc* __PPC* _ARCH_* _POWER __ALTIVEC__
  __VSX__ __VEC__ __mips* __MIPS* _MIPS* __sparc* __SPARC* __alpha* __hppa* __HPPA* __s390* __zarch__ __riscv* __loongarch*
  __m68k__ __mc68* __sh__ __vax__ __e2k__ __AVR* __MSP430__ __XTENSA__ __BIG_ENDIAN__ __LITTLE_ENDIAN__ _BIG_ENDIAN
  _LITTLE_ENDIAN _BYTE_ORDER __CHAR_UNSIGNED__ __FAST_MATH__ __OPTIMIZE_SIZE__ __SANITIZE_* __ASSEMBLER__ __OBJC__
  _OPENMP _REENTRANT _THREAD_SAFE _FORTIFY_SOURCE _FILE_OFFSET_BITS _GNU_SOURCE _BSD_SOURCE _DARWIN_*
  _UI64_MAX _I64_MAX _INTEGRAL_MAX_BITS __int64 __INTELLISENSE__ __DOXYGEN__`);

/** The attributes that change nothing about what the code computes. */
export const HARMLESS_ATTRIBUTES = namePattern(`
  unused maybe_unused used retain deprecated nodiscard noreturn fallthrough always_inline noinline gnu_inline flatten
  artificial const pure hot cold leaf nothrow nonnull returns_nonnull nonstring malloc alloc_size alloc_align assume_aligned
  warn_unused_result format format_arg sentinel access visibility section weak externally_visible may_alias noclone noipa
  no_sanitize* no_instrument_function no_stack_protector optimize target target_clones tls_model common nocommon destructor
  cdecl stdcall fastcall regparm ms_abi sysv_abi dllexport dllimport warning error likely unlikely gnu`);

export const HARMLESS_PRAGMAS = namePattern(`
  once GCC STDC clang omp acc warning message region endregion mark comment intrinsic function optimize ident weak
  unroll nounroll loop ivdep vector novector simd inline_depth inline_recursion auto_inline warn aux`);
