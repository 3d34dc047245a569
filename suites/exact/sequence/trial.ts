// A check applied to one sequence: what is derived, what is measured, and the one held against the other.
import type { Workers } from '../../core/context';
import type { SequenceBounds } from './bounds';
import type { Requirement, SequenceCheck } from './check';
import type { Claim, Derivation, Measurement } from './claim';
import type { CycleLengths, Orbit } from './orbit';
import type { Premises } from './premises';
import type { Sequence } from './sequence';
import { lengthText } from './wording';

/** A sequence with all that is known of it. */
export interface Trial {
  /** The design's word size. */
  readonly bits: number;
  readonly sequence: Sequence;
  readonly premises?: Premises;
  readonly observed?: Orbit | CycleLengths;
  readonly bounds?: SequenceBounds;
  /** Set where the theory of T-functions promises nothing, because the sequence is not that of one. */
  readonly promisesNothing?: boolean;
}

export function requirementOf(check: SequenceCheck, { sequence, promisesNothing }: Trial): Requirement {
  const requirement = check.requirement(sequence);
  return promisesNothing && requirement === 'promised' ? 'welcome' : requirement;
}

/** A smaller relative of a generator that is too large to enumerate. */
export interface Model extends Trial {
  /** Whether its words are the low bits of the real ones. */
  readonly faithful: boolean;
  /** Set if a short LFSR stands in for the real one. */
  readonly lfsrDegree?: number;
}

export interface Examination {
  readonly derived?: Derivation;
  readonly measured?: Measurement;
}

export function isWhole(observed: Trial['observed']): observed is Orbit {
  return observed !== undefined && 'words' in observed;
}

/** A fault of tcheck itself, which no finding may paper over. */
export function contradiction(id: string, proved: string, measured: string): Error {
  return new Error(`A MEASUREMENT CONTRADICTS A PROOF of ${id}.\nProved: ${proved}\nMeasured: ${measured}`);
}

/** A measurement of only some bits can fail, but cannot hold. */
export function isConclusive({ holds, coveredBits }: Measurement): boolean {
  return coveredBits === undefined || holds === false;
}

function disagree(derived: Derivation, measured: Measurement): boolean {
  const bothDecided = derived.holds !== undefined && measured.holds !== undefined && isConclusive(measured);
  if (bothDecided && derived.holds !== measured.holds) return true;
  return Object.entries(derived.values).some(
    ([name, value]) => name in measured.values && String(value) !== String(measured.values[name]),
  );
}

/** A summary that speaks of m says what it is. */
function withRound<Said extends Claim>(claim: Said | undefined, { round }: Sequence): Said | undefined {
  if (!claim || !/\bm\b/.test(claim.summary)) return claim;
  return { ...claim, summary: `${claim.summary} Here m = ${lengthText(round)} is the period of the control.` };
}

async function derivationOf(check: SequenceCheck, trial: Trial): Promise<Derivation | undefined> {
  const { sequence, premises, observed, bounds } = trial;
  const derived = premises && check.derive?.(premises, sequence);
  const bounded = bounds && !isWhole(observed) ? await check.bound?.(bounds, sequence, derived) : undefined;
  if (!bounded) return derived;
  // A promise that a bound leaves open may still be refuted by a model.
  return bounded.holds === undefined && requirementOf(check, trial) === 'promised' ? derived : bounded;
}

export async function examine(check: SequenceCheck, trial: Trial, workers: Workers): Promise<Examination> {
  const { bits, sequence, observed } = trial;
  const measuring = isWhole(observed)
    ? check.measure(observed, sequence, workers)
    : observed && check.fromLengths?.(observed, sequence);
  const [derived, measured] = await Promise.all([derivationOf(check, trial), measuring]);
  if (derived && measured && disagree(derived, measured)) {
    throw contradiction(`${sequence.name}/${check.name} at ${bits} bits`, derived.summary, measured.summary);
  }
  return { derived: withRound(derived, sequence), measured: withRound(measured, sequence) };
}
