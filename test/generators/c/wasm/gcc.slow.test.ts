import { range } from '../../../../generators/range';
import { differences, runWithGcc } from '../../../../scripts/c-fuzzer/compare';
import { compiled } from '../../../../scripts/c-fuzzer/compiled';
import { HEADERS } from '../../../../scripts/c-fuzzer/programs';

test('random programs that are no graph give the keystream of gcc', async () => {
  const shapeOf = (number: number) => ({ onlyRuns: true, isShort: number % 5 > 0 });
  expect(await differences(range(150), shapeOf, 1)).toEqual([]);
}, 120_000);

// What the random programs do not have: declarations, and then the body of a function of `x`. @ keeps names apart.
const PROGRAMS: Record<string, [string, string]> = {
  'addresses in initialisers': [
    `static const char *const names@[] = { "one", "three" + 1 }; static int pair@[2] = { 5, 6 }, *second@ = &pair@[1];
    static const unsigned *unnamed@ = (const unsigned[]){ 7, 8 };`,
    'return strlen(names@[x & 1]) + (*second@)++ + pair@[1] + unnamed@[x & 1];',
  ],
  'structs by value and a flexible array': [
    `typedef struct { char tag; long all[5]; } big@; typedef struct { int length; short items[]; } list@;
    static big@ turned@(big@ b) { b.all[b.tag++ % 5] += 3; return b; }`,
    `list@ *l = malloc(sizeof *l + 8); l->items[3] = x; big@ a = { x & 7 }, b = turned@(turned@(a));
    return l->items[3] + sizeof *l + a.tag + b.tag * b.all[(x & 7) % 5];`,
  ],
  strings: [
    '',
    `char a[9], b[9]; strcpy(a, x & 1 ? "abc" : "abd"); strncpy(b, "abc", sizeof b);
    return (strcmp(a, b) > 0) + 2 * !strncmp(a, b, 2) + b[8] + 4 * ((char *)memchr(a, 'b', 3) - a);`,
  ],
  "gcc's and C11's forms": [
    '#define WIDTH@(v) _Generic(v, uint16_t: 16, uint32_t: 32, default: 0)',
    `__asm__ volatile("" : "+r"(x) :: "memory"); __builtin_prefetch(&x, 0); if (x == 99) fprintf(stderr, "%u", x);
    return (x & 3 ?: 9) + WIDTH@(x) + WIDTH@((uint16_t)x) + WIDTH@(-1);`,
  ],
  'bit-fields in a union': [
    'typedef union { struct { unsigned low : 3; int middle : 9; unsigned : 2, top : 18; }; uint32_t whole; } word@;',
    'word@ w = { { 9, -3, x } }; w.middle *= 100; w.low--; return w.whole + w.middle + (w.low - 1 < 0);',
  ],
  'functions that call each other': [
    `static int odd@(unsigned); static int even@(unsigned n) { int a[2] = { n }; return n ? odd@(n - 1) + a[0] : 1; }
    static int odd@(unsigned n) { return n ? even@(n - 1) * 2 : 0; }`,
    'return even@(x % 9);',
  ],
  'a long row of operators': ['', `return 1${' + x'.repeat(3000)};`],
  'words in memory by their bytes': [
    '',
    `uint8_t b[8]; for (int i = 0; i < 8; i++) b[i] = (uint64_t)x * 0x123456789ab >> (56 - 8 * i);
    return *(uint32_t *)(b + 1) + ((uintptr_t)&x & 3);`,
  ],
};

describe('gcc agrees on', () => {
  const INPUTS = [0, 1, 2, 7, 1234567, 4294967295];
  const codes = Object.values(PROGRAMS).map(([declarations, body], at) =>
    `${declarations}\nuint32_t run@(uint32_t x) { ${body} }\n`.replaceAll('@', `_${at}`),
  );
  let lines: string[];
  beforeAll(() => {
    const calls = codes.map((_, at) => `${INPUTS.map((x) => `printf("%u,", run_${at}(${x}));`).join('')} puts("");`);
    lines = runWithGcc(`${HEADERS}${codes.join('')}int main(void) { ${calls.join('\n')} }`);
  }, 120_000);
  test.each(Object.keys(PROGRAMS).map((name, at) => [name, at]))('%s', (_, at) => {
    const { call } = compiled(HEADERS + codes[at], [`run_${at}`]);
    expect(`${INPUTS.map((x) => call(`run_${at}`, x)).join()},`).toBe(lines[at]);
  });
});
