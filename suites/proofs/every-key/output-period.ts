// The period of a keystream F(x, c) for every key, where F has no parameters and is a bijection of x.
//
// Let the state be one cycle of N = 2^n·m steps. Any fixed number of steps from the control c takes x to T(x), where T is
// a bijective T-function, whatever the parameters are. If the keystream repeated after N/p steps, which take c to c′, then
// F(T(x), c′) = F(x, c) for all x. That fixes T, and two values of x can show that it is no T-function.
import { type Bindings, evaluator } from '../../../generators/graph/evaluate';
import { Graph } from '../../../generators/graph/graph';
import { type Node, variablesOf } from '../../../generators/graph/node';
import { splitState } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { valuation } from '../../../generators/words';
import { Random } from '../../core/random';
import { attempt, Budget } from '../../math/budget';
import { ALWAYS } from '../../math/estimate';
import { makeNonzero } from '../common/circuits';
import { ofNextState } from '../parts/components';
import { type DecidedPart, periodOf } from '../parts/period';
import { balancedForAll } from './balance';
import { type Criterion, NO_CRITERION } from './clause';
import type { OpenParts } from './open-parts';

const POINTS = 12;
/** For one inversion, in gates and visits to clauses. */
const WORK = 2_000_000;

/** The words of these parts after so many steps, unless a part cannot jump. */
function jumped(parts: readonly DecidedPart[], steps: bigint): Bindings | undefined {
  const entries = parts.map(({ step, cycle }) => {
    const state = cycle.stateAt?.(steps);
    return state === undefined
      ? undefined
      : splitState(step, state).map((value, at) => [step.words[at], value] as const);
  });
  return entries.every((words) => words !== undefined) ? Object.fromEntries(entries.flat()) : undefined;
}

/** Two values of the word that no bijective T-function can take to where the two outputs agree. */
function unlikeTFunction(output: Node, word: string, before: Bindings, after: Bindings): bigint[] | undefined {
  const [graph, evaluate, random] = [new Graph(output.bits), evaluator([output]), new Random('output period')];
  const bind = (node: Node): Node | undefined =>
    node.op === 'var' && node.name !== word ? graph.constant(after[node.name], node.bits) : undefined;
  const [later] = graph.rewrite([output], bind);
  const seen: (readonly [bigint, bigint])[] = [];
  for (const at of range(POINTS)) {
    // Every other point differs from the last in its top bit alone.
    const x = at % 2 === 0 ? random.bits(output.bits) : seen[at - 1][0] ^ (1n << BigInt(output.bits - 1));
    const agrees = graph.binary('eq', later, graph.constant(evaluate({ ...before, [word]: x })[0]));
    const found = attempt(() => makeNonzero([agrees], new Budget(WORK)));
    if (!found || found === 'none') return undefined;
    const other = seen.find(([earlier, image]) => valuation(earlier ^ x) !== valuation(image ^ found[word]));
    if (other) return [other[0], x];
    seen.push([x, found[word]]);
  }
  return undefined;
}

/** For the members in which `word` is a single cycle under each round of all the other words. */
export async function keystreamCriterion(open: OpenParts, word: string): Promise<Criterion> {
  const { machine, proof } = open;
  const { words, widths, outputs: [given] = [], outputBits, graph } = machine;
  const others = proof.parts.filter(({ step }) => !step.words.includes(word));
  const isOfState = (root?: Node): root is Node =>
    root !== undefined && variablesOf([root]).every((name) => words.includes(name));
  const root = given && [given, ofNextState(given, machine)].find(isOfState);
  const round = periodOf(others).exact;
  const isClosed =
    others.every(({ feeders }) => feeders.length === 0) &&
    others.flatMap(({ step }) => step.words).length === words.length - 1;
  const isPlain = proof.stride === 1n && !others.some(({ isIndex, step }) => isIndex && !open.isFixed(step.words[0]));
  if (
    !root ||
    !round ||
    !isClosed ||
    !isPlain ||
    !open.shareOneCycle(others) ||
    widths[words.indexOf(word)] !== outputBits
  )
    return NO_CRITERION;
  const output = graph.resize(root, outputBits);
  if (!(await balancedForAll({ root: output, width: outputBits, inputs: [word], widths: [outputBits] })))
    return NO_CRITERION;

  const lines = [
    `The output is a bijection F of ${word} under each value c of the control, so its period is a multiple of 2^n, and divides N = 2^n·m.`,
    `Any number of steps from one c acts on ${word} as a bijective T-function T, which keeps the lowest bit in which two words differ. If the output repeated after N/p steps, which take c to c′, then F(T(x), c′) would be F(x, c) for all x.`,
  ];
  for (const prime of round.primes.filter((one) => one !== 2n)) {
    const [before, after] = [0n, (round.length << BigInt(outputBits)) / prime].map((steps) => jumped(others, steps));
    const pair = before && after && unlikeTFunction(output, word, before, after);
    if (!pair) return NO_CRITERION;
    lines.push(
      `For p = ${prime}, solving that for x = ${pair.join(' and ')} gives two words that first differ in another bit.`,
    );
  }
  return [{ holds: ALWAYS, lines }];
}
