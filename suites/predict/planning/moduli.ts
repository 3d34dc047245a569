// A step modulo p is often written with shifts and adds, or by Schrage's method. The lattice needs it written with `%`.
import { bare } from '../../../generators/graph/bounds';
import { Graph } from '../../../generators/graph/graph';
import type { Node } from '../../../generators/graph/node';
import { joinState, type Machine, splitState } from '../../../generators/machine';
import { bitLength, mask } from '../../../generators/words';
import { gcd } from '../../math/euclid';
import { componentsOf, machineOf, wordsRead } from '../../proofs/parts/components';
import { type ModularStep, modularStepOf } from '../../proofs/parts/integers/modular-step';

/** A smaller state is guessed in no time. */
const MIN_BITS = 24;

export interface PlainModuli {
  /** It makes the same keystream as the given one from each nonzero state whose words are below their moduli. */
  readonly machine: Machine;
  /** Brings a state into that range. */
  reduced(state: bigint): bigint;
}

type ModularPart = ModularStep & { readonly words: readonly number[] };

function modularParts(machine: Machine): ModularPart[] {
  const reads = wordsRead(machine);
  const isPlain = (word: number): boolean => ['rem', 'var'].includes(bare(machine.updates[0][word]).op);
  return componentsOf(reads).flatMap((words) => {
    if (words.every(isPlain) || words.some((word) => reads[word].some((read) => !words.includes(read)))) return [];
    const step = machineOf(machine, words);
    const shape = modularStepOf(step);
    if (!shape || words.length * bitLength(shape.modulus) < MIN_BITS) return [];
    // Where the modulus may stand for 0, `%` agrees with the step only if that never gets there.
    const [[a, c]] = shape.rows;
    return shape.limit < shape.modulus || (c === 0n && gcd(a, shape.modulus) === 1n) ? [{ ...shape, words }] : [];
  });
}

/** Undefined if the machine has a control, or no such part. */
export function plainModuli(machine: Machine): PlainModuli | undefined {
  const { control, words, widths, updates, outputs = [] } = machine;
  const parts = control.kind === 'list' && control.values.length === 1 ? modularParts(machine) : [];
  if (parts.length === 0) return undefined;
  const graph = new Graph(machine.graph.bits);
  const moduli = new Map(parts.flatMap((part) => part.words.map((word) => [word, part.modulus])));
  const variables = words.map((name, word) => {
    const used = mask(moduli.has(word) ? bitLength(moduli.get(word) as bigint) : widths[word]);
    return graph.binary('and', graph.variable(name, widths[word]), graph.constant(used, widths[word]));
  });
  const plain = new Map<Node, Node>();
  for (const { modulus, rows, words: own } of parts) {
    const bits = 2 * bitLength(modulus) + bitLength(BigInt(own.length));
    rows.forEach((row, at) => {
      const source = bare(updates[0][own[at]]);
      if (source.op === 'var') return;
      const sum = own.reduce<Node>(
        (total, word, column) => {
          const term = graph.binary('mul', graph.resize(variables[word], bits), graph.constant(row[column], bits));
          return graph.binary('add', total, term);
        },
        graph.constant(row[own.length], bits),
      );
      const rest = graph.binary('rem', sum, graph.constant(modulus, bits));
      plain.set(source, graph.resize(rest, source.bits));
    });
  }
  const roots = graph.rewrite(
    [...updates[0], ...outputs],
    (node) => plain.get(node) ?? (node.op === 'var' ? variables[words.indexOf(node.name)] : undefined),
  );
  return {
    machine: {
      ...machine,
      graph,
      updates: [roots.slice(0, words.length)],
      outputs: machine.outputs && roots.slice(words.length),
    },
    reduced: (state) =>
      joinState(
        splitState(machine, state).map((value, word) =>
          moduli.has(word) ? value % (moduli.get(word) as bigint) || 1n : value,
        ),
        widths,
      ),
  };
}
