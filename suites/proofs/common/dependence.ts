// What each bit of an expression depends on, and which input bits enter it only through XOR.
import { bitsOfNodes, completed, wordOf } from '../../../generators/graph/bits';
import { type Node, reachable } from '../../../generators/graph/node';
import { type Machine, offsetsOf } from '../../../generators/machine';
import type { Budget } from '../../math/budget';

/**
 * A bit that is the XOR of the inputs in `linear` and of some function of those in `other`. Both are masks over the
 * input words side by side. That function may also depend on variables that are not inputs, unless `offset` gives it.
 */
export interface Bit {
  readonly linear: bigint;
  readonly other: bigint;
  readonly offset?: number;
}

export type DependentWord = readonly Bit[];

const ZERO: Bit = { linear: 0n, other: 0n, offset: 0 };
const ONE: Bit = { linear: 0n, other: 0n, offset: 1 };

/** The bit's value, if it is known never to change. */
export function valueOf(bit: Bit): number | undefined {
  return bit.linear === 0n ? bit.offset : undefined;
}

export function supportOf(bits: DependentWord): bigint {
  return bits.reduce((support, { linear, other }) => support | linear | other, 0n);
}

/** The positions of the 1 bits, lowest first. */
export function positionsOf(mask: bigint): number[] {
  const [digits, positions] = [mask.toString(2), [] as number[]];
  for (let at = digits.length - 1; at >= 0; at--) if (digits[at] === '1') positions.push(digits.length - 1 - at);
  return positions;
}

function anyFunctionOf(bits: DependentWord): Bit {
  return { linear: 0n, other: supportOf(bits) };
}

export function xor(a: Bit, b: Bit): Bit {
  if (a === ZERO || b === ZERO) return a === ZERO ? b : a;
  const offset = a.offset === undefined || b.offset === undefined ? undefined : a.offset ^ b.offset;
  return { linear: a.linear ^ b.linear, other: a.other | b.other, offset };
}

/** The XOR of two bits, if it is known never to change. */
function differenceOf(a: Bit, b: Bit): number | undefined {
  return a.offset === undefined || b.offset === undefined || a.linear !== b.linear ? undefined : a.offset ^ b.offset;
}

function and(a: Bit, b: Bit): Bit {
  if (valueOf(a) !== undefined) return valueOf(a) ? b : ZERO;
  if (valueOf(b) !== undefined) return valueOf(b) ? a : ZERO;
  const difference = differenceOf(a, b);
  return difference === undefined ? anyFunctionOf([a, b]) : difference ? ZERO : a;
}

function majority(a: Bit, b: Bit, c: Bit): Bit {
  if (valueOf(a) !== undefined) return valueOf(a) ? DEPENDENCE.or(b, c) : and(b, c);
  if (valueOf(b) !== undefined || valueOf(c) !== undefined) return majority(b, c, a);
  const difference = differenceOf(a, b);
  return difference === undefined ? anyFunctionOf([a, b, c]) : difference ? c : a;
}

const DEPENDENCE = completed<Bit>({ zero: ZERO, one: ONE, constantOf: valueOf, and, xor, majority, anyFunctionOf });

/** The bits of every node under the roots, lowest first. In a mask the inputs lie side by side, the first lowest. */
export function dependentBits(
  roots: readonly Node[],
  { words: inputs, widths }: Pick<Machine, 'words' | 'widths'>,
  budget: Budget,
): Map<Node, DependentWord> {
  const nodes = reachable(roots);
  budget.spend(nodes.reduce((sum, { bits }) => sum + bits, 0));
  const offsets = offsetsOf(widths);
  const firstBits = new Map(inputs.map((name, index) => [name, offsets[index]]));
  const bitsOf = bitsOfNodes(DEPENDENCE, ({ name, bits }) => {
    const first = firstBits.get(name);
    return wordOf(bits, (k) =>
      first === undefined ? anyFunctionOf([]) : { linear: 1n << BigInt(first + k), other: 0n, offset: 0 },
    );
  });
  return new Map(nodes.map((node) => [node, bitsOf(node)]));
}
