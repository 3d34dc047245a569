// Holds a subject to test vectors.
import { InputError, isInputError } from '../../../generators/errors';
import type { Keying } from '../../../generators/machine/keying';
import type { Context } from '../../core/context';
import type { Finding } from '../../core/finding';
import { plural } from '../../core/lists';
import { byteOrderHint } from '../byte-order';
import { type Implementation, keyingSizes } from '../implementation';
import { firstDifference } from '../sampling';
import { byteText, failure, sampledPass } from '../wording';
import { lengthOf, type TestVector, xorDigest } from './vector';

/** The subject for a key and an IV of these lengths. It throws an `InputError` if it takes no such ones. */
export type SubjectFor = (keying: Keying) => Promise<Implementation>;

/** The keystream that is held in memory at once. */
const BATCH_BYTES = 2 ** 24;

function mismatch(
  vector: TestVector,
  keying: Keying,
  stream: Uint8Array,
  file: string,
  name: string,
): Finding | undefined {
  for (const { from, bytes, line } of vector.spans.toSorted((a, b) => a.from - b.from)) {
    const own = stream.subarray(from, from + bytes.length);
    const at = firstDifference(own, bytes);
    if (at < 0) continue;
    const summary = `Byte ${from + at} is ${byteText(own[at])} in ${name} and ${byteText(bytes[at])} in the vector at ${file}:${line}.`;
    return { ...failure(summary, keying, from + at, { line }), suggestion: byteOrderHint(own, bytes) };
  }
  const { digest } = vector;
  if (!digest || firstDifference(xorDigest(stream.subarray(0, digest.length)), digest.bytes) < 0) return undefined;
  const summary =
    `The xor-digest at ${file}:${digest.line} is not that of the first ${digest.length} bytes of ${name}. ` +
    'The bytes that the vector lists agree, so the difference lies between them.';
  return failure(summary, keying, undefined, { line: digest.line });
}

/** Runs of vectors that can be computed together. */
function batchesOf(vectors: readonly TestVector[], keyingOf: (vector: TestVector) => Keying): TestVector[][] {
  const batches: TestVector[][] = [];
  const shapeOf = (vector: TestVector): string => `${keyingSizes(keyingOf(vector))} ${lengthOf(vector)}`;
  for (const vector of vectors) {
    const last = batches.at(-1);
    if (last && shapeOf(last[0]) === shapeOf(vector) && last.length * lengthOf(vector) < BATCH_BYTES) last.push(vector);
    else batches.push([vector]);
  }
  return batches;
}

/** A file often has vectors for several sizes of key. Those that the subject does not take are left out, with a warning. */
export async function checkVectors(
  subject: Implementation,
  subjectFor: SubjectFor,
  { vectors, file }: { vectors: readonly TestVector[]; file: string },
  context: Pick<Context, 'warn' | 'progress'>,
): Promise<Finding> {
  const keyingOf = ({ key = subject.keying.key, iv = subject.keying.iv }: TestVector): Keying => ({ key, iv });
  const refusals = new Map<string, string>();
  let checked = 0;
  for (const batch of batchesOf(vectors, keyingOf)) {
    context.progress('test vectors', checked, vectors.length);
    const keyings = batch.map(keyingOf);
    const sizes = keyingSizes(keyings[0]);
    if (refusals.has(sizes)) continue;
    let fitting = subject;
    try {
      if (sizes !== keyingSizes(subject.keying)) fitting = await subjectFor(keyings[0]);
    } catch (error) {
      if (!isInputError(error)) throw error;
      refusals.set(sizes, `${file}:${batch[0].line}: this vector has ${sizes}, but ${error.message}`);
      continue;
    }
    const streams = await fitting.keystreams(keyings, lengthOf(batch[0]));
    for (const [at, vector] of batch.entries()) {
      const finding = mismatch(vector, keyings[at], streams[at], file, subject.name);
      if (finding) return finding;
    }
    checked += batch.length;
  }
  if (checked === 0) throw new InputError([...refusals.values()][0]);
  for (const refusal of refusals.values()) context.warn(`${refusal}. Such vectors are left out.`);
  const skipped = vectors.length - checked;
  const rest = skipped > 0 ? ` It takes no key or IV of the sizes in the other ${skipped}.` : '';
  return sampledPass(`${subject.name} gives ${plural(checked, 'test vector')} of ${file}.${rest}`, {
    vectors: checked,
    skipped,
  });
}
