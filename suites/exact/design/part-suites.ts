// The exact suites of the T-functions in a design in C.
import { inOneWidth } from '../../../generators/graph/simplify/one-width';
import type { Design } from '../../../generators/design/spec';
import { Graph } from '../../../generators/graph/graph';
import type { Node } from '../../../generators/graph/node';
import type { Machine } from '../../../generators/machine';
import { type Context, wants } from '../../core/context';
import type { Finding } from '../../core/finding';
import { ofNextState, stepOf } from '../../proofs/parts/components';
import { type DecidedPart, periodOf, type PartsPeriod } from '../../proofs/parts/period';
import { fromFormula, toFormula } from '../../proofs/parts/words/formula';
import { ofWideWord } from '../../proofs/parts/words/joined';
import { checkFormula } from './formula';
import { judgeSequence, wantedChecks } from '../judge';
import { UPDATE_IDS, updateFindings } from '../judge/decisions';
import type { ExactOptions } from '../options';
import { sequenceOf } from '../sequence/sequence';
import { partName } from '../parts/wording';

type TFunctionPart = Extract<DecidedPart, { type: 't-function' }>;

/** The design's output as a function of the formula's state, at the formula's width if it can be computed there. */
function outputOf(machine: Machine, { formula, digits }: TFunctionPart, graph: Graph): Node | undefined {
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

/** A design that is one T-function, as the machine that its formula would give. */
export function asFormula(machine: Machine, part: TFunctionPart): Machine | undefined {
  const graph = new Graph(part.formula.bits);
  const update = graph.substitute(part.formula.updates[0]);
  const { widthFree } = part.formula.graph;
  const output = outputOf(machine, part, graph);
  if (!output) return undefined;
  // C mostly returns a word of the new state, which is the formula's output one step on.
  const later = ofNextState(output, { ...part.formula, graph, updates: [update] });
  const fits = fromFormula(part, toFormula(part, machine.start)) === machine.start;
  const start = toFormula(part, fits && !later ? machine.start : stepOf(machine)(machine.start));
  graph.widthFree = widthFree;
  return {
    ...part.formula,
    graph,
    updates: [update],
    outputs: [later ?? output],
    outputBits: machine.outputBits,
    bitOrder: machine.bitOrder,
    start,
  };
}

/** Its control is too long to walk, and a stand-in was proved for it, so only theorems speak of its sequence. */
async function ofDriven(
  { cycle: { proof }, feeders }: DecidedPart,
  { parts }: PartsPeriod,
  context: Context,
): Promise<Finding[]> {
  const { exact } = periodOf(feeders.map((feeder) => parts[feeder]));
  if (!proof || !exact) return [];
  const { machine, decisions } = proof;
  const premises = { ...decisions, machine, round: { ...exact, tail: 0 } };
  const trial = { bits: machine.bits, sequence: sequenceOf('state', machine, exact.length), premises };
  const judged =
    wantedChecks('state', context).length > 0 ? (await judgeSequence(trial, undefined, context)).findings : [];
  return [
    ...updateFindings(decisions, machine.bits).filter(({ id }) => wants(context, id)),
    ...judged.filter(({ argument }) => argument),
  ];
}

/** The findings on each T-function among several parts, other than those that are given of the whole. */
export async function partFindings(
  design: Design,
  proof: PartsPeriod,
  context: Context,
  options: ExactOptions,
): Promise<Finding[]> {
  const ofState = wantedChecks('state', context).flatMap(({ name }) => (name === 'period' ? [] : [`state/${name}`]));
  const only = [...[UPDATE_IDS.compatible, UPDATE_IDS.singleCycle].filter((id) => wants(context, id)), ...ofState];
  const findings: Finding[] = [];
  for (const part of only.length > 0 ? proof.parts : []) {
    if (!part.cycle.proof || part.isIndex) continue;
    const quiet = { ...options, suggest: false, figures: false, walkBits: 0 };
    const own =
      part.type === 'driven'
        ? await ofDriven(part, proof, { ...context, only })
        : (await checkFormula({ ...design, machine: part.cycle.proof.machine }, { ...context, only }, quiet)).findings;
    const name = partName(part);
    const kept = own.filter(({ id }) => only.includes(id));
    findings.push(
      ...kept.map((finding) => ({
        ...finding,
        summary: `${name}: ${finding.summary}`,
        values: { ...finding.values, part: name },
      })),
    );
  }
  return findings;
}
