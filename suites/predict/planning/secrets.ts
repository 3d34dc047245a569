// A machine as an attacker sees it: every word is secret, an LFSR's register among them.
import { evaluator } from '../../../generators/graph/evaluate';
import { Graph } from '../../../generators/graph/graph';
import { type Node, reachable } from '../../../generators/graph/node';
import { CONTROL, joinState, type Machine, type Position, splitState, stateBits } from '../../../generators/machine';
import { REGISTER_WORD, registerStep, stateNode } from '../../../generators/machine/controls';
import { range } from '../../../generators/range';
import { mask, popcount } from '../../../generators/words';
import { Budget } from '../../math/budget';
import { dependentBits, type DependentWord, positionsOf, supportOf } from '../../proofs/common/dependence';
import { normalised } from '../../proofs/peeling/normalise';

/** In bits of all values together. A larger step is not analysed. */
const MAX_STEP_BITS = 30_000;

export const TOO_LARGE = 'the step is too large to analyse';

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
  /** How many bits are secret. */
  readonly bits: number;
  /** Masks over the whole state: the bits that an output reads, and those that the next value of each bit reads. */
  readonly taps: bigint;
  readonly feeds: readonly bigint[];
  /** How each bit of the first output reads them. */
  readonly outputReads: DependentWord;
  /** Where the start is not free: the start as formulas in what is secret, in a new graph. */
  origin?(): { readonly graph: Graph; readonly unknowns: readonly Node[]; readonly start: readonly Node[] };
}

export const sizeOf = (nodes: Iterable<Node>): number => [...nodes].reduce((sum, { bits }) => sum + bits, 0);

const registerName = ({ words }: Pick<Machine, 'words'>): string =>
  words.includes(REGISTER_WORD) ? `${REGISTER_WORD}′` : REGISTER_WORD;

/** The machine's words, and after them the register of its LFSR. */
export function secretWords({ words, widths, control }: Machine): Pick<Machine, 'words' | 'widths'> {
  return control.kind === 'lfsr'
    ? { words: [...words, registerName({ words })], widths: [...widths, control.degree] }
    : { words, widths };
}

export function positionOf(machine: Machine, secret: bigint, clock: number): Position {
  const bits = stateBits(machine);
  return {
    state: BigInt.asUintN(bits, secret),
    clock: machine.control.kind === 'lfsr' ? secret >> BigInt(bits) : BigInt(clock),
  };
}

function stepOf(machine: Machine, clock: number): SecretStep {
  const { control, words, outputBits } = machine;
  const graph = new Graph(machine.graph.bits);
  const register = control.kind === 'lfsr' ? registerStep(graph, control, registerName(machine)) : undefined;
  const listed: Record<string, Node> =
    control.kind === 'list' && !words.includes(CONTROL) ? { [CONTROL]: graph.constant(control.values[clock]) } : {};
  const written = [...machine.updates[clock % machine.updates.length]];
  if (machine.outputs) written.push(machine.outputs[clock % machine.outputs.length]);
  const roots = graph.substitute(written, register?.controls ?? listed);
  const output = graph.resize(machine.outputs ? roots[words.length] : stateNode(graph, machine), outputBits);
  return { updates: [...roots.slice(0, words.length), ...(register ? [register.update] : [])], output };
}

function dependenceOf(
  steps: readonly SecretStep[],
  secrets: Pick<Machine, 'words' | 'widths'>,
): Pick<Secrets, 'taps' | 'feeds' | 'outputReads'> & { relevant: bigint } {
  const feeds = Array.from({ length: stateBits(secrets) }, () => 0n);
  const outputs = steps.map(({ updates, output }) => {
    const bits = dependentBits([output, ...updates], secrets, new Budget(Infinity));
    updates.flatMap((update) => bits.get(update) ?? []).forEach((bit, at) => (feeds[at] |= supportOf([bit])));
    return bits.get(output) ?? [];
  });
  const taps = supportOf(outputs.flat());
  let relevant = taps;
  for (let done = 0n; done !== relevant;) {
    const fresh = positionsOf(relevant & ~done);
    done = relevant;
    for (const at of fresh) relevant |= feeds[at];
  }
  return { taps, feeds, outputReads: outputs[0], relevant };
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
  const isExamined = clocks <= MAX_EXAMINED_STEPS;
  const dependence = dependenceOf(range(isExamined ? clocks : 1).map(stepAt), shape);
  const all = mask(stateBits(shape));
  const { relevant, taps } = isExamined ? dependence : { relevant: all, taps: all };
  const bits = popcount(relevant);
  return { ...shape, ...dependence, taps, outputBits, clocks, stepAt, relevant: splitState(shape, relevant), bits };
}

/** The output of a state and the state after it, by the reference evaluator. */
export function referenceStep(secrets: Secrets): (state: bigint) => { output: bigint; next: bigint } {
  const { output, updates } = secrets.stepAt(0);
  const evaluate = evaluator([output, ...updates]);
  return (state) => {
    const words = splitState(secrets, state).map((value, word) => [secrets.words[word], value]);
    const [value, ...next] = evaluate(Object.fromEntries(words));
    return { output: value, next: joinState(next, secrets.widths) };
  };
}

/** The words after one step, as formulas of `graph`. The clock may be negative. */
export function stepped(secrets: Secrets, graph: Graph, words: readonly Node[], clock: number): Node[] {
  const { updates } = secrets.stepAt(secrets.clocks + (clock % secrets.clocks));
  return graph.substitute(updates, Object.fromEntries(secrets.words.map((name, word) => [name, words[word]])));
}

export function bytesOfWords({ outputBits }: Secrets, words: number): number {
  return Math.ceil((words * outputBits) / 8);
}
