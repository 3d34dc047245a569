import { resolveDesign } from '../../../generators/design/resolve';
import { splitState } from '../../../generators/machine';
import { formulasOf, read, stepWith, wordsOf } from './read';

const startOf = ({ machine }) =>
  Object.fromEntries(splitState(machine, machine.start).map((word, at) => [machine.origins[at].name, word]));

const LCG = `typedef struct { uint64_t state, inc; } rng;
void seed(rng *r, uint64_t s) { r->state = s + 1; r->inc = 2 * s + 1; }
rng made(uint64_t s) { rng r; seed(&r, s); return r; }
rng *allocated(uint64_t s) { rng *r = malloc(sizeof *r); seed(r, s); return r; }
rng shared;
uint64_t next(rng *r) {
  return r->state = r->state * 5 + r->inc;
}`;

describe('the state', () => {
  test.each([
    ['uint8_t a; uint32_t s[3]; int next(void) { static short n; s[2] += a++; return n += s[2]; }', 'a s_2 n'],
    ['int next(uint64_t *x) { return ++*x; }', 'x'],
    ['int next(uint64_t s[]) { return s[0] += s[1]++; }', 's_0 s_1'],
    ['struct g { int a, t[2]; }; int next(void *v) { struct g *g = v; return g->t[1] += g->a++; }', 'a t_1'],
    ['int next(void *v) { uint32_t *s = v; return s[0] += s[1]++; }', 's_0 s_1'],
    ['struct { struct { int x; } a, b; } g; int next(void) { return g.a.x += g.b.x++; }', 'a_x b_x'],
    ['union { uint32_t h[2]; uint64_t w; } u; int next(void) { return u.h[0] += u.h[1]; }', 'w'],
    ['int low = 1, high = 0; int next(void) { if (!++low) high++; return high; }', 'low high'],
    ['struct g { int x, k; }; int next(struct g *p) { struct g g = *p; g.x += g.k; *p = g; return g.x; }', 'x'],
    ['int x, w; int next(void) { w += 0; return x += w; }', 'x w'],
    ['int constructor; int next(void) { return ++constructor; }', 'constructor'],
  ])('of %s is %s', (code, names) => {
    expect(Object.keys(startOf(read(code))).join(' ')).toBe(names);
  });

  test('has the line on which each word is last written', () => {
    const { origins } = read('int a, b;\nint next(void) {\na++;\nb += a;\nreturn a *= 3; }').machine;
    expect(origins.map(({ place }) => place)).toEqual(['g.c:5', 'g.c:4']);
  });
});

describe('the start', () => {
  test.each(['seed(3)', 'seed(&r, 3)', 'seed(state, 1 + 2);', 'seed(&shared, 3)', 'made(3)', 'allocated(3)'])(
    'comes from --init %s',
    (init) => expect(wordsOf(read(LCG, { init }), 2)).toEqual([27n, 142n]),
  );

  test('--set wins over --init', () => {
    expect(wordsOf(read(LCG, { init: 'seed(3)', params: { inc: 1 } }), 1)).toEqual([21n]);
  });

  test.each([
    ['a member', 'struct g { int x, k; };', 'struct g *p', 'p->'],
    ['a member behind a void pointer', 'struct g { int x, k; };', 'void *p', '((struct g *)p)->'],
    ['a global', 'int x, k = 7;', 'void', ''],
  ])('--init sees the parameter that --set gives, as %s, but not the word', (_, state, argument, of) => {
    const code = `${state} int next(${argument}) { return ${of}x += ${of}k; }
      void warm(${argument}) { ${of}x += 10 * ${of}k + 1; }`;
    const first = (params) => wordsOf(read(code, { init: 'warm()', params }), 1);
    expect([first({ k: 3 }), first({ k: 3, x: 5 })]).toEqual([[34n], [8n]]);
  });

  test('is as in C once any of it is given', () => {
    const design = read(LCG, { params: { state: 2 } });
    expect([wordsOf(design, 1), design.assumed.startDrawn, design.spec.seed]).toEqual([[10n], false, undefined]);
    expect(design.warnings).toEqual([expect.stringMatching(/inc.*reads 0/)]);
  });

  test('is otherwise drawn from the seed, which the design then holds', () => {
    const [first, second] = [1, 2].map((seed) => read(LCG, { seed }));
    expect(first.machine.start).not.toBe(second.machine.start);
    expect([first.hash, second.assumed.startDrawn]).toEqual([second.hash, true]);
    expect(second.warnings).toEqual([expect.stringMatching(/state, inc.*seed 2. Other values of inc make/)]);
    expect(wordsOf(resolveDesign(JSON.parse(JSON.stringify(second.spec))))).toEqual(wordsOf(second));
  });

  test('is not drawn with an index outside its array', () => {
    const design = read('uint32_t s[5]; int p; uint32_t next(void) { if (++p == 5) p = 0; return s[p] += 7; }');
    expect([startOf(design).p, design.warnings.length]).toEqual([0n, 1]);
  });

  test('may be given as one number, or through a view', () => {
    const code = 'union { uint16_t w; uint8_t h[2]; } u; int8_t n; uint16_t next(void) { return u.w += n++; }';
    expect(startOf(read(code, { start: 0x030201 }))).toEqual({ w: 0x201n, n: 3n });
    expect(startOf(read(code, { params: { 'h[1]': 1, n: -1 } }))).toEqual({ w: 0x100n, n: 255n });
  });
});

describe('constants', () => {
  const code = `#define A 3
#define M UINT64_C(5)
enum { E = 7 };
static const uint32_t K = 9;
uint32_t inc = 11, rounds = 1, x = 1;
uint64_t next(void) {
  const uint32_t L = 13;
  for (int i = 0; i < rounds; i++) x = (x << A) + E * K + inc + L + 0x10;
  return x * M;
}`;

  test('each can be set, and a macro keeps its type', () => {
    const params = { A: 1, M: 2 ** 31, E: 2, K: 3, inc: 4, L: 5, rounds: 2 };
    expect(wordsOf(read(code, { params }), 1)).toEqual([97n << 31n]);
  });

  test('a word keeps its name when a constant has the same', () => {
    const clash = 'int f(void) { const int x = 5; return x; } int x; int next(void) { return x += f(); }';
    expect(wordsOf(read(clash, { params: { x: 1 } }), 2)).toEqual([6n, 11n]);
  });

  test('are listed with their places, and can be changed', () => {
    const constants = read(code).constants();
    const changed = (label) => wordsOf(resolveDesign(constants.find((one) => one.label === label).changedTo(2n)), 1);
    expect(constants.find(({ name }) => name === 'A')).toMatchObject({ place: 'g.c:1', value: 3n, isCount: true });
    expect(['A', 'K', '0x10 at g.c:8'].map(changed)).toEqual([[535n], [310n], [485n]]);
  });

  test('parameters can become words, unless one bounds a loop', () => {
    const words = (design, which) => design.withParameterWords(which).words;
    expect(words(read(LCG), 'unset')).toEqual(['state', 'inc']);
    expect(['unset', 'all'].map((which) => words(read(LCG, { init: 'seed(1)' }), which))).toEqual([
      ['state'],
      ['state', 'inc'],
    ]);
    expect(words(read(code), 'all')).toEqual(['x']);
  });
});

describe('the step', () => {
  test('is found among functions that are none, and among code that cannot be read', () => {
    const design = read(`${stepWith('x += 3;')}
      int width(void) { return 32; } double unit(void) { return next() / 4e9; } FILE *log; __m256i wide(__m256i v) { v@ }
      int old(a, b) char a; { return a; } template <class T> T same(T v) { return v; } int main(void) { return next(); }`);
    expect([design.spec.function, formulasOf(design)[0], design.warnings]).toEqual(['next', 'x + 3', []]);
  });

  test('is not a static helper, and a warning says so', () => {
    const design = read('int a = 1; static int part(void) { return a++; } int next(void) { return part() * 3; }');
    expect(design.warnings).toEqual([expect.stringMatching(/next is taken as the step, not part/)]);
  });
});

describe('warnings', () => {
  test.each([
    ['x += 1u << x;', 'shift count'],
    ['x = x << 32 | 1;', 'shift count'],
    ['int k = x >> 27; x = x * 77777 + (x << k | x >> (32 - k));', 'shift count'],
    ['x = x * 5 + 1 + 7 / (x >> 9);', 'divisor can be 0'],
    ['x = x * 9 + (int)x / ((int)x >> 3 | 1);', 'divided by -1'],
    ['x = x * 9 + __builtin_ctz(x);', 'word 0'],
    ['static const int t[3] = {1, 2, 4}; x += t[x & 3];', 'outside its array'],
    ['int v; if (x & 4) v = 1; x += v + 1;', 'v can be read before'],
    ['x = x++ * 3;', 'which comes first'],
    ['x *= x += 3;', 'which comes first'],
  ])('%s draws one', (body, text) => {
    expect(read(stepWith(body)).warnings).toEqual([expect.stringMatching(new RegExp(`^g.c:3: .*${text}`))]);
  });

  test.each([
    'int k = x >> 27; x = x * 77777 + (k ? x << k | x >> (32 - k) : x);',
    'x = x * 9 + (x > 0 ? __builtin_ctz(x) + 7 / x : 1);',
    'int v; switch (x & 1) { case 0: v = 3; break; case 1: v = 5; } x += v;',
    'static int turn = 1; x = x * 5 + (x >> turn); turn = x >> 27;',
    'x = (x += 2, x * 3);',
  ])('%s draws none', (body) => expect(read(stepWith(body)).warnings).toEqual([]));

  test('the first use of a table draws none', () => {
    const code = 'const int t[] = {3, 5}; int x; int next(void) { return x += t[x & 1] * t[x >> 1 & 1]; }';
    expect(read(code).warnings).toEqual([expect.stringContaining('drawn')]);
  });

  test('a shift count is taken modulo the width', () => {
    expect(wordsOf(read(stepWith('x <<= 33;')), 2)).toEqual([2n, 4n]);
  });

  test('top bits that are always 0 draw one, which --output-bits ends', () => {
    const code = 'uint64_t x = 1; uint64_t next(void) { uint64_t old = x; x = x * 48271 % 0x7fffffff; return old; }';
    expect(read(code).warnings).toEqual([expect.stringContaining('--output-bits 31')]);
    expect(read(code, { outputBits: 31 }).warnings).toEqual([]);
  });
});
