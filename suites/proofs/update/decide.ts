// The provers' entry: decides an update at its real width, by the cheapest method that can.
import type { Node } from '../../../generators/graph/node';
import type { Machine } from '../../../generators/machine';
import { type Context, quietContext } from '../../core/context';
import { automaton } from '../methods/automaton';
import { decideLevels, type MethodPlan } from './levels';
import { decideCompatible } from './compatible';
import type { Decision, ProofOptions, UpdateDecisions } from '../common/decision';
import { differences } from '../methods/differences';
import { enumeration } from '../methods/enumeration';
import { lfsrJump, recurrenceOf } from '../lfsr';
import { type PreparedRound, prepareRound, prepareExpression } from './prepare';
import { decideStepBijective, provedBijective } from '../peeling';
import { structure } from '../methods/structure';
import { unstructuredBijective, unstructuredCycle } from './unstructured';
import { bijectiveVerdict, singleCycleVerdict } from './verdicts';

function planOf({ proofs = true, budget = 1 }: ProofOptions): MethodPlan {
  if (!proofs) return { methods: [enumeration], scale: Infinity };
  return { methods: [structure, automaton, differences, enumeration], scale: budget };
}

/** Peeling is the cheapest proof. Its search for collisions reaches further than enumeration does. */
async function withoutLevels(
  machine: Machine,
  round: PreparedRound,
  options: ProofOptions,
  context: Context,
): Promise<Decision> {
  const decision = provedBijective(machine, options) ?? (await unstructuredBijective(round, options, context));
  return decision.verdict === 'unknown' ? decideStepBijective(machine, options) : decision;
}

async function decideRound(machine: Machine, context: Context, options: ProofOptions): Promise<UpdateDecisions> {
  const round = prepareRound(machine, options);
  const compatible = await decideCompatible(round, options);
  if (compatible.verdict !== 'holds') {
    const bijective = await withoutLevels(machine, round, options, context);
    return { compatible, bijective, singleCycle: await unstructuredCycle(machine, round, bijective, options, context) };
  }
  const only = options.stopAtSplit ? 'parity' : undefined;
  const results = await decideLevels(round.steps, { ...planOf(options), only }, context);
  const byLevels = bijectiveVerdict(round, results);
  const peeled = byLevels.verdict === 'unknown' && !only ? provedBijective(machine, options) : undefined;
  const bijective = peeled ?? byLevels;
  return { compatible, bijective, singleCycle: singleCycleVerdict(machine, round, results, byLevels) };
}

/** Decides whether a machine's update is a T-function, a bijection and a single cycle. */
export async function decideUpdate(
  machine: Machine,
  context: Context,
  options: ProofOptions = {},
): Promise<UpdateDecisions> {
  const decisions = await decideRound(machine, context, options);
  const { control } = machine;
  if (control.kind === 'list' || decisions.bijective.verdict !== 'refuted') return decisions;
  const { tail } = recurrenceOf(control);
  if (tail === 0) return decisions;
  // The collision may be under a word of the LFSR's tail, which is no part of a round.
  const onCycle = { ...machine, control: { ...control, start: lfsrJump(control, BigInt(tail)) } };
  return { ...decisions, singleCycle: (await decideRound(onCycle, context, options)).singleCycle };
}

/** Whether the update is proved both a T-function and a single cycle. Nothing is spent on a witness that it is not. */
export async function isProvedSound(machine: Machine, options: ProofOptions): Promise<boolean> {
  const round = prepareRound(machine, options);
  if ((await decideCompatible(round, options)).verdict !== 'holds') return false;
  const { certain } = await decideLevels(round.steps, { ...planOf(options), only: 'parity' }, quietContext());
  return certain.parity === machine.bits;
}

/** Whether `root` permutes the words `x` of `bits` bits, for every value of its other variables. */
export async function decideBijection(root: Node, bits: number, options: ProofOptions = {}): Promise<Decision> {
  const context = quietContext();
  const round = prepareExpression(root, bits, options);
  if ((await decideCompatible(round, options)).verdict !== 'holds')
    return unstructuredBijective(round, options, context);
  return bijectiveVerdict(round, await decideLevels(round.steps, { ...planOf(options), only: 'bijective' }, context));
}
