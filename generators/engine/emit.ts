// Expressions to WebAssembly text, for any kind of registers.
import { type Node, operands } from '../graph/node';
import { inverse, mask, valuation } from '../words';
import { range } from '../range';
import { type BitSum, byteTables, longBitSums } from './bit-sums';
import type { Layout } from './layout';
import { limbRegisters } from './limb-registers';
import { i32, type Operand, type Registers } from '../graph/registers';
import { wordRegisters } from './word-registers';

/** What a function that holds emitted text must declare beside the registers' own locals. */
export const COUNTERS = '(local $round i32) (local $twos i32) (local $zeros i32)';

export function registersFor(bits: number, layout: Layout): Registers {
  return bits <= 64 ? wordRegisters(bits, layout) : limbRegisters(bits, layout);
}

export function copy(registers: Registers, to: string, a: Operand, bits = registers.bits): string {
  return registers.binary('and', to, a, mask(bits));
}

function repeat(times: number, body: string): string {
  return `(local.set $round ${i32(times)})
    (loop ${body} (br_if 0 (local.tee $round (i32.sub (local.get $round) ${i32(1)}))))`;
}

/** Newton's iteration. An odd number is its own inverse modulo 8. */
function emitInverse(registers: Registers, to: string, a: Operand): string {
  if (registers.bits <= 3) return copy(registers, to, a);
  const step = registers.binary('mul', 's', a, to) + registers.binary('sub', 's', 2n, 's');
  const rounds = Math.ceil(Math.log2(registers.bits / 3));
  return copy(registers, to, a) + repeat(rounds, step + registers.binary('mul', to, to, 's'));
}

function emitPower(registers: Registers, to: string, base: Operand, exponent: Operand): string {
  if (registers.bits === 1) return copy(registers, to, 1n);
  return `${copy(registers, to, 1n)} ${copy(registers, 's', base)} ${copy(registers, 'rest', exponent)}
    (loop
      ${registers.binary('and', 'term', 'rest', 1n)}
      (if ${registers.equal('term', 1n)} (then ${registers.binary('mul', to, to, 's')}))
      ${registers.binary('mul', 's', 's', 's')}
      ${registers.shift('shr_u', 'rest', 'rest', i32(1))}
      (br_if 0 (i32.eqz ${registers.equal('rest', 0n)})))`;
}

/** Multiplies the odd parts of v, v − 1, … and counts their twos apart, so that no wider word is needed. */
function emitBinomial(registers: Registers, to: string, a: Operand, index: number): string {
  const factorial = range(index).reduce((product, j) => product * BigInt(j + 1), 1n);
  const twos = valuation(factorial);
  const factor = `(local.set $zeros ${registers.trailingZeros('rest')})
    (local.set $twos (i32.add (local.get $twos) (local.get $zeros)))
    ${registers.shift('shr_u', 'term', 'rest', '(local.get $zeros)')}
    ${registers.binary('mul', to, to, 'term')}
    ${registers.binary('sub', 'rest', 'rest', 1n)}`;
  return `${copy(registers, to, inverse(factorial >> BigInt(twos), registers.bits))} ${copy(registers, 'rest', a)}
    (local.set $twos ${i32(-twos)})
    ${repeat(index, factor)}
    (if (i32.lt_u (local.get $twos) ${i32(registers.bits)})
      (then ${registers.shift('shl', to, to, '(local.get $twos)')})
      (else ${copy(registers, to, 0n)}))`;
}

function emitNode(registers: Registers, node: Node, operandOf: (node: Node) => Operand): string {
  if (!('a' in node)) return '';
  const [to, a] = [String(operandOf(node)), operandOf(node.a)];
  switch (node.op) {
    case 'pow':
      return emitPower(registers, to, a, operandOf(node.b));
    case 'inv':
      return emitInverse(registers, to, a);
    case 'binom':
      return emitBinomial(registers, to, a, node.k);
    case 'rev':
      return registers.reverse(to, a);
    case 'shr':
      return registers.shift('shr_u', to, a, i32(node.k));
    case 'rotl':
      return (
        registers.shift('shl', 's', a, i32(node.k)) +
        registers.shift('shr_u', to, a, i32(registers.bits - node.k)) +
        registers.binary('or', to, to, 's')
      );
    default:
      return registers.binary(node.op, to, a, operandOf(node.b));
  }
}

/** The text that computes the roots from the variables' registers, and where it leaves each result. */
export function emit(
  registers: Registers,
  roots: readonly Node[],
  registerOf: (variable: string) => string,
): { text: string; results: Operand[] } {
  const operandOf = (node: Node): Operand => {
    if (node.op === 'const') return node.value;
    return node.op === 'var' ? registerOf(node.name) : `n${node.id}`;
  };
  const sums = registers.lookUp ? longBitSums(roots) : new Map<Node, BitSum>();
  const needed = new Set(roots);
  for (const node of needed) {
    const sum = sums.get(node);
    for (const operand of sum ? [sum.source] : operands(node)) needed.add(operand);
  }
  const lines = [...needed]
    .sort((left, right) => left.id - right.id)
    .map((node) => {
      const sum = sums.get(node);
      if (!sum || !registers.lookUp) return emitNode(registers, node, operandOf);
      return registers.lookUp(`n${node.id}`, operandOf(sum.source), byteTables(sum, registers.bits));
    });
  return { text: lines.join('\n'), results: roots.map(operandOf) };
}
