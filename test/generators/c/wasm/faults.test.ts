import { isInputError } from '../../../../generators/errors';
import { compiled } from '../../../../scripts/c-fuzzer/compiled';

const FEW_OPERATIONS = 2 ** 22;

/** The body stands alone on line 3. */
function programWith(body: string, before = ''): string {
  return `static unsigned t[8], x = 1; ${before}\nunsigned run(unsigned n) {\n${body}\nreturn x; }`;
}

function outcomeOf(code: string, input: number): string | bigint | undefined {
  try {
    return compiled(code, ['run'], [], FEW_OPERATIONS).call('run', input);
  } catch (error) {
    if (isInputError(error)) return error.message;
    throw error;
  }
}

// Each body is sound for the first input and stops for the second.
test.each([
  ['an index past the end', 't[n] = 1;', 7, 8, 'leads outside t'],
  ['an index before the start', 'x += t[(int)n - 1];', 1, 0, 'leads outside t'],
  ['an index of a local array', 'char a[3] = { 1, 2, 3 }; x += a[n];', 2, 3, 'leads outside a'],
  ['a word that begins inside', 'x += *(unsigned *)((char *)t + n);', 28, 29, 'leads outside t'],
  ['an index of 64 bits', 'x += t[(unsigned long)n << 40];', 0, 1, 'leads outside all memory'],
  ['a pointer that walks off', 'for (unsigned *p = t; n--;) *p++ = 1;', 8, 9, 'leads outside t'],
  ['a copy that is too long', 'unsigned a[99]; memcpy(t, a, n);', 32, 33, 'leads outside t'],
  ['a fill that is too long', 'memset(t + 1, 0, n);', 28, 29, 'leads outside t'],
  ['a null pointer', 'unsigned *p = n ? 0 : t; x += p[1];', 0, 1, 'is null'],
  ['a pointer that was never set', 'static unsigned *p; if (n) *p = 1;', 0, 1, 'is null'],
  ['a null pointer in the library', 'x += strlen(n ? 0 : "a");', 0, 1, 'is null'],
  ['a number as a pointer', 'if (n) x += *(unsigned *)0x12345678;', 0, 1, 'leads outside all memory'],
  ['a wide number as a pointer', 'x += *(char *)((long)t + ((long)n << 32));', 0, 1, 'address of nothing'],
  ['a write to a constant', 'static const int k = 3; if (n) *(int *)&k = 4;', 0, 1, 'k, which is constant'],
  ['a call of no function', 'unsigned (*f)(unsigned) = n ? 0 : run; if (n) f(0);', 0, 1, 'no function'],
  ['a runaway loop', 'while (n & 1) x = x * 5 + 1;', 0, 1, 'after 2\\^22 operations'],
  ['a runaway goto', 'again: if (n) goto again;', 0, 1, 'after 2\\^22 operations'],
  ['runaway counted loops', 'for (int i = 0; i < n; i++) for (int j = 0; j < 999; j++) x *= j;', 99, 9999, 'after 2'],
  ['runaway copies', 'static char a[1 << 20]; while (n--) memset(a, n, sizeof a);', 4, 99, 'after 2'],
  ['too much memory at once', 'free(malloc((size_t)n << 20));', 200, 256, 'more than 256 MiB'],
  ['a leak', 'while (n--) malloc(1 << 26);', 3, 4, 'more than 256 MiB'],
  ['a second free', 'void *p = malloc(4); while (n--) free(p);', 1, 2, 'freed already'],
  ['abort', 'if (n) abort();', 0, 1, 'stops itself'],
  ['an assertion', 'assert(n < 5);', 4, 5, 'stops itself'],
])('%s ends the run with its line', (_, body, sound, faulty, cause) => {
  expect(typeof outcomeOf(programWith(body), sound)).toBe('bigint');
  expect(outcomeOf(programWith(body), faulty)).toMatch(new RegExp(`^g.c:3: .*${cause}`));
});

test('endless recursion ends at its function', () => {
  const code = programWith('x += down(n);', 'unsigned down(unsigned n) { return n ? 3 * down(n - 1) + 1 : 0; }');
  expect(outcomeOf(code, 3)).toBe(14n);
  expect(outcomeOf(code, -1)).toMatch(/^g.c:1: the calls nest deeper/);
});

test('a variable that is too large is refused', () => {
  expect(outcomeOf(programWith('static char all[1 << 28]; x += all[n];'), 0)).toMatch(/^g.c:3: with all, .*256 MiB/);
});

test('only the branch that runs counts against the limit', () => {
  const body = `for (unsigned i = 0; i < n; i++) if (i % 1024 == 0) { ${'x = x * x + 1;'.repeat(500)} }`;
  expect(typeof outcomeOf(programWith(body), 100_000)).toBe('bigint');
});

test('what has no translation is refused where it can be reached, and behind a pointer only if it runs', () => {
  const float = 'unsigned half(unsigned v) { return v * 0.5; } unsigned same(unsigned v) { return v; }';
  expect(outcomeOf(programWith('if (n) x = half(x);', float), 0)).toMatch(/^g.c:1: floating-point/);
  expect(outcomeOf(programWith('int bits = 128; if (bits > 256) x = half(x);', float), 0)).toBe(1n);
  const byPointer = programWith('static unsigned (*ways[])(unsigned) = { same, half }; x = ways[n](9);', float);
  expect(outcomeOf(byPointer, 0)).toBe(9n);
  expect(outcomeOf(byPointer, 1)).toMatch(/^g.c:1: floating-point/);
});

test('an access that rests on an unknown layout is refused', () => {
  const packed = '\n#pragma pack(1)\nstatic struct { char a; int b; } s;';
  expect(outcomeOf(programWith('s.b = n; x = s.b;', packed), 5)).toBe(5n);
  expect(outcomeOf(programWith('s.b = n; x = ((char *)&s)[1];', packed), 5)).toMatch(/^g.c:5: .*layout/);
  expect(outcomeOf(programWith('s.b = n; memcpy(t, &s, 4);', packed), 5)).toMatch(/^g.c:5: .*layout/);
});

test.each([
  ['x <<= n;', 31, 32, 'shift count'],
  ['x /= n;', 1, 0, 'divisor can be 0'],
  ['x = (-2147483647 - 1) / (int)n;', 1, -1, 'divided by -1'],
  ['x = __builtin_clz(n);', 1, 0, 'zeros can be counted'],
  ['if (n) x = step() - step();', 0, 1, 'which comes first'],
  ['x = n ? t[n] ^ step() : x ^ step();', 1, 0, 'which comes first'],
])('%s warns only once something undefined has happened', (body, sound, faulty, cause) => {
  const { call, instance } = compiled(programWith(body, 'unsigned step(void) { return ++x; }'), ['run']);
  call('run', sound);
  expect(instance.warnings()).toEqual([]);
  call('run', faulty);
  expect(instance.warnings()).toEqual([expect.stringMatching(new RegExp(`^g.c:3: .*${cause}`))]);
});
