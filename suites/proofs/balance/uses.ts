// The distinct output functions that a machine's control word makes of its output expressions.
import type { Bindings } from '../../../generators/graph/evaluate';
import { type Node, variablesOf } from '../../../generators/graph/node';
import { LIMITS } from '../../../generators/limits';
import { bindingsAt, joinState, type Machine, nextClock, startOf } from '../../../generators/machine';
import { mask } from '../../../generators/words';
import { attempt, Budget } from '../../math/budget';
import { positionsOf, supportOf } from '../common/dependence';
import { pieceOf } from './piece';

/** A step at which an output function is used, with the values of the control variables that it reads. */
export interface Place {
  readonly step?: number;
  readonly controls: Bindings;
}

export interface Use extends Place {
  readonly root: Node;
}

/** The control variables of an expression, the bits of them that matter, and the settings of those met so far. */
interface Reader {
  readonly names: readonly string[];
  readonly relevant: bigint;
  readonly settings: number;
  readonly seen: Set<bigint>;
}

const WORK = 500_000;

function readerOf(root: Node, { bits, outputBits, words }: Machine, budget: Budget): Reader {
  const names = variablesOf([root]).filter((name) => !words.includes(name));
  const piece = attempt(() =>
    pieceOf({ root, widths: names.map(() => bits), width: outputBits, inputs: names }, budget),
  );
  const relevant = piece ? supportOf(piece.outputs) : mask(bits * names.length);
  return { names, relevant, settings: 2 ** positionsOf(relevant).length, seen: new Set() };
}

/** The first use of each function that one of `roots` stands for; then undefined if an LFSR may give further ones. */
export function* usesOf(machine: Machine, roots: ReadonlySet<Node>): Generator<Use | undefined> {
  const { control, outputs = [], bits } = machine;
  const budget = new Budget(WORK);
  const open = new Map([...roots].map((root) => [root, readerOf(root, machine, budget)]));
  const clocks = new Set<bigint>();
  for (let { clock } = startOf(machine); open.size > 0 && !clocks.has(clock); clock = nextClock(control, clock)) {
    const step = clocks.size;
    if (step === LIMITS.controlWords) return yield undefined;
    clocks.add(clock);
    const root = outputs[outputs.length === 1 ? 0 : step];
    const reader = open.get(root);
    if (!reader) continue;
    const { names, relevant, settings, seen } = reader;
    const bindings = bindingsAt(machine, { state: 0n, clock });
    const values = names.map((name) => bindings[name]);
    const setting = joinState(values, bits) & relevant;
    if (seen.has(setting)) continue;
    if (seen.add(setting).size === settings) open.delete(root);
    const controls = Object.fromEntries(names.map((name) => [name, bindings[name]]));
    yield { root, controls, step: outputs.length > 1 || names.length > 0 ? step : undefined };
  }
}
