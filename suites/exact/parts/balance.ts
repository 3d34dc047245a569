// `output/balanced` of a generator of parts.
import type { Machine } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { decideBalance } from '../../proofs/balance';
import type { Decision, ProofOptions } from '../../proofs/common/decision';
import { machineOf } from '../../proofs/parts/components';
import { unwind } from '../../proofs/parts/indices/ring';

/** Under a rotating index the output reads every word of an array, which hides how few it reads at each place. */
export async function decidePartsBalance(machine: Machine, options: ProofOptions): Promise<Decision> {
  const { machine: unwound, indices } = unwind(machine);
  const others = range(machine.words.length).filter((word) => !indices.includes(word));
  const register = { ...machineOf(unwound, others), outputs: unwound.outputs, outputBits: unwound.outputBits };
  const decision = indices.length > 0 && register.outputs ? await decideBalance(register, options) : undefined;
  if (decision?.verdict !== 'holds') return decideBalance(machine, options);
  const names = indices.map((word) => machine.words[word]).join(' and ');
  const premise = `At each place that ${names} comes round to, the output is one function of the array as read from there.`;
  return {
    ...decision,
    summary: `The output is balanced at each place that ${names} comes round to.`,
    argument: { ...decision.argument, allWidths: false, lines: [premise, ...decision.argument.lines] },
  };
}
