// The example ciphers as they are written, against gcc -O2: a long keystream, and many setups with 64 bytes of each.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { nativeFiles } from '../../generators/c/native';
import type { CSource } from '../../generators/c/reading';
import { givenRef, openSubject, type SubjectRef } from '../../harness/load/subjects';
import { baseline, type Benchmark, inTurns, type Row, SCRATCH, TCHECK, timed } from '../measure';

const ROOT = join(__dirname, '..', '..');
const [TARGET, MOST_MEGABYTES] = [0.6, 300];

/** The amounts are enough for each to take seconds, so that starting Node counts for little. */
const CIPHERS = [
  { file: 't-function.c', mebibytes: 8192, setups: 2 ** 26 },
  { file: 'trivium.c', mebibytes: 4096, setups: 2 ** 24 },
  { file: 'table.c', mebibytes: 2048, setups: 2 ** 22 },
  { file: 'arx', mebibytes: 4096, setups: 2 ** 25 },
  {
    file: 'counter.c',
    mebibytes: 4096,
    setups: 2 ** 26,
    calls: { init: 'counter_start(s, KEY, IV)', fill: 'counter_read(s, OUT, LEN)' },
  },
];

async function nativeProgram(ref: SubjectRef): Promise<string> {
  const { files, units, isOneShot } = nativeFiles((await openSubject(ref)).written?.spec as CSource);
  const folder = join(SCRATCH, 'cipher');
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const sources = units.map((name) => join(folder, name));
  return baseline('keyed', ['-O2', '-fwrapv', '-w', `-DIS_ONE_SHOT=${Number(isOneShot)}`, `-I${folder}`, ...sources]);
}

/** Both commands take an amount as their last argument, and must give the same bytes for the `sample`. */
function comparedRow(work: string, commands: readonly string[], amount: number, sample: number): Row {
  const hashes = commands.map((command) => timed(`${command} ${sample} | cksum`).stdout);
  if (hashes[0] !== hashes[1]) throw new Error(`${work}: gcc gives other bytes`);
  const [ours, theirs] = inTurns(
    commands.map((command) => `${command} ${amount} > /dev/null`),
    'cpu',
  );
  const ratio = theirs.cpu / ours.cpu;
  return {
    work,
    measured: `${ratio.toFixed(2)} of the speed of C (${ours.cpu.toFixed(1)} s against ${theirs.cpu.toFixed(1)} s), ${ours.megabytes.toFixed(0)} MB`,
    target: `${TARGET}, under ${MOST_MEGABYTES} MB`,
    met: ratio >= TARGET && ours.megabytes < MOST_MEGABYTES,
  };
}

export const rows: Benchmark = async () => {
  const all: Row[] = [];
  for (const { file, mebibytes, setups, calls = {} } of CIPHERS) {
    const path = join(ROOT, 'examples', 'ciphers', file);
    const ref = givenRef(path, calls);
    const program = await nativeProgram(ref);
    const flags = Object.entries(calls).map(([name, call]) => `--${name} '${call}'`);
    const stream = `${TCHECK} stream "${path}" ${flags.join(' ')} --bytes`;
    const batches = `"${process.execPath}" "${join(ROOT, 'bench', 'setups.mjs')}" '${JSON.stringify(ref)}'`;
    all.push(
      comparedRow(`stream ${file}, ${mebibytes} MiB`, [stream, `${program} stream`], mebibytes * 2 ** 20, 2 ** 20),
      comparedRow(`2^${Math.log2(setups)} setups of ${file}`, [batches, `${program} setups`], setups, 2 ** 12),
    );
  }
  return all;
};
