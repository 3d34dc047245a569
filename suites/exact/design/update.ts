// Settles what can be settled of a design's update: by the provers, then by walking from the start state.
import type { Design } from '../../../generators/design/spec';
import { stateBits } from '../../../generators/machine';
import { type Context, wants } from '../../core/context';
import type { Finding } from '../../core/finding';
import { decideUpdate } from '../../proofs/update/decide';
import type { UpdateDecisions } from '../../proofs/common/decision';
import { suggestRepair } from '../../proofs/repair';
import { settleByWalk, UPDATE_IDS, updateFindings } from '../judge/decisions';
import { positionsOf, searchSteps, stepLimit, type Walk, walkMachine } from '../measured/observe';
import type { ExactOptions } from '../options';
import { type Premises, soundBits } from '../sequence/premises';
import { roundOf } from '../../proofs/round';

export interface SettledUpdate {
  readonly findings: readonly Finding[];
  /** Absent if the control has a tail or an unknown period, which no theorem here allows for. */
  readonly premises?: Premises;
  readonly walk?: Walk;
}

/** The cycle of the start state, unless it is known to be out of reach. */
async function walkWithinReach(
  known: Premises & UpdateDecisions,
  context: Context,
  { proofs = true, budget, walkBits = 0 }: ExactOptions,
): Promise<Walk | undefined> {
  const { machine, round, compatible, bijective, singleCycle } = known;
  const positions = positionsOf(machine, round);
  // What is no T-function is walked by its parts, once their types have had their say.
  const mustWalk = compatible.verdict === 'holds' && singleCycle.verdict === 'unknown' && positions <= 2 ** walkBits;
  const limit = proofs && !mustWalk ? stepLimit(positions, stateBits(machine), searchSteps(machine, budget)) : Infinity;
  const shortest = 2 ** (soundBits(known) * machine.words.length) * Number(round.length);
  if (shortest > limit || (limit < Infinity && singleCycle.verdict === 'holds')) return undefined;
  return walkMachine(machine, round, { limit, invertible: bijective.verdict === 'holds' }, context);
}

async function withRepair(findings: Finding[], design: Design, decisions: UpdateDecisions): Promise<Finding[]> {
  const broken = findings.findLast(({ id, status }) => status === 'fail' && id !== UPDATE_IDS.compatible);
  const suggestion = broken && (await suggestRepair(design, decisions));
  return findings.map((finding) => (finding === broken ? { ...finding, suggestion } : finding));
}

/** Without `forSequences` it walks only if the provers leave the single cycle undecided. */
export async function settleUpdate(
  design: Design,
  forSequences: boolean,
  context: Context,
  options: ExactOptions,
): Promise<SettledUpdate> {
  if (!forSequences && !wants(context, 'update')) return { findings: [] };
  const { machine } = design;
  const round = roundOf(machine);
  const stopAtSplit = !forSequences && !wants(context, UPDATE_IDS.bijective);
  const proved = await decideUpdate(machine, context, { ...options, stopAtSplit });
  const needsWalk =
    round && (forSequences || (proved.singleCycle.verdict === 'unknown' && wants(context, UPDATE_IDS.singleCycle)));
  const walk = needsWalk ? await walkWithinReach({ ...proved, machine, round }, context, options) : undefined;
  const periodic = round?.tail === 0;
  const decisions = walk && periodic ? settleByWalk(proved, walk, positionsOf(machine, round)) : proved;
  const findings = updateFindings(decisions, machine.bits).filter(({ id }) => wants(context, id));
  return {
    findings: options.suggest ? await withRepair(findings, design, decisions) : findings,
    premises: periodic ? { ...decisions, machine, round } : undefined,
    walk,
  };
}
