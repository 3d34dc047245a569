import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch, tcheck } from '../../support/cli';
import { DESIGN } from './support';

const CHECK = { check: 'd.json', only: 'update' };
const OTHER = { check: 'counter', bits: 8, only: 'update' };
const CHANGED = { ...DESIGN, params: { C: 7 } };

/** A folder in which each call writes the given files and runs the plan. */
function nights(...always) {
  const cwd = scratch({ 'd.json': DESIGN, 'plan.json': { jobs: [CHECK] } });
  return (files = {}, ...flags) => {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), JSON.stringify(content));
    return tcheck(['run', 'plan.json', '--json', ...always, ...flags], { cwd });
  };
}

test('a history holds a change against the job through absences and reruns, until it is accepted', () => {
  const night = nights('--history', 'h');
  const statuses = [
    night(),
    night({ 'plan.json': { jobs: [OTHER] } }),
    night({ 'plan.json': { jobs: [{ ...CHECK, timeout: '1ms' }] } }, '--accept'),
    night({ 'plan.json': { jobs: [CHECK] }, 'd.json': CHANGED }),
    night(),
    night({}, '--accept'),
    night(),
  ].map(({ status }) => status);
  expect(statuses).toEqual([0, 0, 1, 1, 1, 0, 0]);
});

test('a run under --only loses no finding, and makes the history forget none', () => {
  const night = nights('--history', 'h');
  expect([night().status, night({}, '--only', 'update/bijective').status]).toEqual([0, 0]);
  const narrowed = night({ 'plan.json': { jobs: [{ ...CHECK, only: 'update/bijective' }] } });
  expect([narrowed.status, narrowed.report().changes]).toMatchObject([1, [{ kind: 'removed', regression: true }]]);
});

test('a report that overwrites its own baseline accepts nothing', () => {
  const night = nights('--out', 'o');
  const against = (files = {}, ...flags) => night(files, '--baseline', 'o', ...flags).status;
  expect([night().status, against({ 'd.json': CHANGED }), against(), night().status, against()]).toEqual([
    0, 1, 1, 0, 0,
  ]);
});

test('--accept writes the change into a baseline', () => {
  const night = nights();
  night({}, '--out', 'b');
  const accepted = night({ 'd.json': CHANGED }, '--baseline', 'b', '--accept');
  expect([accepted.status, accepted.report().changes[0].summary]).toEqual([0, expect.stringMatching(/Accepted\.$/)]);
  expect(night({}, '--baseline', 'b').report().changes).toEqual([]);
});

test('the baseline or history of another plan is refused', () => {
  const night = nights();
  night({}, '--out', 'b', '--history', 'h');
  const other = { 'plan.json': { name: 'other', jobs: [OTHER] } };
  const refused = { status: 2, stderr: expect.stringContaining('share no finished job') };
  expect([night(other, '--baseline', 'b'), night(other, '--history', 'h')]).toMatchObject([refused, refused]);
});

test('under another seed, a baseline with or without fingerprints tells a rewritten design from a changed one', () => {
  const night = nights();
  const { cwd } = night({ 'plan.json': { jobs: [{ ...CHECK, randomize: true }] } }, '--out', 'b');
  const old = JSON.parse(readFileSync(join(cwd, 'b/report.json'), 'utf8'));
  old.jobs = old.jobs.map((job) => ({ ...job, fingerprint: undefined, origin: undefined }));
  const statuses = [{ ...DESIGN, update: '(C | x**2) + x' }, CHANGED].flatMap((design) =>
    ['b', 'old.json'].map(
      (name) => night({ 'd.json': design, 'old.json': old }, '--baseline', name, '--seed', '2').status,
    ),
  );
  expect(statuses).toEqual([0, 0, 1, 1]);
});
