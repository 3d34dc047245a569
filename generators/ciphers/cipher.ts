// A cipher of the catalogue is C like any user's, so the same code gives its keystream and its proofs.
import { isDeepStrictEqual } from 'node:util';
import type { FreeParameters } from '../design/free';
import type { CSpec } from '../design/spec';
import { evaluator } from '../graph/evaluate';
import { subjectOf } from '../keystream';
import { type Machine, splitState } from '../machine';
import { withValues } from '../machine/family';
import { keyingBytes } from '../machine/keying';
import { once } from '../once';
import type { OutputFunction, Subject } from '../subject';

export interface CipherInC {
  /** It defines `next()` and `setup(key, iv)`, whose arrays give the lengths. */
  readonly code: string;
  /**
   * Macros for 32-bit words that the setup derives from the key. `--set` puts a number in the place of one, which is how
   * classes of keys are studied.
   */
  readonly derived?: Readonly<Record<string, string>>;
  readonly free?: FreeParameters;
  /** The exponents of its LFSR's polynomial, for the test of whether that shows through. */
  readonly lfsr?: readonly number[];
  /** The word of which the output is meant to be a balanced function, whatever the others are. */
  readonly filtered?: string;
}

export function specOfCipher(name: string, { code, derived = {}, free }: CipherInC): CSpec {
  const macros = Object.entries(derived).map(([macro, body]) => `#define ${macro} (${body})\n`);
  return {
    kind: 'c',
    source: `${name}.c`,
    code: macros.join('') + code,
    function: 'next',
    init: 'setup(KEY, IV)',
    ...(free && { free }),
  };
}

/** The output as a function of one word, with the others at their start. */
function filterOf(whole: Machine, word: string): OutputFunction {
  const [at, starts] = [whole.words.indexOf(word), splitState(whole, whole.start)];
  const frozen = withValues(
    whole,
    new Map(whole.words.flatMap((name, index) => (index === at ? [] : [[name, starts[index]]]))),
  );
  const machine = {
    ...frozen,
    words: [word],
    widths: [whole.widths[at]],
    updates: [[frozen.updates[0][at]]],
    start: starts[at],
    origins: undefined,
  };
  const evaluate = evaluator(machine.outputs ?? []);
  return {
    machine,
    inputBits: whole.widths[at],
    outputBits: whole.outputBits,
    apply: (input) => evaluate({ [word]: input })[0],
  };
}

const tunables = new Map<CipherInC, Subject>();

/** The cipher with an IV that goes on with 64 bits for each derived word: its value, unless the upper half is set. */
function tunableOf(cipher: CipherInC, ivBytes: number): Subject {
  const words = Object.entries(cipher.derived ?? {});
  const derived = Object.fromEntries(
    words.map(([name, body], at) => [name, `given[${at}] >> 32 ? ${body} : given[${at}]`]),
  );
  const spec = specOfCipher('tunable', { derived, code: `static uint64_t given[${words.length}];\n${cipher.code}` });
  const init = `memcpy(given, IV + ${ivBytes}, sizeof given); ${spec.init}`;
  return subjectOf({ ...spec, init, ivBytes: ivBytes + 8 * words.length });
}

/** `spec` is that of the cipher, with the user's choices. */
export function cipherSubject(name: string, cipher: CipherInC, spec: CSpec): Subject {
  const { lfsr, filtered, free, derived = {} } = cipher;
  const whole = once((): Subject => {
    const subject = subjectOf(spec, name);
    const outputFunction = subject.design && filtered ? filterOf(subject.design.machine, filtered) : undefined;
    return { ...subject, lfsr, free, outputFunction };
  });
  const { params = {}, key, iv, ...rest } = spec;
  const isTuned = Object.keys(params).length > 0 && Object.keys(params).every((one) => Object.hasOwn(derived, one));
  if (!isTuned || !isDeepStrictEqual({ ...rest, seed: undefined }, { ...specOfCipher(name, cipher), seed: undefined }))
    return whole();

  // Fuzzing reads a few words under each of thousands of values. They share one compilation, and need no graph.
  const tunable = tunables.get(cipher) ?? tunableOf(cipher, whole().keying.iv.length);
  tunables.set(cipher, tunable);
  const values = Object.keys(derived).map((one) =>
    Object.hasOwn(params, one) ? BigInt.asUintN(32, BigInt(params[one])) : -1n,
  );
  const given = new Uint8Array(BigInt64Array.from(values).buffer);
  const keying = {
    key: keyingBytes('key', tunable.keying.key.length, key, name),
    iv: keyingBytes('iv', tunable.keying.iv.length - given.length, iv, name),
  };
  const open: Subject['open'] = (chosen = keying) => tunable.open({ ...chosen, iv: Buffer.concat([chosen.iv, given]) });
  const subject: Subject = { name, wordBits: tunable.wordBits, keying, open, lfsr, free };
  for (const field of ['design', 'written', 'outputFunction', 'batches', 'valueNamed'] as const) {
    Object.defineProperty(subject, field, { enumerable: true, get: () => whole()[field] });
  }
  return subject;
}
