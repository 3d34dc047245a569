import fc from 'fast-check';
import { resolveDesign } from '../../generators/design/resolve';
import { witnessText } from '../../reports/wording/witness';
import { quietContext } from '../../suites/core/context';
import { checkDesign } from '../../suites/exact';
import { smallDesigns } from '../suites/exact/designs';

const findingsOf = async (spec) => (await checkDesign(resolveDesign(spec), quietContext())).findings;
const wide = (update, more = {}) => ({ kind: 't-function', bits: 64, update, ...more });

test('a split cycle is told in words', async () => {
  const split = (await findingsOf(wide('x + (x*x | 3)'))).find(({ id }) => id === 'update/single-cycle');
  expect(witnessText(split)).toBe(
    'Modulo 2^3, the state 0 comes back after 4 rounds, having met only that many of the 8 states.',
  );
});

test('every field of the witnesses of the exact checks has its sentence', async () => {
  const specs = [
    ...fc.sample(smallDesigns(1, 5), { seed: 1, numRuns: 120 }),
    ...['x + 1 + (x & (1 << 52))', 'x ^ (x*x & (1 << 40)) ^ ((x + 1) ^ x)', 'x >> 1', 'x ^ x << 3', '5*x'].map((f) =>
      wide(f),
    ),
    ...['x*x', 'x & 0xffff', 'x ^ rotl(x, 1)', '(x >> 1) + (x >> 2)', 'x*x >> 32'].map((output) =>
      wide('x + 1', { output }),
    ),
    { ...wide('x + c'), kind: 'wreath', control: { lfsr: { polynomial: [8, 2, 0] } } },
    { ...wide('x + 1'), kind: 'wreath', control: [1, 1, 1] },
  ];
  const texts = [];
  for (const spec of specs) texts.push(...(await findingsOf(spec)).filter(({ witness }) => witness).map(witnessText));
  expect(texts.filter((text) => !/^[A-Z].*\.$/.test(text) || / = |undefined/.test(text))).toEqual([]);
  expect(new Set(texts.map((text) => text.replace(/\d+/g, ''))).size).toBeGreaterThan(20);
});

test('a field without a sentence is not lost, and text in a field stays text', () => {
  expect(witnessText({ id: 'state/period', witness: { words: ['{bit}[$&]'], odd: 3 } })).toBe(
    'The fault is in {bit}[$&]. Here odd = 3.',
  );
});

test('a statistical witness adds only what its summary leaves out', () => {
  const of = (witness) => witnessText({ id: 'words/stream-fraction', witness });
  expect([of({ words: 9, numerator: '-1', denominator: '7' }), of({ words: 9 })]).toEqual([
    'The fraction is -1/7.',
    '',
  ]);
});
