// The reference evaluator: slow and obvious. Every faster evaluator and every witness is checked against it.
import { binomial, inverse, power, reverse } from '../words';
import { type BinaryOp, type Node, reachable, type UnaryOp } from './node';

export type Bindings = Readonly<Record<string, bigint>>;

/** The result before it is reduced modulo 2^bits. */
export function applyBinary(op: BinaryOp, a: bigint, b: bigint, bits: number): bigint {
  switch (op) {
    case 'add':
      return a + b;
    case 'sub':
      return a - b;
    case 'mul':
      return a * b;
    case 'and':
      return a & b;
    case 'or':
      return a | b;
    case 'xor':
      return a ^ b;
    case 'pow':
      return power(a, b, bits);
  }
}

/** The result before it is reduced modulo 2^bits. */
export function applyUnary(op: UnaryOp, a: bigint, k: number, bits: number): bigint {
  switch (op) {
    case 'inv':
      return inverse(a, bits);
    case 'rev':
      return reverse(a, bits);
    case 'shr':
      return a >> BigInt(k);
    case 'rotl':
      return (a << BigInt(k)) | (a >> BigInt(bits - k));
    case 'binom':
      return binomial(a, k);
  }
}

/** A function from the variables' values to the roots' values, on words of `bits` bits. */
export function evaluator(roots: readonly Node[], bits: number): (bindings: Bindings) => bigint[] {
  const nodes = reachable(roots);
  return (bindings) => {
    const values: bigint[] = [];
    for (const node of nodes) {
      let value: bigint;
      if (node.op === 'const') value = node.value;
      else if (node.op === 'var') value = bindings[node.name];
      else if ('b' in node) value = applyBinary(node.op, values[node.a.id], values[node.b.id], bits);
      else value = applyUnary(node.op, values[node.a.id], node.k, bits);
      values[node.id] = BigInt.asUintN(bits, value);
    }
    return roots.map((root) => values[root.id]);
  };
}
