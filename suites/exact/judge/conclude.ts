// Chooses the strongest evidence there is for a finding, and the status that it supports.
import { type Argument, type Evidence, type Finding, skipped, type Status } from '../../core/finding';
import type { SequenceCheck, Requirement } from '../sequence/check';
import type { Claim, Derivation, Measurement } from '../sequence/claim';
import { longestKept } from '../measured/observe';
import { fullPeriod } from '../sequence/sequence';
import { type Examination, isConclusive, type Model, requirementOf, type Trial } from '../sequence/trial';

/** A measurement of a model. */
export interface ModelMeasurement {
  readonly model: Model;
  readonly measured: Measurement;
}

type ModelSize = Pick<Model, 'bits'> & Partial<Pick<Model, 'faithful' | 'lfsrDegree'>>;

/** What was measured in a model, with what the model is. */
function inModel({ bits, faithful, lfsrDegree }: ModelSize, summary: string): string {
  const register = lfsrDegree === undefined ? '' : ` and an LFSR of degree ${lfsrDegree}`;
  return `${faithful ? `In the low ${bits} bits` : `In a smaller model with ${bits}-bit words${register}`}: ${summary}`;
}

/** The summary of a finding that is unknown at the full width and has this outcome at a smaller one. */
export function undecided(model: ModelSize, summary: string, enumerable = false): string {
  return `Undecided${enumerable ? ' without --no-proofs' : ''}. ${inModel(model, summary)}`;
}

function statusOf(requirement: Requirement, holds: boolean | undefined): Status {
  if (requirement !== 'promised') return requirement === 'welcome' && holds ? 'pass' : 'note';
  if (holds === undefined) return 'unknown';
  return holds ? 'pass' : 'fail';
}

function argumentOf(
  { method, lines, computations, allWidths = false }: Derivation,
  { premises, sequence }: Trial,
): Argument {
  const decisions = [premises?.compatible, premises?.singleCycle];
  const general = decisions.every((decision) => decision?.verdict === 'holds' && decision.argument.allWidths);
  return { method, allWidths: allWidths && general && sequence.name === 'state', lines, computations };
}

/** What a model shows of the real sequence: nothing, unless it fails in a way that carries over. */
function claimOfModel(check: SequenceCheck, trial: Trial, { model, measured }: ModelMeasurement): Claim {
  const [{ sequence }, { bits, faithful, lfsrDegree }] = [trial, model];
  if (faithful && check.onLowBits && measured.holds === false) {
    return { ...measured, summary: `The low ${bits} bits already fail. ${measured.summary}` };
  }
  const enumerable = fullPeriod(sequence) <= longestKept(sequence.stateBits, true);
  const promised = requirementOf(check, trial) === 'promised';
  return {
    summary: promised ? undecided(model, measured.summary, enumerable) : inModel(model, measured.summary),
    values: { ...measured.values, lfsrDegree },
  };
}

/**
 * Where only a bound is proved, a model shows what the rest may be like. Programs also expect its numbers under their
 * usual names, so `model` says whose they are. A model's own bound must not pass for a proved one.
 */
function besideModel(derived: Derivation, { model, measured }: ModelMeasurement): Claim {
  const { bits, lfsrDegree } = model;
  const usual = { ...measured.values, atLeast: undefined, lfsrDegree };
  const values = { ...usual, ...derived.values, model: { bits, lfsrDegree, ...measured.values } };
  return { summary: `${derived.summary} ${inModel(model, measured.summary)}`, values };
}

export function conclude(
  check: SequenceCheck,
  trial: Trial,
  { derived, measured }: Examination,
  onModel?: ModelMeasurement,
): Finding {
  const id = `${trial.sequence.name}/${check.name}`;
  const requirement = requirementOf(check, trial);
  const finding = (evidence: Evidence, bits: number | undefined, claim: Claim, bearing = requirement): Finding => {
    const { summary, values, witness, holds } = claim;
    const status = statusOf(bearing, holds);
    return { id, status, evidence, bits, summary, values, witness, holds: status === 'note' ? holds : undefined };
  };

  if (measured && isConclusive(measured)) return finding('exhaustive', trial.bits, measured);
  if (derived) {
    const lowBits = measured ?? (onModel?.model.faithful ? onModel.measured : undefined);
    const claim = derived.holds === undefined && onModel ? besideModel(derived, onModel) : derived;
    const values = { ...(check.onLowBits === 'per-bit' && lowBits?.values), ...claim.values };
    const bearing = derived.holds === undefined ? 'noted' : requirement;
    const argument = argumentOf(derived, trial);
    return {
      ...finding(derived.sampled ? 'sampled' : 'proved', trial.bits, { ...claim, values }, bearing),
      argument,
    };
  }
  if (measured) {
    const summary = `Only the low ${measured.coveredBits} bits could be measured.`;
    return finding('reduced', measured.coveredBits, { summary, values: measured.values });
  }
  if (onModel) return finding('reduced', onModel.model.bits, claimOfModel(check, trial, onModel));
  if (requirement !== 'promised') return skipped(id, 'Nothing is promised here, and it is too large to measure.');
  return finding('sampled', undefined, { summary: 'Undecided, and too large to measure.', values: {} });
}
