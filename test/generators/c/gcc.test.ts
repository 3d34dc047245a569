import { range } from '../../../generators/range';
import { differences, runWithGcc } from '../../../scripts/c-fuzzer/compare';
import { read, wordsOf } from './read';

test('random programs give the keystream of gcc', async () => {
  // The programs after the first 60 reach rare paths of the reader.
  expect(await differences([...range(60), 419, 748, 1169, 1525, 1837, 18743, 25816], () => ({}), 10)).toEqual([]);
}, 120_000);

// What the random programs do not have. Each is a whole file, with @ for a suffix that keeps its names apart.
const PROGRAMS = {
  'macros that paste, stringify and rescan': `
    #define CAT(a, b) a ## b
    #define XCAT(a, b) CAT(a, b)
    #define TEXT(v) #v
    #define APPLY(f, ...) f(1 , ## __VA_ARGS__)
    #define SUM(first, ...) (first __VA_OPT__(+ SECOND(__VA_ARGS__)))
    #define SECOND(a, rest...) a
    #define TEN 10
    static uint64_t x@ = 3;
    #define x@ (x@)
    uint64_t next@(void) {
      return x@ = x@ * XCAT(TEN, 1) + CAT(, 7) + sizeof TEXT(a  +  "b") + APPLY(SUM) + APPLY(SUM, 40, 5) + CAT(0x, 1f);
    }`,
  'conditions of the preprocessor': `
    #if -1 < 0u || defined NOTHING || UINT64_MAX >> 63 != 1 || 0 && 1 / 0
    #error it's wrong
    #elif (1 << 40) && __has_include(<stdint.h>) && !__has_include("absent.h") && __SIZEOF_INT128__ == 16 && 'a' == 97
    # ifndef __x86_64__
    #  error
    # else
    static uint64_t x@ = 5; /* a
    comment */ // and \\
    another
    # endif
    #endif
    uint64_t next@(void) { return x@ *= 3; }`,
  'a ring of 64 words': `
    static uint64_t ring@[64] = {1, 2, 3, [23] = 5, 7}; static int i@ = 63, j@ = 23;
    uint64_t next@(void) {
      uint64_t sum = ring@[i@] += ring@[j@] + i@;
      if (--i@ < 0) i@ = 63;
      if (j@-- == 0) j@ = 63;
      return sum;
    }`,
  'a buffer that is refilled by rounds': `
    #define QUARTER(a, b) do { a += b; b ^= a; b = b << 7 | b >> 25; } while (0)
    static struct { uint32_t key[4], out[4]; unsigned used; } g@ = { { 1, 2, 3 }, .used = 4 };
    static void refill@(uint32_t out[static 4], const uint32_t *in) {
      memcpy(out, in, 16);
      for (int round = 8; round > 0; round -= 2) for (int k = 0; k < 4; k++) QUARTER(out[k], out[(k + 1) % 4]);
    }
    uint64_t next@(void) {
      if (g@.used == 4) { refill@(g@.out, g@.key); g@.key[3]++; g@.used = 0; }
      return g@.out[g@.used++];
    }`,
  'the layout of structs': `
    struct padded@ { char a; long b; short c; double unused; };
    struct __attribute__((packed)) tight@ { char a; int b; };
    struct wide@ { char a; uint16_t b __attribute__((aligned(32))); union { int c; char d[7]; }; };
    static struct tight@ t@ = { 1, 0x01020304 };
    uint64_t next@(void) {
      struct padded@ p = { 1, 2, 3, 4.5 }, q;
      q = p;
      t@.b += ((unsigned char *)&t@)[2] + q.c;
      return t@.b + sizeof p * 1000 + sizeof(struct wide@) * 100000 + sizeof t@;
    }`,
  'pointers to functions and to either of two words': `
    static uint64_t a@ = 1, b@ = 2;
    static uint64_t twice@(uint64_t v) { return 2 * v + 1; }
    static uint64_t square@(uint64_t v) { return v * v >> 1; }
    static uint64_t (*const maps@[])(uint64_t) = { twice@, &square@ };
    uint64_t next@(void) {
      uint64_t *p = a@ & 2 ? &a@ : &b@;
      *p = (*maps@[b@ >> 1 & 1])(*p) + (p == &a@);
      return a@ += b@;
    }`,
  'a count of bits by a loop, and builtins of x86': `
    static unsigned long long low@ = 0x9e3779b97f4a7c15, high@ = 7;
    uint64_t next@(void) {
      const int times = 2;
      int lengths[times + 1];
      lengths[2] = 0;
      for (uint16_t v = low@; v; v >>= 1) lengths[times] += v & 1;
      unsigned char carry = _addcarry_u64(0, low@, _lrotl(low@, 9), &low@);
      _subborrow_u64(carry, high@, low@, &high@);
      return _rotr(high@, low@) + lengths[2] + __builtin_uaddll_overflow(low@, high@, &(unsigned long long){0});
    }`,
};

// The intrinsics are those of x86-64.
(process.arch === 'x64' ? describe : describe.skip)('gcc agrees on', () => {
  const WORDS = 150;
  const codes = Object.values(PROGRAMS).map((code, at) => code.replaceAll('@', `_${at}`));
  const headers = '#include <stdint.h>\n#include <stdio.h>\n#include <string.h>\n#include <x86intrin.h>\n';
  let lines;
  beforeAll(() => {
    const loops = codes.map((_, at) => `for (int i = 0; i < ${WORDS}; i++) printf("%lu,", next_${at}()); puts("");`);
    lines = runWithGcc(`${headers}${codes.join('\n')}\nint main(void) { ${loops.join('\n')} }`);
  }, 120_000);
  test.each(Object.keys(PROGRAMS).map((name, at) => [name, at]))('%s', (_, at) => {
    const design = read(headers + codes[at], { function: `next_${at}` });
    expect(`${wordsOf(design, WORDS)},`).toBe(lines[at]);
    expect(design.warnings.filter((warning) => !warning.includes('always 0'))).toEqual([]);
  });
});
