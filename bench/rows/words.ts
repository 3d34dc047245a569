// The word tests on long input: speed beside PractRand, memory, and threads.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Report } from '../../reports/report';
import { type Benchmark, inTurns, onTwoThreads, type Row, SCRATCH, TCHECK, timed, type Usage } from '../measure';

const GIB = 2 ** 30;
const WORDS = '--only words --word-bits 32 --json';

/** The writer is left in the background, so that its time and memory are not counted. */
function piped(bytes: number, reader: string): string {
  return `{ ${TCHECK} stream aes-ctr --bytes ${bytes} & } | ${reader}`;
}

const reportOf = ({ stdout }: Usage): Report => JSON.parse(stdout) as Report;

function passed(usage: Usage): Usage {
  if (reportOf(usage).verdict !== 'pass') throw new Error(`AES-CTR did not pass:\n${usage.stdout}`);
  return usage;
}

/** The least speed beside PractRand's, by the mebibytes of input. */
const SPEEDS = [
  [128, 0.6],
  [512, 1.25],
  [2048, 1.5],
];

function speed(mebibytes: number, target: number, practrand?: string): Row {
  const bytes = mebibytes * 2 ** 20;
  const rate = ({ cpu }: Usage): number => bytes / 1e6 / cpu;
  const readers = [
    `${TCHECK} battery - ${WORDS} --max-bytes ${bytes} --jobs 1`,
    ...(practrand ? [`"${practrand}" stdin32 -tlmin ${mebibytes}MB -tlmax ${mebibytes}MB`] : []),
  ];
  const [own, peer] = inTurns(
    readers.map((reader) => piped(bytes + 2 ** 20, reader)),
    'cpu',
  );
  const ours = rate(passed(own));
  const row = { work: `word tests on a pipe of ${mebibytes} MiB, per core`, target: `${target} times PractRand` };
  if (!practrand) return { ...row, measured: `${ours.toFixed(0)} MB/s; no --practrand given` };
  const theirs = rate(peer);
  const measured = `${ours.toFixed(0)} MB/s, PractRand ${theirs.toFixed(0)} MB/s: ${(ours / theirs).toFixed(2)} times`;
  return { ...row, measured, met: ours >= target * theirs };
}

function memory(): Row {
  const { megabytes, wall } = passed(timed(piped(10 * GIB, `${TCHECK} battery - --max-bytes 10GiB --jobs 2 --json`)));
  return {
    work: 'the whole battery on a 10 GiB pipe, 2 threads',
    measured: `${megabytes.toFixed(0)} MB, ${wall.toFixed(0)} s`,
    target: 'under 500 MB',
    met: megabytes < 500,
  };
}

/** On a file, because the writer of a pipe would take a core from two threads and not from one. */
function threads(): Row[] {
  timed(`${TCHECK} stream aes-ctr --bytes 4GiB > long.bin`);
  try {
    const { row, one, two } = onTwoThreads(
      'word tests on a 4 GiB file',
      `${TCHECK} battery long.bin ${WORDS} --max-bytes 4GiB`,
    );
    const same = isDeepStrictEqual(reportOf(passed(one)).findings, reportOf(two).findings);
    return [
      row,
      { work: 'their findings on 1 and 2 threads', measured: same ? 'equal' : 'differ', target: 'equal', met: same },
    ];
  } finally {
    rmSync(join(SCRATCH, 'long.bin'));
  }
}

export const rows: Benchmark = ({ practrand }) => [
  ...SPEEDS.map(([mebibytes, target]) => speed(mebibytes, target, practrand)),
  memory(),
  ...threads(),
];
