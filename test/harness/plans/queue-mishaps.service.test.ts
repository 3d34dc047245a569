import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../../support/cli';
import { freePort, startRedis } from './redis';
import { DESIGN, gatedPlugin, launch, openings, until } from './support';

let server;
let port;
beforeEach(async () => void (server = await startRedis((port = await freePort()))));
afterEach(() => server.kill('SIGKILL'));

const redis = (...args) =>
  execFileSync('redis-cli', ['-h', '127.0.0.1', '-p', `${port}`, ...args], { encoding: 'utf8' });
const onQueue = (args, cwd) => launch([...args, '--queue', `redis://127.0.0.1:${port}`, '--jobs', '1'], cwd);
const runOn = (plan, files = {}, cwd = scratch({ ...files, 'plan.json': plan })) =>
  Object.assign(onQueue(['run', 'plan.json', '--json'], cwd), { cwd });
const waits = (run) => until(() => run.stderr.includes('waiting for a worker'));
const CHECK = { jobs: [{ check: { ...DESIGN, name: 'd', update: 'x + 1 + 4*(x^2)' }, only: 'update' }] };
const OF_PLUGIN = { jobs: [{ check: 'p.js', only: 'state/period' }] };
const stepping = (by) => ({
  'p.js': 'import { by } from "./by.js"; export default { state: { bits: 4, step: (x) => (x + by) & 15n } };',
  'by.js': `export const by = ${by}n;`,
});

async function readyWorker(files) {
  const cwd = scratch(files);
  const worker = onQueue(['worker', ...('p.js' in files ? ['--plugin', 'p.js'] : [])], cwd);
  await until(() => worker.stderr.includes('is ready'));
  return Object.assign(worker, { cwd });
}

test('a server that goes silent ends the run and the worker', async () => {
  const [worker, run] = [await readyWorker({}), runOn(OF_PLUGIN, stepping(1))];
  await waits(run);
  server.kill('SIGSTOP');
  expect([await run.ended, await worker.ended]).toEqual([2, 2]);
  expect(run.stderr).toContain('no answer for 30 s');
});

test('a server that restarts empty gets the jobs again, and keeps nothing of them', async () => {
  const run = runOn(CHECK);
  await waits(run);
  server.kill('SIGKILL');
  await once(server, 'exit');
  server = await startRedis(port);
  await readyWorker({});
  expect(await run.ended).toBe(0);
  const { warnings, jobs } = JSON.parse(run.stdout);
  expect([warnings, jobs[0].warnings.length]).toEqual([
    expect.arrayContaining([expect.stringContaining('queued again')]),
    1,
  ]);
  const streams = redis('keys', '*:events').trim().split('\n');
  expect(streams.map((key) => redis('xrange', key, '-', '+')).join()).toMatch(/^(?![^]*findings)[^]*completed/);
  expect(redis('keys', 'tcheck:results:*').trim()).toBe('');
});

test('a server that is full is named as the cause', async () => {
  redis('config', 'set', 'maxmemory', '1');
  const run = runOn(CHECK);
  expect([await run.ended, run.stderr]).toEqual([2, expect.stringMatching(/^tcheck: Redis at .*maxmemory.*\n$/)]);
});

test("with its only worker dead, a run ends at the job's timeout", async () => {
  const run = runOn({ timeout: 10, jobs: [{ battery: 'a.js' }] }, { 'a.js': gatedPlugin('a'), 'hold-a': '' });
  const worker = onQueue(['worker', '--plugin', 'a.js'], run.cwd);
  await until(() => openings(run.cwd).includes('a'));
  worker.child.kill('SIGKILL');
  rmSync(join(run.cwd, 'hold-a'));
  expect([await run.ended, JSON.parse(run.stdout).findings[0].summary]).toEqual([
    1,
    expect.stringContaining('worker was lost'),
  ]);
});

test('only a worker with the same plug-in and imports takes its job, and runs the text that it hashed', async () => {
  const [lacking, different, stale, edited] = await Promise.all(
    [{}, stepping(2), stepping(1), stepping(3)].map(readyWorker),
  );
  writeFileSync(join(stale.cwd, 'by.js'), stepping(2)['by.js']);
  writeFileSync(join(edited.cwd, 'p.js'), 'throw new Error("edited");');
  expect(await runOn(OF_PLUGIN, stepping(3)).ended).toBe(0);
  const run = runOn(OF_PLUGIN, stepping(1));
  await until(() => stale.stderr.includes('leaves its jobs to others'));
  await readyWorker(stepping(1));
  expect(await run.ended).toBe(0);
  expect([lacking, different, stale].filter(({ stderr }) => stderr.includes('started'))).toEqual([]);
});

describe('a Redis user with few rights', () => {
  const asUser = (args, rights) => {
    redis('acl', 'setuser', 'ci', 'on', '>word', '~*', '&*', '+@all', rights);
    const cwd = scratch({ 'plan.json': CHECK });
    return launch([...args, '--queue', `redis://ci@127.0.0.1:${port}`], cwd, {
      env: { TCHECK_REDIS_PASSWORD: 'word' },
    });
  };

  test('can do without INFO, and has its password from the environment', async () => {
    const worker = asUser(['worker'], '-@dangerous');
    expect(await asUser(['run', 'plan.json'], '-@dangerous').ended).toBe(0);
    worker.child.kill('SIGTERM');
    expect([await worker.ended, worker.stderr]).toEqual([0, expect.not.stringMatching(/INFO/)]);
  });

  test.each(['-@scripting', '-bzpopmin'])('ends a worker with %s, and says why', async (rights) => {
    const worker = asUser(['worker'], rights);
    expect([await worker.ended, worker.stderr]).toEqual([2, expect.stringMatching(/refuses to go on: NOPERM/)]);
  });
});
