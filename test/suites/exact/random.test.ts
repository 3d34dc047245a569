import fc from 'fast-check';
import { resolveDesign } from '../../../generators/design/resolve';
import { quietContext } from '../../../suites/core/context';
import { checkDesign, measureMachine } from '../../../suites/exact';
import { judgeSequence, wantedChecks } from '../../../suites/exact/judge';
import { smallModel } from '../../../suites/exact/measured/models';
import { againstExpected, period } from '../../../suites/exact/checks/period';
import { roundOf } from '../../../suites/proofs/round';
import { fullPeriod } from '../../../suites/exact/sequence/sequence';
import { decideBalance } from '../../../suites/proofs/balance';
import { decideUpdate } from '../../../suites/proofs/update/decide';
import { smallDesigns } from './designs';
import { factsOf } from './edges/made-up';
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
      const ofWhole = findings.filter(({ values }) => values.part === undefined);
      const found = Object.fromEntries(ofWhole.map((finding) => [finding.id, finding]));
      for (const name of design.machine.outputs ? (['state', 'output'] as const) : (['state'] as const)) {
        const { holds, values } = bruteForce(design.machine, name);
        // A register is held to what its type can give, which the twin does not know.
        const most = found[`${name}/period`].values.expected;
        if (most !== values.period.expected) {
          expect(found['update/compatible'].status).toBe('fail');
          [values.period.expected, holds.period] = [most, values.period.period === most && most !== '1'];
        }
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
  const { machine } = resolveDesign(spec);
  const round = roundOf(machine)!;
  if (round.tail > 0) return [];
  const [decisions, balanced] = [await decideUpdate(machine, context), await decideBalance(machine)];
  const state = factsOf(machine, 'state', decisions);
  const sequences = machine.outputs ? [state, factsOf(machine, 'output', decisions, { state, balanced })] : [state];
  const measured = await measureMachine(machine, context);
  const derived = [];
  for (const bounds of sequences) {
    const { bits, sequence, premises } = bounds;
    const { holds, values } = againstExpected(await bounds.period(), fullPeriod(sequence), sequence.name);
    const status = holds === undefined ? 'unknown' : holds ? 'pass' : 'fail';
    const checks = wantedChecks(sequence.name, context).filter((check) => check !== period);
    const { findings } = await judgeSequence(
      { bits, sequence, premises, bounds },
      await bounds.model(),
      context,
      checks,
    );
    derived.push({ id: `${sequence.name}/period`, status, evidence: 'proved', values }, ...findings);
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
        const length = BigInt(truth.values.period as string);
        expect(length % BigInt(values.atLeast ?? values.multipleOf ?? 1)).toBe(0n);
        expect(length).toBeLessThanOrEqual(BigInt(values.atMost ?? length));
        expect(values.period ?? String(length)).toBe(String(length));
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
