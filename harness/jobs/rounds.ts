// `--rounds NAME=A..B`: the versions of a subject with each value of NAME, and which of them is its own.
import { InputError, isInputError, quoted } from '../../generators/errors';
import { parseInteger } from '../../generators/design/integer';
import type { Subject } from '../../generators/subject';
import type { RoundsRange } from '../../suites/battery/keys/margin';
import type { Prober } from '../../suites/battery/keys/run';
import type { Context } from '../../suites/core/context';
import { seededBytes } from '../../suites/core/random';
import { openSubject, type SubjectRef } from '../load/subjects';
import type { WrittenRounds } from '../options/ranges';
import { proberOf, shared } from './prober';

const SAMPLE_BYTES = 256;

/** Under a random key and IV, because zeros can hide what a round does. */
async function sampleOf(subject: Subject): Promise<string> {
  const [{ key, iv }, bytes] = [subject.keying, Buffer.alloc(SAMPLE_BYTES)];
  (await subject.open({ key: seededBytes('key', key.length), iv: seededBytes('iv', iv.length) })).fill(bytes);
  return bytes.toString('hex');
}

export async function roundsRange(
  ref: SubjectRef,
  subject: Subject,
  { name, rounds: written }: WrittenRounds,
  context: Context,
): Promise<RoundsRange> {
  const { key, iv } = subject.keying;
  if (key.length + iv.length === 0) throw new InputError(`--rounds: ${subject.name} has no key and no IV to attack`);
  const refAt = (count: number): SubjectRef => ({ ...ref, set: { ...ref.set, [name]: String(count) } });
  const subjectAt = async (count: number): Promise<Subject> => {
    try {
      return await openSubject(refAt(count));
    } catch (error) {
      throw isInputError(error) ? new InputError(`--rounds ${name}=${count}: ${error.message}`) : error;
    }
  };
  const ownSample = await sampleOf(subject);
  const isOwn = async (count: number): Promise<boolean> => (await sampleOf(await subjectAt(count))) === ownSample;
  const ownValue = async (): Promise<number> => {
    const named = parseInteger(ref.set?.[name] ?? '') ?? subject.valueNamed?.(name);
    if (named !== undefined) return Number(named);
    // A macro may be an expression.
    for (const count of written.toReversed()) if (await isOwn(count)) return count;
    throw new InputError(`--rounds: ${quoted(name)} is no plain number; give its own value with --set ${name}=N`);
  };
  const own = await ownValue();
  const rounds = [...new Set([...written, own])].sort((a, b) => a - b);
  const others = rounds.filter((count) => count !== own);
  const changes = async (): Promise<boolean> => {
    for (const count of others) if (!(await isOwn(count))) return true;
    return others.length === 0;
  };
  if (!(await changes()))
    throw new InputError(`--rounds: the keystream is the same for every value of ${quoted(name)}`);
  const open = async (count: number): Promise<Prober> => {
    const version = await subjectAt(count);
    return proberOf(shared(refAt(count), version), version, context);
  };
  return { name, rounds, own, open };
}
