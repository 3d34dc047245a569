// The forms of a machine that are attacked.
import { Graph } from '../../../generators/graph/graph';
import { variablesOf } from '../../../generators/graph/node';
import { joinState, type Machine, splitState } from '../../../generators/machine';
import { unwind } from '../../proofs/parts/indices/ring';

/**
 * `played` makes the keystream, and has lost its start but for the indices into its arrays. `analysed` makes the same
 * keystream from the same start, with shift registers for those arrays.
 */
export function withoutStart(given: Machine): { played: Machine; analysed: Machine } {
  const { control, widths } = given;
  const { machine, indices } =
    control.kind === 'list' && control.values.length === 1 ? unwind(given) : { machine: given, indices: [] };
  const start = joinState(
    splitState(given, given.start).map((word, index) => (indices.includes(index) ? word : 0n)),
    widths,
  );
  const hidden = { start, control: control.kind === 'lfsr' ? { ...control, start: 0n } : control };
  return { played: { ...given, ...hidden }, analysed: { ...machine, ...hidden } };
}

/** Where the output is a function of the new words, the machine that makes the same keystream from one step later. */
export function retimed(machine: Machine): Machine | undefined {
  const { control, words, widths, updates, outputs } = machine;
  if (!outputs || control.kind !== 'list' || control.values.length > 1) return undefined;
  const graph = new Graph(machine.graph.bits);
  const [output] = graph.rewrite(outputs, (node) => {
    const word = updates[0].indexOf(node);
    if (word >= 0) return graph.variable(words[word], widths[word]);
    return node.op === 'var' ? graph.variable('an old word', node.bits) : undefined;
  });
  const isNew = variablesOf([output]).every((name) => words.includes(name));
  return isNew ? { ...machine, graph, updates: [graph.substitute(updates[0])], outputs: [output] } : undefined;
}
