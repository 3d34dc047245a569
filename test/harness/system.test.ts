import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { commandLine } from '../../harness/system/command-line';
import { printable } from '../../reports/text/printable';
import { CLI, scratch, tcheck } from '../support/cli';
import { launch } from './plans/support';

const CHECK = 'check klimov-shamir --bits 8';

function shell(script, cwd = scratch()) {
  const command = `tcheck() { "${process.execPath}" "${CLI}" "$@"; }; ${script}`;
  return spawnSync('bash', ['-c', command], { cwd, encoding: 'utf8' });
}

// A limit on the size of files makes a write short, as a full disk does.
test('when a report does not fit, the earlier one stays whole', () => {
  const cwd = scratch({ 'o/report.json': 'earlier' });
  const { status, stderr } = shell(`ulimit -f 64; tcheck ${CHECK} --out o`, cwd);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^tcheck: o.index.html: the file is larger/)]);
  expect([readdirSync(join(cwd, 'o')), readFileSync(join(cwd, 'o/report.json'), 'utf8')]).toEqual([
    ['report.json'],
    'earlier',
  ]);
});

test.each([`${CHECK} --json`, CHECK, 'explain'])('standard output of %s that is cut short is no success', (command) => {
  const { status, stderr } = shell(`ulimit -f 1; tcheck ${command} > file`);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^tcheck: standard output: [^\n]*\n$/)]);
});

test('a closed standard error changes no verdict', async () => {
  const warned = launch(['check', '--expr', 'x + 1 + 4*(x^2)', '--bits', '8', '--only', 'update'], scratch());
  warned.child.stderr.destroy();
  expect([await warned.ended, warned.stdout]).toEqual([0, expect.stringContaining('PASS')]);
});

(process.platform === 'linux' ? test : test.skip)(
  'a cap on the address space is named, with a remedy that works',
  () => {
    const capped = (options) =>
      shell(`ulimit -v 4000000; NODE_OPTIONS=${options} tcheck battery chacha20 --max-bytes 4KiB --jobs 1`);
    expect(capped('')).toMatchObject({ status: 2, stderr: expect.stringContaining('"ulimit -v" caps') });
    expect(capped('--disable-wasm-trap-handler').status).toBe(0);
  },
);

test.each([
  ['battery', 'export default { *keystream() { yield new Uint8Array(1e5); for (;;); } };'],
  ['check', 'export default { state: { bits: 16, step(x) { while (x === 60000n); return (x + 1n) & 0xffffn; } } };'],
  ['stream', 'setInterval(() => {}, 50); await new Promise(() => {}); export default {};'],
])('%s ends when its plug-in never returns', (command, source) => {
  const { status, stderr } = tcheck([command, 'p.mjs'], {
    files: { 'p.mjs': source },
    env: { TCHECK_PLUGIN_SECONDS: '1' },
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/plug-in p.mjs: it has not returned for 1 s.*\n$/)]);
});

test('a command is one printable line that gives the shell its words', () => {
  const command = commandLine(['check', "-100%\\n 'a'\n\tb\u202e.yaml", '--set', 'g=x +\n  1\n']);
  expect(printable(command)).toBe(command);
  const words = execFileSync('sh', ['-c', `tcheck() { printf '%s|' "$@"; }; ${command}`], { encoding: 'utf8' });
  expect(words).toBe("check|-100%\\n 'a'\n\tb\u202e.yaml|--set|g=x + 1|");
});

test('the command of a job with a multi-line value replays it', () => {
  const design = { name: 'd', kind: 't-function', bits: 8, functions: { g: 'x' }, update: 'x + (g(x) | 5)' };
  const jobs = [{ check: [design, 'd.json'], set: { g: 'x *\n  x\n' }, only: 'update' }];
  const done = tcheck(['run', 'plan.json', '--json'], { files: { 'plan.json': { jobs }, 'd.json': design } });
  const replays = done.report().jobs.map(({ command }) => shell(printable(command), done.cwd).stdout);
  expect(replays).toEqual(Array(2).fill(expect.stringContaining('PASS: 3 passed')));
});
