// Machines that keep only a run of the bits of each word.
import { Graph } from '../../../generators/graph/graph';
import { joinState, type Machine, splitState, stateBits } from '../../../generators/machine';
import { bitLength, mask, valuation } from '../../../generators/words';
import { attempt, Budget } from '../../math/budget';
import { dependentBits, supportOf } from '../../proofs/common/dependence';
import type { WordWidths } from './cycle';

/** In bits of nodes. */
const DEPENDENCE_WORK = 400_000;

/** Word j keeps `widths[j]` bits, from bit `lows[j]` up. The others read as 0. */
function withRuns(machine: Machine, widths: readonly number[], lows: readonly number[]): Machine {
  if (stateBits({ widths }) === stateBits(machine)) return machine;
  const graph = new Graph(machine.graph.bits);
  const placed = machine.words.map((name, word) => {
    const wide = graph.resize(graph.variable(name, widths[word]), machine.widths[word]);
    return [name, graph.binary('mul', wide, graph.constant(1n << BigInt(lows[word]), wide.bits))] as const;
  });
  const narrow = Object.fromEntries(placed);
  const start = splitState(machine, machine.start).map((value, word) => value >> BigInt(lows[word]));
  return {
    ...machine,
    graph,
    widths,
    updates: machine.updates.map((roots) =>
      graph
        .substitute(roots, narrow)
        .map((root, word) => graph.resize(graph.unary('shr', root, lows[word]), widths[word])),
    ),
    outputs: machine.outputs && graph.substitute(machine.outputs, narrow),
    start: joinState(start, widths),
  };
}

/** The machine with only the low bits of these words. */
export function narrowedTo(machine: Machine, kept: WordWidths): Machine {
  const widths = machine.words.map((name, word) => kept.widths[kept.words.indexOf(name)] ?? machine.widths[word]);
  return withRuns(
    machine,
    widths,
    widths.map(() => 0),
  );
}

/** The step of a machine without a control, less the bits at the ends of its words that it never reads. */
export function withoutUnreadBits(machine: Machine): Machine {
  const [roots] = machine.updates;
  const found = attempt(() => dependentBits(roots, machine, new Budget(DEPENDENCE_WORK)));
  if (!found) return machine;
  const read = supportOf(roots.flatMap((root) => found.get(root) ?? []));
  const runs = splitState(machine, read).map((kept, word) => kept || mask(machine.widths[word]));
  const lows = runs.map(valuation);
  return withRuns(
    machine,
    runs.map((kept, word) => bitLength(kept) - lows[word]),
    lows,
  );
}
