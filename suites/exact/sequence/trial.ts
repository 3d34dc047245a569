// A check applied to one sequence: what is derived, what is measured, and the one held against the other.
import type { Workers } from '../../core/context';
import type { SequenceCheck } from './check';
import type { Derivation, Measurement } from './claim';
import type { CycleLengths, Orbit } from './orbit';
import type { Premises } from './premises';
import type { Sequence } from './sequence';

/** A sequence with all that is known of it. */
export interface Trial {
  /** The design's word size. */
  readonly bits: number;
  readonly sequence: Sequence;
  readonly premises?: Premises;
  readonly observed?: Orbit | CycleLengths;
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

export async function examine(check: SequenceCheck, trial: Trial, workers: Workers): Promise<Examination> {
  const { bits, sequence, premises, observed } = trial;
  const derived = premises && check.derive?.(premises, sequence);
  const measured = isWhole(observed)
    ? await check.measure(observed, sequence, workers)
    : observed && check.fromLengths?.(observed, sequence);
  if (derived && measured && disagree(derived, measured)) {
    throw contradiction(`${sequence.name}/${check.name} at ${bits} bits`, derived.summary, measured.summary);
  }
  return { derived, measured };
}
