import { cpSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, scratch, tcheck } from '../../support/cli';
import { freePort, listening, startRedis } from './redis';
import { DESIGN, gatedPlugin, launch, openings, until } from './support';

const PASSWORD = 'hunter2-secret';
const QUICK = { maxBytes: 1024, only: 'words/lagged-differences' };
let server;
let port;
let database = 0;
let url;

beforeAll(async () => {
  port = await freePort();
  server = await startRedis(port, '--requirepass', PASSWORD);
});
afterAll(() => server.kill());
beforeEach(() => void (url = `redis://:${PASSWORD}@127.0.0.1:${port}/${database++}`));

const runOn = (cwd) => launch(['run', 'plan.json', '--json', '--queue', url], cwd);
const workerIn = (cwd, ...flags) => launch(['worker', '--queue', url, '--jobs', '1', ...flags], cwd);

test('workers find what threads find, and the password shows nowhere', async () => {
  const jobs = [
    { check: ['d.json', 'rc6'] },
    { battery: ['lcg', 'data.bin'], ...QUICK },
    { fuzz: 'laws', law: 'rivest', runs: 50 },
  ];
  const files = { 'd.json': DESIGN, 'data.bin': new Uint8Array(2048), 'plan.json': { jobs } };
  const cwd = scratch(files);
  const [worker, queued] = [workerIn(scratch()), runOn(cwd)];
  expect(await queued.ended).toBe(1);
  expect(JSON.parse(queued.stdout).findings).toEqual(
    tcheck(['run', 'plan.json', '--json'], { files }).report().findings,
  );
  worker.child.kill('SIGINT');
  expect(await worker.ended).toBe(0);
  const page = readFileSync(join(cwd, 'out/plan/index.html'), 'utf8');
  expect([queued.stdout, queued.stderr, worker.stderr, page].join().includes(PASSWORD)).toBe(false);
});

test('a worker killed in mid-job loses nothing', async () => {
  const files = { 'a.js': gatedPlugin('a'), 'plan.json': { jobs: [{ battery: ['a.js', 'lcg'], ...QUICK }] } };
  const cwd = scratch({ ...files, 'hold-a': '' });
  const [doomed, queued] = [workerIn(cwd, '--plugin', 'a.js'), runOn(cwd)];
  await until(() => openings(cwd).includes('a'));
  doomed.child.kill('SIGKILL');
  await doomed.ended;
  rmSync(join(cwd, 'hold-a'));
  workerIn(cwd, '--plugin', 'a.js');
  await queued.ended;
  expect(JSON.parse(queued.stdout).findings).toEqual(
    tcheck(['run', 'plan.json', '--json'], { files }).report().findings,
  );
});

test('a worker runs no plug-in that it was not started with', async () => {
  const jobs = [{ battery: 'a.js', ...QUICK, timeout: 10 }];
  const cwd = scratch({ 'a.js': gatedPlugin('a'), 'plan.json': { jobs } });
  workerIn(cwd);
  const queued = runOn(cwd);
  expect(await queued.ended).toBe(1);
  expect(JSON.parse(queued.stdout).findings[0].summary).toContain('--plugin');
  expect(openings(cwd)).toEqual([]);
});

test('a worker of another version is refused', async () => {
  const other = scratch({
    'package.json': { ...JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')), version: '0.0.1' },
  });
  cpSync(join(ROOT, 'dist'), join(other, 'dist'), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(other, 'node_modules'));
  const cwd = scratch({ 'plan.json': { jobs: [{ check: 'abc-toy' }] } });
  const [queued, stranger] = [
    runOn(cwd),
    launch(['worker', '--queue', url], other, { cli: join(other, 'dist/harness/cli/main.js') }),
  ];
  expect([await stranger.ended, stranger.stderr]).toEqual([
    2,
    expect.stringContaining('refuses this worker of version 0.0.1'),
  ]);
  await until(() => queued.stderr.includes('version 0.0.1 is refused'));
  workerIn(cwd);
  expect(await queued.ended).toBe(0);
});

test('a server that is absent, silent or refuses the password is one clear error', async () => {
  const silent = await listening();
  const cwd = scratch({ 'plan.json': { jobs: [{ check: 'abc-toy' }] } });
  for (const [at, cause] of [
    [await freePort(), 'ECONNREFUSED'],
    [silent.port, 'no answer'],
    [port, 'WRONGPASS'],
  ]) {
    for (const args of [['worker'], ['run', 'plan.json']]) {
      const tried = launch([...args, '--queue', `redis://:wrong-secret@127.0.0.1:${at}`], cwd);
      expect([await tried.ended, tried.stderr]).toEqual([
        2,
        expect.stringMatching(`^tcheck: cannot reach Redis at redis://127.0.0.1:${at}: .*${cause}.*\n$`),
      ]);
      expect(tried.stderr).not.toContain('wrong-secret');
    }
  }
  silent.listener.close();
});
