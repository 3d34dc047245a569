import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { tcheck } from '../support/cli';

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
