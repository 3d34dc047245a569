import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { CLI, scratch, tcheck } from '../support/cli';

const CODE = `#include "step.h"
static unsigned x;
void seed(unsigned s) { x = s; }
unsigned other(void) { return x++; }
unsigned next(void) { return x += x * x | STEP; }
`;
const files = { 'src/rng.c': CODE, 'headers/step.h': '#define STEP 5\n' };
const FLAGS = ['--function', 'next', '--init', 'seed(7)', '-I', 'headers'];

test('for a C file it writes a design that is that file, and a workflow whose command catches a change', () => {
  const { cwd, status } = tcheck(['init', 'src/rng.c', ...FLAGS, '--min-period', '2^32'], { files });
  expect(status).toBe(0);
  const streamOf = (...subject) => tcheck(['stream', ...subject, '--bytes', '64'], { cwd }).bytes.toString('hex');
  expect(streamOf('design.yaml')).toBe(streamOf('src/rng.c', ...FLAGS));

  const only = ['--job', 'check design.yaml'];
  expect(tcheck(['run', 'plan.yaml', '--out', 'baseline', ...only], { cwd }).status).toBe(0);
  const { steps } = parse(readFileSync(join(cwd, '.github/workflows/tcheck.yml'), 'utf8')).jobs.tcheck;
  const [, args] = steps.find(({ run }) => run?.includes(' tcheck ')).run.split(' tcheck ');
  const inCi = () => tcheck([...args.split(' '), ...only], { cwd }).status;
  expect(inCi()).toBe(0);
  writeFileSync(join(cwd, 'headers/step.h'), '#define STEP 7\n');
  expect(inCi()).toBe(1);
});

test('nothing is written for a file that cannot be read', () => {
  const { cwd, status, stderr } = tcheck(['init', 'src/rng.c', '-I', 'headers'], { files });
  expect([status, existsSync(join(cwd, 'design.yaml'))]).toEqual([2, false]);
  expect(stderr).toContain('--function');
});

test('the flags of C need a C file', () => {
  expect(tcheck(['init', '--function', 'next'])).toMatchObject({ status: 2, stderr: expect.stringContaining('rng.c') });
});

const KEYED = 'kind: t-function\nbits: 16\nkeyBytes: 2\nsetup: { x: k0 }\nupdate: x + (x*x | 5)\n';

test.each(['cipher.yaml', 'code'])(
  'for the cipher %s it writes vectors, and a plan that sees a dropped key bit',
  (target) => {
    const cwd = scratch({ 'cipher.yaml': KEYED, 'code/.keep': '' });
    writeFileSync(join(cwd, 'code/cipher.c'), tcheck(['export', 'cipher.yaml', '--to', 'c'], { cwd }).stdout);
    expect(tcheck(['init', target], { cwd }).stdout).toContain('vectors.txt');
    const { jobs } = parse(readFileSync(join(cwd, 'plan.yaml'), 'utf8'));
    expect(jobs[0].forAll).toBe(true);
    const compared = () => tcheck(['run', 'plan.yaml', '--only', 'compare', '--jobs', '1'], { cwd }).status;
    expect(compared()).toBe(0);
    const edited = join(cwd, target === 'code' ? 'code/cipher.c' : target);
    writeFileSync(edited, readFileSync(edited, 'utf8').replace(/(x(?::| =) k0)/, '$1 & ~256'));
    expect(compared()).toBe(1);
  },
);

test("the workflow of a folder stands at the repository's root, and the tarball is let through", () => {
  const cwd = scratch({ '.git/HEAD': '', '.gitignore': 'node_modules\r\n*.tgz', 'app/package.json': '{}' });
  expect(tcheck(['init', 'my sub'], { cwd: join(cwd, 'app') }).status).toBe(0);
  const job = parse(readFileSync(join(cwd, '.github/workflows/tcheck-app-my-sub.yml'), 'utf8')).jobs.tcheck;
  expect(job.defaults.run['working-directory']).toBe('app');
  expect(job.steps[3].run).toContain("run 'my sub/plan.yaml' --baseline 'my sub/baseline'");
  expect(readFileSync(join(cwd, '.gitignore'), 'utf8')).toMatch(/\*\.tgz\r\n#.*\r\n!tcheck-\*\.tgz\r\n$/);
});

test('paths are stored with forward slashes', () => {
  const { cwd } = tcheck(['init', '.\\src\\rng.c', ...FLAGS.with(-1, '.\\headers\\')], { files });
  expect(parse(readFileSync(join(cwd, 'design.yaml'), 'utf8'))).toMatchObject({
    source: 'src/rng.c',
    include: ['headers'],
  });
});

test('a write that fails leaves nothing in the way of the next try', () => {
  const cwd = scratch();
  expect(spawnSync('sh', ['-c', 'ulimit -f 0; exec "$0" "$1" init', process.execPath, CLI], { cwd }).status).toBe(2);
  expect(tcheck(['init'], { cwd }).status).toBe(0);
});
