import { join } from 'node:path';
import { subjectOf } from '../../../generators/keystream';
import { joinState } from '../../../generators/machine';
import { memberOf } from '../../../generators/machine/family';
import { givenRef, openSubject } from '../../../harness/load/subjects';
import { seededBytes } from '../../../suites/core/random';
import { take } from '../../support/plugins';
import { wordsOf } from './read';

const COUNTER = { init: 'counter_start(s, KEY, IV)', fill: 'counter_read(s, OUT, LEN)' };

const example = (name, choices = {}) =>
  openSubject(givenRef(join(__dirname, '../../../examples/ciphers', name), choices));
const subject = (code, keys = {}) => subjectOf({ kind: 'c', source: 'g.c', code, ...keys });
const hex = async (made, length, keying?) => take(await made.open(keying), length).toString('hex');
const keyingFor = ({ keying }, label) => ({
  key: seededBytes(`key ${label}`, keying.key.length),
  iv: seededBytes(`iv ${label}`, keying.iv.length),
});

function hexOfGraph(machine, steps) {
  const digits = (steps * machine.outputBits) / 4;
  const number = joinState(wordsOf({ machine }, steps), machine.outputBits);
  return Buffer.from(number.toString(16).padStart(digits, '0'), 'hex').reverse().toString('hex');
}

test('Trivium gives the known keystream of the zero key', async () => {
  expect(await hex(await example('trivium.c'), 8)).toBe('fbe0bf265859051b');
});

test.each([
  ['t-function.c', {}, { lengths: [16, 8], blockBits: 32, words: 2, discard: 16 }],
  ['trivium.c', {}, { lengths: [10, 10], blockBits: 64, words: 6, discard: 18 }],
  ['arx', { set: { ROUNDS: '2' } }, { lengths: [32, 8], blockBits: 512, words: 2, discard: 0 }],
  ['counter.c', COUNTER, { lengths: [16, 8], blockBits: 128, words: 2, discard: 0 }],
])('%s has a family that gives what the compiled code does, under any key', async (name, choices, expected) => {
  const made = await example(name, choices);
  const family = made.design.family();
  if ('reason' in family) throw new Error(family.reason);
  const { keyBytes, ivBytes, machine, setup } = family;
  const found = { blockBits: machine.outputBits, words: machine.words.length, discard: setup.discard };
  expect({ lengths: [keyBytes, ivBytes], ...found }).toEqual(expected);
  const keyings = [1, 2, 3].map((label) => keyingFor(made, label));
  const starts = Buffer.alloc(3 * 5);
  (await made.batches())(Buffer.concat(keyings.flatMap(({ key, iv }) => [key, iv])), 5, starts);
  for (const [at, keying] of keyings.entries()) {
    const ofGraph = hexOfGraph(memberOf(family, keying), 5);
    expect(await hex(made, ofGraph.length / 2, keying)).toBe(ofGraph);
    expect(starts.toString('hex', 5 * at, 5 * at + 5)).toBe(ofGraph.slice(0, 10));
  }
});

test('beside a table that changes, the counter and the LFSR are a graph, for every key if the table does not start them', async () => {
  const { design, noGraph } = await example('table.c');
  expect([design, noGraph.part.machine.words]).toEqual([undefined, ['i', 'lfsr']]);
  expect(noGraph.reason).toMatch(/^table.c:\d+: .*256 changing words of table/);
  expect(noGraph.part.family()).toEqual({ reason: expect.stringContaining('large table') });
  const code = 'uint8_t t[256] = {1}, j; uint32_t n, m; uint8_t next(void) { m += j; return t[j += t[n++ & 255]]++; }';
  expect(subject(code).noGraph.part.machine.words).toEqual(['n']);
});

describe('--init', () => {
  const code = `typedef struct { uint32_t x, k; } state; typedef struct { uint32_t k; } schedule;
    void seed(state *s, uint32_t n) { s->x = n; }
    void constant(state *s, const uint8_t bytes[2]) { s->k = bytes[1]; }
    void loose(state *s, const uint8_t *bytes, size_t n) { s->x = bytes[n - 1]; }
    void expand(schedule *e, uint32_t n) { e->k = 2 * n; }
    void start(state *s, const schedule *e) { s->x = e->k; }
    uint32_t next(state *s) { return s->x += s->k; }`;

  test.each([
    [{ init: 'seed(KEY)', key: '01020304' }, '01020304'],
    [{ init: 'seed(s, KEY); constant(&other, IV)', key: '01000000', iv: '0005' }, '06000000'],
    [{ init: 'seed(KEY >> 32)', key: '0000000007000000' }, '07000000'],
    [{ init: 'seed(KEY[1])', key: '0009' }, '09000000'],
    [{ init: 'loose(KEY, sizeof(KEY))', key: `${'00'.repeat(99)}08` }, '08000000'],
    [{ init: 'expand(e, KEY); start(s, e)', key: '03000000' }, '06000000'],
    [{ init: 'seed(KEY)', key: '01000000', params: { k: 2 } }, '03000000'],
  ])('%j', async (keys, first) => {
    const made = subject(code, { function: 'next', ...keys });
    expect([await hex(made, 4), await hex(made, 4, made.keying)]).toEqual([first, first]);
  });

  test('leaves a name of the file its meaning', async () => {
    const made = subject(`#define KEY 7\n${code}`, { function: 'next', init: 'seed(KEY)' });
    expect([made.keying.key.length, await hex(made, 4)]).toEqual([0, '07000000']);
  });

  test('that sets only a parameter leaves the state at zero', () => {
    const { assumed, machine } = subject(code, { function: 'next', init: 'constant("ab")' }).design;
    expect([assumed.startDrawn, machine.start]).toEqual([false, 0n]);
  });

  test('is advised where the start was drawn', () => {
    const seeded = 'uint32_t x; void seed(uint32_t n) { x = n; } uint32_t next(void) { return x++; }';
    expect(subject(seeded).design.assumed.seeding).toBe('seed(KEY)');
    const pointing = 'int t[9], *p; void seed(int n) { p = t; } int next(void) { p = t + (*p & 7); return ++*p; }';
    expect(() => subject(pointing)).toThrow(/^g.c:1: .*--init 'seed\(KEY\)'/);
  });

  test.each([
    [{ init: 'loose(KEY, 4)' }, /length of the key is not known.*--key-bytes/],
    [{ init: 'seed(1)', key: '00' }, /--key: nothing takes the key/],
    [{ init: 'seed(KEY)', keyBytes: 4, key: '00' }, /8 hex digits \(4 bytes\), not 2/],
    [{ init: 'seed(KEY)', keyBytes: 17 }, /at most 16 bytes/],
    [{ init: 'loose(KEY, 5)', keyBytes: 4 }, /^g.c:4: /],
    [{ init: 'seed(LEN)' }, /only in --fill/],
    [{ blockBytes: 4 }, /--block-bytes is for --fill/],
  ])('%j is refused', (keys, message) => expect(() => subject(code, { function: 'next', ...keys })).toThrow(message));
});

describe('--fill', () => {
  const code = `static uint32_t x = 1;
    void block(uint8_t *out) { x = x * 69069 + 1; for (int i = 0; i < 3; i++) out[i] = x >> (24 - 8 * i); }
    void bytes(uint8_t *out, uint8_t n) { uint8_t b[3]; for (int i = 0; i < n; i++) { if (i % 3 == 0) block(b); out[i] ^= b[i % 3]; } }
    void hasty(uint8_t *out, int n) { for (int i = 0; i + 3 <= n; i += 3) block(out + i); if (n > 3000) out[2999]++; }`;

  test.each(['block(OUT)', 'bytes(OUT, LEN)'])(
    '%s has blocks of three bytes, in requests of any size',
    async (fill) => {
      const made = subject(code, { fill });
      expect([made.design.machine.outputBits, made.written.warnings]).toEqual([24, []]);
      expect(await hex(made, 3000)).toBe(hexOfGraph(made.design.machine, 1000));
    },
  );

  test('may count in words, on a state that the setup allocates', async () => {
    const allocating = `typedef struct { unsigned x; } state;
      void make(state **p, unsigned key) { *p = malloc(sizeof **p); (*p)->x = key; }
      void words(state *s, unsigned *out, int n) { while (n--) *out++ = s->x += 2; }`;
    const made = subject(allocating, { init: 'make(&s, KEY)', fill: 'words(s, OUT, LEN / 4)', key: '01000000' });
    expect([made.design.machine.outputBits, await hex(made, 8)]).toEqual([32, '0300000005000000']);
  });

  test('that takes the key keeps its state in its loop, even if its bytes soon repeat', () => {
    const whole = 'void all(uint8_t *out, long n, uint8_t key) { while (n--) *out++ = key++; }';
    expect(subject(whole, { fill: 'all(OUT, LEN, KEY)' }).design.machine.widths).toEqual([8]);
  });

  test('takes a multiple of the block, and no other size', () => {
    expect(subject(code, { fill: 'bytes(OUT, LEN)', blockBytes: 6 }).design.machine.outputBits).toBe(48);
    expect(() => subject(code, { fill: 'bytes(OUT, LEN)', blockBytes: 4 })).toThrow('--block-bytes 3 works');
  });

  test('warns of a long request that gives other bytes', () => {
    expect(subject(code, { fill: 'hasty(OUT, LEN)' }).written.warnings).toEqual([
      expect.stringContaining('one request'),
    ]);
  });

  test('packs the bits that --output-bits keeps', async () => {
    const made = subject(code, { fill: 'block(OUT)', outputBits: 5 });
    expect(await hex(made, 10)).toBe(hexOfGraph(made.design.machine, 16));
  });
});

describe('a call that makes the whole keystream', () => {
  const stream = (body) =>
    subject(
      `static uint8_t mix(uint32_t v) { return v * 0x9e3779b1 >> 24; }
      int crypto_stream(uint8_t *c, unsigned long long n, const uint8_t *iv, const uint8_t *k) { uint32_t x = k[0]; ${body} return 0; }`,
      { key: '07', ivBytes: 1 },
    );

  test.each([
    'while (n--) *c++ = mix(x++);',
    'for (unsigned long long at = 0; at < n; at++) { if (at % 2 == 0) x++; c[at] = mix(x) >> at % 2; }',
    'unsigned long long i; for (i = 0; i < 3; i++) x *= 5; for (i = 0; i < n; i++) c[i] = mix(x++);',
  ])('is cut into a setup and a step: %s', (body) => expect(stream(body).design.machine.words).toEqual(['x']));

  test.each([
    ['for (unsigned at = 0; at < n; at++) c[at] = mix(x + at);', 300_000 + 7],
    ['for (unsigned at = 0; at < n; at++) c[at] = mix(x++ + (at >> 18));', 300_000 + 8],
    ['for (unsigned at = 0; at < n; at++) { if (at % 262144 == 262143) x++; c[at] = mix(x++); }', 300_000 + 8],
    ['for (unsigned at = 0; at < n; at++) { if (at == 262143) x++; c[at] = mix(x++); }', 300_000 + 8],
  ])('runs whole where the index counts: %s', async (body, mixed) => {
    const made = stream(body);
    expect(made.noGraph.reason).toContain('in one call');
    expect(take(await made.open(), 300_001)[300_000]).toBe(Math.imul(mixed, 0x9e3779b1) >>> 24);
  });
});

describe('a folder', () => {
  const linked = (files, keys = {}) => subjectOf({ kind: 'c', source: 'folder', files, ...keys });
  const main =
    'extern unsigned x; static int k(void) { return 1; } int f(void); unsigned next(void) { return x += f() + k(); }';

  test('shares what is external, and keeps what is static apart', async () => {
    const other = 'unsigned x = 16; static int k(void) { return 2; } int f(void) { return k(); }';
    expect(await hex(linked({ 'a.c': main, 'b.c': other }, { function: 'next' }), 4)).toBe('13000000');
  });

  test('refuses two definitions only of what is reached, and reads an included file once', () => {
    const other = 'unsigned x = 1; int f(void) { return 2; } int main(void) { return 0; }';
    const read = (third) => () => linked({ 'a.c': main, 'b.c': other, 'c.c': third }, { function: 'next' });
    expect(read('int main(void) { return 1; }')).not.toThrow();
    expect(read('#include "b.c"')).not.toThrow();
    expect(read('int f(void) { return 3; }')).toThrow('c.c:1: f is also defined at b.c:1');
  });
});

describe('free values', () => {
  const familyOf = (code, free) => subject(code, { function: 'next' }).design.family(free);

  test.each([
    ['#define C 5\nuint64_t x = 1; uint64_t next(void) { return x += x * x | C; }', 2n ** 63n + 9n],
    ['#define C 5u\nuint32_t x = C; uint32_t next(void) { return x *= C; }', 77n],
    ['const uint32_t C = 5; uint32_t x = 1; uint32_t next(void) { return x = x * C + 1; }', 77n],
    ['uint32_t C = 5, x = 1; uint32_t next(void) { return x += C++; }', 77n],
  ])('mean what --set does in %s', (code, value) => {
    const family = familyOf(code, ['C']);
    if ('reason' in family) throw new Error(family.reason);
    const machine = memberOf(family, subject(code).keying, { [family.free[0].variable.name]: value });
    expect(wordsOf({ machine })).toEqual(wordsOf(subject(code, { params: { C: value } }).design));
  });

  test.each([
    '#define C 5\n#if C > 4\nuint32_t x = 1;\n#endif\nuint32_t next(void) { return x += C; }',
    '#define C 5\nuint32_t x = 1, t[C]; uint32_t next(void) { return x += C + sizeof t; }',
    '#define C 5\nuint32_t x = 1; uint32_t next(void) { return x += x * C >> 16; }',
    'uint32_t C = 5, x = 1; uint32_t next(void) { for (uint32_t i = 0; i < C; i++) x = x * x + 1; return x; }',
  ])('stay fixed where the value or its type is needed: %s', (code) => {
    expect(familyOf(code, ['C'])).toMatchObject({ free: [], fixed: ['C'] });
  });
});

test('code that is no graph takes --set, and is otherwise drawn', async () => {
  const code = 'static uint8_t t[100], at; uint8_t next(void) { at = (at + 1) % 100; return ++t[at]; }';
  expect(await hex(subject(code, { params: { t_2: 6, at: 1 } }), 2)).toBe('0701');
  const [first, second] = [1, 2].map((seed) => subject(code, { seed }));
  expect(first.written.warnings).toEqual([expect.stringContaining('drawn from seed 1')]);
  expect(await hex(first, 8)).not.toBe(await hex(second, 8));
  expect(() => subject(code, { params: { ta: 1 } })).toThrow('no word, parameter or macro "ta"');
});

test.each([
  ['unsigned long', 1],
  ['unsigned long long', 0],
  ['uint64_t', 0],
])('a state of type %s draws %d warnings', (type, count) => {
  const { warnings } = subject(`${type} x = 1; uint64_t next(void) { return x = x * 5 + 1; }`).written;
  expect(warnings.filter((text) => text.includes('long of 64 bits'))).toHaveLength(count);
});

test('a difference between the back ends is a fault of tcheck, not of the input', async () => {
  const made = subject('uint32_t x = 1; uint32_t next(void) { return x = x * 5 + 1; }');
  Object.assign(made.design.machine, { start: 2n });
  await expect(made.open()).rejects.toMatchObject({
    name: 'Error',
    message: expect.stringContaining('differ in byte 0'),
  });
});

test('code with assembly for this machine is told the flag for its portable branch', () => {
  const code = 'unsigned x = 1; unsigned next(void) {\n#ifdef __x86_64__\nasm("nop");\n#endif\nreturn x++; }';
  expect(() => subject(code)).toThrow(/assembly.*-U __x86_64__/);
  expect(subject(code, { undefine: ['__x86_64__'] }).design.machine.words).toEqual(['x']);
});

test('marks that nothing defines are passed over around the code', () => {
  const code = 'BEGIN_DECLS\nstatic unsigned x = 1; unsigned next(void) { return x++; }\nEND_DECLS\n';
  expect(subject(code).design.machine.words).toEqual(['x']);
});
