// The machine of one width that stands for a part, and how their states correspond.
import type { Graph } from '../../../../generators/graph/graph';
import type { Node } from '../../../../generators/graph/node';
import { joinState, type Machine, offsetsOf, splitState, stateBits } from '../../../../generators/machine';
import type { PartDigits } from '../part';

interface WithDigits {
  readonly step: Machine;
  readonly digits: PartDigits;
}

/** A state of the part as one of its formula. */
export function toFormula({ step, digits }: WithDigits, state: bigint): bigint {
  const words = splitState(step, state);
  return joinState(
    digits.map(({ word }) => words[word]),
    digits.map(({ bits }) => bits),
  );
}

export function fromFormula({ step, digits }: WithDigits, state: bigint): bigint {
  const [values, offsets] = [splitState({ widths: digits.map(({ bits }) => bits) }, state), offsetsOf(step.widths)];
  return digits.reduce((sum, { word }, at) => sum | (values[at] << BigInt(offsets[word])), 0n);
}

/** A machine without a control, whose words are as wide as the graph. */
export function formulaOf(graph: Graph, words: readonly string[], roots: readonly Node[], start: bigint): Machine {
  const { bits } = graph;
  const [widths, control] = [words.map(() => bits), { kind: 'list', values: [0n] } as const];
  return {
    bits,
    graph,
    words,
    widths,
    control,
    updates: [roots],
    outputBits: stateBits({ widths }),
    start,
    bitOrder: 'lsb',
  };
}
