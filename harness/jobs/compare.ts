import { z } from 'zod';
import { InputError } from '../../generators/errors';
import { familyOfOne } from '../../generators/machine/family';
import { hexOf, type Keying, NO_KEYING } from '../../generators/machine/keying';
import type { Subject } from '../../generators/subject';
import type { Result } from '../../reports/report';
import { type Implementation, implementationOf, isKeyed, keyingSizes } from '../../suites/compare/implementation';
import { type Context, wants } from '../../suites/core/context';
import { applyExpectations, type Finding } from '../../suites/core/finding';
import { type FittedSubject, openFitting } from '../load/fitting';
import { describeSubject, openSubject, type SubjectRef } from '../load/subjects';
import { countField, sizeField } from '../options/fields';
import type { FileRef } from './battery';

/** Both streams are held in memory. */
const MAX_STREAM_BYTES = 2 ** 29;
/** A pipe may have no end. */
const PIPE_BYTES = 2 ** 28;

export const compareOptions = z.strictObject({
  compiler: z.string().trim().min(1, { error: 'expected a C compiler, such as gcc' }).optional(),
  maxBytes: sizeField.optional(),
  column: z.string().optional(),
  wordBits: countField.optional(),
});

export type CompareSettings = z.output<typeof compareOptions>;

type ComparisonOutcome = Omit<Result, 'subject' | 'findings'> & {
  readonly subject: Subject;
  readonly finding: Finding;
};

/** Two files often have one name, in different folders. */
function labelOf({ args, name }: SubjectRef): string {
  return args?.at(-1) ?? name;
}

function sideOf(ref: SubjectRef, subject: Subject): Implementation {
  const name = labelOf(ref);
  const spec = subject.written?.spec;
  const placeOf: Implementation['placeOf'] = (stage, word = '') => {
    if (!spec || spec.kind === 'c') return undefined;
    if (stage === 'setup') return `${name}, ${Object.hasOwn(spec.setup ?? {}, word) ? `setup.${word}` : 'start'}`;
    const index = spec.kind === 'multiword' ? spec.words.indexOf(word) : word === 'x' ? 0 : -1;
    const update = spec.kind === 'multiword' ? `update[${index}]` : 'update';
    return `${name}, ${stage === 'output' ? stage : index < 0 ? 'control' : update}`;
  };
  // eSTREAM's interface promises any length, and --fill only whole blocks.
  const takesWholeBlocks = spec?.kind === 'c' && spec.fill !== undefined;
  return { ...implementationOf(subject, name), placeOf, takesWholeBlocks };
}

async function openAndWarn(ref: SubjectRef, context: Context): Promise<Subject> {
  const subject = await openSubject(ref);
  subject.written?.warnings.forEach((warning) => context.warn(warning));
  return subject;
}

/** A generator without a key is compared with the one member of a cipher that `--key` and `--iv` choose. */
function underOwnKey(side: Implementation, { design }: Subject): Implementation {
  const { key, iv } = side.keying;
  const given = Object.entries({ key, IV: iv }).flatMap(([part, bytes]) =>
    bytes.length ? `${part} ${hexOf(bytes)}` : [],
  );
  return {
    name: `${side.name} (with the ${given.join(' and the ')})`,
    keying: NO_KEYING,
    keystreams: (_, length) => side.keystreams([side.keying], length),
    family: design ? () => familyOfOne(design.machine) : side.family,
  };
}

function sidesOf(opened: readonly FittedSubject[]): [Implementation, Implementation] {
  const [left, right] = opened.map(({ ref, subject }) => sideOf(ref, subject));
  if (keyingSizes(left.keying) === keyingSizes(right.keying)) return [left, right];
  if (!isKeyed(left.keying)) return [left, underOwnKey(right, opened[1].subject)];
  if (!isKeyed(right.keying)) return [underOwnKey(left, opened[0].subject), right];
  const sizes = [left, right].map(({ name, keying }) => `${name} takes ${keyingSizes(keying)}`);
  const hasCode = opened.some(({ subject }) => subject.written?.spec.kind === 'c');
  throw new InputError(
    `${sizes.join(', but ')}.${hasCode ? ' For C, --key-bytes and --iv-bytes choose other sizes.' : ''}`,
  );
}

async function withSubject(
  refs: readonly SubjectRef[],
  { maxBytes }: CompareSettings,
  context: Context,
): Promise<ComparisonOutcome> {
  const opened = [await openFitting(refs[0]), await openFitting(refs[1])];
  for (const [flag, { refusal, isForeign }] of opened[0].unfit) {
    const other = opened[1].unfit.get(flag);
    if (other) throw isForeign ? other.refusal : refusal;
  }
  for (const { ref, subject, unfit } of opened) {
    for (const [flag, { refusal, isForeign }] of unfit) {
      if (!isForeign) context.warn(`${flag} is not applied to ${labelOf(ref)}: ${refusal.message}`);
    }
    subject.written?.warnings.forEach((warning) => context.warn(warning));
  }
  const { compareImplementations } = await import('../../suites/compare/index.js');
  const finding = await compareImplementations(sidesOf(opened), context, maxBytes);
  return { subject: opened[0].subject, other: await describeSubject(opened[1].subject), finding };
}

/** Code may take keys of several sizes, and is then read again. */
async function withSizesOf(keying: Keying, ref: SubjectRef, subject: Subject): Promise<Implementation> {
  const isOpen = subject.written?.spec.kind === 'c' && isKeyed(subject.keying) && (ref.key ?? ref.iv) === undefined;
  if (!isOpen) throw new InputError(`${labelOf(ref)} takes ${keyingSizes(subject.keying)}`);
  const sizes = { keyBytes: keying.key.length, ivBytes: keying.iv.length };
  return implementationOf(await openSubject({ ...ref, ...sizes }), labelOf(ref));
}

async function withFile(
  ref: SubjectRef,
  { file, format }: FileRef,
  settings: CompareSettings,
  context: Context,
): Promise<ComparisonOutcome> {
  const { column, wordBits, maxBytes = file === '-' ? PIPE_BYTES : Infinity } = settings;
  const subject = await openAndWarn(ref, context);
  const { openReference } = await import('../load/reference-file.js');
  const reference = await openReference(file, { format, column, wordBits, warn: context.warn });
  if ('vectors' in reference) {
    const { checkVectors } = await import('../../suites/compare/vectors/check.js');
    const resized = (keying: Keying): Promise<Implementation> => withSizesOf(keying, ref, subject);
    return { subject, finding: await checkVectors(sideOf(ref, subject), resized, reference, context) };
  }
  try {
    const { checkRecorded } = await import('../../suites/compare/recorded.js');
    const finding = await checkRecorded({ ...subject, name: labelOf(ref) }, reference, maxBytes, context);
    return { subject, finding, input: reference.summary().input };
  } finally {
    await reference.close();
  }
}

async function withCompiler(
  ref: SubjectRef,
  compiler: string,
  { maxBytes }: CompareSettings,
  context: Context,
): Promise<ComparisonOutcome> {
  const subject = await openAndWarn(ref, context);
  const spec = subject.written?.spec;
  if (spec?.kind !== 'c') {
    throw new InputError(
      `--compiler builds C, which ${labelOf(ref)} is not. "tcheck export --to c" writes a design as C.`,
    );
  }
  const { withNativeBuild } = await import('../native/index.js');
  const { compareImplementations } = await import('../../suites/compare/index.js');
  const own = { ...sideOf(ref, subject), name: `${labelOf(ref)} as tcheck reads it` };
  const finding = await withNativeBuild(spec, own, compiler, (built) =>
    compareImplementations([own, built], context, maxBytes),
  );
  return { subject, finding };
}

/** What `compareJob` would refuse, for those who want to know before it starts. */
export function refuseBadComparison(other: SubjectRef | FileRef | undefined, settings: CompareSettings): void {
  const { compiler, maxBytes = 1, column, wordBits } = settings;
  if ((other === undefined) === (compiler === undefined)) {
    const kinds = 'another subject, a file of test vectors or of keystream, or a C compiler (--compiler gcc)';
    throw new InputError(`name ${other ? 'only one thing' : 'something'} to compare with: ${kinds}`);
  }
  if (maxBytes < 1) throw new InputError('--max-bytes must be at least 1');
  if (other && 'file' in other) return;
  if (maxBytes > MAX_STREAM_BYTES) throw new InputError('--max-bytes is at most 512MiB, except against a file');
  if (column ?? wordBits) throw new InputError(`--${column ? 'column' : 'word-bits'} is for a file of keystream`);
}

export async function compareJob(
  given: SubjectRef,
  other: SubjectRef | FileRef | undefined,
  settings: CompareSettings,
  context: Context,
): Promise<Result> {
  refuseBadComparison(other, settings);
  const seeded = (one: SubjectRef): SubjectRef => ({ ...one, seed: one.seed ?? context.seed });
  const ref = seeded(given);
  const { subject, finding, ...rest } = await (other === undefined
    ? withCompiler(ref, settings.compiler as string, settings, context)
    : 'file' in other
      ? withFile(ref, other, settings, context)
      : withSubject([ref, seeded(other)], settings, context));
  const findings = wants(context, finding.id) ? applyExpectations([finding], subject.written?.spec.expect) : [];
  return { subject: await describeSubject(subject), ...rest, findings };
}
