// What the theory needs to know of a sequence of words in order to say what it should look like.
import type { Node } from '../../../generators/graph/node';
import { type Machine, stateBits } from '../../../generators/machine';
import { mask } from '../../../generators/words';

export interface Sequence {
  readonly name: 'state' | 'output';
  /** The width of the sequence's words. */
  readonly bits: number;
  /** The width of the whole state. */
  readonly stateBits: number;
  /** m: the number of steps in one round of the control. */
  readonly round: bigint;
  readonly bitOrder: 'lsb' | 'msb';
  /**
   * Set if each word is a run of bits of a one-word state, from this bit up. The theorems on distribution and on
   * the single bits speak of such sequences only.
   */
  readonly lowestBit?: number;
}

/** 2^n·m. */
export function fullPeriod({ stateBits, round }: Sequence): bigint {
  return round << BigInt(stateBits);
}

/** 2^j·m for the state bit j that a bit of the sequence shows: the lag after which it should be negated. */
export function halfPeriodOf({ round, lowestBit = 0 }: Sequence, bit: number): bigint {
  return round << BigInt(lowestBit + bit);
}

function stateSequence(machine: Machine, round: bigint): Sequence {
  const bits = stateBits(machine);
  const lowestBit = machine.words.length === 1 ? 0 : undefined;
  return { name: 'state', bits, stateBits: bits, round, bitOrder: machine.bitOrder, lowestBit };
}

/** t, if the output is `x >> t` with every one of its bits taken from the state. */
function droppedBits(root: Node, machine: Machine): number | undefined {
  const kept = mask(machine.outputBits);
  const node = root.op === 'and' && root.b.op === 'const' && (root.b.value & kept) === kept ? root.a : root;
  const [source, dropped] = node.op === 'shr' ? [node.a, node.k] : [node, 0];
  const isState = source.op === 'var' && source.name === machine.words[0];
  return isState && dropped + machine.outputBits <= machine.bits ? dropped : undefined;
}

function outputSequence(machine: Machine, round: bigint): Sequence {
  const dropped = new Set(machine.outputs?.map((root) => droppedBits(root, machine)) ?? [0]);
  const lowestBit = machine.words.length === 1 && dropped.size === 1 ? [...dropped][0] : undefined;
  return { ...stateSequence(machine, round), name: 'output', bits: machine.outputBits, lowestBit };
}

export function sequenceOf(name: Sequence['name'], machine: Machine, round: bigint): Sequence {
  return name === 'state' ? stateSequence(machine, round) : outputSequence(machine, round);
}
