// A control is a part of the state like any other: an LFSR is a word that shifts, and a list is a table under a counter.
import { Graph } from '../graph/graph';
import type { Node } from '../graph/node';
import { bitLength } from '../words';
import { CONTROL, CONTROL_TOP, type Lfsr, type Machine, offsetsOf, startOf, stateBits } from '.';

/** The words that stand for a control. */
export const REGISTER_WORD = 'lfsr';
const CLOCK_WORD = 'step of the round';

interface ControlWord {
  /** The values of the control's variables. */
  readonly controls: Record<string, Node>;
  readonly word: Node;
  readonly update: Node;
}

export function registerStep(graph: Graph, { polynomial, degree }: Lfsr, name = REGISTER_WORD): ControlWord {
  const word = graph.variable(name, degree);
  const times = (value: Node, factor: bigint): Node => graph.binary('mul', value, graph.constant(factor, degree));
  const top = graph.unary('shr', word, Math.max(0, degree - graph.bits));
  return {
    controls: { [CONTROL]: graph.resize(word, graph.bits), [CONTROL_TOP]: graph.resize(top, graph.bits) },
    word,
    update: graph.binary('xor', times(word, 2n), times(graph.unary('shr', word, degree - 1), polynomial)),
  };
}

function listStep(graph: Graph, values: readonly bigint[]): ControlWord {
  const bits = Math.max(8, bitLength(BigInt(values.length)));
  const word = graph.variable(CLOCK_WORD, bits);
  const goesOn = graph.binary('lt', word, graph.constant(BigInt(values.length - 1), bits));
  const update = graph.select(goesOn, graph.binary('add', word, graph.constant(1n, bits)), graph.constant(0n, bits));
  return { controls: { [CONTROL]: graph.lookup(values, word) }, word, update };
}

/** The words side by side, the first lowest: the output of a machine that has no other. */
export function stateNode(graph: Graph, { words, widths }: Pick<Machine, 'words' | 'widths'>): Node {
  const bits = stateBits({ widths });
  const placed = offsetsOf(widths).map((offset, word) => {
    const wide = graph.resize(graph.variable(words[word], widths[word]), bits);
    return graph.binary('mul', wide, graph.constant(1n << BigInt(offset), bits));
  });
  return placed.reduce((low, high) => graph.binary('or', low, high));
}

/** Whether the control ever changes. */
export function hasControl({ control }: Pick<Machine, 'control'>): boolean {
  return control.kind === 'lfsr' || control.values.length > 1;
}

/** The same keystream from a machine without a control. One that changes becomes its last word. */
export function withControlAsWord(machine: Machine): Machine {
  const { control, words, widths, updates, outputs } = machine;
  const graph = new Graph(machine.graph.bits);
  const none = { kind: 'list', values: [0n] } as const;
  if (control.kind === 'list' && control.values.length === 1) {
    if (words.includes(CONTROL)) return machine;
    const bound = (roots: readonly Node[]): Node[] =>
      graph.substitute(roots, { [CONTROL]: graph.constant(control.values[0]) });
    const bare = { ...machine, graph, control: none, updates: updates.map(bound), outputs: outputs && bound(outputs) };
    graph.widthFree = machine.graph.widthFree;
    return bare;
  }

  const name = words.includes(REGISTER_WORD) ? `${REGISTER_WORD}′` : REGISTER_WORD;
  const { controls, word, update } =
    control.kind === 'lfsr' ? registerStep(graph, control, name) : listStep(graph, control.values);
  const chosen = (roots: readonly Node[]): Node =>
    graph.substitute(roots, controls).reduce((others, root, step) => {
      const isNow = graph.binary('eq', word, graph.constant(BigInt(step), word.bits));
      return graph.select(graph.resize(isNow, root.bits), root, others);
    });
  const steps = [...words.map((_, at) => chosen(updates.map((roots) => roots[at]))), update];
  const output = outputs ? chosen(outputs) : stateNode(graph, machine);
  graph.widthFree = false;
  return {
    ...machine,
    bits: Math.max(machine.bits, word.bits),
    graph,
    words: [...words, control.kind === 'lfsr' ? name : CLOCK_WORD],
    widths: [...widths, word.bits],
    origins: undefined,
    control: none,
    updates: [steps],
    outputs: [output],
    start: machine.start | (startOf(machine).clock << BigInt(stateBits(machine))),
  };
}
