// Expressions to WebAssembly text.
import { isOperation, type Node, operands, type Variable } from '../graph/node';
import { rowOf } from '../graph/operators';
import { type Operand, type Registers, SCRATCH_LOCALS } from '../graph/registers';
import { byteTables, longBitSums } from './bit-sums';
import type { Layout } from './layout';
import { limbRegisters } from './limb-registers';
import { pairRegisters } from './pair-registers';
import { wordRegisters } from './word-registers';

/** The registers of one module, for words of any width. */
export class RegisterFile {
  private readonly byWidth = new Map<number, Registers>();

  constructor(private readonly layout: Layout) {}

  of(bits: number): Registers {
    const make = bits <= 64 ? wordRegisters : bits <= 128 ? pairRegisters : limbRegisters;
    const registers = this.byWidth.get(bits) ?? make(bits, this.layout);
    this.byWidth.set(bits, registers);
    return registers;
  }

  /** What a function that holds the text written so far must declare. */
  locals(): string {
    return [SCRATCH_LOCALS, ...[...this.byWidth.values()].map((registers) => registers.locals())].join(' ');
  }

  /** What its module must define. */
  routines(): string {
    return [...this.byWidth.values()].map((registers) => registers.routines()).join('\n');
  }
}

/** The text that computes the roots from the variables' registers, and where it leaves each result. */
export function emit(
  file: RegisterFile,
  roots: readonly Node[],
  registerOf: (variable: Variable) => string,
): { text: string; results: Operand[] } {
  const operandOf = (node: Node): Operand => {
    if (node.op === 'const') return node.value;
    return node.op === 'var' ? registerOf(node) : `n${node.id}`;
  };
  const sums = longBitSums(roots);
  const needed = new Set(roots);
  for (const node of needed) {
    const sum = sums.get(node);
    for (const operand of sum ? [sum.source] : operands(node)) needed.add(operand);
  }
  const lines = [...needed]
    .filter(isOperation)
    .sort((left, right) => left.id - right.id)
    .map((node) => {
      const [registers, to, sum] = [file.of(node.bits), `n${node.id}`, sums.get(node)];
      if (sum) return registers.sumByBytes?.(to, operandOf(sum.source), byteTables(sum, node.bits));
      const [a, b, c] = operands(node).map(operandOf);
      return rowOf(node).wasm({ node, registers, from: file.of(operands(node)[0].bits), to, a, b, c });
    });
  return { text: lines.join('\n'), results: roots.map(operandOf) };
}
