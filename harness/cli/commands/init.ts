import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../generators/errors';
import { printable } from '../../../reports/printable';
import { commandLine } from '../../system/command-line';
import { fileError, makeFolder } from '../../system/files';

const DESIGN = `name: my-variant
kind: t-function        # or wreath, abc, multiword; "tcheck list NAME" prints an example of each
bits: 64
params: { C: 5 }        # named constants; --set C=7 changes one
update: x + (x*x | C)   # the next state, with C's operators, modulo 2^bits
start: 1
output: x >> 32         # the keystream word; without this, the state itself
outputBits: 32
free: { C: odd }        # what "tcheck fuzz" may vary
`;

const PLAN = `seed: 1
timeout: 2m             # for each job
jobs:
  - check: design.yaml  # a file, a pattern, a catalogue name, or a list of them
    bits: [16, 64]      # a job for each width and each value
    set: { C: [5, 7] }
  - battery: design.yaml
    maxBytes: 1MiB
    expect: fail        # a truncated T-function is no cipher; drop this line when yours should pass
`;

function init(folder: string): void {
  const files = Object.entries({ 'design.yaml': DESIGN, 'plan.yaml': PLAN }).map(([name, text]) => [
    join(folder, name),
    text,
  ]);
  const [design, plan] = files.map(([path]) => path);
  const taken = [design, plan].find((path) => existsSync(path));
  if (taken) throw new InputError(`${taken} exists, so nothing was written; "tcheck init FOLDER" writes elsewhere`);
  makeFolder(folder);
  for (const [path, text] of files) {
    try {
      writeFileSync(path, text, { flag: 'wx' });
    } catch (error) {
      throw fileError(path, error);
    }
  }
  const lines = [
    `Wrote ${design} and ${plan}. Next:`,
    `  ${commandLine(['check', design])}`,
    `  ${commandLine(['run', plan])}`,
  ];
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
}

export function configure(command: Command): void {
  command.argument('[folder]', 'where to write them', '.').action(init);
}
