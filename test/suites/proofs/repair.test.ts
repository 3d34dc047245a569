import { resolveDesign } from '../../../generators/design/resolve';
import { quietContext } from '../../../suites/core/context';
import { decideUpdate } from '../../../suites/proofs/update/decide';
import { suggestRepair } from '../../../suites/proofs/repair';
import * as unstructured from '../../../suites/proofs/update/unstructured';

const plain = (update, params = {}) => ({ kind: 't-function', bits: 64, update, params });

async function suggestion(spec) {
  const design = resolveDesign(spec);
  return suggestRepair(design, await decideUpdate(design.machine, quietContext()));
}

test.each([
  [plain('x + (x*x | C)', { C: 1, unused: 3 }), /^Change C from 1 to 5, the nearest .* --set C=5/],
  [plain('1 + A*x', { A: 7 }), /A from 7 to 9/],
  [plain('x + (x*x | 0x9a93baccd62a2113)'), /0x9a93baccd62a2113 in the update to 0x9a93baccd62a2115/],
  [plain('x + 1 + (x & (1 << 52))'), /1 << 52 in the update to 0, which flips its bit 52/],
  [plain('2*x*x + 3*x + 2'), /2 at character 15 of the update to 3/],
  [{ ...plain('f(x)'), functions: { f: 'x + (x*x | 3)' } }, /3 in f to 5/],
  [{ kind: 'wreath', bits: 64, control: [41, 2, 4], update: 'c + x + 1' }, /c_0 from 41 to 42/],
  [
    { kind: 'abc', bits: 4, lfsr: { polynomial: [127, 63, 0] }, a: [8, 8, 8], b: [0, 8], d: 9, weights: [5, 6, 4, 8] },
    /a0 from 8 to 9/,
  ],
  [plain('(69069*x + 1) & 0x7fffffff'), /keeps only 31 bits.*--bits 31\. At that width it is proved/],
  [plain('(7*x + 1) % 2**16'), /--bits 16\.$/],
])('%j is repaired', async (spec, sentence) => {
  expect(await suggestion(spec)).toMatch(sentence);
});

test.each(['x*(2*x + 1)', 'x + 1', 'x/3', '(x + 1) ^ (x >> 47)'])('nothing is suggested for %s', async (update) => {
  expect(await suggestion(plain(update))).toBeUndefined();
});

test('a change that loses the T-function is dropped without a search for collisions', async () => {
  const search = jest.spyOn(unstructured, 'unstructuredBijective');
  await suggestion({ ...plain('x + 1 + 2*binom(x, 2) + 16*binom(x, 8)'), bits: 32 });
  expect(search).not.toHaveBeenCalled();
});
