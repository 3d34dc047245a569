// The word tests under each of N keys, or sets of values for the free parameters.
import { InputError, isInputError } from '../../generators/errors';
import type { Keystream, Subject } from '../../generators/subject';
import { keyCandidates, parameterCandidates, type SweptKey } from '../../suites/battery/keys/candidates';
import { strongestWordTest } from '../../suites/battery/keys/shared';
import { KEY_BATTERY, type KeyTrial, worstKey } from '../../suites/battery/keys/worst-key';
import type { Context, Task } from '../../suites/core/context';
import { type Outcome, skipped } from '../../suites/core/finding';
import { openSubject, subjectArgs, type SubjectRef } from '../load/subjects';
import { commandLine } from '../system/command-line';
import { runAll, type SharedSubject, sharedSubject } from './prober';

const BYTES_EACH = { usual: 2 ** 16, most: 2 ** 24 };

export interface SweepOptions {
  readonly keys: number;
  /** For each key. */
  readonly maxBytes?: number;
  readonly wordBits?: number;
}

interface KeyWork {
  readonly handle: SharedSubject;
  readonly candidate: SweptKey;
  readonly bytes: number;
  readonly wordBits: number;
  readonly samples: number;
}

function refWith(ref: SubjectRef, { key = ref.key, set = ref.set }: SweptKey): SubjectRef {
  return { ...ref, key, set };
}

async function keystreamOf({ handle, candidate }: KeyWork): Promise<Keystream | { refusal: string }> {
  if (candidate.key) {
    const subject = await sharedSubject(handle);
    return subject.open({ ...subject.keying, key: Uint8Array.from(Buffer.from(candidate.key, 'hex')) });
  }
  let subject: Subject;
  try {
    subject = await openSubject(refWith(handle.ref, candidate));
  } catch (error) {
    // Drawn parameters need not make a valid design.
    if (isInputError(error)) return { refusal: error.message };
    throw error;
  }
  return subject.open();
}

export const keyTask: Task<KeyWork, Omit<KeyTrial, 'candidate'> | { refusal: string } | undefined> = {
  module: __filename,
  name: 'keyTask',
  async run(work) {
    const [keystream, bytes] = [await keystreamOf(work), new Uint8Array(work.bytes)];
    if ('refusal' in keystream) return keystream;
    keystream.fill(bytes);
    return strongestWordTest(bytes, work.wordBits, work.samples);
  },
};

async function candidatesOf(ref: SubjectRef, subject: Subject, keys: number, seed: number): Promise<SweptKey[]> {
  if (subject.keying.key.length > 0) return keyCandidates(subject.keying.key.length, keys, seed);
  const [{ drawParameters }, { spaceOf }] = await Promise.all([
    import('../../suites/fuzz/parameters/draw.js'),
    import('../../suites/fuzz/parameters/space.js'),
  ]);
  const space = spaceOf(subject);
  // What the user has set stays so.
  return space ? parameterCandidates(keys, (index) => ({ ...drawParameters(space, seed, index), ...ref.set })) : [];
}

export async function sweepKeys(handle: SharedSubject, options: SweepOptions, context: Context): Promise<Outcome> {
  const subject = await sharedSubject(handle);
  const { keys, maxBytes = BYTES_EACH.usual, wordBits = subject.wordBits } = options;
  const candidates = await candidatesOf(handle.ref, subject, keys, context.seed);
  if (candidates.length === 0) {
    return { findings: [skipped(KEY_BATTERY, 'The subject has no key and no free parameter.', 'sampled')] };
  }
  const bytes = Math.min(maxBytes, BYTES_EACH.most);
  const work = candidates.map((candidate) => ({ handle, candidate, bytes, wordBits, samples: candidates.length }));
  let done = 0;
  const outputs = await runAll(context, keyTask, work, () => context.progress('keys', ++done, work.length));
  const refusals = outputs.flatMap((output) => (output && 'refusal' in output ? [output.refusal] : []));
  const refused = `${refusals.length} of ${outputs.length} drawn parameter sets make no valid design: ${refusals[0]}`;
  if (refusals.length === outputs.length) throw new InputError(refused);
  if (refusals.length > 0) context.warn(refused);
  const trials = outputs.flatMap((output, index) =>
    output && 'finding' in output ? [{ ...output, candidate: candidates[index] }] : [],
  );
  const flags = ['--max-bytes', String(bytes), ...(options.wordBits ? ['--word-bits', String(wordBits)] : [])];
  return worstKey(trials, bytes, (candidate, test) =>
    commandLine(['battery', ...subjectArgs(refWith(handle.ref, candidate)), ...flags, '--only', test]),
  );
}
