// A step and an output function are judged on the states that the start can reach. A word that holds fewer bits than its
// type has is narrowed to them, and a counterexample counts only if the parts that it involves do pass through it.
import { createEngine } from '../../../generators/engine';
import { Graph } from '../../../generators/graph/graph';
import { variablesOf } from '../../../generators/graph/node';
import { joinState, type Machine, splitState, stateBits } from '../../../generators/machine';
import { mask } from '../../../generators/words';
import { decideBalance } from '../../proofs/balance';
import { BIAS_CONFIDENCE_BITS, biasIn } from '../../proofs/balance/sampling';
import type { Decision, ProofOptions, Refuted } from '../../proofs/common/decision';
import type { DecidedPart, PartsPeriod } from '../../proofs/parts/period';
import { decideStepBijective } from '../../proofs/peeling';
import { type Words, wordsOnCycle } from './cycle';

const SAMPLED_WORDS = 2 ** 16;

/** A decision on all values of the words. One that refutes says nothing of the generator if `unreached` is set. */
export interface DecisionInReach {
  readonly decision: Decision;
  /** The parts that never take some of their values, among which the counterexample may lie. */
  readonly unreached?: readonly DecidedPart[];
}

/** The machine with only the low bits of these words. */
export function narrowedTo(machine: Machine, kept: Words): Machine {
  const widths = machine.words.map((name, word) => kept.widths[kept.words.indexOf(name)] ?? machine.widths[word]);
  if (stateBits({ widths }) === stateBits(machine)) return machine;
  const graph = new Graph(machine.graph.bits);
  const narrow = Object.fromEntries(
    machine.words.map((name, word) => [name, graph.resize(graph.variable(name, widths[word]), machine.widths[word])]),
  );
  return {
    ...machine,
    graph,
    widths,
    updates: machine.updates.map((roots) =>
      graph.substitute(roots, narrow).map((root, word) => graph.resize(root, widths[word])),
    ),
    outputs: machine.outputs && graph.substitute(machine.outputs, narrow),
    start: joinState(splitState(machine, machine.start), widths),
  };
}

/** Within a block of several steps a word may hold more than it does between blocks. */
function machineOnCycle({ machine, parts, stride }: PartsPeriod): Machine {
  return stride > 1n ? machine : narrowedTo(machine, wordsOnCycle(parts));
}

/** Whether the step permutes the states. */
export async function bijectiveInReach(
  given: Machine,
  proof: PartsPeriod,
  options: ProofOptions,
): Promise<DecisionInReach> {
  const { parts } = proof;
  if (parts.every(({ cycle, isIndex }) => cycle.permutes === 'all' && !isIndex)) {
    const lines = [
      'Each part permutes its own words, whatever those before it hold. So the parts are recovered one after the other.',
    ];
    const argument = { method: 'parts', allWidths: false, lines };
    return { decision: { verdict: 'holds', evidence: 'proved', summary: 'The step permutes the states.', argument } };
  }
  const decision = await decideStepBijective(given, options);
  if (decision.verdict === 'holds' || parts.some(({ cycle }) => cycle.permutes === 'not')) return { decision };
  // A carry above the multiplier, or a bit that is never read, is lost by design, and no cycle has such a state.
  const roomy = parts.filter(({ cycle }) => cycle.permutes === 'used');
  if (roomy.length > 0) return { decision, unreached: roomy };
  const narrow = machineOnCycle(proof);
  if (narrow === proof.machine) return { decision };
  const onCycle = await decideStepBijective(narrow, options);
  const shortened = parts.filter((part) => stateBits(wordsOnCycle([part])) < stateBits(part.step));
  return onCycle.verdict === 'refuted' ? { decision: onCycle } : { decision, unreached: shortened };
}

/** Whether each value of its words lies on a cycle, or all but one on its own. */
function takesAllValues(part: DecidedPart): boolean {
  const { cycle, isIndex, gain = 0n } = part;
  return isIndex || cycle.permutes === 'all' || gain >= mask(stateBits(wordsOnCycle([part])));
}

/** A gross bias of the keystream itself, which shows that the fault of its output function lies within reach. */
async function keystreamBias(machine: Machine): Promise<Refuted | undefined> {
  const { outputBits } = machine;
  const engine = await createEngine(machine, SAMPLED_WORDS);
  const bias = biasIn(engine.outputs(SAMPLED_WORDS), outputBits, outputBits);
  if (!bias) return undefined;
  const seen = `bit ${bias.bit} is 1 in ${bias.ones} of the first ${bias.samples} words of the keystream`;
  const lines = [
    'The output function is not balanced over all values of the words, but the start does not reach them all.',
    `Output ${seen}. Fair bits stray so far with a chance below 2^−${BIAS_CONFIDENCE_BITS}.`,
  ];
  return {
    verdict: 'refuted',
    evidence: 'sampled',
    summary: `The output is not balanced: ${seen}.`,
    argument: { method: 'sampling', allWidths: false, lines },
    witness: { ...bias },
  };
}

/** Whether the output function is balanced. */
export async function balanceInReach(
  given: Machine,
  proof: PartsPeriod,
  bijective: () => Promise<DecisionInReach>,
  options: ProofOptions,
): Promise<DecisionInReach> {
  const machine = machineOnCycle(proof);
  const decision = await decideBalance(machine, options);
  if (decision.verdict !== 'refuted') return { decision };
  const read = machine.outputs ? variablesOf(machine.outputs) : machine.words;
  const unreached = proof.parts.filter(
    (part) => !takesAllValues(part) && part.step.words.some((w) => read.includes(w)),
  );
  if (unreached.length === 0 || (await bijective()).decision.verdict === 'holds') return { decision };
  const bias = await keystreamBias(given);
  return bias ? { decision: bias } : { decision, unreached };
}
