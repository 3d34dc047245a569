import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compareWithWalks } from '../../test/suites/proofs/parts/soundness';
import { codeOf, SOURCES } from '../../test/suites/proofs/parts/sources';
import { type Benchmark, type Row, SCRATCH, TCHECK, timed } from '../measure';

const TARGET_SECONDS = 2;
/** PARTS_CASES=200000 makes the long run. */
const SOUNDNESS_CASES = Number(process.env.PARTS_CASES ?? 4000);

function checkRow(): Row {
  mkdirSync(SCRATCH, { recursive: true });
  const times = Object.entries(SOURCES).map(([name, source]) => {
    writeFileSync(join(SCRATCH, 'parts.c'), codeOf(source));
    return { name, seconds: timed(`${TCHECK} check parts.c`).cpu };
  });
  times.sort((left, right) => right.seconds - left.seconds);
  const [{ name, seconds }] = times;
  return {
    work: `check, whole process, on ${times.length} generators in C of every type of part`,
    measured: `${seconds.toFixed(2)} s of CPU for the slowest (${name}); median ${times[times.length >> 1].seconds.toFixed(2)} s`,
    target: `under ${TARGET_SECONDS} s`,
    met: seconds < TARGET_SECONDS,
  };
}

async function soundnessRow(): Promise<Row> {
  const { outcomes, disagreements } = await compareWithWalks(0, SOUNDNESS_CASES);
  return {
    work: `${SOUNDNESS_CASES} random generators of up to three parts and 16 bits, against brute force`,
    measured: `${disagreements.length} disagreements (${outcomes.pass} pass, ${outcomes.fail} fail, ${outcomes.unknown} unknown; ${outcomes.suggestion ?? 0} suggestions)`,
    target: 'none',
    met: disagreements.length === 0,
  };
}

export const rows: Benchmark = async () => [checkRow(), await soundnessRow()];
