import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pluginRevision } from '../../../harness/load/plugin-revision';
import { scratch, tcheck } from '../../support/cli';
import { DESIGN, gatedPlugin, launch, openings, until } from './support';

const QUICK = { maxBytes: 1024, only: 'words/lagged-differences', expect: 'may-fail' };
const RUN = ['run', 'plan.json', '--json', '--jobs', '1'];
const plugin = (body, head = '') => `${head}\nexport default { *keystream() { ${body}; for (;;) yield 7; } };`;
const unfinished = (done) => done.report().findings.filter(({ id }) => id === 'job/completed');

test('a plug-in that leaks, aborts or leaves a timer spoils no other job', () => {
  const files = {
    'leaks.js': plugin('for (const kept = []; ; ) kept.push(Buffer.alloc(2 ** 22, 1))'),
    'killed.js': plugin('process.kill(process.pid, "SIGKILL")'),
    // Its timer throws as soon as a second job has opened it.
    'late.js': `let jobs = new Set(); setInterval(() => { if (jobs.size > 1) throw new Error('late'); }, 1).unref();
      export default { params: { job: 0 }, *keystream({ params }) { if (params.job) jobs.add(params.job); for (;;) yield 7; } };`,
    'plan.json': {
      jobs: [
        { battery: ['leaks.js', 'killed.js'], ...QUICK },
        { battery: 'late.js', set: { job: [1, 2] }, ...QUICK },
      ],
    },
  };
  expect(unfinished(tcheck([...RUN, '--memory', '400MiB'], { files }))).toMatchObject([
    { job: 'battery leaks.js', status: 'fail', summary: expect.stringContaining('400 MiB of memory') },
    { job: 'battery killed.js', status: 'fail', summary: expect.stringContaining('SIGKILL') },
  ]);
});

test('a second run in one folder is refused, and a killed run leaves neither its lock nor its job', async () => {
  const cwd = scratch({
    'a.js': plugin('fs.writeFileSync("opened.log", `${process.pid}`); for (;;);', 'import fs from "node:fs";'),
    'plan.json': { jobs: [{ battery: 'a.js' }] },
  });
  const first = launch([...RUN, '--out', 'o', '--history', 'h'], cwd);
  await until(() => openings(cwd)[0]);
  const check = ['check', 'counter', '--only', 'update', '--out', './o/'];
  const refused = { status: 2, stderr: expect.stringContaining('another run of tcheck is using this folder') };
  expect([tcheck(check, { cwd }), tcheck([...RUN, '--history', 'h'], { cwd })]).toMatchObject([refused, refused]);
  first.child.kill('SIGKILL');
  // The job's process shares standard error, so this waits for it too.
  await first.ended;
  expect(tcheck(check, { cwd }).status).toBe(0);
});

test('a resumed run repeats the jobs whose plug-in imports or reads a changed file', async () => {
  const cwd = scratch({
    'imports.js': plugin('yield word', 'import { word } from "./middle.mjs";'),
    'middle.mjs': 'export * from "./word.mjs";',
    'word.mjs': 'export const word = 1;',
    'reads.js': plugin('yield readFileSync("table.bin").length', 'import { readFileSync } from "node:fs";'),
    'table.bin': 'a',
    'b.js': gatedPlugin('b'),
    'hold-b': '',
    'plan.json': { jobs: [{ battery: ['lcg', 'imports.js', 'reads.js', 'b.js'], ...QUICK }] },
  });
  const killed = launch(RUN, cwd);
  await until(() => openings(cwd).includes('b'));
  killed.child.kill('SIGKILL');
  await killed.ended;
  rmSync(join(cwd, 'hold-b'));
  writeFileSync(join(cwd, 'word.mjs'), 'export const word = 2;');
  writeFileSync(join(cwd, 'table.bin'), 'ab');
  expect(tcheck(RUN, { cwd }).report().warnings).toEqual([expect.stringContaining('1 of 4 jobs are done')]);
});

test("a plug-in's revision follows each kind of import, and not its folder", () => {
  const files = {
    'p.ts': 'import "./a"; export const b = import("./lib/b.js"); require("./p.ts"); require("./absent");',
    'a.ts': 'export { c } from "package";',
    'lib/b.ts': 'require("../table.json");',
    'table.json': '[1]',
    'node_modules/package/index.js': 'exports.c = 1;',
  };
  const revision = (changes) => pluginRevision(join(scratch({ ...files, ...changes }), 'p.ts'));
  const edited = Object.entries(files).map(([name, text]) => revision({ [name]: `${text} ` }));
  expect(new Set([revision({}), revision({ 'unused.ts': '' }), ...edited]).size).toBe(1 + edited.length);
});

test('a plug-in that is edited during a run gives no result under its old revision', () => {
  const edits = plugin('fs.appendFileSync("next.js", " ")', 'import fs from "node:fs";');
  const files = {
    'a.js': edits,
    'next.js': plugin(''),
    'plan.json': { jobs: [{ battery: ['a.js', 'next.js'], ...QUICK }] },
  };
  expect(unfinished(tcheck(RUN, { files }))).toMatchObject([{ summary: expect.stringContaining('has changed') }]);
});

test("a job's warning is in every report", () => {
  const files = { 'd.json': { ...DESIGN, update: 'x + 1 + 4*(x^2)' }, 'plan.json': { jobs: [{ check: 'd.json' }] } };
  const done = tcheck([...RUN, '--out', 'o'], { files });
  const { warnings, jobs } = done.report();
  expect([jobs[0].warnings.length, warnings]).toEqual([1, [`check d.json: ${jobs[0].warnings[0]}`]]);
  expect(done.stderr).toContain(`warning: ${warnings[0]}`);
  const marks = { 'summary.md': '### Warnings', 'junit.xml': '<system-err>', 'index.html': '<h2>Warnings' };
  for (const [name, mark] of Object.entries(marks))
    expect(readFileSync(join(done.cwd, 'o', name), 'utf8')).toContain(mark);
  expect(tcheck(['check', 'd.json', '--json'], { files }).report().warnings).toEqual(jobs[0].warnings);
});
