// Prediction: works out a generator's state from its keystream, by an attack that is chosen from its graph.
import type { Design } from '../../generators/design/spec';
import { stateBits } from '../../generators/machine';
import type { Keystream, Subject } from '../../generators/subject';
import { type Context, wants } from '../core/context';
import { applyExpectations, type Outcome } from '../core/finding';
import { seededBytes } from '../core/random';
import { findCorrelation, type FreshKeystream } from './correlation';
import { CORRELATION_ID, notSearched } from './correlation/findings';
import { findingOf, PREDICT_ID, type PredictionFinding, unanalysed } from './findings';
import { type KeyedMachine, keyedMachine, keyForms, keyOfWords } from './keys/keyed';
import { type FoundKey, keyOfState } from './keys/recover';
import { attackForms } from './keystream';
import type { OutcomeOfKind } from './outcome';
import { formsOf, type MachineForm } from './planning/forms';
import { secretWords, TOO_LARGE } from './planning/secrets';
import { NEXT_BYTES } from './running/run';

const DEFAULT_MAX_WORK = 2 ** 36;
/** So many of the states that fit are traced back to a key. */
const MAX_TRACED = 2;

export interface PredictionOptions {
  /** Without it, the keystream is that of a start or a key drawn from the seed. */
  readonly keystream?: Uint8Array;
  readonly maxWork?: number;
}

/** The beginnings of a keystream, which is read only as far as they ask. */
function prefixesOf(keystream: Keystream): (length: number) => Uint8Array {
  let read = new Uint8Array();
  return (length) => {
    if (length > read.length) {
      const longer = new Uint8Array(length);
      longer.set(read);
      keystream.fill(longer.subarray(read.length));
      read = longer;
    }
    return read.subarray(0, length);
  };
}

function keystreamOfBytes(bytes: Uint8Array): Keystream {
  let at = 0;
  return { fill: (part) => part.set(bytes.subarray(at, (at += part.length))) };
}

/** A key is only given once the cipher itself has made the keystream from it. */
async function keyOf(
  subject: Subject,
  keyed: KeyedMachine,
  { target, solution }: OutcomeOfKind<'predicted'>,
  length: number,
): Promise<FoundKey | undefined> {
  const { secrets, machine, retimed, replay } = target;
  const { starts, attack } = solution;
  const wanted = replay.bytes(starts.secrets[0], attack.puzzle.clock, 0, length + NEXT_BYTES);
  for (const state of starts.secrets.slice(0, MAX_TRACED)) {
    const guessed = secrets.origin && { key: keyOfWords(starts.unknowns, keyed.keyBytes), idleBits: 0 };
    const found = guessed ?? keyOfState(keyed, state | machine.start, secrets.relevant, Number(retimed));
    const made = found && prefixesOf(await subject.open({ ...subject.keying, key: found.key }))(wanted.length);
    if (made && Buffer.compare(made, wanted) === 0) return found;
  }
  return undefined;
}

/** The secrets are the state, each parameter that the key decides, and each that nothing gives a value. */
function attackedForms(design: Design): { forms: MachineForm[]; keyed?: KeyedMachine; stateBits: number } {
  const { key, iv } = design.keying;
  const family = key.length > 0 ? design.family() : undefined;
  const keyed = family && !('reason' in family) ? keyedMachine(family, iv, design.machine) : undefined;
  const machine = keyed?.machine ?? design.withParameterWords(family ? 'all' : 'unset');
  const forms = [...formsOf(machine), ...(keyed ? keyForms(keyed) : [])];
  const sizes = forms.flatMap(({ secrets }) => (secrets.origin ? [] : [secrets.bits]));
  // Without the setup's graph, nothing says which constants of the step another key would change.
  const assumption = family && !keyed ? 'with the tables of the key in use' : undefined;
  return {
    forms: forms.map((form) => ({ ...form, assumption: form.assumption ?? assumption })),
    keyed,
    stateBits: Math.min(stateBits(secretWords(machine)), ...sizes),
  };
}

async function predictKeystream(
  subject: Subject,
  design: Design,
  { keystream: given, maxWork = DEFAULT_MAX_WORK }: PredictionOptions,
  context: Context,
): Promise<PredictionFinding> {
  const { key, iv } = subject.keying;
  const { forms, keyed, stateBits: bits } = attackedForms(design);
  const sizes = { keyBits: 8 * key.length, stateBits: bits };
  if (forms.length === 0) return unanalysed(TOO_LARGE, sizes);
  const secretKey = key.some(Boolean) ? key : seededBytes(`hidden key ${context.seed}`, key.length);
  const hidden = key.length > 0 && !given ? prefixesOf(await subject.open({ key: secretKey, iv })) : undefined;
  const outcome = await attackForms(forms, { given, hidden }, maxWork, context);
  if (outcome.kind !== 'predicted' || !keyed) return findingOf(outcome, sizes);
  return findingOf(outcome, sizes, await keyOf(subject, keyed, outcome, given?.length ?? outcome.bytesUsed));
}

/** The user's file if there is one, and for a cipher its own keystream. */
function freshKeystream(subject: Subject, given?: Uint8Array): FreshKeystream | undefined {
  if (given) return { name: 'the input', bytes: given.length, open: async () => keystreamOfBytes(given) };
  if (subject.keying.key.length === 0) return undefined;
  return { name: 'the keystream under the key in use', bytes: Infinity, open: () => subject.open() };
}

export async function predictSubject(subject: Subject, options: PredictionOptions, context: Context): Promise<Outcome> {
  const { design, written, noGraph, keying } = subject;
  const { keystream, maxWork = DEFAULT_MAX_WORK } = options;
  const reason = noGraph
    ? `attacks are chosen from a graph, and the code has none (${noGraph.reason.replace(/\.$/, '')})`
    : 'the subject is given as code, and attacks are chosen from the graph of a design or a C file';
  const prediction = !wants(context, PREDICT_ID)
    ? undefined
    : design
      ? await predictKeystream(subject, design, options, context)
      : unanalysed(reason, { keyBits: 8 * keying.key.length, stateBits: 0 });
  const correlation = !wants(context, CORRELATION_ID)
    ? undefined
    : design
      ? await findCorrelation(design.machine, { given: freshKeystream(subject, keystream), maxWork }, context)
      : { finding: notSearched(reason), table: undefined };
  const findings = [prediction, correlation?.finding].filter((finding) => finding !== undefined);
  return {
    findings: applyExpectations(findings, written?.spec.expect),
    details: correlation?.table && [correlation.table],
  };
}
