// The speed of the tests of the setup.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { range } from '../../generators/range';
import type * as Subjects from '../../harness/load/subjects';
import type * as Setups from '../../suites/battery/keys/setups';
import type * as Sums from '../../suites/battery/keys/sums';
import { type Benchmark, onTwoThreads, type Row, SCRATCH, TCHECK, timed } from '../measure';

/* eslint-disable @typescript-eslint/no-require-imports -- their lazy imports resolve only in the build */
const { openSubject, subjectRefOf } = require('../../dist/harness/load/subjects') as typeof Subjects;
const { setupsOf } = require('../../dist/suites/battery/keys/setups') as typeof Setups;
const { sumChanges } = require('../../dist/suites/battery/keys/sums') as typeof Sums;

const FOLDER = join(__dirname, '..', 'setup');
const TRIVIUM = join(FOLDER, 'trivium.yaml');
const DIMENSION = 23;

async function cubeSum(): Promise<Row> {
  mkdirSync(SCRATCH, { recursive: true });
  execFileSync('gcc', ['-O2', '-o', join(SCRATCH, 'cube'), join(FOLDER, 'cube.c')]);
  const setups = await setupsOf(await openSubject(subjectRefOf(TRIVIUM, {})));
  const [last, ...cube] = range(DIMENSION).map((at) => 80 + 3 * at);
  const input = new Uint8Array(20).fill(0xff, 0, 10);
  const seconds = { own: Infinity, gcc: Infinity };
  let isSame = true;
  for (let turn = 0; turn < 3; turn++) {
    const [{ cpu, stdout }, before] = [timed(`./cube ${DIMENSION}`), process.cpuUsage()];
    await sumChanges(setups, input, input.length, { cube, differences: [[last]], length: 16 }, (_, sum) => {
      isSame &&= Buffer.from(sum.buffer, sum.byteOffset, 16).toString('hex') === stdout;
    });
    const { user, system } = process.cpuUsage(before);
    [seconds.own, seconds.gcc] = [Math.min(seconds.own, (user + system) / 1e6), Math.min(seconds.gcc, cpu)];
  }
  const [own, gcc] = [seconds.own, seconds.gcc].map((time) => ((1e9 * time) / 2 ** DIMENSION).toFixed(0));
  return {
    work: `a cube of ${DIMENSION} bits on Trivium, against a loop under \`gcc -O2\``,
    measured: `${(seconds.gcc / seconds.own).toFixed(2)}× (${own} ns a setup against ${gcc}), ${isSame ? 'the same' : 'ANOTHER'} sum`,
    target: '1×',
    met: isSame && seconds.own <= seconds.gcc,
  };
}

function twoThreads(): Row {
  const command = `${TCHECK} battery "${TRIVIUM}" --keys 1 --only keys/cube --max-work 2^30 --json`;
  const { row, one, two } = onTwoThreads('`keys/cube` on Trivium with `--max-work 2^30`', command);
  const isSame = one.stdout === two.stdout;
  return { ...row, measured: `${row.measured}, ${isSame ? 'the same' : 'OTHER'} findings`, met: row.met && isSame };
}

function defaultBudget(name: string, subject: string): Row {
  const { cpu } = timed(`${TCHECK} battery "${subject}" --keys 8 --only keys --jobs 1`);
  return {
    work: `all tests of keys on ${name}`,
    measured: `${cpu.toFixed(0)} s of CPU`,
    target: '60 s',
    met: cpu < 60,
  };
}

export const rows: Benchmark = async () => [
  await cubeSum(),
  defaultBudget('ChaCha20 in C', join(FOLDER, 'chacha.yaml')),
  defaultBudget('`chacha20`', 'chacha20'),
  twoThreads(),
];
