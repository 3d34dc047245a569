import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeReportFiles } from '../../harness/cli/report-files';
import { FIGURES, report, SPLIT } from '../reports/samples';
import { ROOT, scratch } from '../support/cli';

const FILES = ['findings.csv', 'index.html', 'junit.xml', 'report.json', 'summary.md'];

test('writes every format into a new folder, and LaTeX on request', () => {
  const folder = join(scratch(), 'deep', 'out');
  writeReportFiles(report([SPLIT]), folder);
  expect(readdirSync(folder).sort()).toEqual(FILES);
  writeReportFiles(report([SPLIT]), folder, { latex: true });
  expect(readdirSync(folder).sort()).toEqual([...FILES, 'proofs.gp', 'proofs.tex', 'table.tex'].sort());
});

test('the inlined libraries cannot end their own script element', () => {
  const folder = scratch();
  writeReportFiles(report([], { figures: FIGURES }), folder);
  const page = readFileSync(join(folder, 'index.html'), 'utf8');
  expect(page.match(/<\/?script|<!--/gi).join('')).toBe('<script</script'.repeat(3));
});

test('a folder that cannot be written is bad input', () => {
  const folder = join(scratch({ out: 'a file' }), 'out');
  expect(() => writeReportFiles(report([]), folder)).toThrow(
    expect.objectContaining({ name: 'InputError', message: expect.stringContaining(folder) }),
  );
});

test('a folder that cannot be made is refused, even where its parent seems to exist', () => {
  const gone = scratch();
  const script = `process.chdir(${JSON.stringify(gone)}); fs.rmdirSync(process.cwd());
    require(${JSON.stringify(join(ROOT, 'dist/harness/system/files'))}).makeFolder('./out/a')`;
  const { stderr } = spawnSync(process.execPath, ['-e', script], { encoding: 'utf8', timeout: 60_000 });
  expect(stderr).toContain('./out: no such file or folder');
});
