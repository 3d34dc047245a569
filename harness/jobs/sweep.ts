// `battery --keys N`. Each task opens the subject for itself, because a subject cannot cross threads.
import { setImmediate } from 'node:timers/promises';
import { InputError, isInputError } from '../../generators/errors';
import type { KeyingPart } from '../../generators/machine/keying';
import type { Keying, Subject } from '../../generators/subject';
import { joinOutcomes } from '../../suites/battery';
import { type Context, type Task, wants } from '../../suites/core/context';
import { type Finding, type Outcome, skipped } from '../../suites/core/finding';
import {
  addFlips,
  AVALANCHE,
  avalancheBases,
  avalancheFinding,
  countFlips,
  type Flips,
} from '../../suites/battery/keys/tests/avalanche';
import { type SweptKey, keyCandidates, parameterCandidates } from '../../suites/battery/keys/candidates';
import {
  BYTE_ORDERS,
  type ByteOrder,
  COUNTED_IVS,
  countedIvsFinding,
  type IvTrial,
  testCountedIvs,
} from '../../suites/battery/keys/tests/counted-ivs';
import { firstBytes, strongestWordTest } from '../../suites/battery/keys/shared';
import { KEY_BATTERY, type KeyTrial, worstKey } from '../../suites/battery/keys/worst-key';
import { drawParameters } from '../../suites/fuzz/parameters/draw';
import { spaceOf } from '../../suites/fuzz/parameters/space';
import { commandLine } from '../system/command-line';
import { openSubject, subjectArgs, type SubjectRef } from '../load/subjects';

const BYTES_EACH = { usual: 2 ** 16, most: 2 ** 24 };
const TRIALS = { fewest: 256, most: 4096, perTask: 32 };

export interface SweepOptions {
  readonly keys: number;
  /** For each key. */
  readonly maxBytes?: number;
  readonly wordBits?: number;
}

interface Sweep extends SweepOptions {
  readonly ref: SubjectRef;
  readonly subject: Subject;
  readonly context: Context;
}

interface KeyWork {
  readonly ref: SubjectRef;
  readonly drawn: boolean;
  readonly bytes: number;
  readonly wordBits: number;
  readonly samples: number;
}

export const keyTask: Task<KeyWork, Omit<KeyTrial, 'candidate'> | { refusal: string } | undefined> = {
  module: __filename,
  name: 'keyTask',
  async run({ ref, drawn, bytes, wordBits, samples }) {
    let subject: Subject;
    try {
      subject = await openSubject(ref);
    } catch (error) {
      // Drawn parameters need not make a valid design.
      if (drawn && isInputError(error)) return { refusal: error.message };
      throw error;
    }
    return strongestWordTest(await firstBytes(subject, bytes), wordBits, samples);
  },
};

export const flipTask: Task<{ ref: SubjectRef; part: KeyingPart; bases: readonly Keying[] }, Flips> = {
  module: __filename,
  name: 'flipTask',
  run: async ({ ref, part, bases }) => countFlips(await openSubject(ref), part, bases),
};

export const ivTask: Task<{ ref: SubjectRef; wordBits: number; order: ByteOrder }, IvTrial[]> = {
  module: __filename,
  name: 'ivTask',
  run: async ({ ref, wordBits, order }) => testCountedIvs(await openSubject(ref), wordBits, order),
};

/**
 * The outputs in the order of the inputs; after Ctrl-C, those of the first few, and at least one. Only a few tasks
 * wait at a time, so that progress is true.
 */
async function runAll<Input, Output>(
  { workers, progress, signal }: Context,
  label: string,
  task: Task<Input, Output>,
  inputs: readonly Input[],
): Promise<Output[]> {
  const outputs: Output[] = [];
  const waiting = inputs.entries();
  let done = 0;
  const lane = async (): Promise<void> => {
    for (const [index, input] of waiting) {
      outputs[index] = await workers.run(task, input);
      progress(label, ++done, inputs.length);
      // On one thread nothing else lets the event loop deliver Ctrl-C.
      await setImmediate();
      if (signal?.aborted) break;
    }
  };
  await Promise.all(Array.from({ length: 2 * workers.size - 1 }, lane));
  return outputs;
}

function candidatesOf({ ref, subject, keys, context }: Sweep): SweptKey[] {
  if (subject.keying.key.length > 0) return keyCandidates(subject.keying.key.length, keys, context.seed);
  const space = spaceOf(subject);
  // What the user has set stays so.
  return space
    ? parameterCandidates(keys, (index) => ({ ...drawParameters(space, context.seed, index), ...ref.set }))
    : [];
}

async function sweepKeys(sweep: Sweep): Promise<Outcome> {
  const { ref, subject, context, maxBytes = BYTES_EACH.usual, wordBits = subject.wordBits } = sweep;
  const candidates = candidatesOf(sweep);
  if (candidates.length === 0)
    return { findings: [skipped(KEY_BATTERY, 'The subject has no key and no free parameter.', 'sampled')] };
  const bytes = Math.min(maxBytes, BYTES_EACH.most);
  const refOf = ({ key = ref.key, set = ref.set }: SweptKey): SubjectRef => ({ ...ref, key, set });
  const common = { bytes, wordBits, samples: candidates.length };
  const work = candidates.map((candidate) => ({ ...common, ref: refOf(candidate), drawn: !candidate.key }));
  const outputs = await runAll(context, 'keys', keyTask, work);
  const refusals = outputs.flatMap((output) => (output && 'refusal' in output ? [output.refusal] : []));
  const refused = `${refusals.length} of ${outputs.length} drawn parameter sets make no valid design: ${refusals[0]}`;
  if (refusals.length === outputs.length) throw new InputError(refused);
  if (refusals.length > 0) context.warn(refused);
  const trials = outputs.flatMap((output, index) =>
    output && 'finding' in output ? [{ ...output, candidate: candidates[index] }] : [],
  );
  const flags = ['--max-bytes', String(bytes), ...(sweep.wordBits ? ['--word-bits', String(wordBits)] : [])];
  return worstKey(trials, bytes, (candidate, test) =>
    commandLine(['battery', ...subjectArgs(refOf(candidate)), ...flags, '--only', test]),
  );
}

async function avalanche({ ref, subject, keys, context }: Sweep, part: KeyingPart): Promise<Finding> {
  const name = part === 'key' ? 'key' : 'IV';
  if (subject.keying[part].length === 0) return skipped(AVALANCHE[part], `The subject has no ${name}.`, 'sampled');
  const bases = avalancheBases(subject.keying, Math.min(Math.max(keys, TRIALS.fewest), TRIALS.most), context.seed);
  const work = [];
  while (bases.length > 0) work.push({ ref, part, bases: bases.splice(0, TRIALS.perTask) });
  return avalancheFinding(part, (await runAll(context, `${name} avalanche`, flipTask, work)).reduce(addFlips));
}

async function countedIvs({ ref, subject, context, wordBits = subject.wordBits }: Sweep): Promise<Finding> {
  if (subject.keying.iv.length === 0) return skipped(COUNTED_IVS, 'The subject has no IV.', 'sampled');
  const work = BYTE_ORDERS.map((order) => ({ ref, wordBits, order }));
  // The finding speaks for both orders, so neither is cut short.
  const trials = await runAll({ ...context, signal: undefined }, 'counted IVs', ivTask, work);
  return countedIvsFinding(subject, trials.flat());
}

function notReached(id: string): Outcome {
  return {
    findings: [{ id, status: 'unknown', evidence: 'sampled', summary: 'Interrupted before it ran.', values: {} }],
  };
}

export async function sweepJob(ref: SubjectRef, options: SweepOptions, context: Context): Promise<Outcome> {
  const sweep = { ...options, ref, context, subject: await openSubject(ref) };
  const parts: Record<string, () => Promise<Outcome>> = {
    [KEY_BATTERY]: () => sweepKeys(sweep),
    [AVALANCHE.key]: async () => ({ findings: [await avalanche(sweep, 'key')] }),
    [AVALANCHE.iv]: async () => ({ findings: [await avalanche(sweep, 'iv')] }),
    [COUNTED_IVS]: async () => ({ findings: [await countedIvs(sweep)] }),
  };
  const outcomes: Outcome[] = [];
  for (const [id, run] of Object.entries(parts).filter(([name]) => wants(context, name))) {
    outcomes.push(context.signal?.aborted ? notReached(id) : await run());
  }
  if (context.signal?.aborted) context.warn('interrupted: each sweep says how far it came');
  return joinOutcomes(outcomes);
}
