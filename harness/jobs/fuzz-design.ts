import { join } from 'node:path';
import type { FreeParameters } from '../../generators/design/free';
import { promisesOf } from '../../generators/design/promises';
import type { Design, DesignSpec } from '../../generators/design/spec';
import { withParameters } from '../../generators/design/variants';
import { InputError } from '../../generators/errors';
import { splitState } from '../../generators/machine';
import type { Subject } from '../../generators/subject';
import type { Result } from '../../reports/report';
import { type Context, inlineWorkers } from '../../suites/core/context';
import { isDeclared } from '../../suites/battery/components';
import type { Finding } from '../../suites/core/finding';
import { checkEveryKey } from '../../suites/exact/every-key';
import { enumeratedWords } from '../../suites/fuzz/parameters/draw';
import { findingOf } from '../../suites/fuzz/parameters/findings';
import { type Hunt, hunt } from '../../suites/fuzz/parameters/hunt';
import { type Assignment, assignmentOf, type Space } from '../../suites/fuzz/parameters/space';
import { type Survey, survey } from '../../suites/fuzz/parameters/survey';
import { watchedIds } from '../../suites/fuzz/parameters/watched';
import { commandLine } from '../system/command-line';
import { describeSubject, openSubject, subjectArgs, type SubjectRef } from '../load/subjects';
import { corpusFiles, readCorpus, saveEntry } from './corpus';
import { declaredFree, freeSpace, spaceTable } from './fuzz-space';
import { examiner, roundTask, siftTask, TRIAL, withValues } from './fuzz-trial';

const DEFAULT_RUNS = 200;
const DEFAULT_CORPUS = join('out', 'corpus');
/** A shorter search would end before its threads had started. Where a batch runs changes nothing in its result. */
const MILLISECONDS_BEFORE_THREADS = 1000;

export interface FuzzDesignOptions {
  readonly runs?: number;
  /** Seconds. */
  readonly time?: number;
  readonly corpus?: string;
  /** The files of the corpus to replay; by default, all that it holds. */
  readonly saved?: readonly string[];
  /** Takes the place of the subject's own `free`. */
  readonly free?: Readonly<Record<string, string>>;
}

/** For a C file, with a name that it has. */
function exampleFlag({ design }: Subject): string {
  if (!design?.machine.origins) return 'C=odd';
  const named = design.constants().find(({ name }) => name !== undefined);
  if (!named) return 'NAME=1..31, for a macro or a variable';
  return `${named.name}=${named.isCount ? `1..${design.machine.bits - 1}` : 'odd'}`;
}

function spaceFor(subject: Subject, free: FreeParameters, fixed?: Assignment): Space {
  const space = freeSpace(subject, free, fixed);
  if (space.parameters.length + Object.keys(space.functions).length > 0) return space;
  const keys =
    subject.keying.key.length > 0
      ? '. For every key, use "tcheck check" with --for-all, or "tcheck battery" with --keys N'
      : '';
  const remedy = `name its parameters under "free", or with a flag such as --free ${exampleFlag(subject)}`;
  throw new InputError(`nothing is free in ${subject.name}: ${remedy}${keys}`);
}

/** A design as it stands after the flags. What it expects to be broken is no news under other values. */
function trialSpec({ expect = {}, ...spec }: DesignSpec, free: FreeParameters): DesignSpec {
  const promises = Object.entries(expect).filter(([, status]) => status === 'pass');
  return { ...spec, free, expect: promises.length > 0 ? Object.fromEntries(promises) : undefined };
}

/** In C, to give one word a value sets all others to 0, and not to what was drawn for them. */
function withStartKept({ spec, machine, assumed, parameters: read }: Design, { parameters }: Space): DesignSpec {
  const { origins = [] } = machine;
  if (!assumed.startDrawn || !origins.some((word) => parameters.some(({ name }) => name === word.name))) return spec;
  const words = splitState(machine, machine.start).map((value, index) => ({ ...origins[index], value }));
  const drawn = [...words, ...read.filter(({ given }) => !given)];
  return withParameters(spec, Object.fromEntries(drawn.map(({ name, value }) => [name, String(value)])));
}

/** Saves a failure's values, and gives the finding the command that replays them. */
function saved(finding: Finding, values: Assignment, ref: SubjectRef, free: FreeParameters, folder: string): Finding {
  const spec = 'design' in ref.source ? withParameters(ref.source.design, values) : undefined;
  const path = saveEntry(folder, ref.name, spec ?? { free, set: values });
  const subject = spec ? [path] : subjectArgs(withValues(ref, values));
  const command = isDeclared(finding.id) ? ['battery', '--max-bytes', String(TRIAL.maxBytes)] : ['check'];
  const replay = commandLine([command[0], ...subject, ...command.slice(1), '--only', finding.id]);
  return { ...finding, values: { ...finding.values, file: path }, replay };
}

/** What the provers say of all values at once, under the subject's own key. */
async function proofsOf(
  { design }: Subject,
  space: Space,
  ids: readonly string[],
  context: Context,
): Promise<Finding[]> {
  const only = ids.filter((id) => !isDeclared(id));
  if (!design || only.length === 0) return [];
  const bare = { ...design, spec: trialSpec(design.spec, {}) };
  return checkEveryKey(bare, { ...space, everyKey: false }, { ...context, only }, { draws: false });
}

/** A search finds the least counterexample and keeps it. A proof adds the exact condition, or the values that draws miss. */
function withProof(found: Finding | undefined, proof: Finding | undefined): Finding | undefined {
  if (!proof) return found;
  if (found?.status !== 'fail') return proof;
  const { condition, share } = proof.values;
  const exact = typeof condition === 'string' ? ` Proved: ${condition}.` : '';
  return {
    ...found,
    summary: found.summary + exact,
    values: { ...found.values, condition, share },
    suggestion: proof.suggestion ?? found.suggestion,
  };
}

export async function fuzzDesignJob(given: SubjectRef, options: FuzzDesignOptions, context: Context): Promise<Result> {
  const subject = await openSubject({ ...given, seed: context.seed });
  // A cipher of the catalogue that declares what is free is varied by its name, which keeps what else it declares.
  const design = subject.free ? undefined : subject.design;
  design?.warnings.forEach((warning) => context.warn(warning));
  const free = declaredFree(subject, options.free);
  const space = spaceFor(subject, free, given.set);
  const ref: SubjectRef = design
    ? { source: { design: trialSpec(withStartKept(design, space), free) }, name: given.name }
    : given;
  // A misspelt name is refused here, where later it would only look like values that make no design.
  const least = assignmentOf(space, enumeratedWords(space, 0));
  if (design) withParameters(design.spec, least);
  else await openSubject(withValues(ref, least));

  const folder = options.corpus ?? DEFAULT_CORPUS;
  const watched = watchedIds(subject, context.only);
  const proofs = await proofsOf(subject, space, watched, context);
  const about = (id: string): Finding[] => proofs.filter((finding) => finding.id === id);
  const proved = watched.filter((id) => about(id).length > 0 && about(id).every(({ status }) => status === 'pass'));
  const began = performance.now();
  const workers = (): Context['workers'] =>
    performance.now() < began + MILLISECONDS_BEFORE_THREADS ? inlineWorkers : context.workers;
  const plan: Hunt = {
    space,
    ids: watched.filter((id) => !proved.includes(id)),
    budget: { runs: options.runs ?? (options.time === undefined ? DEFAULT_RUNS : undefined), seconds: options.time },
    corpus: readCorpus(options.saved ?? corpusFiles(folder), space, context.warn),
    examine: examiner(ref),
    dispatch: (round, batch) => workers().run(roundTask, { ref, round, batch }),
  };
  const findings: Finding[] = proved
    .flatMap(about)
    .map((proof) => ({ ...proof, values: { ...proof.values, runs: 0 } }));
  const records = plan.ids.length > 0 ? await hunt(plan, context) : [];
  // What a designer in C looks for are the constants that give the period, or the one finding that was asked for.
  const sought =
    design && promisesOf(design).step === 'parts' && (records.find(({ id }) => id === 'state/period') ?? records[0]);
  const surveyOf = (id: string): Promise<Survey> => {
    const seconds = options.time && options.time - (performance.now() - began) / 1000;
    return survey(space, { ...plan.budget, seconds }, (tried) => workers().run(siftTask, { ref, tried, id }), context);
  };
  for (const record of records) {
    const { id, counterexample } = record;
    const drawn = findingOf(record, counterexample && record === sought ? await surveyOf(id) : undefined);
    const finding = withProof(
      drawn,
      about(id).find(({ status }) => status === 'fail'),
    );
    const values = finding?.values.counterexample as Assignment | undefined;
    if (finding) findings.push(values ? saved(finding, values, ref, free, folder) : finding);
  }
  findings.sort((left, right) => watched.indexOf(left.id) - watched.indexOf(right.id));
  const details = [spaceTable(free)];
  if (plan.corpus.length > 0) {
    details.push({ title: 'Corpus', columns: ['folder', 'replayed first'], rows: [[folder, plan.corpus.length]] });
  }
  return { subject: await describeSubject(subject), findings, details };
}
