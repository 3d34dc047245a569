// What users stored with a released version, and a program written against it. The fixtures are never regenerated.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch, tcheck } from '../support/cli';

describe.each(readdirSync(join(__dirname, 'fixtures')))('made with %s', (version) => {
  const stored = join(__dirname, 'fixtures', version);
  const json = (name) => JSON.parse(readFileSync(join(stored, name), 'utf8'));
  const inCopy = (...args) => {
    const cwd = scratch();
    cpSync(stored, cwd, { recursive: true });
    return tcheck(args, { cwd });
  };

  test.each(Object.entries(json('keystreams.json')))('%s gives the same keystream', (design, sha256) => {
    const { bytes } = inCopy('stream', design, '--bytes', '4096');
    expect(createHash('sha256').update(bytes).digest('hex')).toBe(sha256);
  });

  test('the plan has no regression against its baseline, and loses no finding or field', () => {
    const run = inCopy('run', 'plan.yaml', '--baseline', 'baseline', '--json');
    expect(run.status).toBe(0);
    const [before, now] = [json('baseline/report.json'), run.report()];
    expect(Object.keys(now)).toEqual(expect.arrayContaining(Object.keys(before)));
    // The catalogue's ciphers had no design to hash, and their findings were about cores. They keep keystreams and ids.
    const isRewritten = (job) => /abc-v3|tsc-4|mir-1/.test(job);
    const hashes = ({ jobs }) =>
      jobs.map(({ id, subject }) => [id, isRewritten(id) || subject?.hash, subject?.keystreamHash]);
    expect(hashes(now)).toEqual(hashes(before));
    const fields = ({ findings }) =>
      findings.flatMap(({ job, id, status, values }) => {
        const keys = isRewritten(job) ? (status === 'skipped' ? [] : ['']) : ['', ...Object.keys(values)];
        return keys.map((key) => `${job} ${id} ${key}`);
      });
    expect(fields(now)).toEqual(expect.arrayContaining(fields(before)));
  });

  test('the baseline still catches a change', () => {
    const cwd = scratch();
    cpSync(stored, cwd, { recursive: true });
    cpSync(join(cwd, 'designs/square.yaml'), join(cwd, 'designs/wreath.yaml'));
    const args = ['run', 'plan.yaml', '--job', 'check designs/wreath.yaml', '--baseline', 'baseline'];
    expect(tcheck(args, { cwd }).status).toBe(1);
  });

  test('the history goes on', () => {
    const jobs = ['--job', 'battery chacha20', '--job', 'check designs/wreath.yaml'];
    const run = inCopy('run', 'plan.yaml', ...jobs, '--history', 'history', '--seed', '4', '--verbose');
    expect(run.status).toBe(0);
    expect(run.stdout).toMatch(/battery chacha20 +4\b/);
  });

  test('the corpus is replayed', () => {
    const only = ['--only', 'update/single-cycle', '--json'];
    for (const entry of readdirSync(join(stored, 'corpus'))) {
      expect(inCopy('check', `corpus/${entry}`, ...only).status).toBe(1);
    }
    const run = inCopy('fuzz', 'designs/square.yaml', '--corpus', 'corpus', '--runs', '1', ...only);
    expect(run.finding('update/single-cycle').values.counterexample).toEqual({ C: '1' });
  });

  test('the program learns the same, and every name that it saw is still exported', () => {
    const { names, ...learned } = JSON.parse(execFileSync(process.execPath, [join(stored, 'consumer.cjs')]).toString());
    const { names: released, ...expected } = json('consumer.json');
    expect(learned).toEqual(expected);
    expect(names).toEqual(released.map(expect.arrayContaining));
  });
});
