import { statSync } from 'node:fs';
import { join } from 'node:path';
import { checkJob } from '../../harness/jobs/check';
import { writeReportFiles } from '../../harness/cli/report-files';
import { reportOf } from '../../harness/cli/reporting';
import { quietContext } from '../../suites/core/context';
import { inTurns, SCRATCH, TCHECK, type Benchmark, type Row } from '../measure';

const JOBS = 1000;

function costOfFiles(): Row {
  const check = `${TCHECK} check klimov-shamir`;
  const [plain, withFiles] = inTurns([check, `${check} --out one-report`], 'cpu').map(({ cpu }) => cpu);
  return {
    work: '`check` of a 64-bit design with `--out`, against without',
    measured: `${withFiles.toFixed(2)} s against ${plain.toFixed(2)} s of CPU: ${(withFiles / plain).toFixed(2)} times`,
    target: '',
  };
}

async function largePlan(): Promise<Row> {
  const subject = { source: { catalogue: 'klimov-shamir' }, name: 'klimov-shamir' };
  const { findings, ...result } = await checkJob(subject, {}, quietContext());
  const ids = Array.from({ length: JOBS }, (_, index) => `check ${index}`);
  const report = {
    ...reportOf({ subject, findings: ids.flatMap((job) => findings.map((found) => ({ ...found, job }))) }, '', 1),
    jobs: ids.map((id) => ({ ...result, id, kind: 'check', command: id, verdict: 'pass', seconds: 0 }) as const),
  };
  const folder = join(SCRATCH, 'large-report');
  const before = process.cpuUsage();
  writeReportFiles(report, folder);
  const { user, system } = process.cpuUsage(before);
  const megabytes = statSync(join(folder, 'index.html')).size / 1e6;
  return {
    work: `all report files for ${JOBS} such jobs`,
    measured: `${((user + system) / 1e6).toFixed(1)} s of CPU; the page has ${megabytes.toFixed(1)} MB`,
    target: '',
  };
}

export const rows: Benchmark = async () => [costOfFiles(), await largePlan()];
