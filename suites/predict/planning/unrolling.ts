// The first steps of a machine as one graph, from its secret start to its outputs.
import { bare } from '../../../generators/graph/bounds';
import type { Graph } from '../../../generators/graph/graph';
import { type Node, reachable } from '../../../generators/graph/node';
import { BitView } from '../../proofs/peeling/view';
import { type Secrets, sizeOf } from './secrets';

/** In bits of all values together. */
const MAX_BITS = 36_000;

export interface Unrolling {
  /** What must be found. The start is made of these. */
  readonly unknowns: readonly Node[];
  /** The words before each step, and its output. */
  readonly states: readonly (readonly Node[])[];
  readonly outputs: readonly Node[];
  readonly view: BitView;
  /** A value as the design would write it, and the step in which it arises. */
  originOf(node: Node): { readonly written: Node; readonly step: number };
}

export interface UnrollingStart {
  readonly graph: Graph;
  readonly unknowns: readonly Node[];
  readonly start: readonly Node[];
}

/** Each word as a variable, less the bits outside its mask. */
export function maskedWords(graph: Graph, { words, widths }: Secrets, masks: readonly bigint[], suffix = ''): Node[] {
  return words.map((name, word) =>
    graph.binary('and', graph.variable(name + suffix, widths[word]), graph.constant(masks[word], widths[word])),
  );
}

/** Up to `steps` steps from the control word `clock`: fewer where the graph would grow too large. */
export function unroll(
  secrets: Secrets,
  { graph, unknowns, start }: UnrollingStart,
  clock: number,
  steps: number,
  most = MAX_BITS,
): Unrolling {
  const [states, outputs]: [(readonly Node[])[], Node[]] = [[start], []];
  const origins = new Map<Node, { written: Node; step: number }>();
  const hasRoom = (done: number): boolean => done === 0 || (sizeOf(origins.keys()) * (done + 1)) / done < most;
  for (let step = 0; step < steps && hasRoom(step); step++) {
    const { output, updates } = secrets.stepAt(clock + step);
    const written = reachable([output, ...updates]);
    const copies = graph.substitute(
      written,
      Object.fromEntries(secrets.words.map((name, word) => [name, states[step][word]])),
    );
    copies.forEach((copy, index) => {
      if (!origins.has(copy) || written[index].op === 'var') origins.set(copy, { written: written[index], step });
    });
    const copyOf = (node: Node): Node => copies[written.indexOf(node)];
    outputs.push(copyOf(output));
    states.push(updates.map(copyOf));
  }
  states[outputs.length].forEach((node, word) => {
    if (origins.get(node)?.written.op !== 'var')
      origins.set(node, { written: graph.variable(secrets.words[word], node.bits), step: outputs.length });
  });
  // A remainder is taken at a greater width than that of the word which holds it.
  states.forEach((words, step) =>
    words.map(bare).forEach((node, word) => {
      if (node.op === 'rem') origins.set(node, { written: graph.variable(secrets.words[word], node.bits), step });
    }),
  );
  const originOf: Unrolling['originOf'] = (node) => origins.get(node) ?? { written: node, step: 0 };
  return { unknowns, states, outputs, originOf, view: new BitView([...unknowns, ...start, ...outputs]) };
}
