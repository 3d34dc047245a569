import { resolveDesign } from '../../../generators/design/resolve';
import { blockFunction } from '../../../generators/engine';
import { evaluator } from '../../../generators/graph/evaluate';
import { withWorkers } from '../../../harness/threads/pool';
import { quietContext } from '../../../suites/core/context';
import { decideUpdate } from '../../../suites/proofs/update/decide';
import { compileScan, scanTask, SLICE } from '../../../suites/proofs/methods/enumeration/simd';
import { fixedNodes } from '../../../suites/proofs/common/nodes';
import { prepareRound } from '../../../suites/proofs/update/prepare';
import { machineOf, plainDraft, RandomDesigns } from './random-designs';

const KS = '(x + (x*x | 5))';
const plain = (update, bits) => ({ kind: 't-function', bits, update });
const enumerate = (spec, context = {}) =>
  decideUpdate(resolveDesign(spec).machine, quietContext(context), { proofs: false });

/** The kernel's twin, on the scalar engine. */
async function plainScan(clock, level, span, from) {
  const evaluate = await blockFunction(clock.roots);
  const images = Array.from({ length: 2 ** span }, (_, t) => {
    const inputs = new Uint32Array(2 * SLICE).map(
      (_, at) => (from + t * 2 ** level + (at >> 1)) / (at & 1 ? 2 ** 32 : 1),
    );
    return evaluate({ x: inputs }, SLICE)[0];
  });
  let parities = 0;
  for (let index = 0, bit = level; index < span; index++, bit++) {
    for (let t = 0; t < 2 ** index; t++) {
      for (let at = bit >> 5; at < 2 * SLICE; at += 2) {
        const low = (images[t][at] >> bit) & 1;
        if (low === ((images[t + 2 ** index][at] >> bit) & 1)) return { collidesFrom: from };
        parities ^= low << index;
      }
    }
  }
  return { parities };
}

test.each([
  [32, 1, 31],
  [32, 3, 24],
  [64, 1, 40],
  [64, 3, 30],
])(
  'the kernel with %i-bit lanes and a span of %i agrees with the reference at level %i',
  async (laneBits, span, level) => {
    const designs = new RandomDesigns(level);
    // Most updates have even parities on every slice. A product that counts only for x ≡ −1 gives both kinds.
    const rare = (g) => `x ^ 2*((${g})*(((x + 1) ^ x) & (1 << 14)))`;
    const updates = [rare('0x9e3779b97f4a7c15*x'), rare('0x243f6a8885a308d3/(2*x + 1)'), rare('(x*x | 3)**(x*x*x)')];
    updates.push(...[0, 1, 2, 3, 4, 5].map(() => `x ^ (x & ${designs.formula(64, 2)})`));
    const results = new Set();
    for (const update of updates) {
      const clock = prepareRound(machineOf(plainDraft(update, 64)), {}).steps[0].exact;
      const from = 2 ** level - SLICE;
      const kernel = await compileScan(clock, laneBits, span);
      const fixed = evaluator(fixedNodes(clock))({});
      const result = scanTask.run({ kernel, laneBits, span, fixed, level, from, to: from + SLICE });
      expect(result).toMatchObject(await plainScan(clock, level, span, from));
      results.add(JSON.stringify(result));
    }
    expect(results.size).toBeGreaterThan(2);
  },
);

test.each([13, 14, 24, 25, 26])('faults at bit %i of 27 are found', async (bit) => {
  const splits = await enumerate(plain(`${KS} ^ ((${KS} ^ x) & (1 << ${bit}))`, 27));
  expect([splits.bijective.verdict, splits.singleCycle.firstBadBit]).toEqual(['holds', bit]);
  const collides = await enumerate(plain(`(x + 1) ^ (x & ((x + 1) ^ x) & (1 << ${bit}))`, 27));
  expect(collides.bijective).toMatchObject({ firstBadBit: bit, evidence: 'exhaustive' });
});

test('inverses and powers run in the lanes', async () => {
  for (const update of ['3*x + 3**x', '-1/(2*x + 1) - x']) {
    expect((await enumerate(plain(update, 18))).singleCycle).toMatchObject({
      verdict: 'holds',
      evidence: 'exhaustive',
    });
  }
});

test('threads give the same witness, and progress runs to the end', async () => {
  const spec = plain(`${KS} ^ (x & (x << 9) & (x << 4) & (1 << 28))`, 29);
  const reports = [];
  const alone = await enumerate(spec);
  expect(await withWorkers(2, (workers) => enumerate(spec, { workers }))).toEqual(alone);
  await enumerate(plain(KS, 27), { progress: (_, done, total) => reports.push(done / total) });
  expect(reports).toEqual(reports.toSorted((left, right) => left - right));
  expect(reports.at(-1)).toBe(1);
});

test.each([
  { kind: 'wreath', bits: 16, control: [2, 4, 6], update: `c + ${KS}` },
  { kind: 'wreath', bits: 8, control: { lfsr: { polynomial: [127, 63, 0] } }, update: `c ^ ${KS}` },
  { kind: 'abc', bits: 4, lfsr: { polynomial: [8, 4, 3, 2, 0] }, a: [9, 8, 8], b: [0, 8], d: 9, weights: [5, 6, 4, 8] },
  { kind: 'multiword', bits: 9, words: ['u', 'v'], let: { s: '(u & v) + 1 ^ u & v' }, update: ['u ^ s', 'v ^ s & u'] },
  plain('3 + x + 220*binom(x, 2) + 16*binom(x, 8)', 16),
  plain('rev(rev(x) + 1)', 20),
])('it settles the $kind design with the update $update', async (spec) => {
  const { bijective, singleCycle } = await enumerate(spec);
  for (const decision of [bijective, singleCycle])
    expect(decision).toMatchObject({ verdict: 'holds', evidence: 'exhaustive' });
});
