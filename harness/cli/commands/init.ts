import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { InputError, isInputError } from '../../../generators/errors';
import type { Subject } from '../../../generators/subject';
import { printable } from '../../../reports/text/printable';
import { enumerated } from '../../../reports/wording/values';
import { implementationOf, isKeyed } from '../../../suites/compare/implementation';
import { vectorsText } from '../../../suites/compare/vectors/write';
import { choiceArgs, choicesIn } from '../../load/choices';
import { C_FILE, DESIGN_FILE, openSubject, type SubjectFlags, subjectRefOf } from '../../load/subjects';
import { commandLine } from '../../system/command-line';
import { makeFolder, statOf } from '../../system/files';
import { writeTogether } from '../../system/whole-files';
import { addCodeFlags } from '../flags';
import { cipherStarter, cStarter, FORMULA_STARTER, type Starter } from '../starters';
import { mendedIgnoreFiles, portablePath, type StarterFile, workflowFor } from '../workflow';

interface Beginning {
  readonly folder: string;
  /** The path of the design file. */
  readonly design: string;
  readonly starter: Starter;
}

/** A path that was typed on Windows, as it can be stored for CI. */
function stored(path: string): string {
  return portablePath('.', existsSync(path) ? path : path.replaceAll('\\', '/'));
}

async function withVectors(design: string, subject: Subject): Promise<Starter> {
  const traits = { isKeyed: isKeyed(subject.keying), isCode: subject.written?.spec.kind === 'c' };
  return cipherStarter(design, await vectorsText(implementationOf(subject)), traits);
}

/** Reads the code first, so that a design is written only if it works. */
async function forCode(source: string, flags: SubjectFlags): Promise<Beginning> {
  const choices = choicesIn({ ...flags, include: flags.include?.map(stored) });
  const subject = await openSubject(subjectRefOf(source, choices));
  const cipher = isKeyed(subject.keying) && (await withVectors('design.yaml', subject));
  return { folder: '.', design: 'design.yaml', starter: { ...cStarter(subject.name, source, choices), ...cipher } };
}

/** A folder is where a new design goes, unless it holds a cipher. */
async function cipherIn(folder: string, flags: SubjectFlags): Promise<Beginning | undefined> {
  if (!statOf(folder)?.isDirectory() || !readdirSync(folder).some((name) => /\.c$/i.test(name))) return undefined;
  if (choiceArgs(flags).length > 0) return forCode(folder, flags);
  try {
    const beginning = await forCode(folder, flags);
    return 'vectors.txt' in beginning.starter ? beginning : undefined;
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}

async function beginningFor(target: string, flags: SubjectFlags): Promise<Beginning> {
  const code = C_FILE.test(target) ? await forCode(target, flags) : await cipherIn(target, flags);
  if (code) return code;
  const [stray] = choiceArgs(flags);
  if (stray) throw new InputError(`${stray} is for a generator in C, as in "tcheck init rng.c"`);
  if (!DESIGN_FILE.test(target))
    return { folder: target, design: join(target, 'design.yaml'), starter: FORMULA_STARTER };
  return {
    folder: '.',
    design: target,
    starter: await withVectors(target, await openSubject(subjectRefOf(target, {}))),
  };
}

async function init(target: string, flags: SubjectFlags): Promise<void> {
  const { folder, design, starter } = await beginningFor(stored(target), flags);
  const own = Object.entries(starter).map(([name, text]): StarterFile => [join(folder, name), text]);
  const files = [...own, workflowFor(folder)];
  const paths = files.map(([path]) => path);
  const taken = paths.find((path) => existsSync(path));
  const wayOut = starter === FORMULA_STARTER ? '"tcheck init FOLDER" writes elsewhere' : 'run this in another folder';
  if (taken) throw new InputError(`${taken} exists, so nothing was written; ${wayOut}`);
  const mended = mendedIgnoreFiles(folder);
  for (const path of paths) makeFolder(dirname(path));
  writeTogether([...files, ...mended]);
  const lines = [
    `Wrote ${enumerated(paths)}. Next:`,
    `  ${commandLine(['check', design])}`,
    `  ${commandLine(['run', join(folder, 'plan.yaml'), '--out', join(folder, 'baseline')])}`,
    'Commit them with baseline/report.json, against which the workflow compares each push.',
    ...mended.map(([path]) => `${path} hid tcheck's tarball, which CI needs, and now has a line that lets it through.`),
  ];
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
}

export function configure(command: Command): void {
  command.argument('[target]', "a design file, a C file, a cipher's folder, or the folder for a new design", '.');
  addCodeFlags(command).action(init);
}
