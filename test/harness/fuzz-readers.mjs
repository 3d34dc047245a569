// Fuzzes one reader of users' input, in the built package: any input must give a result or a short refusal that names it.
// readers.test.ts runs it as `node fuzz-readers.mjs READER` in an empty folder, under a cap on memory and time.
import assert from 'node:assert';
import { Buffer } from 'node:buffer';
import { writeFileSync } from 'node:fs';
import process from 'node:process';
import fc from 'fast-check';

const load = (path) => import(`../../dist/${path}.js`);
const pieces = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength, size: 'max' });
const utf16 = (text) => Buffer.from(text, 'utf16le');

/** One of the texts, with a few cuts and insertions. Now and then an insertion is repeated thousands of times. */
function damaged(texts, units) {
  const insert = fc.oneof(fc.string({ unit: 'binary', maxLength: 3 }), pieces(units, 2));
  const times = fc.oneof({ arbitrary: fc.constant(1), weight: 60 }, fc.constantFrom(99, 3000));
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(9999)), fc.nat(12), insert, times), { maxLength: 3 });
  return fc.tuple(fc.constantFrom(...texts), edits).map(([sound, changes]) =>
    changes.reduce((text, [place, cut, added, count]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + added.repeat(count) + text.slice(at + cut);
    }, sound),
  );
}

const FORMULA = [
  ...'xn()(),+-*/&|^~²⁻ˣ⊕𝑥013u;é ',
  ...'** << >> 255 0x 1e9 99999999999 rotl binom rev bit or /*'.split(' '),
];
const YAML = [...'\n\t []{}:,&*!|>"\'-?%#\\9', '!!map ', '<<: ', '&a ', '*a', '__proto__', 'constructor', '---', '\0'];
const DESIGNS = [
  'kind: wreath\nbits: 8\nparams: { C: 5 }\ncontrol:\n  lfsr: { polynomial: [4, 1, 0] }\nupdate: c + (x | C)\n',
  'kind: t-function\nbits: 64\nfunctions: { g: x*x }\nlet:\n  s: g(x)\nupdate: x + s\nexpect: { state/period: fail }',
  'kind: abc\nbits: 2\nlfsr: { polynomial: [3, 1, 0] }\na: [1, 0, 0]\nb: [0, 0]\nd: 1\nweights: [1, 2]\nfree: { a: odd }',
  '{ "kind": "multiword", "bits": 8, "words": ["u", "v"], "update": ["u + 1", "v + u"], "outputBits": 4 }',
];
const PLANS = [
  "seed: daily\ntime: 2h\njobs:\n  - check: ['lcg*', counter]\n    bits: [8, 9]\n    only: state\n    expect: fail\n",
  'jobs:\n  - { fuzz: lcg, set: { a: [1, 5] }, free: { a: 1..9 }, corpus: c }\n  - { fuzz: laws, law: rivest }',
  'jobs:\n  - battery: input\n    maxBytes: 2^16\n  - check: { name: a, kind: t-function, bits: 8, update: x + 1 }',
];
const REPORT = JSON.stringify({
  schema: 1,
  tool: { name: 'tcheck', version: '1.0.0' },
  verdict: 'pass',
  command: 'tcheck',
  seed: 1,
  subject: { name: 'p' },
  jobs: [{ id: 'j', kind: 'check', command: 'c', verdict: 'pass', seconds: 1, subject: { name: 's' } }],
  findings: [{ job: 'j', id: 'f', status: 'pass', evidence: 'proved', summary: '', values: { period: '8' } }],
});
const DIGITS = [...'01f9 \r\n,-#%/\\.u\0\ufeff😀', '0x', '0b', 'e+0', 'type: x\n', 'numbit: 12\n'];

const SAVED = [
  'Run 7\n\ni;value\n0;2291275527\n1;-719522110\n2;3.0e+00\n',
  '/* k */ int k[2][2] = { { 7, 23u }, // x\n { 146, 88 } };\nint n = 4;\n',
  '00000000  07 17 92 88  |....|\n*\n00000010  c2 f6  |..|\n00000012\n',
  "8'b0000_0111, 8'h17\n8'd146\n",
  ':020000040800F2\n:020000000717E0\n:00000001FF\n',
  'BxeSiML2HNWw9srL2dY6hQcjHRfP5NLj\n/BLPHQ==\n',
  "\x93NUMPY\x01\x00\x32\x00{'descr': '>u2', 'shape': (2,), }                \nabcd",
];

const fill = (unit, length = 2 ** 21 - 100) => unit.repeat(length / unit.length);
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');
const HEAD = 'kind: t-function\nbits: 256\n';

/** `floods` are the costliest inputs that fit in the limits. */
const READERS = {
  async formula() {
    const { formula } = await load('generators/formula/formula');
    const texts = ['x + (x*x | 5)', 'rotl(x, n/2) ^ 1/(2x + 1)', 'binom(x, 3) - 3**x'];
    const floods = ['(', '-', 'x**', '9**', '²', '9', '/*', '; ', 'x*', '1<<', 'rev('].map((unit) =>
      fill(unit, 19_000),
    );
    return {
      inputs: fc.tuple(
        fc.oneof(pieces(FORMULA, 12), fc.string({ unit: 'binary' }), damaged(texts, FORMULA)),
        fc.integer({ min: 1, max: 256 }),
      ),
      floods: [...floods.map((text) => `${text}x`), `x**${fill('9', 19_000)}`, '9**9**9**9'].map((text) => [text, 256]),
      numRuns: 10_000,
      read: ([text, bits]) => formula(text, bits),
    };
  },
  async design() {
    const [{ interpretYaml }, { checkedSpec }] = [
      await load('harness/load/yaml-file'),
      await load('harness/load/subjects'),
    ];
    const doubling = lines(200, (i) => `  g${i + 1}: g${i}(x) * g${i}(x + ${i})`);
    return {
      inputs: damaged(DESIGNS, [...YAML, ...FORMULA]),
      floods: [
        ...['[', ']', '- ', '\n', '\t\n', ': ', '"\\', '&a ', 'a: 1\n', '- 1\n', '---\n'].map((unit) => fill(unit)),
        `${HEAD}update: [${fill('1,')}]`,
        `kind: wreath\nbits: 64\nupdate: x + c\ncontrol:\n${lines(65_536, (i) => `  - ${i} # c`)}`,
        `${HEAD}update: "${fill('\\q')}"`,
        `${HEAD}update: x\nlet:\n${lines(100, (i) => `  a${i}: ${fill('x+', 19_000)}x`)}`,
        `${HEAD}update: g200(x)\nfunctions:\n  g0: x\n${doubling}`,
      ],
      numRuns: 2000,
      read: (text) => interpretYaml('input', text, checkedSpec),
      place: /^input/,
    };
  },
  async plan() {
    const { readPlan } = await load('harness/plans/plan');
    return {
      // No slash is inserted, so that no pattern leaves the folder.
      inputs: damaged(PLANS, [...YAML, '(', '|', '+', '.']).filter(
        (text) => !/[/\\]|\.\./.test(text.replace('1..9', '')),
      ),
      floods: [
        `jobs: [{ check: [${'lcg,'.repeat(10_000)}] }]`,
        `jobs: [{ check: lcg, bits: &a [${'8,'.repeat(999)}], key: *a, iv: *a }]`,
        ...['*a', '{a,b}', '{', '+('].map((unit) => `jobs: [{ check: '${fill(unit, 900)}*.x' }]`),
        'jobs: [{ check: "{1..999999999}.x" }]',
      ],
      numRuns: 600,
      read: (text) => (writeFileSync('input', text), readPlan('input')),
      place: /^input/,
    };
  },
  async baseline() {
    const [{ readBaseline }, { changesSince }] = [await load('harness/load/stored'), await load('reports/changes')];
    return {
      inputs: damaged([REPORT], [...'[]{}:,"-9', 'null', '{}', '[]']),
      floods: [fill('['), REPORT.replace('"8"', fill('[', 1e5) + fill(']', 1e5))],
      numRuns: 600,
      read: (text) => (writeFileSync('input', text), changesSince(readBaseline('input'), JSON.parse(REPORT))),
      place: /^input/,
    };
  },
  async bits() {
    const { FORMATS, openInput } = await load('harness/load/input/index');
    const text = pieces(DIGITS, 30);
    const saved = damaged(SAVED, [...DIGITS, ...'{}[]();:*="\'\t']).map((file) => Buffer.from(file, 'latin1'));
    return {
      inputs: fc.tuple(
        fc.oneof(fc.uint8Array(), fc.string(), text, text.map(utf16), saved, saved, saved),
        fc.oneof(fc.constant(undefined), fc.constantFrom(...FORMATS)),
      ),
      floods: [...' \n\r#0\t', '0x', 'type: d\n', '[ ', '0,', '" ', '/* ', 'a1 ', '0000 ', '1.0', '= {1'].map(
        (unit) => [fill(unit), undefined],
      ),
      numRuns: 3000,
      async read([content, format]) {
        writeFileSync('input', content);
        const input = await openInput('input', { format, warn: () => undefined });
        const chunk = new Uint8Array(content.length > 1000 ? 1 << 16 : 7);
        let bytes = 0;
        try {
          for (let count = chunk.length; count === chunk.length; bytes += count) count = await input.read(chunk);
        } finally {
          await input.close();
        }
        assert(input.bits > 0 && bytes === Math.ceil(input.bits / 8));
      },
      place: /^input/,
    };
  },
};

const { inputs, floods, numRuns, read, place = /./ } = await READERS[process.argv[2]]();
const outcomes = { read: 0, refused: 0 };
const property = fc.asyncProperty(inputs, async (input) => {
  try {
    await read(input);
    outcomes.read++;
  } catch (error) {
    if (error.name !== 'InputError') throw error;
    assert.match(error.message, place);
    assert(error.message.length < 1500, 'the message is too long to read');
    outcomes.refused++;
  }
});
await fc.assert(property, {
  seed: 1,
  numRuns: numRuns + floods.length,
  examples: floods.map((flood) => [flood]),
  endOnFailure: true,
});
process.stdout.write(JSON.stringify(outcomes));
