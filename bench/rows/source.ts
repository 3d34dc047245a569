import { join } from 'node:path';
import { baseline, type Benchmark, inTurns, type Row, TCHECK } from '../measure';
import { againstC } from './stream';

const FOLDER = join(__dirname, '..', 'c', 'generators');
/** Enough for each to take seconds, so that starting Node counts for little. */
const GIBIBYTES = {
  'square.c': 8,
  'permuted.c': 8,
  'combined.c': 8,
  'mixer.c': 32,
  'linear.c': 32,
  'chaotic.c': 32,
  'congruential-128.c': 8,
  'folded-128.c': 8,
};
const TARGET = 0.7;
/** WebAssembly has no instruction for the top half of a 64-bit product. */
const WIDE_TARGET = 0.4;
const READING_SECONDS = 0.6;

function streamRow([file, gibibytes]: [string, number]): Row {
  const path = join(FOLDER, file);
  const program = baseline('source', ['-O2', '-fwrapv', `-DGENERATOR="${path}"`]);
  return againstC(file, `"${path}"`, program, gibibytes, file.includes('128') ? WIDE_TARGET : TARGET);
}

function readingRow(): Row {
  const subjects = [`"${join(FOLDER, 'square.c')}"`, `--expr "x + (x*x | 5)" --bits 64`];
  const [fromC, fromFormula] = inTurns(
    subjects.map((subject) => `${TCHECK} stream ${subject} --bytes 8 > /dev/null`),
    'cpu',
  ).map(({ cpu }) => cpu);
  return {
    work: 'reading a C file',
    measured: `${(fromC - fromFormula).toFixed(2)} s more than a formula (${fromC.toFixed(2)} s against ${fromFormula.toFixed(2)} s)`,
    target: `under ${READING_SECONDS} s`,
    met: fromC - fromFormula < READING_SECONDS,
  };
}

export const rows: Benchmark = () => [readingRow(), ...Object.entries(GIBIBYTES).map(streamRow)];
