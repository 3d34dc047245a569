// Portable C keeps 32-bit words in a `long`. Their upper halves stay 0, and an attack should not look for them.
import { Graph } from '../../../generators/graph/graph';
import { reachable } from '../../../generators/graph/node';
import { joinState, type Machine } from '../../../generators/machine';
import { bitLength, mask } from '../../../generators/words';
import { componentsOf, wordsRead } from '../../proofs/parts/components';
import { drained, keptWidth, maskedUpdates } from '../../proofs/parts/reach/widths';
import { BitView } from '../../proofs/peeling/view';

/** An LFSR of degree s may clear its bit s by an XOR with the whole polynomial. Bounds on values do not see that. */
function degreeOfRegister(machine: Machine, word: number): number | undefined {
  const degrees = reachable([machine.updates[0][word]])
    .flatMap((node) => (node.op === 'const' && node.value & 1n ? [bitLength(node.value) - 1] : []))
    .filter((degree) => 4 * degree >= machine.widths[word] && degree < machine.widths[word]);
  return degrees.slice(-4).find((degree) => {
    const [update] = maskedUpdates(new Graph(32), machine, new Map([[word, mask(degree)]]), [word]);
    const { varying, offset } = new BitView().of(update);
    return bitLength(varying | offset) === degree;
  });
}

/** For each word, bits outside which it stays once it is there. */
function keptBits(machine: Machine): bigint[] {
  const masks = new Map<number, bigint>();
  for (const words of componentsOf(wordsRead(machine))) {
    const { ones } = drained(machine, words, masks);
    const kept = keptWidth({ ...machine, start: 0n }, words, masks);
    const width = kept ?? (words.length === 1 ? degreeOfRegister(machine, words[0]) : undefined) ?? Infinity;
    words.forEach((word, at) => masks.set(word, mask(Math.min(width, bitLength(ones[at])))));
  }
  return machine.words.map((_, word) => masks.get(word) as bigint);
}

/** The machine that reads only those bits, and their mask over the state. Undefined if they are all there are. */
export function narrowed(machine: Machine): { machine: Machine; kept: bigint } | undefined {
  const { words, widths, updates, outputs } = machine;
  const kept = updates.length === 1 ? keptBits(machine) : [];
  if (kept.every((bits, word) => bits === mask(widths[word]))) return undefined;
  const graph = new Graph(machine.graph.bits);
  const masked = Object.fromEntries(
    words.map((name, word) => {
      const [variable, bits] = [graph.variable(name, widths[word]), graph.constant(kept[word], widths[word])];
      return [name, graph.binary('and', variable, bits)];
    }),
  );
  return {
    machine: {
      ...machine,
      graph,
      updates: [graph.substitute(updates[0], masked)],
      outputs: outputs && graph.substitute(outputs, masked),
    },
    kept: joinState(kept, widths),
  };
}
