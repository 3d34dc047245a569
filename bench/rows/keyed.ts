// The ciphers of examples/ciphers, against gcc -O2 on the same files and the same driver.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { nativeFiles } from '../../generators/c/native';
import { subjectOf } from '../../generators/keystream';
import { choiceArgs, type Choices, withChoices, withCode } from '../../harness/load/choices';
import { type Benchmark, inTurns, type Row, SCRATCH, TCHECK, timed } from '../measure';

interface Example {
  readonly name: string;
  readonly choices?: Choices;
  /** Enough for each to take seconds, so that starting Node counts for little. */
  readonly gibibytes: number;
  readonly setups: number;
}

const EXAMPLES: readonly Example[] = [
  { name: 't-function.c', gibibytes: 16, setups: 2 ** 25 },
  { name: 'arx', gibibytes: 4, setups: 2 ** 23 },
  { name: 'trivium.c', gibibytes: 8, setups: 2 ** 23 },
  { name: 'table.c', gibibytes: 2, setups: 2 ** 20 },
  {
    name: 'counter.c',
    choices: { init: 'counter_start(s, KEY, IV)', fill: 'counter_read(s, OUT, LEN)' },
    gibibytes: 4,
    setups: 2 ** 25,
  },
];
const TARGET = 0.6;
const MOST_MEGABYTES = 300;
const BATCH = 4096;

/** With two arguments it writes that many chunks of keystream, and with three it runs that many setups. */
const MAIN = `#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void __tcheck_setup(const unsigned char *key, const unsigned char *iv), __tcheck_keystream(unsigned char *out, unsigned long length);
int main(int count, char **arguments) {
  static unsigned char inputs[${BATCH} + 64], out[65536];
  long rounds = atol(arguments[1]), length = count > 2 ? atol(arguments[2]) : sizeof out;
  for (size_t at = 0; at < sizeof inputs; at++) inputs[at] = rand();
  __tcheck_setup(inputs, inputs);
  for (long round = 0; round < rounds; round++) {
    if (count > 2) __tcheck_setup(inputs + round % ${BATCH}, inputs + round % ${BATCH} + 32);
    memset(out, 0, length);
    __tcheck_keystream(out, length);
    if (count == 2) fwrite(out, 1, length, stdout);
  }
}
`;

function ratioRow(work: string, ratio: number, more: string, fits = true): Row {
  const target = `${TARGET}, in under ${MOST_MEGABYTES} MB`;
  return { work, measured: `${ratio.toFixed(2)} of gcc -O2 (${more})`, target, met: ratio >= TARGET && fits };
}

async function rowsOf({ name, choices = {}, gibibytes, setups }: Example): Promise<Row[]> {
  const [source, folder] = [join(__dirname, '..', '..', 'examples', 'ciphers', name), join(SCRATCH, 'keyed', name)];
  const read = withCode({ kind: 'c', source }, '.', choices);
  const spec = { ...read, ...withChoices(read, choices) } as typeof read;
  const { files, units, keyBytes, ivBytes, blockBytes } = nativeFiles(spec);
  mkdirSync(folder, { recursive: true });
  for (const [file, text] of Object.entries({ ...files, 'main.c': MAIN })) writeFileSync(join(folder, file), text);
  execFileSync('gcc', ['-O2', '-fwrapv', '-I.', '-o', 'native', 'main.c', ...units], { cwd: folder });

  const [native, flags] = [`"${join(folder, 'native')}"`, choiceArgs(choices).map((word) => `'${word}'`)];
  const [ours, theirs] = inTurns(
    [`${TCHECK} stream "${source}" ${flags.join(' ')} --bytes ${gibibytes}GiB`, `${native} ${gibibytes * 2 ** 14}`].map(
      (command) => `${command} > /dev/null`,
    ),
    'cpu',
  );
  const speed = `${((gibibytes * 2 ** 30) / 1e6 / ours.cpu).toFixed(0)} MB/s, ${ours.megabytes.toFixed(0)} MB`;

  const subject = subjectOf(spec);
  const [batch, length] = [
    await subject.batches?.(),
    subject.design ? subject.design.machine.outputBits / 8 : blockBytes,
  ];
  const [inputs, outputs] = [randomBytes(BATCH * (keyBytes + ivBytes)), new Uint8Array(BATCH * length)];
  const before = process.cpuUsage();
  for (let done = 0; done < setups; done += BATCH) batch?.(inputs, length, outputs);
  const { user, system } = process.cpuUsage(before);
  const each = `${((1000 * (user + system)) / setups).toFixed(0)} ns each`;
  return [
    ratioRow(`\`stream\` of ${name}`, theirs.cpu / ours.cpu, speed, ours.megabytes < MOST_MEGABYTES),
    {
      ...ratioRow(`key setups of ${name}`, (1e6 * timed(`${native} ${setups} ${length}`).cpu) / (user + system), each),
      target: String(TARGET),
    },
  ];
}

export const rows: Benchmark = async () => {
  const all: Row[] = [];
  for (const example of EXAMPLES) all.push(...(await rowsOf(example)));
  return all;
};
