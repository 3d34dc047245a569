import fc from 'fast-check';
import { singleCycleDesign } from '../../suites/fuzz/arbitraries/designs';
import { measure, passes } from '../../suites/fuzz/laws/drive';
import { type Benchmark, type Row, TCHECK, timed } from '../measure';

const CONSTRUCTIONS = 3000;
const SUITES = [
  'state/period',
  'state/k-distribution',
  'state/knuth-q1',
  'state/half-period',
  'state/two-adic-span',
] as const;

/** Drawing, parsing and the first slow calls are all counted. */
async function constructions(): Promise<Row> {
  const before = process.cpuUsage();
  const sound = fc.asyncProperty(singleCycleDesign({ bits: 8 }), async (spec) =>
    (await measure(spec, ...SUITES)).every(passes),
  );
  await fc.assert(sound, { numRuns: CONSTRUCTIONS, seed: 1 });
  const { user, system } = process.cpuUsage(before);
  const rate = CONSTRUCTIONS / ((user + system) / 1e6);
  return {
    work: 'Δg constructions at n = 8 through period, k-distribution, Q1, half-period and 2-adic span',
    measured: `${rate.toFixed(0)} a CPU second`,
    target: 'at least 200',
    met: rate >= 200,
  };
}

function allLaws(): Row {
  const { cpu, megabytes, stdout } = timed(`${TCHECK} fuzz --seed 1 --jobs 1 --json`);
  const { verdict, findings } = JSON.parse(stdout) as { verdict: string; findings: unknown[] };
  return {
    work: `${findings.length} laws, 1,000 runs each`,
    measured: `${verdict}, ${cpu.toFixed(1)} s of CPU, ${megabytes.toFixed(0)} MB`,
    target: 'all hold',
    met: verdict === 'pass',
  };
}

export const rows: Benchmark = async () => [await constructions(), allLaws()];
