// The facts about an update of one width, taken as a whole: by the provers, then by a walk from the start.
import { Graph } from '../../../generators/graph/graph';
import type { Node } from '../../../generators/graph/node';
import { inOneWidth } from '../../../generators/graph/simplify/one-width';
import { type Machine, stateBits } from '../../../generators/machine';
import type { Context } from '../../core/context';
import type { Decision, UpdateDecisions } from '../../proofs/common/decision';
import { stepWork, walkLimit } from '../../proofs/common/walks';
import { ofNextState, stepOf } from '../../proofs/parts/components';
import type { PartCycle, PartDigits } from '../../proofs/parts/part';
import type { DecidedPart, PartsPeriod } from '../../proofs/parts/period';
import { fromFormula, toFormula } from '../../proofs/parts/words/formula';
import { ofWideWord } from '../../proofs/parts/words/joined';
import { type Round, roundOf } from '../../proofs/round';
import { settleByWalk } from '../judge/decisions';
import { MEASURED_BITS, positionsOf, type Walk, walkMachine } from '../measured/observe';
import type { ExactOptions } from '../options';
import { periodText } from '../parts/wording';
import { type Premises, soundBits } from '../sequence/premises';

export interface Formula {
  readonly machine: Machine;
  readonly decisions: UpdateDecisions;
  /** Absent if the period of an LFSR is out of reach. */
  readonly round?: Round;
  readonly walk?: Walk;
}

/** Undefined if the control has a tail or an unknown period, which no theorem here allows for. */
export function premisesOf({ machine, decisions, round }: Formula): Premises | undefined {
  return round?.tail === 0 ? { ...decisions, machine, round } : undefined;
}

/** The machine's output as a function of the formula's state, at the formula's width if it can be computed there. */
function outputOf(machine: Machine, formula: Machine, digits: PartDigits, graph: Graph): Node | undefined {
  const { outputs = [], outputBits, words } = machine;
  const isJoined = digits.length > formula.words.length;
  const roots = isJoined ? ofWideWord(machine, digits, outputs).nodes : outputs;
  const wordFor = (name: string): Node => graph.variable(isJoined ? name : formula.words[words.indexOf(name)]);
  if (!roots) return undefined;
  const narrow =
    outputBits <= graph.bits
      ? inOneWidth(graph, roots, (node) => (node.op === 'var' ? wordFor(node.name) : undefined))
      : undefined;
  return (narrow ??
    graph.rewrite(roots, (node) => (node.op === 'var' ? graph.resize(wordFor(node.name), node.bits) : undefined)))[0];
}

/** What the provers said of a T-function, unless it is a sound remnant of a part that has lost its other bits. */
export function proofOf({ cycle: { proof, cause } }: DecidedPart): PartCycle['proof'] {
  return cause && proof?.decisions.singleCycle.verdict === 'holds' ? undefined : proof;
}

/** A machine whose only part is a T-function, as the formula that it computes. */
export function formulaOfPart(machine: Machine, part: DecidedPart): Formula | undefined {
  const [{ step }, proof] = [part, proofOf(part)];
  if (!proof?.digits) return undefined;
  const { machine: formula, decisions, digits } = proof;
  const graph = new Graph(formula.bits);
  const updates = [graph.substitute(formula.updates[0])];
  const output = outputOf(machine, formula, digits, graph);
  if (!output) return undefined;
  // Code mostly returns a word of the new state, which is the formula's output one step on. That function takes its
  // values as often as the given one only if the step is a bijection.
  const later =
    decisions.bijective.verdict === 'holds' ? ofNextState(output, { ...formula, graph, updates }) : undefined;
  // A start with bits that the formula lacks gives way to the first state that has shed them.
  const fits = (state: bigint): boolean => fromFormula({ step, digits }, toFormula({ step, digits }, state)) === state;
  const first = [...(later ? [] : [machine.start]), stepOf(machine)(machine.start)].find(fits) ?? step.start;
  const start = toFormula({ step, digits }, first);
  graph.widthFree = formula.graph.widthFree;
  const { outputBits, bitOrder } = machine;
  const whole = { ...formula, graph, updates, outputs: [later ?? output], outputBits, bitOrder, start };
  return { machine: whole, decisions, round: roundOf(whole) };
}

/** Adds the cycle of the start, unless that is known to be out of reach, and what it shows of the update. */
export async function withWalk(formula: Formula, context: Context, options: ExactOptions): Promise<Formula> {
  const { machine, decisions, round } = formula;
  if (!round) return formula;
  const { compatible, bijective, singleCycle } = decisions;
  const positions = positionsOf(machine, round);
  // A whole period is walked to be measured, or to decide a T-function. Any other step is left to its parts.
  const decides = compatible.verdict === 'holds' && singleCycle.verdict === 'unknown';
  const walkBits = Math.max(MEASURED_BITS, decides ? (options.walkBits ?? 0) : 0);
  const limit = walkLimit(stepWork(machine), positions, { ...options, walkBits });
  const shortest = 2 ** (soundBits({ ...decisions, machine, round }) * machine.words.length) * Number(round.length);
  if (shortest > limit || (limit < Infinity && singleCycle.verdict === 'holds')) return formula;
  const walk = await walkMachine(machine, round, { limit, invertible: bijective.verdict === 'holds' }, context);
  return {
    ...formula,
    walk,
    decisions: walk && round.tail === 0 ? settleByWalk(decisions, walk, positions) : decisions,
  };
}

/** The period of the parts decides a single cycle that was left open, if it is or cannot be the number of positions. */
export function withParts(formula: Formula, { exact, atMost, parts }: PartsPeriod): Formula {
  const { machine, decisions, round } = formula;
  const positions = round && round.length << BigInt(stateBits(machine));
  if (!positions || decisions.singleCycle.verdict !== 'unknown' || (!exact && atMost >= positions)) return formula;
  const isFull = exact?.length === positions;
  const summary = isFull
    ? 'One cycle passes through every state (state/period).'
    : `The cycle of the start has ${exact ? 'only' : 'at most'} ${periodText(atMost)} steps (state/period).`;
  const grounds = {
    evidence: parts.some(({ cycle }) => cycle.walked) ? 'exhaustive' : 'proved',
    summary,
    argument: { method: 'parts', allWidths: false, lines: [summary] },
  } as const;
  const witness = exact ? { returnsAfter: String(exact.length) } : { atMost: String(atMost) };
  const singleCycle: Decision = isFull ? { ...grounds, verdict: 'holds' } : { ...grounds, verdict: 'refuted', witness };
  const bijective = isFull && decisions.bijective.verdict === 'unknown' ? singleCycle : decisions.bijective;
  return { ...formula, decisions: { ...decisions, bijective, singleCycle } };
}
