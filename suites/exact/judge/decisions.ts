// The findings that a prover decides directly, and what a walk adds to them.
import type { Finding, Values } from '../../core/finding';
import type { Decision, UpdateDecisions } from '../../proofs/common/decision';
import type { Walk } from '../measured/observe';
import { contradiction } from '../sequence/trial';
import { positionAfter } from '../../proofs/common/cycle';
import { lengthText } from '../sequence/wording';

export const UPDATE_IDS: Readonly<Record<keyof UpdateDecisions, string>> = {
  compatible: 'update/compatible',
  bijective: 'update/bijective',
  singleCycle: 'update/single-cycle',
};
export const MAXIMAL_ID = 'control/maximal';
export const BALANCED_ID = 'output/balanced';

export type DecisionValues = Readonly<{ firstBadBit?: number; certainBits?: number }>;

export function findingOfDecision(id: string, decision: Decision, bits: number): Finding<DecisionValues> {
  const { summary } = decision;
  if (decision.verdict === 'unknown') {
    const { certainBits } = decision;
    const covered = certainBits > 0 ? ({ evidence: 'reduced', bits: certainBits } as const) : undefined;
    return { id, status: 'unknown', evidence: 'sampled', ...covered, summary, values: { certainBits } };
  }
  const { evidence, argument } = decision;
  if (decision.verdict === 'holds') return { id, status: 'pass', evidence, bits, summary, values: {}, argument };
  const { firstBadBit, witness } = decision;
  return { id, status: 'fail', evidence, bits, summary, values: { firstBadBit }, witness, argument };
}

export function updateFindings(decisions: UpdateDecisions, bits: number): Finding<DecisionValues>[] {
  const names = Object.keys(UPDATE_IDS) as (keyof UpdateDecisions)[];
  return names.map((name) => findingOfDecision(UPDATE_IDS[name], decisions[name], bits));
}

/** A decision that evaluation alone reached: refuted if there is a witness. */
export function observedDecision(summary: string, witness?: Values, firstBadBit?: number): Decision {
  const settled = {
    evidence: 'exhaustive',
    summary,
    argument: { method: 'evaluation', allWidths: false, lines: [summary] },
  } as const;
  return witness ? { ...settled, verdict: 'refuted', witness, firstBadBit } : { ...settled, verdict: 'holds' };
}

export const ONE_CYCLE = observedDecision('One cycle passes through every state.');

function collisionOf({ engine, start, entry, tail, length }: Walk): Decision {
  const inputs = [positionAfter(engine, start, tail - 1), positionAfter(engine, entry, length - 1)].map(({ state }) =>
    String(state),
  );
  const summary = `The states ${inputs.join(' and ')} both lead to ${entry.state}.`;
  return observedDecision(summary, { inputs, image: String(entry.state), atStep: tail - 1 });
}

/** Fills in what the provers left unknown from the cycle of the start state, and checks the rest against it. */
export function settleByWalk(decisions: UpdateDecisions, walk: Walk, positions: number): UpdateDecisions {
  const { entry, length, tail } = walk;
  const settle = (name: keyof UpdateDecisions, seen: Decision): Decision => {
    const proved = decisions[name];
    if (proved.verdict === 'unknown') return seen;
    if (proved.verdict !== seen.verdict) throw contradiction(UPDATE_IDS[name], proved.summary, seen.summary);
    return proved;
  };
  if (length === positions) {
    return { ...decisions, bijective: settle('bijective', ONE_CYCLE), singleCycle: settle('singleCycle', ONE_CYCLE) };
  }
  const short = observedDecision(`The state ${entry.state} comes back after only ${lengthText(length)} steps.`, {
    state: String(entry.state),
    returnsAfter: String(length),
  });
  const collides = tail > 0 && decisions.bijective.verdict !== 'refuted';
  const bijective = collides ? settle('bijective', collisionOf(walk)) : decisions.bijective;
  return { ...decisions, bijective, singleCycle: settle('singleCycle', short) };
}
