import fc from 'fast-check';
import { resolveDesign } from '../../../generators/design/resolve';
import { referenceMachine } from '../../../generators/machine';
import { quietContext } from '../../../suites/core/context';
import { checkDesign, checkSubject } from '../../../suites/exact';
import { verdictOf } from '../../../suites/core/finding';
import { smallDesigns } from './designs';

async function findingsOf(parts, only = []) {
  return (await checkSubject({ name: 'subject', ...parts }, quietContext({ only }))).findings;
}

const byId = (findings) => Object.fromEntries(findings.map((finding) => [finding.id, finding]));
const klimovShamir = (state, bits) => BigInt.asUintN(bits, state + ((state * state) | 5n));

test('an update given as code gets the verdicts and values of the same formula', async () => {
  const shared = ({ id }) => /^(update|state)\/(?!bad-starts)|^output\/(balanced|period|uniform)/.test(id);
  // Code does not show its parts, and so not what a register among them can give.
  const essence = ({ id, status, values }) => ({
    id,
    status,
    values: { ...values, parts: undefined, expected: undefined },
  });
  await fc.assert(
    fc.asyncProperty(
      smallDesigns(1, 7).filter(({ kind }) => kind === 't-function'),
      async (spec) => {
        const design = resolveDesign({ ...spec, bitOrder: 'lsb' });
        const { bits, start, outputs, outputBits } = design.machine;
        const { next, output } = referenceMachine(design.machine);
        const state = {
          bits,
          start,
          step: (word) => next({ state: word, clock: 0n }).state,
          output: outputs && ((word) => output({ state: word, clock: 0n })),
          outputBits: () => outputBits,
        };
        const { findings } = await checkDesign(design, quietContext());
        expect((await findingsOf({ state })).filter(shared).map(essence)).toEqual(findings.filter(shared).map(essence));
      },
    ),
    { seed: 1, numRuns: 100 },
  );
});

test.each([
  [true, 'reduced'],
  [false, 'sampled'],
])('wide code (scalable: %p) passes nothing', async (scalable, evidence) => {
  const findings = await findingsOf({ state: { bits: 64, scalable, step: klimovShamir } });
  expect(findings.filter(({ status }) => status === 'pass' || status === 'fail')).toEqual([]);
  expect(byId(findings)['update/single-cycle']).toMatchObject({ status: 'unknown', evidence });
  expect(byId(findings)['state/period']).toMatchObject({ status: 'unknown', evidence });
});

test('wide code is refuted by a leak of a high bit, a collision and a short cycle', async () => {
  const found = byId(await findingsOf({ state: { bits: 64, start: 5n, step: (state) => state >> 1n } }));
  expect(found['update/compatible'].status).toBe('fail');
  expect(found['update/bijective'].witness).toMatchObject({ inputs: ['1', '0'], image: '0' });
  expect(found['state/period'].values).toMatchObject({ period: '1', tail: '3' });
});

test('each core of a cipher is checked under its own name', async () => {
  const core = (name, update) => resolveDesign({ name, kind: 't-function', bits: 32, update });
  const findings = await findingsOf({ cores: [core('X', 'x + 1'), core('Y', 'x + 2')] }, ['update/single-cycle']);
  expect(findings.map(({ status, values }) => `${values.core} ${status}`)).toEqual(['X pass', 'Y fail']);
});

test('a state step is checked beside the cores, and a sound core does not hide its short cycle', async () => {
  const cores = [resolveDesign({ name: 'X', kind: 't-function', bits: 32, update: 'x + 1' })];
  const statuses = async (by) => {
    const state = { bits: 10, step: (x) => (x + by) & 1023n };
    return (await findingsOf({ cores, state }, ['state/period'])).map(({ status, values }) => [values.core, status]);
  };
  expect(await statuses(2n)).toEqual([[undefined, 'fail']]);
  expect(await statuses(1n)).toEqual([
    [undefined, 'pass'],
    ['X', 'pass'],
  ]);
});

test.each([[[]], [['state']]])('a keystream alone is never a pass (only: %p)', async (only) => {
  const findings = await findingsOf({}, only);
  expect(byId(findings)['state/period'].status).toBe('skipped');
  expect(verdictOf(findings)).toBe('unknown');
});

describe('a sound core under a keystream of zeros', () => {
  const cores = [
    resolveDesign({ kind: 't-function', bits: 64, update: 'x + (x*x | 5)', output: 'x >> 32', outputBits: 32 }),
  ];

  test('is named in every finding, and none but its balance is an output finding', async () => {
    const findings = await findingsOf({ cores });
    const judged = findings.filter(({ status }) => status !== 'skipped');
    expect(judged.filter(({ summary, values }) => !summary.startsWith('core 1: ') || !values.core)).toEqual([]);
    expect(judged.map(({ id }) => id).filter((id) => id.startsWith('output/'))).toEqual(['output/balanced']);
    expect(byId(findings)['output/period'].status).toBe('skipped');
  });

  test.each(['output', 'output/period', 'output/uniform'])('leaves %s unknown', async (id) => {
    expect(verdictOf(await findingsOf({ cores }, [id]))).toBe('unknown');
  });
});
