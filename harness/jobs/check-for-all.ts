// What `check --for-all` and `fuzz` ask of the provers for every key, and the commands that show their counterexamples.
import type { FreeParameters } from '../../generators/design/free';
import type { Design } from '../../generators/design/spec';
import { withParameters } from '../../generators/design/variants';
import { InputError } from '../../generators/errors';
import type { Subject } from '../../generators/subject';
import { type Context, wants } from '../../suites/core/context';
import type { Finding, Outcome } from '../../suites/core/finding';
import { checkEveryKey } from '../../suites/exact/every-key';
import { enumeratedWords } from '../../suites/fuzz/parameters/draw';
import { type Assignment, assignmentOf } from '../../suites/fuzz/parameters/space';
import { subjectArgs, type SubjectRef } from '../load/subjects';
import { commandLine } from '../system/command-line';
import { declaredFree, freeSpace, spaceTable } from './fuzz-space';

const HEADLINES = [
  'update/compatible',
  'update/bijective',
  'update/single-cycle',
  'state/period',
  'output/balanced',
  'output/period',
];

/** Gives a failure the command that checks its counterexample alone. */
export function withReplay(finding: Finding, ref: SubjectRef, { keying }: Design): Finding {
  const counterexample = finding.values.counterexample as Assignment | undefined;
  if (!counterexample) return finding;
  const isKeying = (name: string): boolean => (name === 'key' || name === 'iv') && keying[name].length > 0;
  const entries = Object.entries(counterexample);
  const set = { ...ref.set, ...Object.fromEntries(entries.filter(([name]) => !isKeying(name))) };
  const member = { ...ref, ...Object.fromEntries(entries.filter(([name]) => isKeying(name))), set };
  const seed = ref.seed === undefined ? [] : ['--seed', String(ref.seed)];
  return { ...finding, replay: commandLine(['check', ...subjectArgs(member), ...seed, '--only', finding.id]) };
}

function withoutGraph({ name, noGraph }: Subject, context: Context): Outcome {
  const reason = noGraph ? `The code has no graph: ${noGraph.reason}.` : `${name} is code that runs, and no design.`;
  const summary = `${reason} Nothing can be proved of it for every key; "tcheck battery" with --keys N tries many.`;
  const ids = context.only.length > 0 ? HEADLINES.filter((id) => wants(context, id)) : ['state/period'];
  return { findings: ids.map((id) => ({ id, status: 'unknown', evidence: 'sampled', summary, values: { tried: 0 } })) };
}

export async function checkForAll(
  subject: Subject,
  ref: SubjectRef,
  given: FreeParameters | undefined,
  context: Context,
): Promise<Outcome> {
  const { design, keying } = subject;
  if (ref.key !== undefined || ref.iv !== undefined)
    context.warn('--for-all covers every key and IV, so the one that was given makes no difference.');
  if (!design) return withoutGraph(subject, context);
  const declared = declaredFree(subject, given);
  const isKeyed = keying.key.length + keying.iv.length > 0;
  // Without a key, and with nothing else free, what is left to choose is the start, and any parameter that has no value.
  const unset = design.parameters.flatMap(({ name, given: isGiven }) => (isGiven ? [] : [[name, 'any']]));
  const free: FreeParameters =
    isKeyed || Object.keys(declared).length > 0 ? declared : { start: 'any', ...Object.fromEntries(unset) };
  const space = freeSpace(subject, free, ref.set);
  if (!isKeyed && space.parameters.length + Object.keys(space.functions).length === 0)
    throw new InputError(`--for-all: --set fixes all that is free in ${subject.name}`);
  // A misspelt name is refused here, where later it would only look like values that make no design.
  withParameters(design.spec, assignmentOf(space, enumeratedWords(space, 0)));
  const findings = await checkEveryKey(design, { ...space, everyKey: true }, context);
  return {
    findings: findings.map((finding) => withReplay(finding, ref, design)),
    details: Object.keys(free).length > 0 ? [spaceTable(free)] : undefined,
  };
}
