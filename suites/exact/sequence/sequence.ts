// What the theory needs to know of a sequence of words in order to say what it should look like.
import type { Node } from '../../../generators/graph/node';
import { type Machine, stateBits } from '../../../generators/machine';
import { mask } from '../../../generators/words';

const WIDEST_WORD = 64;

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

/** A value as a run of the bits of another, from a bit up. */
export interface BitRun {
  readonly source: Node;
  readonly from: number;
}

/** The low `bits` bits of a node, with the shifts, masks and casts that only select them taken off. */
export function runOf(node: Node, bits: number): BitRun {
  let [source, from] = [node, 0];
  for (;;) {
    const kept = mask(bits) << BigInt(from);
    if (source.op === 'and' && source.b.op === 'const' && (source.b.value & kept) === kept) source = source.a;
    else if (source.op === 'resize' && from + bits <= source.a.bits) source = source.a;
    else if (source.op === 'shr' && from + source.k + bits <= source.bits) [source, from] = [source.a, from + source.k];
    else return { source, from };
  }
}

/** t, if every output is `x >> t` for the one given word x. `next` is the update of x, if its result counts as x too. */
export function lowestBitShown(
  { outputs, outputBits }: Machine,
  { words, widths }: Pick<Machine, 'words' | 'widths'>,
  next?: Node,
): number | undefined {
  if (words.length > 1) return undefined;
  const later = next && runOf(next, widths[0]);
  const isWord = (node: Node): boolean => node.op === 'var' && node.name === words[0];
  const isNext = (node: Node): boolean => later?.from === 0 && node === later.source;
  const starts = new Set(
    outputs?.map((root) => {
      const { source, from } = runOf(root, outputBits);
      return (isWord(source) || isNext(source)) && from + outputBits <= widths[0] ? from : undefined;
    }) ?? [0],
  );
  return starts.size === 1 ? [...starts][0] : undefined;
}

/** Whether the output is a block of many words, and wider than the state, as that of a cipher in counter mode is. */
export function isBlock(machine: Machine): boolean {
  return machine.outputBits > Math.max(WIDEST_WORD, stateBits(machine));
}

export function sequenceOf(name: Sequence['name'], machine: Machine, round: bigint): Sequence {
  const state = stateSequence(machine, round);
  if (name === 'state') return state;
  return { ...state, name, bits: machine.outputBits, lowestBit: lowestBitShown(machine, machine) };
}
