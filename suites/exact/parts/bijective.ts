// `update/bijective` of a whole step of several parts.
import type { Machine } from '../../../generators/machine';
import type { Finding } from '../../core/finding';
import type { ProofOptions } from '../../proofs/common/decision';
import type { PartsPeriod } from '../../proofs/parts/period';
import { decideStepBijective } from '../../proofs/peeling';
import { findingOfDecision, UPDATE_IDS } from '../judge/decisions';
import { partName } from './wording';

export async function bijectiveFinding(
  machine: Machine,
  { parts }: PartsPeriod,
  options: ProofOptions,
): Promise<Finding> {
  const id = UPDATE_IDS.bijective;
  if (parts.every(({ cycle, isIndex }) => cycle.permutes === 'all' && !isIndex)) {
    const lines = [
      'Each part permutes its own words, whatever those before it hold. So the parts are recovered one after the other.',
    ];
    const argument = { method: 'parts', allWidths: false, lines };
    return findingOfDecision(
      id,
      { verdict: 'holds', evidence: 'proved', summary: 'The step permutes the states.', argument },
      machine.bits,
    );
  }
  const finding = findingOfDecision(id, await decideStepBijective(machine, options), machine.bits);
  // A carry above the multiplier, or a bit that is never read, is lost by design, and no cycle has such a state.
  const roomy = parts.filter(({ cycle }) => cycle.permutes === 'used');
  if (finding.status === 'pass' || roomy.length === 0 || parts.some(({ cycle }) => cycle.permutes === 'not'))
    return finding;
  const others = parts.filter(({ cycle }) => !cycle.permutes);
  const rest = others.length > 0 ? ` Whether ${others.map(partName).join('; ')} loses others is not known.` : '';
  const summary = `Not every value of ${roomy.map(partName).join('; ')} is used, and the step need permute only those that are.${rest}`;
  return {
    ...finding,
    status: 'note',
    evidence: 'proved',
    bits: machine.bits,
    summary,
    holds: finding.status === 'fail' ? false : undefined,
  };
}
