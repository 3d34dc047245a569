import { startOf } from '../machine';
import { withControlAsWord } from '../machine/controls';
import type { Family } from '../machine/family';
import type { Node } from '../graph/node';

function controlStart({ machine, setup: { graph, register } }: Family, bits: number): Node {
  if (!register?.length || machine.control.kind !== 'lfsr') return graph.constant(startOf(machine).clock, bits);
  const append = (higher: Node, word: Node): Node => {
    const moved = graph.binary('mul', higher, graph.constant(1n << BigInt(word.bits), bits));
    return graph.binary('or', moved, graph.resize(word, bits));
  };
  return register.reduceRight(append, graph.constant(0n, bits));
}

/** The same family with its control as a word like any other, and with a start of each variable's own width. */
export function plainFamily(family: Family): Family {
  const { graph, parameters, words, discard } = family.setup;
  const machine = withControlAsWord(family.machine);
  const setup = {
    graph,
    parameters: parameters.map((value, at) => graph.resize(value, family.parameters[at].bits)),
    words: machine.widths.map((bits, at) => graph.resize(words.at(at) ?? controlStart(family, bits), bits)),
    discard,
  };
  return { ...family, machine, setup };
}
