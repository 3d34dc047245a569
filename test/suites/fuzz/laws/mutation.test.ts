// Sound Δg constructions are broken in several ways, and each of the five suites must notice.
import fc from 'fast-check';
import { singleCycleFunction } from '../../../../harness/arbitraries';
import { measure, passes } from '../../../../suites/fuzz/laws/drive';

const SUITES = ['period', 'k-distribution', 'knuth-q1', 'half-period', 'two-adic-span'];
const SOUND = fc.sample(singleCycleFunction({ bits: 8 }), { numRuns: 25, seed: 1 });

async function failing(f, update) {
  const spec = { kind: 't-function', bits: 8, functions: { f }, update } as const;
  const findings = await measure(spec, ...SUITES.map((name) => `state/${name}`));
  expect(findings.filter(({ status, witness }) => status !== 'pass' && (status !== 'fail' || !witness))).toEqual([]);
  return SUITES.filter((_, index) => !passes(findings[index]));
}

test('no suite fails a sound construction, and none compiles it', async () => {
  const compile = jest.spyOn(await import('../../../../generators/engine/wasm.js'), 'assemble');
  for (const f of SOUND) expect(await failing(f, 'f(x)')).toEqual([]);
  expect(compile).not.toHaveBeenCalled();
});

test.each([
  // This one can leave a period of one bit, of which Q1 asks nothing.
  ['an even constant', 'f(x) + 1', ['period', 'k-distribution', 'half-period', 'two-adic-span']],
  [
    'the top bit flipped at one more place a lap',
    'f(x) ^ (128 & ((x - 1) ^ x))',
    ['period', 'k-distribution', 'half-period', 'two-adic-span'],
  ],
  ['a bit stuck at 1', 'f(x) | 128', SUITES],
  ['a carry lost', 'f(x) & 15 | x & 240', SUITES],
  ['the words rotated, with the period kept', 'rotl(f(rotr(x, 3)), 3)', ['half-period', 'two-adic-span']],
])('%s', async (_, update, catchers) => {
  for (const f of SOUND) expect(await failing(f, update)).toEqual(expect.arrayContaining(catchers));
});

test('Q1 catches an even constant too, unless that leaves a fixed point', async () => {
  let moving = 0;
  for (const f of SOUND) {
    const spec = { kind: 't-function', bits: 8, functions: { f }, update: 'f(x) + 1' } as const;
    const [period, q1] = await measure(spec, 'state/period', 'state/knuth-q1');
    if (period.values.period === '1') continue;
    expect(q1.status).toBe('fail');
    moving++;
  }
  expect(moving).toBeGreaterThan(15);
});
