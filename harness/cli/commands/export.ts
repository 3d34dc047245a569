import { type Command, Option } from 'commander';
import { InputError } from '../../../generators/errors';
import { cSourceOf } from '../../../generators/export';
import type { Subject } from '../../../generators/subject';
import { implementationOf } from '../../../suites/compare/implementation';
import { vectorsText } from '../../../suites/compare/vectors/write';
import { openSubject, subjectRefOf } from '../../load/subjects';
import { complain } from '../../system/stderr';
import { addSeedFlag, addSubjectFlags, type SubjectFlags } from '../flags';

const WRITERS = {
  c({ name, design, written }: Subject): string {
    const spec = written?.spec;
    if (design && spec && spec.kind !== 'c') return cSourceOf(design, spec, name);
    const what = spec ? 'C already' : 'code that tcheck can only run';
    throw new InputError(`--to c is for a design of formulas, and ${name} is ${what}. --to vectors works for it.`);
  },
  vectors: (subject: Subject): Promise<string> => vectorsText(implementationOf(subject)),
};

type ExportFlags = SubjectFlags & { readonly to: keyof typeof WRITERS };

async function write(argument: string | undefined, flags: ExportFlags): Promise<void> {
  const subject = await openSubject(subjectRefOf(argument, flags));
  for (const warning of subject.written?.warnings ?? []) complain(`warning: ${warning}`);
  if (flags.key ?? flags.iv) complain('warning: what is written serves every key and IV, and not only the given ones');
  process.stdout.write(await WRITERS[flags.to](subject));
}

export function configure(command: Command): void {
  const target = new Option('--to <what>', "C99 behind eSTREAM's interface, or test vectors in its layout");
  command
    .argument('[subject]', 'a design file or a catalogue name; for vectors also C or a plug-in')
    .addOption(target.choices(Object.keys(WRITERS)).makeOptionMandatory());
  addSeedFlag(addSubjectFlags(command), 'in C: what the start is drawn from, if nothing gives it').action(write);
}
