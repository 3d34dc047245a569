// The powers of 2 in the period of each output bit. Let a bit read the low r bits of a word x that is a single cycle
// under a control of period m. It repeats after 2^r·m steps. Half as many negate bit r − 1 of x and keep all else that
// it reads (Proposition 8.5), so it does not repeat after those if there is one position where that changes it.
import { Graph } from '../../../generators/graph/graph';
import { type Node, reachable } from '../../../generators/graph/node';
import { bindingsAt, offsetsOf, type Position, referenceMachine } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { bitLength, bitOf, mask } from '../../../generators/words';
import { Random } from '../../core/random';
import { attempt, Budget } from '../../math/budget';
import { GraphCircuit } from '../../proofs/common/circuits';
import { dependentBits, supportOf } from '../../proofs/common/dependence';
import { lowBitsRead } from '../../proofs/parts/words/low-bits';
import { sampleStates } from '../derived/samples';
import type { FreeWords, KnownCycle } from './cycle';

/** In bits of nodes. */
const DEPENDENCE_WORK = 400_000;
const SOLVER_WORK = 600_000;
/** The first states of a sparse register have few bits set, so the positions that are tried lie far apart. */
const SCATTERED_POSITIONS = 4;

/** For each output bit, a number of low bits of the free word beyond which it reads none. */
export function bitsReadBy({ outputs, outputBits }: KnownCycle['machine'], { words, widths }: FreeWords): number[] {
  const [word, own] = [words[0], reachable(outputs).find((node) => node.op === 'var' && node.name === words[0])];
  const most = Math.min(widths[0], lowBitsRead(new Map(outputs.map((root) => [root, outputBits])), word));
  const inputs = { words, widths: [own?.bits ?? widths[0]] };
  const found = attempt(() => dependentBits(outputs, inputs, new Budget(DEPENDENCE_WORK)));
  return range(outputBits).map((bit) =>
    found ? bitLength(supportOf(outputs.flatMap((root) => found.get(root)?.[bit] ?? [])) & mask(most)) : most,
  );
}

/** The position with other low bits in the free word. */
export function withLowBits(
  { machine, free }: KnownCycle,
  { state, clock }: Position,
  value: bigint,
  bits: number,
): Position {
  const offset = BigInt(offsetsOf(machine.widths)[machine.words.indexOf(free?.words[0] ?? '')]);
  return { state: (state & ~(mask(bits) << offset)) | (value << offset), clock };
}

/** Positions on the cycle, but for the value of the free word. */
function scatteredPositions(cycle: KnownCycle, { words, round }: FreeWords): Position[] {
  const [{ next }, random] = [referenceMachine(cycle.machine), new Random('positions')];
  const landings = range(round > 1n ? SCATTERED_POSITIONS : 0).map(() => cycle.jump(random.bits(bitLength(round) + 8)));
  const known = landings.flatMap((at) => (at?.unknown.words.every((word) => word === words[0]) ? [at.position] : []));
  return [...known, cycle.origin].map((from) => range(cycle.settling).reduce((position) => next(position), from));
}

/** Asks the solver for a value of the free word at which flipping one of its bits changes an output bit. */
function flipSolver(
  { machine }: KnownCycle,
  { words: [word], widths: [bits] }: FreeWords,
  position: Position,
  budget: Budget,
): (flipped: number, bit: number) => bigint | undefined {
  const { outputs, words, widths } = machine;
  const [graph, circuit] = [new Graph(machine.graph.bits), new GraphCircuit(budget)];
  const widthOf = (name: string): number => widths[words.indexOf(name)] ?? graph.bits;
  const known = Object.entries(bindingsAt(machine, position)).map(([name, value]) => [
    name,
    graph.constant(value, widthOf(name)),
  ]);
  const outputWith = (change: bigint): Node => {
    const value = graph.binary('xor', graph.variable(word, bits), graph.constant(change, bits));
    const bound = { ...Object.fromEntries(known), [word]: graph.resize(value, widthOf(word)) };
    return graph.substitute([outputs[outputs.length === 1 ? 0 : Number(position.clock)]], bound)[0];
  };
  return (flipped, bit) => {
    const effect = graph.binary('xor', outputWith(0n), outputWith(1n << BigInt(flipped)));
    const found = attempt(() => circuit.satisfy([circuit.bitsOf(effect)[bit]]));
    return found && found !== 'none' ? (found[word] ?? 0n) : undefined;
  };
}

/**
 * For each output bit, whether the highest bit that it reads is seen to change it. Samples show most. The rest may take
 * a long carry, which no sample has, and which the solver builds.
 */
export function movedByTopBit(cycle: KnownCycle, free: FreeWords, reads: readonly number[]): boolean[] {
  const [{ output }, [bits]] = [referenceMachine(cycle.machine), free.widths];
  const moved = reads.map(() => false);
  const tryFlip = (position: Position, value: bigint, read: number): void => {
    const [before, after] = [value, value ^ (1n << BigInt(read - 1))].map((word) =>
      output(withLowBits(cycle, position, word, bits)),
    );
    reads.forEach((own, bit) => (moved[bit] ||= own === read && bitOf(before ^ after, bit) === 1));
  };
  const open = (): number[] => range(reads.length).filter((bit) => reads[bit] > 0 && !moved[bit]);
  const positions = scatteredPositions(cycle, free);
  sampleStates(bits).forEach((value, at) => {
    for (const read of new Set(open().map((bit) => reads[bit]))) tryFlip(positions[at % positions.length], value, read);
  });
  const budget = new Budget(SOLVER_WORK);
  for (const position of open().length > 0 ? positions : []) {
    const solve = flipSolver(cycle, free, position, budget);
    for (const bit of open()) {
      const value = moved[bit] ? undefined : solve(reads[bit] - 1, bit);
      if (value !== undefined) tryFlip(position, value, reads[bit]);
    }
  }
  return moved;
}
