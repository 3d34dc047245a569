import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { keyedWreath } from '../../bench/keyed-ciphers';
import { tcheck } from '../support/cli';

const PERIOD = 'state/period';
/** The key of zeros is sound, and half of all keys are not. */
const SLIP = keyedWreath({ C: '(k0 | 1) ^ 4' });

test('one command shows the bad key, and --latex writes the proofs', () => {
  const args = ['check', 'd.json', '--for-all', '--only', PERIOD, '--json', '--out', 'o', '--latex'];
  const { status, finding, cwd } = tcheck(args, { files: { 'd.json': SLIP } });
  expect([status, finding(PERIOD).values.share]).toEqual([1, '1/2']);
  const replay = tcheck([...finding(PERIOD).replay!.split(' ').slice(1), '--json'], { cwd });
  expect([replay.status, replay.finding(PERIOD).status]).toEqual([1, 'fail']);
  expect(readdirSync(join(cwd, 'o'))).toEqual(expect.arrayContaining(['proofs.tex', 'proofs.gp']));
});

test('a plan with forAll fails on a slip that the pinned key hides', () => {
  const plan = (options: object) => ({ jobs: [{ check: 'd.json', only: [PERIOD], ...options }] });
  const run = (check: object) =>
    tcheck(['run', 'plan.json', '--jobs', '1'], { files: { 'd.json': SLIP, 'plan.json': plan(check) } });
  expect([run({}).status, run({ forAll: true }).status]).toEqual([0, 1]);
});

test.each([
  [['--free', 'c=any'], /Did you mean "C"/],
  [['--for-all', '--no-proofs'], /does not go with --no-proofs/],
  [['--for-all', '--set', 'C=5'], /--set fixes all that is free/],
])('%j is refused', (flags, message) => {
  const { status, stderr } = tcheck(['check', 'klimov-shamir', ...flags]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test('code without a graph is unknown, with the way forward', () => {
  const source = 'export default { *keystream() { for (let x = 0; ; x++) yield x; } };';
  const { status, finding } = tcheck(['check', 'p.js', '--for-all', '--json'], { files: { 'p.js': source } });
  expect([status, finding(PERIOD).summary]).toEqual([3, expect.stringContaining('--keys N')]);
});
