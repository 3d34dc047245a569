// Turns words into bits, in any Boolean algebra, by the rows of the table of operators.
import { memoized, type Node, operands, type Operation, type Variable } from './node';
import { rowOf } from './operators';
import { type BitAlgebra, type BitWord, constantBits, type RoughAlgebra } from './circuits/algebra';

export { type BitAlgebra, type BitWord, completed, constantBits, sliced, wordOf } from './circuits/algebra';

function isRough<B>(algebra: BitAlgebra<B>): algebra is RoughAlgebra<B> {
  return algebra.anyFunctionOf !== undefined;
}

/** The bits of an operation from those of its operands. A T-function may be given their low bits only. */
export function applyBits<B>(algebra: BitAlgebra<B>, node: Operation, inputs: readonly BitWord<B>[]): BitWord<B> {
  const row = rowOf(node);
  return row.roughBits && isRough(algebra) ? row.roughBits(algebra, inputs, node) : row.bits(algebra, inputs, node);
}

/** The bits of any node, each computed once. `variable` gives those of the variables. */
export function bitsOfNodes<B>(
  algebra: BitAlgebra<B>,
  variable: (node: Variable) => BitWord<B>,
): (node: Node) => BitWord<B> {
  return memoized<BitWord<B>>((node, of) => {
    if (node.op === 'const') return constantBits(algebra, node.value, node.bits);
    return node.op === 'var' ? variable(node) : applyBits(algebra, node, operands(node).map(of));
  });
}
