import { baseline, type Benchmark, inTurns, type Row, TCHECK, timed } from '../measure';

const GIBIBYTES = 16;
const TARGET = 0.8;
const SUBJECTS = { '32': 'klimov-shamir --bits 32', '64': 'klimov-shamir', abc: 'abc-32' };

/** `program` takes the number of bytes as its last argument. */
export function againstC(name: string, subject: string, program: string, gibibytes: number, target: number): Row {
  const commands = (bytes: number): string[] => [`${TCHECK} stream ${subject} --bytes ${bytes}`, `${program} ${bytes}`];
  const hashes = commands(2 ** 20).map((command) => timed(`${command} | cksum`).stdout);
  if (hashes[0] !== hashes[1]) throw new Error(`the C loop for ${name} gives other bytes`);
  const [ours, theirs] = inTurns(
    commands(gibibytes * 2 ** 30).map((command) => `${command} > /dev/null`),
    'cpu',
  ).map(({ cpu }) => cpu);
  return {
    work: `stream ${name}, ${gibibytes} GiB`,
    measured: `${(theirs / ours).toFixed(2)} of the speed of C (${ours.toFixed(1)} s against ${theirs.toFixed(1)} s)`,
    target: `${target}`,
    met: theirs / ours >= target,
  };
}

function streamRow([kind, subject]: [string, string]): Row {
  return againstC(subject, subject, `${baseline('stream')} ${kind}`, GIBIBYTES, TARGET);
}

function startRow(): Row {
  const [ours, node] = inTurns([`${TCHECK} --help`, `"${process.execPath}" -e 0`], 'wall').map(({ wall }) => wall);
  return { work: '--help', measured: `${ours} s (Node alone ${node} s)`, target: 'under 0.3 s', met: ours < 0.3 };
}

export const rows: Benchmark = () => [startRow(), ...Object.entries(SUBJECTS).map(streamRow)];
