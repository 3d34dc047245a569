import { causesOf } from '../../reports/wording/causes';
import { tcheck } from '../support/cli';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const finding = (id, status, more = {}) => ({ id, status, evidence: 'proved', summary: '', values: {}, ...more });
const folded = (...findings) =>
  causesOf(findings).map((cause) => [cause.finding, ...cause.consequences].map(({ id }) => id).join(' '));

test('a chain of consequences folds under its first cause', () => {
  const ids = ['update/bijective', 'update/single-cycle', 'state/period', 'output/uniform'];
  expect(folded(...ids.map((id) => finding(id, 'fail')))).toEqual([ids.join(' ')]);
});

test.each([
  ['a failure under what is undecided', finding('update/single-cycle', 'unknown'), finding('state/period', 'fail')],
  ['a failure under a pass', finding('update/single-cycle', 'pass'), finding('state/period', 'fail')],
  ['a second flaw', finding('update/single-cycle', 'fail'), finding('output/balanced', 'fail')],
  ['a collision under a leak', finding('update/compatible', 'fail'), finding('update/bijective', 'fail')],
  [
    'a surprise under a known flaw',
    finding('state/period', 'fail', { expected: 'fail' }),
    finding('state/uniform', 'fail'),
  ],
  ['another job', finding('state/period', 'fail', { job: 'a' }), finding('state/uniform', 'fail', { job: 'b' })],
  ['another core', finding('state/period', 'fail', { values: { core: 'X' } }), finding('state/uniform', 'fail')],
])('%s is not folded', (_, first, second) => {
  expect(folded(first, second)).toEqual([first.id, second.id]);
});

test("a part's findings fold under the period of the whole only if that blames the part", () => {
  const whole = finding('state/period', 'fail', { witness: { words: ['x'] } });
  const ofPart = (part) =>
    ['update/single-cycle', 'state/uniform'].map((id) => finding(id, 'fail', { values: { part } }));
  expect(folded(whole, ...ofPart('x'))).toEqual(['state/period update/single-cycle state/uniform']);
  expect(folded(whole, ...ofPart('y'))).toEqual(['state/period', 'update/single-cycle state/uniform']);
});

test('one bad bit reads as one flaw everywhere but in JSON and under --verbose', () => {
  const args = ['check', '--expr', 'x + (x*x | 3)', '--bits', '64'];
  const { stdout, cwd } = tcheck([...args, '--out', 'o']);
  const file = (name) => readFileSync(join(cwd, 'o', name), 'utf8');
  expect(stdout.match(/^(FAIL|UNKNOWN) +\S+/gm)).toEqual([expect.stringContaining('update/single-cycle')]);
  expect(stdout).toMatch(/hence +state\/period fails[^]*state\/two-adic-span[^]*try +Change 3/);
  expect(file('summary.md').match(/^- [❌❓]/gmu)).toHaveLength(1);
  expect(file('index.html').match(/<details class="finding" open/g)).toHaveLength(1);
  const failures = JSON.parse(file('report.json')).findings.filter(({ status }) => status === 'fail');
  expect(failures.length).toBeGreaterThan(7);
  expect(tcheck([...args, '--verbose']).stdout.match(/^FAIL +\S+/gm)).toHaveLength(failures.length);
});

test('what is undecided is not called sampled, and a statistical test is', () => {
  expect(tcheck(['check', 'chacha20']).stdout).toMatch(/^UNKNOWN +output\/period +Nothing/m);
  const battery = tcheck(['battery', 'chacha20', '--max-bytes', '4KiB', '--only', 'words/bit-frequency']);
  expect(battery.stdout).toMatch(/^pass +\S+ +sampled/m);
});
