import { resolveDesign } from '../../../generators/design/resolve';
import { pluginSubject } from '../../../generators/plugin/subject';
import { codeFingerprint, machineFingerprint } from '../../../harness/plans/fingerprint';

const SQUARE = { kind: 't-function', bits: 64, update: 'x + (x*x | 5)' };
const ofDesign = (changes, drawsStart = false) =>
  machineFingerprint(resolveDesign({ ...SQUARE, ...changes }).machine, drawsStart);
const ofPlugin = (plugin) => codeFingerprint(pluginSubject(plugin, { name: 'p' }));
const register = (polynomial, start = 1) => ({ kind: 'wreath', control: { lfsr: { polynomial, start } } });
const list = (last) => ({ kind: 'wreath', update: 'x + c', control: [...Array(4999).fill(1), last] });

test('stored fingerprints stay valid', async () => {
  const plugin = { keyBytes: 1, state: { bits: 16, step: (x) => (5n * x + 1n) & 0xffffn } };
  expect([ofDesign({}), ofDesign(register([7, 1, 0])), await ofPlugin(plugin)]).toMatchInlineSnapshot(`
   [
     "d1ad7f79bde500d48d2df5a67c8f9527b423bdfe0b47d3b3e9e5b171705ac6e9",
     "658df9e527a815fa569c1af1326e3b25d0d8a0d90030ca193ae10d6744084f15",
     "f051063248c6f30faf85fb7fbadb0c8d9a95dd4b96dc60866ff01afe0c94f283",
   ]
  `);
});

test.each([
  { update: '(5 | x**2) + x' },
  { params: { C: 5 }, let: { sq: 'x*x' }, update: 'x + (sq | C)', name: 'renamed' },
  { output: 'x', start: 0 },
])('%j computes the same', (changes) => {
  expect(ofDesign(changes)).toBe(ofDesign({}));
});

test.each([
  ['a high bit', {}, { update: 'x + (x*x | 5) + 4*(x & 2**60)' }],
  ['the end of a long carry', {}, { update: 'x + (x*x | 5) + 2*((x ^ (x + 1)) & 2**50)' }],
  ['one small state', { bits: 10 }, { bits: 10, update: 'x + (x*x | 5) + (1 >> (x ^ 777))' }],
  ['the output', {}, { output: 'x ^ (x >> 63)' }],
  ['the start', {}, { start: 1 }],
  ['a register', register([127, 63, 0]), register([127, 1, 0])],
  ["a register's start", register([7, 1, 0]), register([7, 1, 0], 2)],
  ['the last control word', list(1), list(3)],
])('a change in %s shows', (_, before, after) => {
  expect(ofDesign(after)).not.toBe(ofDesign(before));
});

test('a start that the seed draws is left out', () => {
  expect(ofDesign({ start: 9 }, true)).toBe(ofDesign({}, true));
});

const counting = (word) => ({
  keyBytes: 1,
  *keystream({ key }) {
    for (let index = 0; ; index++) yield word(index, key[0]);
  },
});
const plain = counting((index) => index);

test.each([
  ['late in its keystream', counting((index) => (index === 60_000 ? 0 : index))],
  ['under other keys', counting((index, key) => index + key)],
  ['in a core', { ...plain, cores: () => [SQUARE] }],
  ['in its state', { ...plain, state: { bits: 8, step: (x) => x } }],
  ['in its output function', { ...plain, outputFunction: () => ({ inputBits: 8, outputBits: 8, apply: (x) => x }) }],
  ['that ends its keystream', { keystream: () => [1, 2, 3] }],
])('a change of a plug-in %s shows', async (_, plugin) => {
  expect(await ofPlugin(plugin)).not.toBe(await ofPlugin(plain));
});
