// A step and an output function are judged on the states that the start can reach. A word that holds fewer bits than its
// type has is narrowed to them, and a counterexample counts only if the parts that it involves do pass through it.
import { createEngine } from '../../../generators/engine';
import { variablesOf } from '../../../generators/graph/node';
import { type Machine, stateBits } from '../../../generators/machine';
import { mask } from '../../../generators/words';
import { decideBalance } from '../../proofs/balance';
import { BIAS_CONFIDENCE_BITS, biasIn } from '../../proofs/balance/sampling';
import type { Decision, ProofOptions, Refuted } from '../../proofs/common/decision';
import type { DecidedPart, PartsPeriod } from '../../proofs/parts/period';
import { decideStepBijective } from '../../proofs/peeling';
import { wordsOnCycle } from './cycle';
import { narrowedTo, withoutUnreadBits } from './narrow';

const SAMPLED_WORDS = 2 ** 16;

/** A decision on all values of the words. One that refutes says nothing of the generator if `unreached` is set. */
export interface DecisionInReach {
  readonly decision: Decision;
  /** The parts that never take some of their values, among which the counterexample may lie. */
  readonly unreached?: readonly DecidedPart[];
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
  const onCycle = narrow === proof.machine ? decision : await decideStepBijective(narrow, options);
  // The bits that a register has shifted past its last tap may stay in its word, where nothing reads them.
  const live = onCycle.verdict === 'refuted' ? withoutUnreadBits(narrow) : narrow;
  const inUse = live === narrow ? onCycle : await decideStepBijective(live, options);
  if (inUse.verdict === 'refuted' || live === proof.machine) return { decision: onCycle };
  const isShortened = ({ words }: DecidedPart): boolean => words.some((word) => live.widths[word] < given.widths[word]);
  return { decision, unreached: parts.filter(isShortened) };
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
