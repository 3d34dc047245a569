import { read, wordsOf } from './read';

const step = (value) => `static unsigned x = 1;\nunsigned next(void) { x = x * 5 + 1; return ${value}; }\n`;
const first = (code, keys = {}) => Number(wordsOf(read(code, keys), 1)[0]);
const UNSURE = '#include <unistd.h>\n#ifdef _POSIX_TIMERS\n';

describe('a condition that is not known', () => {
  test.each([
    ['a macro', `${UNSURE}#define K 1\n#else\n#define K 2\n#endif\n${step('K')}`],
    [
      'a macro in another condition',
      `${UNSURE}#define K\n#endif\n#ifdef K\n#define V 1\n#else\n#define V 2\n#endif\n${step('V')}`,
    ],
    [
      'a statement',
      `#include <unistd.h>\nunsigned x = 1;\nunsigned next(void) {\n#ifdef _POSIX_TIMERS\nx++;\n#endif\nreturn x++; }`,
    ],
    ['an initialiser', `static unsigned k;\n${UNSURE}static unsigned k = 7;\n#endif\n${step('k')}`],
    ['a type', `${UNSURE}typedef unsigned char w;\n#else\ntypedef unsigned w;\n#endif\n${step('(w)x')}`],
    ['a function of the library', `${UNSURE}unsigned htonl(unsigned v) { return v; }\n#endif\n${step('htonl(x)')}`],
    [
      'a word of a declaration',
      `${UNSURE}#define S unsigned\n#else\n#define S signed\n#endif\nS char k = -1;\n${step('k')}`,
    ],
  ])('is refused by name where it decides %s', (_, code) => {
    expect(() => read(code)).toThrow(/g\.c:\d+: .*_POSIX_TIMERS.*-D _POSIX_TIMERS=VALUE.*-U _POSIX_TIMERS/);
    expect(() => read(code, { define: { _POSIX_TIMERS: '1' } })).not.toThrow();
  });

  test('does not matter where the step does not reach it', () => {
    expect(first(`${UNSURE}#define K 1\ndouble now(void) { return K; }\n#else\n#error no\n#endif\n${step('x')}`)).toBe(
      6,
    );
    expect(first(`#include <unistd.h>\n#if defined(_WIN32) && _POSIX_TIMERS\n#define x 0\n#endif\n${step('x')}`)).toBe(
      6,
    );
  });

  test('is not what a guard of the user is', () => {
    expect(first(`#include <stdint.h>\n#ifndef __MY_RNG_H__\n#define __MY_RNG_H__\n${step('x')}#endif\n`)).toBe(6);
  });
});

describe('a header that is missing', () => {
  const head = '#include "config.h"\n';
  test('is passed over, with a warning', () => {
    const design = read(`${head}int other(void) NOTHROW;\nAPI status_t version(void);\n${step('x')}`);
    expect(wordsOf(design, 1)).toEqual([6n]);
    expect(design.warnings.join()).toMatch(/g\.c:1: "config\.h"/);
  });

  test.each([
    [`${head}#ifndef K\n#define K 8\n#endif\n${step('K')}`, { K: '9' }, /"config\.h" defines K.*-D K=VALUE/],
    [`${head}${step('(word)9')}`, { word: 'int' }, /-D word=TYPE.*"config\.h".*-I DIR/],
    [`${head}${step('ROT(9, 0)')}`, { 'ROT(a,k)': 'a' }, /-D 'ROT\(\.\.\.\)'=TEXT/],
    [`unsigned x = 8;\nunsigned WINAPI next(void) { return ++x; }`, { WINAPI: '' }, /g\.c:2: .*-D WINAPI=/],
    [`SIGN char k = 9;\n${step('k')}`, { SIGN: 'unsigned' }, /g\.c:1: .*-D SIGN=/],
  ])('or an unknown word names the -D that helps: %#', (code, define, message) => {
    expect(() => read(code)).toThrow(message);
    expect(first(code, { define })).toBe(9);
  });
});

test.each([
  ['#pragma scalar_storage_order big-endian\n', 'x', /g\.c:1: #pragma "scalar_storage_order" is not known/],
  ['_Pragma("redefine_extname a b")\n', 'x', /g\.c:1: #pragma "redefine_extname"/],
  ['unsigned k __attribute__((noinit)) = 1;\n', 'k', /the attribute noinit/],
  ['int k;\n__attribute__((constructor)) void boot(void) { k = 1; }\n', 'k', /g\.c:2: the attribute constructor/],
  ['enum { A = 0x80000000, B = -1, C = nothing };\n', 'A * 2', /nothing is not declared/],
  ['typedef unsigned __attribute__((aligned(1))) u; struct s { char a; u b; };\n', 'sizeof(struct s)', /the size of/],
  ['const union { int w; char b; } u = { .w = 0x1122, .b = 5 };\n', 'u.w', /a second value/],
  ['', 'sizeof __FILE__', /__FILE__/],
])('%s is refused, not guessed', (head, value, message) => {
  expect(() => read(head + step(value))).toThrow(message);
});

test.each([
  ['int f(a, b) char b; int a; { return a + b; }\n', 'f(1, 258)', 3],
  ['const char t[] = { [1 ... 3] = 4, [2] = 5, 6, 7 };\n', 't[1] + 10 * t[2] + 100 * t[3] + 1000 * sizeof t', 5654],
  ['const struct { struct { int a, b; } p; } k = { .p.b = 7, .p = { .a = 1 } };\n', 'k.p.a + k.p.b', 1],
  ['#include <stddef.h>\nstruct s { char a; struct { int b[3]; } c; };\n', 'offsetof(struct s, c.b[2])', 12],
  ['#define NDEBUG\n#include <assert.h>\n', '(assert(++x), x)', 6],
  ['enum { M = 0xFFFFFFFFUL, N [[maybe_unused]] = M + 1 };\n', 'N >> 16', 65536],
  ['int y = 4; int f(void) { int y = 1; { extern int y; return y; } }\n', 'f()', 4],
  ['int f(int n, const int *o) { const int k = 1; return n ? f(0, &k) : o == &k; }\n', 'f(1, 0)', 0],
])('%s is read as gcc reads it', (head, value, expected) => {
  expect(first(head + step(value))).toBe(expected);
});

test('megabytes of declarations are passed over', () => {
  const declarations = Array.from(
    { length: 60_000 },
    (_, at) => `extern int function_${at}(int first, char *second);\n`,
  );
  expect(first(declarations.join('') + step('x'))).toBe(6);
});
