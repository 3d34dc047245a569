// Chooses the strongest evidence there is for a finding, and the status that it supports.
import { type Argument, type Evidence, type Finding, skipped, type Status } from '../../core/finding';
import type { SequenceCheck, Requirement } from '../sequence/check';
import type { Claim, Derivation, Measurement } from '../sequence/claim';
import { longestKept } from '../measured/observe';
import { fullPeriod, type Sequence } from '../sequence/sequence';
import { type Examination, isConclusive, type Model, type Trial } from '../sequence/trial';

/** A measurement of a model. */
export interface ModelMeasurement {
  readonly model: Model;
  readonly measured: Measurement;
}

/** The summary of a finding that is unknown at the full width and has this outcome at a smaller one. */
export function undecided(bits: number, summary: string, enumerable = false): string {
  return `Undecided${enumerable ? ' without --no-proofs' : ''}. At ${bits} bits: ${summary}`;
}

function statusOf(requirement: Requirement, holds: boolean | undefined): Status {
  if (requirement !== 'promised') return requirement === 'welcome' && holds ? 'pass' : 'note';
  if (holds === undefined) return 'unknown';
  return holds ? 'pass' : 'fail';
}

function argumentOf({ method, lines, allWidths = false }: Derivation, { premises, sequence }: Trial): Argument {
  const decisions = [premises?.compatible, premises?.singleCycle];
  const general = decisions.every((decision) => decision?.verdict === 'holds' && decision.argument.allWidths);
  return { method, allWidths: allWidths && general && sequence.name === 'state', lines };
}

/** What a model shows of the real sequence: nothing, unless it fails in a way that carries over. */
function claimOfModel(check: SequenceCheck, sequence: Sequence, { model, measured }: ModelMeasurement): Claim {
  const { bits, faithful, lfsrDegree } = model;
  if (faithful && check.onLowBits && measured.holds === false) {
    return { ...measured, summary: `The low ${bits} bits already fail. ${measured.summary}` };
  }
  const enumerable = fullPeriod(sequence) <= longestKept(sequence.stateBits, true);
  const promised = check.requirement(sequence) === 'promised';
  return {
    summary: promised ? undecided(bits, measured.summary, enumerable) : measured.summary,
    values: { ...measured.values, lfsrDegree },
  };
}

export function conclude(
  check: SequenceCheck,
  trial: Trial,
  { derived, measured }: Examination,
  onModel?: ModelMeasurement,
): Finding {
  const id = `${trial.sequence.name}/${check.name}`;
  const requirement = check.requirement(trial.sequence);
  const finding = (evidence: Evidence, bits: number | undefined, claim: Claim, bearing = requirement): Finding => {
    const { summary, values, witness, holds } = claim;
    const status = statusOf(bearing, holds);
    return { id, status, evidence, bits, summary, values, witness, holds: status === 'note' ? holds : undefined };
  };

  if (measured && isConclusive(measured)) return finding('exhaustive', trial.bits, measured);
  if (derived) {
    const lowBits = measured ?? (onModel?.model.faithful ? onModel.measured : undefined);
    const values = { ...(check.onLowBits === 'per-bit' && lowBits?.values), ...derived.values };
    const bearing = derived.holds === undefined ? 'noted' : requirement;
    const argument = argumentOf(derived, trial);
    return {
      ...finding(derived.sampled ? 'sampled' : 'proved', trial.bits, { ...derived, values }, bearing),
      argument,
    };
  }
  if (measured) {
    const summary = `Only the low ${measured.coveredBits} bits could be measured.`;
    return finding('reduced', measured.coveredBits, { summary, values: measured.values });
  }
  if (onModel) return finding('reduced', onModel.model.bits, claimOfModel(check, trial.sequence, onModel));
  if (requirement !== 'promised') return skipped(id, 'Nothing is promised here, and it is too large to measure.');
  return finding('sampled', undefined, { summary: 'Undecided, and too large to measure.', values: {} });
}
