// What the provers have settled, in the terms in which the theorems of the sequence checks ask for it.
import type { Machine } from '../../../generators/machine';
import type { NoValues } from '../../core/finding';
import type { Decision, Refuted, UpdateDecisions } from '../../proofs/common/decision';
import type { Round } from '../../proofs/round';
import type { Derivation } from './claim';
import type { Sequence } from './sequence';
import { lengthText } from './wording';

export interface Premises extends Pick<UpdateDecisions, 'compatible' | 'singleCycle'> {
  /** Its control has no tail. */
  readonly machine: Machine;
  readonly round: Round;
  readonly balanced?: Decision;
}

/**
 * How many low bits of each word a T-function is known to run through in a single cycle. The theorems of section 8
 * need no more than this: condition 1 of Theorem 7.3 bears only on the shortest period.
 */
export function soundBits({ machine, compatible, singleCycle }: Premises): number {
  if (compatible.verdict !== 'holds') return 0;
  if (singleCycle.verdict === 'holds') return machine.bits;
  return singleCycle.verdict === 'refuted' ? (singleCycle.firstBadBit ?? 0) : singleCycle.certainBits;
}

/** The premises of `lowBits(machine, …)`, for a machine whose updates are T-functions. */
export function premisesOfLowBits(premises: Premises, low: Machine): Premises {
  const { compatible, singleCycle, round } = premises;
  const shared = { machine: low, round, compatible };
  const certainBits = soundBits(premises);
  if (singleCycle.verdict === 'holds') return { ...shared, singleCycle };
  const summary = `The update is a single cycle modulo 2^${certainBits}.`;
  if (certainBits >= low.bits) {
    const argument = { method: 'low bits', allWidths: false, lines: [summary] };
    return { ...shared, singleCycle: { verdict: 'holds', evidence: 'proved', summary, argument } };
  }
  const splitsHere = singleCycle.verdict === 'refuted' && singleCycle.firstBadBit !== undefined;
  return { ...shared, singleCycle: splitsHere ? singleCycle : { verdict: 'unknown', summary, certainBits } };
}

/** Whether the sequence is a run of state bits that lies within `soundBits`. */
export function isSoundRun(premises: Premises, { lowestBit, bits }: Sequence): boolean {
  return lowestBit !== undefined && lowestBit + bits <= soundBits(premises);
}

/** The opening line of an argument from a single cycle. For a run of state bits, n ends where the run does. */
export function singleCycleLine({ lowestBit, bits, stateBits, round }: Sequence): string {
  const n = lowestBit === undefined ? stateBits : lowestBit + bits;
  const cycle = `a single cycle on n = ${n} bits (update/single-cycle)`;
  return round === 1n
    ? `The update is ${cycle}, so x_i takes each value once in 2^n steps.`
    : `A round of m = ${lengthText(round)} updates is ${cycle}, so each pair (x_i, i mod m) occurs once in 2^n·m steps.`;
}

/** The failure of a property that only a single cycle can have. `reason` says why. */
export function needsSingleCycle(
  { witness, firstBadBit }: Refuted,
  summary: string,
  reason: string,
): Derivation<NoValues> {
  const where = firstBadBit === undefined ? '' : ` from bit ${firstBadBit} up`;
  return {
    holds: false,
    summary,
    values: {},
    witness,
    method: 'refuted single cycle',
    lines: [`A round of updates is not a single cycle${where} (update/single-cycle).`, reason],
  };
}
