// The forms of a machine that are attacked.
import { Graph } from '../../../generators/graph/graph';
import { variablesOf } from '../../../generators/graph/node';
import { joinState, type Machine, splitState } from '../../../generators/machine';
import { unwind } from '../../proofs/parts/indices/ring';
import { plainModuli } from './moduli';

export interface MachineForm {
  /** It makes the keystream. Its start has only the indices into its arrays, which say nothing of what these hold. */
  readonly machine: Machine;
  /** It makes the same keystream from the same start, in a shape that the methods can read. */
  readonly analysed: Machine;
  /** Whether the output was rewritten as a function of the state after the step. */
  readonly retimed: boolean;
  /** Set if `analysed` holds only for words below their moduli. It brings a state into that range. */
  readonly reduced?: (state: bigint) => bigint;
}

/** Arrays with a rotating index are analysed as shift registers. */
function withoutStart(given: Machine, retimed: boolean): MachineForm {
  const { control, widths } = given;
  const { machine, indices } =
    control.kind === 'list' && control.values.length === 1 ? unwind(given) : { machine: given, indices: [] };
  const start = joinState(
    splitState(given, given.start).map((word, index) => (indices.includes(index) ? word : 0n)),
    widths,
  );
  const hidden = { start, control: control.kind === 'lfsr' ? { ...control, start: 0n } : control };
  return { machine: { ...given, ...hidden }, analysed: { ...machine, ...hidden }, retimed };
}

/** Where the output is a function of the new words, the machine that makes the same keystream from one step later. */
function stepLater(machine: Machine): Machine | undefined {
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

/** In the order to try them. A first step that cannot be undone hides the start, and need not hide what follows. */
export function formsOf(machine: Machine): MachineForm[] {
  const later = stepLater(machine);
  const whole = [withoutStart(machine, false), ...(later ? [withoutStart(later, true)] : [])];
  const inRange = whole.flatMap((form) => {
    const plain = plainModuli(form.analysed);
    return plain ? [{ ...form, analysed: plain.machine, reduced: plain.reduced }] : [];
  });
  return [...inRange, ...whole];
}
