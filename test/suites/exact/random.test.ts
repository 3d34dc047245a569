import fc from 'fast-check';
import { resolveDesign } from '../../../generators/design/resolve';
import { quietContext } from '../../../suites/core/context';
import { checkDesign, measureMachine } from '../../../suites/exact';
import { judgeSequence } from '../../../suites/exact/judge';
import { smallModel } from '../../../suites/exact/measured/models';
import { roundOf } from '../../../suites/proofs/round';
import { sequenceOf } from '../../../suites/exact/sequence/sequence';
import { decideBalance } from '../../../suites/proofs/balance';
import { decideUpdate } from '../../../suites/proofs/update/decide';
import { smallDesigns } from './designs';
import { bruteForce } from './twin';

const context = quietContext();
const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 1);

test('every measured value agrees with brute force, and every failure has a witness', async () => {
  const statuses = new Set<string>();
  await fc.assert(
    fc.asyncProperty(smallDesigns(1, 6), async (spec) => {
      const design = resolveDesign(spec);
      const { findings } = await checkDesign(design, context);
      const found = Object.fromEntries(findings.map((finding) => [finding.id, finding]));
      for (const name of design.machine.outputs ? (['state', 'output'] as const) : (['state'] as const)) {
        const { holds, values } = bruteForce(design.machine, name);
        for (const [id, expected] of Object.entries(values))
          expect(found[`${name}/${id}`].values).toMatchObject(expected);
        for (const [id, held] of Object.entries(holds))
          expect(found[`${name}/${id}`].status).toBe(held ? 'pass' : 'fail');
      }
      expect(findings.filter(({ status, witness }) => status === 'fail' && !witness)).toEqual([]);
      expect(findings.filter(({ status }) => status === 'unknown')).toEqual([]);
      for (const { id, status } of findings) statuses.add(`${id} ${status}`);
    }),
    { seed: SEED, numRuns: 400 * RUNS },
  );
  const passing = [...statuses].filter((seen) => seen.endsWith(' pass'));
  expect(passing).toHaveLength(23);
  for (const seen of passing) expect(statuses).toContain(seen.replace(' pass', ' fail'));
});

/** The findings as they would be if the design were too wide to walk, beside the measured ones. */
async function withoutWalking(spec) {
  const design = resolveDesign(spec);
  const { machine } = design;
  const round = roundOf(machine)!;
  if (round.tail > 0) return [];
  const premises = {
    ...(await decideUpdate(machine, context)),
    machine,
    round,
    balanced: await decideBalance(machine),
  };
  const measured = await measureMachine(machine, context);
  const derived = [];
  for (const name of machine.outputs ? (['state', 'output'] as const) : (['state'] as const)) {
    const trial = { bits: machine.bits, sequence: sequenceOf(name, machine, round.length), premises };
    derived.push(...(await judgeSequence(trial, await smallModel(design, name, premises, context), context)).findings);
  }
  return derived.map((finding, index) => ({ finding, truth: measured[index] }));
}

test.each([
  [1, 7, 400],
  [13, 13, 25],
])('at %i to %i bits no verdict reached without walking differs from the measured one', async (min, max, runs) => {
  const verdicts = { pass: 0, fail: 0 };
  await fc.assert(
    fc.asyncProperty(smallDesigns(min, max), async (spec) => {
      for (const { finding, truth } of await withoutWalking(spec)) {
        const { id, status, evidence, values } = finding;
        if (status === 'pass' || status === 'fail') {
          expect({ id, status }).toEqual({ id: truth.id, status: truth.status });
          verdicts[status]++;
        }
        if (status === 'pass') expect(evidence).toBe('proved');
        if (evidence !== 'proved' || !id.endsWith('/period')) continue;
        const period = BigInt(truth.values.period as string);
        expect(period % BigInt(values.atLeast ?? 1)).toBe(0n);
        expect(BigInt(values.atMost ?? period) % period).toBe(0n);
        expect(values.period ?? String(period)).toBe(String(period));
      }
    }),
    { seed: SEED, numRuns: runs * RUNS },
  );
  expect(Math.min(verdicts.pass, verdicts.fail)).toBeGreaterThan(runs);
});

test('a model never has a longer LFSR than its design', async () => {
  const control = { lfsr: { polynomial: [1, 0], start: 1 } };
  const design = resolveDesign({ kind: 'wreath', bits: 2, control, update: 'c + x', output: 'x' });
  expect((await smallModel(design, 'output', undefined, context))?.sequence.round).toBe(1n);
});
