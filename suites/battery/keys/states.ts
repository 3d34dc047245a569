// What the graph of a setup says about two keys, or two IVs, that lead to one state. Peeling proves that there are none
// if it can work back from the state to the input. A SAT solver decides small setups either way. And a key with more
// bits than the state must share its state with another.
import { bitsOfNodes } from '../../../generators/graph/bits';
import { Graph } from '../../../generators/graph/graph';
import { type Node, reachable } from '../../../generators/graph/node';
import { plainFamily } from '../../../generators/lanes/plain-family';
import type { Family } from '../../../generators/machine/family';
import { byteName, KEYING_PARTS, type KeyingPart } from '../../../generators/machine/keying';
import { range } from '../../../generators/range';
import { attempt, Budget } from '../../math/budget';
import { Circuit, CircuitSolver, type Signal } from '../../math/sat';
import { confirmInverse, isInverted, peel } from '../../proofs/peeling/inverse';
import { movesText } from '../../proofs/peeling/wording';

/** In bits analysed, and in gates and visits to clauses. */
const PEELING_WORK = 400_000;
const SOLVER_WORK = 3_000_000;
const MOST_UNROLLED_NODES = 3000;
/** The inverse that checks a proof is a formula, which for many rounds is far larger than they are. */
const MOST_INVERTED_NODES = 200;

export type StateVerdict =
  | { readonly kind: 'one to one'; readonly method: string; readonly line: string }
  /** Two inputs, each a key followed by its IV. */
  | { readonly kind: 'pair'; readonly inputs: readonly [Uint8Array, Uint8Array] }
  | { readonly kind: 'too small'; readonly stateBits: number }
  | { readonly kind: 'unknown' };

/** The state as expressions in the input. Unless it `isFinal`, steps that may merge states are still to come. */
interface KeyedState {
  readonly roots: readonly Node[];
  readonly isFinal: boolean;
}

/** The moves that work back from the roots to the named variables, if all other variables are known. */
function undoing(roots: readonly Node[], names: readonly string[]): string | undefined {
  const peeled = attempt(() => peel(roots, names, new Budget(PEELING_WORK)));
  if (peeled?.inputs.length !== names.length || !isInverted(peeled, peeled.peeler)) return undefined;
  if (reachable(roots).length <= MOST_INVERTED_NODES) confirmInverse(peeled, []);
  return movesText(peeled.peeler.moves);
}

function keyedState({ machine, parameters, setup }: Family): KeyedState {
  const [updates] = machine.updates;
  const roots = [...setup.parameters, ...setup.words];
  if (setup.discard === 0 || undoing(updates, machine.words)) return { roots, isFinal: true };
  if (setup.discard * reachable(updates).length > MOST_UNROLLED_NODES) return { roots, isFinal: false };
  const graph = new Graph(machine.graph.bits);
  const names = [...parameters.map(({ name }) => name), ...machine.words];
  const step = (state: readonly Node[]): Node[] => [
    ...state.slice(0, parameters.length),
    ...graph.substitute(updates, Object.fromEntries(names.map((name, at) => [name, state[at]]))),
  ];
  return { roots: range(setup.discard).reduce(step, graph.substitute(roots)), isFinal: true };
}

/** Two inputs with one state that differ in the `varied` bytes only, or 'none'. It gives up through its budget. */
function solvedPair(roots: readonly Node[], all: readonly string[], varied: readonly string[]): Uint8Array[] | 'none' {
  const budget = new Budget(SOLVER_WORK);
  const circuit = new Circuit(budget);
  const byte = (): Signal[] => range(8).map(() => circuit.input());
  const first = new Map(all.map((name) => [name, byte()]));
  const sides = [first, new Map([...first, ...varied.map((name) => [name, byte()] as const)])];
  const differences = ([left, right]: Signal[][]): Signal[] => left.map((bit, at) => circuit.xor(bit, right[at]));
  const states = sides.map((bytes) => roots.flatMap(bitsOfNodes(circuit, ({ name }) => bytes.get(name) as Signal[])));
  const differs = differences(sides.map((bytes) => [...bytes.values()].flat())).reduce((a, b) => circuit.or(a, b));
  const goals = [differs, ...differences(states).map((bit) => circuit.not(bit))];
  const model = new CircuitSolver(circuit).satisfy(goals, budget);
  if (model === 'none') return model;
  const valueOf = (bits: Signal[]): number => bits.reduce((sum, bit, at) => sum | (model(bit) << at), 0);
  return sides.map((bytes) => Uint8Array.from(bytes.values(), valueOf));
}

/** For the key and for the IV: whether two of them, with the other part the same, can lead to one state. */
export function stateVerdicts(family: Family): (part: KeyingPart) => StateVerdict {
  const { roots, isFinal } = keyedState(plainFamily(family));
  const namesOf = (part: KeyingPart): string[] => range(family[`${part}Bytes`]).map((at) => byteName(part, at));
  const stateBits = roots.reduce((sum, { bits }) => sum + bits, 0);
  return (part) => {
    const names = namesOf(part);
    const moves = isFinal ? undoing(roots, names) : undefined;
    if (moves) return { kind: 'one to one', method: 'peeling', line: `follows from the state by ${moves}` };
    const pair = attempt(() => solvedPair(roots, KEYING_PARTS.flatMap(namesOf), names));
    if (pair && pair !== 'none') return { kind: 'pair', inputs: [pair[0], pair[1]] };
    if (pair && isFinal) return { kind: 'one to one', method: 'SAT', line: 'has no twin, as a SAT solver shows' };
    return 8 * names.length > stateBits ? { kind: 'too small', stateBits } : { kind: 'unknown' };
  };
}
