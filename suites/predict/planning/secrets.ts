// A machine as an attacker sees it: every word is secret, an LFSR's register among them.
import { Graph } from '../../../generators/graph/graph';
import { type Node, reachable } from '../../../generators/graph/node';
import { CONTROL, CONTROL_TOP, joinState, type Lfsr, type Machine } from '../../../generators/machine';
import { offsetsOf, type Position, splitState, stateBits } from '../../../generators/machine';
import { mask, popcount } from '../../../generators/words';
import { Budget } from '../../math/budget';
import { dependentBits, positionsOf, supportOf } from '../../proofs/common/dependence';
import { normalised } from '../../proofs/peeling/normalise';

/** In bits of all values together. A larger step is not analysed. */
const MAX_STEP_BITS = 30_000;

export interface SecretStep {
  readonly updates: readonly Node[];
  readonly output: Node;
}

/** It holds no start, so no attack can read one. */
export interface Secrets extends Pick<Machine, 'words' | 'widths' | 'outputBits'> {
  /** One for each word of a control list, or just one. */
  stepAt(clock: number): SecretStep;
  readonly clocks: number;
  /** The bits of each word on which the keystream may depend. */
  readonly relevant: readonly bigint[];
  readonly bits: number;
}

export const sizeOf = (nodes: Iterable<Node>): number => [...nodes].reduce((sum, { bits }) => sum + bits, 0);

/** The machine's words, and after them the register of its LFSR. */
export function secretWords({ words, widths, control }: Machine): Pick<Machine, 'words' | 'widths'> {
  return control.kind === 'lfsr'
    ? { words: [...words, 'lfsr'], widths: [...widths, control.degree] }
    : { words, widths };
}

export function positionOf(machine: Machine, secret: bigint, clock: number): Position {
  const bits = stateBits(machine);
  return {
    state: BigInt.asUintN(bits, secret),
    clock: machine.control.kind === 'lfsr' ? secret >> BigInt(bits) : BigInt(clock),
  };
}

function registerStep(graph: Graph, { polynomial, degree }: Lfsr): { controls: Record<string, Node>; update: Node } {
  const register = graph.variable('lfsr', degree);
  const times = (value: Node, factor: bigint): Node => graph.binary('mul', value, graph.constant(factor, degree));
  const top = graph.unary('shr', register, Math.max(0, degree - graph.bits));
  return {
    controls: { [CONTROL]: graph.resize(register, graph.bits), [CONTROL_TOP]: graph.resize(top, graph.bits) },
    update: graph.binary('xor', times(register, 2n), times(graph.unary('shr', register, degree - 1), polynomial)),
  };
}

function stepOf(machine: Machine, clock: number): SecretStep {
  const { control, words, widths, outputBits } = machine;
  const graph = new Graph(machine.graph.bits);
  const register = control.kind === 'lfsr' ? registerStep(graph, control) : undefined;
  const listed: Record<string, Node> =
    control.kind === 'list' && !words.includes(CONTROL) ? { [CONTROL]: graph.constant(control.values[clock]) } : {};
  const written = [...machine.updates[clock % machine.updates.length]];
  if (machine.outputs) written.push(machine.outputs[clock % machine.outputs.length]);
  const roots = graph.substitute(written, register?.controls ?? listed);
  const placed = offsetsOf(widths).map((offset, word) => {
    const wide = graph.resize(graph.variable(words[word], widths[word]), outputBits);
    return graph.binary('mul', wide, graph.constant(1n << BigInt(offset), outputBits));
  });
  const output = machine.outputs
    ? graph.resize(roots[words.length], outputBits)
    : placed.reduce((low, high) => graph.binary('or', low, high));
  return { updates: [...roots.slice(0, words.length), ...(register ? [register.update] : [])], output };
}

function relevantBits(steps: readonly SecretStep[], secrets: Pick<Machine, 'words' | 'widths'>): bigint {
  const feeds = Array.from({ length: stateBits(secrets) }, () => 0n);
  let relevant = 0n;
  for (const { updates, output } of steps) {
    const bits = dependentBits([output, ...updates], secrets, new Budget(Infinity));
    relevant |= supportOf(bits.get(output) ?? []);
    updates.flatMap((update) => bits.get(update) ?? []).forEach((bit, at) => (feeds[at] |= supportOf([bit])));
  }
  for (let done = 0n; done !== relevant;) {
    const fresh = positionsOf(relevant & ~done);
    done = relevant;
    for (const at of fresh) relevant |= feeds[at];
  }
  return relevant;
}

/** Beyond this many clock functions, every bit is taken to matter. */
const MAX_EXAMINED_STEPS = 16;

/** Undefined if a step is too large to analyse. */
export function secretsOf(machine: Machine): Secrets | undefined {
  const { control, updates, outputs = [], outputBits } = machine;
  if (updates.some((roots, clock) => sizeOf(reachable([...roots, ...outputs.slice(clock, clock + 1)])) > MAX_STEP_BITS))
    return undefined;
  const shape = secretWords(machine);
  const clocks = control.kind === 'list' ? control.values.length : 1;
  const steps: SecretStep[] = [];
  const stepAt = (clock: number): SecretStep => {
    if (steps[clock % clocks]) return steps[clock % clocks];
    const step = stepOf(machine, clock % clocks);
    const [output, ...plain] = normalised(new Graph(machine.graph.bits), [step.output, ...step.updates]);
    return (steps[clock % clocks] = { output, updates: plain });
  };
  const all = joinState(shape.widths.map(mask), shape.widths);
  const relevant =
    clocks > MAX_EXAMINED_STEPS
      ? all
      : relevantBits(
          Array.from({ length: clocks }, (_, clock) => stepAt(clock)),
          shape,
        );
  return { ...shape, outputBits, clocks, stepAt, relevant: splitState(shape, relevant), bits: popcount(relevant) };
}
