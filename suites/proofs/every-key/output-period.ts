// The periods of a keystream F(x, c) and of its bits, for every key. For the first, F must have no parameters and be a
// bijection of x.
//
// Let the state be one cycle of N = 2^n·m steps. Any fixed number of steps from the control c takes x to T(x), where T is
// a bijective T-function, whatever the parameters are. If the keystream repeated after N/p steps, which take c to c′, then
// F(T(x), c′) = F(x, c) for all x. That fixes T, and two values of x can show that it is no T-function.
import { type Bindings, evaluator } from '../../../generators/graph/evaluate';
import { Graph } from '../../../generators/graph/graph';
import { type Node, variablesOf } from '../../../generators/graph/node';
import { type Machine, splitState } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { valuation } from '../../../generators/words';
import { Random } from '../../core/random';
import { type Bdd, FALSE, TRUE } from '../../math/bdd';
import { attempt, Budget } from '../../math/budget';
import { ALWAYS } from '../../math/estimate';
import { makeNonzero } from '../common/circuits';
import { ofNextState } from '../parts/components';
import { type DecidedPart, periodOf } from '../parts/period';
import type { Round } from '../round';
import type { Atoms } from './atoms';
import { balancedForAll } from './balance';
import { type Criterion, NO_CRITERION } from './clause';
import type { OpenParts } from './open-parts';

const POINTS = 12;
const POSITIONS = 48;
/** For one inversion, in gates and visits to clauses. */
const WORK = 2_000_000;

function readsOnlyWords({ words }: Machine, root: Node): boolean {
  return variablesOf([root]).every((name) => words.includes(name));
}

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

/** A state that is one cycle, on which `word` takes each of its values beside each position of the other words. */
export class DrivenKeystream {
  private constructor(
    private readonly machine: Machine,
    private readonly word: string,
    private readonly others: readonly DecidedPart[],
    private readonly round: Pick<Round, 'length' | 'primes'>,
    private readonly output: Node,
  ) {}

  /** Undefined unless the other words run through the same cycle in every member that gives the most. */
  static of(open: OpenParts, word: string): DrivenKeystream | undefined {
    const { machine, proof } = open;
    const others = proof.parts.filter(({ step }) => !step.words.includes(word));
    const [given, round] = [machine.outputs?.[0], periodOf(others).exact];
    const isClosed =
      others.every(({ feeders }) => feeders.length === 0) &&
      others.flatMap(({ step }) => step.words).length === machine.words.length - 1;
    // The words of an array with a rotating index do not lie where its part has them.
    const isRotated = others.some(({ isIndex }) => isIndex) && others.length > 1;
    if (!given || !round || !isClosed || proof.stride > 1n || isRotated || !open.shareOneCycle(others))
      return undefined;
    // An output that is computed from the next state is the same sequence, one step later.
    const root = (readsOnlyWords(machine, given) ? undefined : ofNextState(given, machine)) ?? given;
    return new DrivenKeystream(machine, word, others, round, machine.graph.resize(root, machine.outputBits));
  }

  private get bits(): number {
    return this.machine.widths[this.machine.words.indexOf(this.word)];
  }

  /** That the keystream has the period of the state. */
  async fullPeriod(): Promise<Criterion> {
    const { machine, word, others, round, output, bits } = this;
    if (output.bits !== bits || !readsOnlyWords(machine, output)) return NO_CRITERION;
    if (!(await balancedForAll({ root: output, width: bits, inputs: [word], widths: [bits] }))) return NO_CRITERION;
    const lines = [
      `The output is a bijection F of ${word} under each value c of the control, so its period is a multiple of 2^n, and divides N = 2^n·m.`,
      `Any number of steps from one c acts on ${word} as a bijective T-function T, which keeps the lowest bit in which two words differ. If the output repeated after N/p steps, which take c to c′, then F(T(x), c′) would be F(x, c) for all x.`,
    ];
    for (const prime of round.primes.filter((one) => one !== 2n)) {
      const [before, after] = [0n, (round.length << BigInt(bits)) / prime].map((steps) => jumped(others, steps));
      const pair = before && after && unlikeTFunction(output, word, before, after);
      if (!pair) return NO_CRITERION;
      lines.push(
        `For p = ${prime}, solving that for x = ${pair.join(' and ')} gives two words that first differ in another bit.`,
      );
    }
    return [{ holds: ALWAYS, lines }];
  }

  /** That no bit of the keystream repeats after half the period of the state. */
  longBits(atoms: Atoms): Criterion {
    const { word, others, bits } = this;
    const { graph, space } = atoms;
    const random = new Random('bit periods');
    const at = (values: Bindings): Node =>
      graph.rewrite([this.output], (node) =>
        node.op === 'var' && Object.hasOwn(values, node.name)
          ? graph.constant(values[node.name], node.bits)
          : undefined,
      )[0];
    const changes = range(POSITIONS).flatMap((step) => {
      const [x, rest] = [random.bits(bits), jumped(others, BigInt(step))];
      const [low, high] = rest ? [x, x ^ (1n << BigInt(bits - 1))].map((value) => at({ ...rest, [word]: value })) : [];
      return low ? [graph.binary('xor', low, high)] : [];
    });
    const changesSomewhere = (bit: number): Bdd =>
      changes.reduce((any, change) => (any === TRUE ? any : space.or(any, atoms.bitOf(change, bit))), FALSE);
    const surely = range(this.output.bits).reduce((all, bit) => space.and(all, changesSomewhere(bit)), TRUE);
    const lines = [
      `Half a period negates the top bit of ${word} and keeps the rest of the state (Proposition 8.5).`,
      `That changes each bit of the output at one of ${POSITIONS} positions that were tried, which all lie on the cycle. So 2^n divides the period of each bit, and its linear complexity is above 2^(n−1).`,
    ];
    return [{ holds: { surely, possibly: TRUE }, lines }];
  }
}
