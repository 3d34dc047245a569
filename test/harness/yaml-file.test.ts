import { decodeText } from '../../harness/system/files';
import { checkedSpec } from '../../harness/load/subjects';
import { interpretYaml } from '../../harness/load/yaml-file';
import { tcheck } from '../support/cli';

const HEAD = 'kind: t-function\nbits: 64\n';
const read = (text) => ({ spec: interpretYaml('d.yaml', text, checkedSpec) });

test('integers are exact, bare or quoted, in YAML and in JSON', () => {
  const big = '18446744073709551557';
  expect(read(`${HEAD}update: x\nstart: ${big}`).spec.start).toBe(big);
  expect(read(`${HEAD}update: x\nstart: '0xffffffffffffffc5'`).spec.start).toBe(big);
  expect(read(`{\n\t"kind": "t-function", "bits": 64, "update": "x",\n\t"start": ${big}\n}`).spec.start).toBe(big);
});

test.each([
  `\`\`\`yaml\n${HEAD}update: x\n\`\`\`\n`,
  `---\n${HEAD}update: x\n---\n`,
  '// mine\n{\n  // the kind\n  "kind": "t-function", "bits": 64.0, "update": "x",\n}',
])('reads %j', (text) => {
  expect(read(text).spec).toEqual({ kind: 't-function', bits: 64, update: 'x' });
});

test('the longest control list fits in the limits of a file', () => {
  const { spec } = read(`kind: wreath\nbits: 8\nupdate: x + c\ncontrol:\n${'  - 1\n'.repeat(65_536)}`);
  expect(spec).toHaveProperty('control.length', 65_536);
});

test.each([
  ['UTF-8 with a mark', Buffer.from('\ufeffx² é')],
  ['UTF-16LE', Buffer.from('\ufeffx² é', 'utf16le')],
  ['UTF-16BE', Buffer.from('\ufeffx² é', 'utf16le').swap16()],
  ['UTF-16 without a mark', Buffer.from('x² é', 'utf16le')],
  ['Windows-1252', Buffer.from('x² é', 'latin1')],
])('decodes %s', (_name, bytes) => {
  expect(decodeText(bytes)).toBe('x² é');
});

test.each([
  [`${HEAD}update: x + K9\r\n`, /^d.yaml, line 3, column 13: update: unknown name "K9"/],
  [`${HEAD}update: "x + K9"`, /line 3, column 14/],
  [`${HEAD}update: >\n  x +\n  (x | K9)`, /line 5, column 8/],
  [`${HEAD}update: x\n  # note\nouput: x`, /line 5, column 1: unknown key "ouput"/],
  [`${HEAD}update: x\nstart: 010`, /line 4, column 8: start: a leading 0/],
  [`${HEAD}update: x\nbits: 8`, /line 4, column 1: the key "bits" occurs twice/],
  [`${HEAD}update: x\n---\nbits: 8`, /one document/],
  [`${HEAD}update: [x`, /line 3/],
  [`${HEAD}update:x + 1`, /line 3, column 1: put a space after ":"/],
  ['kind:abc\nbits:8', /line 1, column 1: put a space after ":"/],
  ['kind = abc', /a colon in place of "="/],
  [`${HEAD}update: x + (x*x\n| 5)`, /line 4, .*must be indented/],
  [`${HEAD}update: - x - 1`, /line 3, column 9: .*put quotes/],
  [`${HEAD}params: {C:5}`, /line 3, column 10: put a space/],
  [`${HEAD}let: { r: rotl(x, 3) }`, /line 3, column 19: .*put quotes around the formula/],
  [`${HEAD}update: x\nexpect: { single-cycle: fail }`, /line 4, column 11: .*Did you mean "update\/single-cycle"/],
  ['Kind: abc', /Did you mean "kind"/],
  ['jobs: []', /this is a plan/],
  ['kind: wreath\nlfsr: {}', /line 2, column 1: .*under control/],
  ['kind: abc\nbits: 4\nlfsr: { polynomial: x^4 + x + 1 }', /is \[4, 1, 0\]/],
  [`${HEAD}update: x\nstart: 1.000`, /expected a whole number/],
  ['a: &a [*a]', /refers to a value that holds it/],
  [`a: &a x\nb: [${'*a, '.repeat(200)}]`, /too many aliases/],
  [
    [...'abcdef'].map((key, i) => `${key}: &k${i} [${(i ? `*k${i - 1},` : 'x,').repeat(9)}]`).join('\n'),
    /aliases repeat/,
  ],
  ['['.repeat(100_000), /nested too deep/],
  ['\n'.repeat(100_001), /too many lines/],
  [`[${'1,'.repeat(80_000)}]`, /too many values/],
  ['# nothing\n', /the file is empty/],
])('refuses text %# with its place', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('the command refuses a file that is absent or too large, in one line', () => {
  expect(tcheck(['stream', 'absent.yaml'])).toMatchObject({
    status: 2,
    stderr: 'tcheck: absent.yaml: no such file or folder\n',
  });
  const large = tcheck(['stream', 'd.yaml'], { files: { 'd.yaml': '#'.repeat(3e6) } });
  expect(large).toMatchObject({ status: 2, stderr: expect.stringContaining('the limit is 2 MiB') });
});
