// Whether a map is a T-function: inputs that agree modulo 2^k have images that agree modulo 2^k.
import { type Bindings, evaluator } from '../../../generators/graph/evaluate';
import type { Argument } from '../../core/finding';
import { attempt, Budget, unlessGivenUp } from '../../math/budget';
import type { Decision, ProofOptions, Refuted } from '../common/decision';
import { confirm } from '../common/method';
import type { ClockFunction } from '../common/clock-function';
import { isBitSerial } from '../common/nodes';
import type { PreparedRound, PreparedFunction } from './prepare';
import { pairWitness, stateOf, whereIn } from './witness';
import { enumeratedLeak, firstDifference, type Leak, leakInDiagrams, sampledLeak } from '../compatibility/leaks';

const SAMPLE_WORK = 1_000_000;
const DIAGRAM_WORK = 1_000_000;
const ENUMERATION_WORK = 2 ** 25;

/** From the plainest to the last resort. */
const GROUNDS = {
  plain: {
    method: 'structure',
    line: 'It is composed of sums, products, bitwise operations, odd inverses and powers, none of which moves a bit down (Theorem 4.1).',
  },
  lowered: {
    method: 'structure',
    line: 'Every bit that it moves down is masked out, or moved up again at least as far; 2^⌊log2 i⌋·binom(v, i) is a T-function (Theorem 4.3).',
  },
  diagrams: {
    method: 'decision diagrams',
    line: 'Each bit of the image, written out as a Boolean function, has no higher bit of the input among its variables.',
  },
  enumeration: {
    method: 'enumeration',
    line: 'Every input was compared with the same input less its top bit: their images agree below that bit.',
  },
};
type Ground = keyof typeof GROUNDS;

function refuted(step: PreparedFunction, leak: Leak): Refuted {
  const { written } = step;
  const wordsOf = (point: Bindings): bigint[] => written.words.map((name) => point[name]);
  const images = leak.map(evaluator(written.roots));
  const inputBit = firstDifference(wordsOf(leak[0]), wordsOf(leak[1]));
  const outputBit = firstDifference(images[0], images[1]);
  confirm(outputBit < inputBit, 'that the update is not a T-function');
  const states = images.map((image) => stateOf(image, written.bits));
  return {
    verdict: 'refuted',
    evidence: 'proved',
    summary: `Bit ${outputBit} of the image depends on bit ${inputBit} of the input${whereIn(step, leak[0])}, so this is not a T-function.`,
    argument: {
      method: 'counterexample',
      allWidths: false,
      lines: [`Two inputs agree modulo 2^${inputBit}, and their images differ at bit ${outputBit}.`],
    },
    witness: { ...pairWitness(step, leak), images: states, inputBit, outputBit },
  };
}

/** Each kind of search has one budget for all the clock functions. */
function examiner({
  proofs = true,
  budget = 1,
}: ProofOptions): (clock: ClockFunction) => Promise<Ground | Leak | undefined> {
  const [samples, diagrams] = [SAMPLE_WORK, DIAGRAM_WORK].map((work) => new Budget(budget * work));
  const enumeration = new Budget(proofs ? budget * ENUMERATION_WORK : Infinity);
  return async (clock) => {
    const leak = attempt(() => sampledLeak(clock, samples)) ?? attempt(() => leakInDiagrams(clock, diagrams));
    if (leak) return leak === 'none' ? 'diagrams' : leak;
    const enumerated = await enumeratedLeak(clock, enumeration).catch(unlessGivenUp);
    return enumerated === 'none' ? 'enumeration' : enumerated;
  };
}

export async function decideCompatible(round: PreparedRound, options: ProofOptions): Promise<Decision> {
  const examine = examiner(options);
  const grounds = new Set<Ground | undefined>();
  for (const step of round.steps) {
    const known = isBitSerial(step.written) ? 'plain' : step.exact.lowered ? 'lowered' : await examine(step.written);
    if (Array.isArray(known)) return refuted(step, known as Leak);
    grounds.add(known as Ground | undefined);
  }
  if (grounds.has(undefined)) {
    const summary =
      'The update moves bits down. No input showed that a low bit depends on a higher one, but none is ruled out.';
    return { verdict: 'unknown', summary, certainBits: 0 };
  }
  const used = (Object.keys(GROUNDS) as Ground[]).filter((ground) => grounds.has(ground));
  const last = used[used.length - 1];
  const argument: Argument = {
    method: GROUNDS[last].method,
    allWidths: last === 'plain' && round.widthFree,
    lines: used.map((ground) => GROUNDS[ground].line),
  };
  const evidence = last === 'enumeration' ? 'exhaustive' : 'proved';
  return { verdict: 'holds', evidence, summary: 'No bit of the image depends on a higher bit of the input.', argument };
}
