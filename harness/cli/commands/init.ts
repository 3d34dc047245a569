import { existsSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../generators/errors';
import { printable } from '../../../reports/text/printable';
import { choiceArgs, choicesIn } from '../../load/choices';
import { C_FILE, openSubject, type SubjectFlags, subjectRefOf } from '../../load/subjects';
import { commandLine } from '../../system/command-line';
import { fileError, makeFolder } from '../../system/files';
import { addCodeFlags } from '../flags';
import { cStarter, FORMULA_STARTER, type Starter } from '../starters';

/** Reads the C file first, so that a design is written only if it works. */
async function starterFor(file: string, flags: SubjectFlags): Promise<Starter> {
  const ref = subjectRefOf(file, flags);
  await openSubject(ref);
  return cStarter(ref.name, file, choicesIn(flags));
}

async function init(target: string, flags: SubjectFlags): Promise<void> {
  const isCode = C_FILE.test(target);
  const [stray] = isCode ? [] : choiceArgs(flags);
  if (stray) throw new InputError(`${stray} is for a generator in C, as in "tcheck init rng.c"`);
  const starter = isCode ? await starterFor(target, flags) : FORMULA_STARTER;
  const files = Object.entries(starter).map(([name, text]) => [join(isCode ? '.' : target, name), text]);
  const paths = files.map(([path]) => path);
  const taken = paths.find((path) => existsSync(path));
  const wayOut = isCode ? 'run this in another folder' : '"tcheck init FOLDER" writes elsewhere';
  if (taken) throw new InputError(`${taken} exists, so nothing was written; ${wayOut}`);
  for (const [path, text] of files) {
    makeFolder(dirname(path));
    try {
      writeFileSync(path, text, { flag: 'wx' });
    } catch (error) {
      throw fileError(path, error);
    }
  }
  const [design, plan, workflow] = paths;
  const lines = [
    `Wrote ${design}, ${plan} and ${workflow}. Next:`,
    `  ${commandLine(['check', design])}`,
    `  ${commandLine(['run', plan, '--out', join(dirname(plan), 'baseline')])}`,
    'Commit them with baseline/report.json, against which the workflow compares each push.',
  ];
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
}

export function configure(command: Command): void {
  command.argument('[target]', 'a C file, or the folder for a design with a formula', '.');
  addCodeFlags(command).action(init);
}
