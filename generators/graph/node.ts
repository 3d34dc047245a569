export type BinaryOp = 'add' | 'sub' | 'mul' | 'and' | 'or' | 'xor' | 'pow';
export type UnaryOp = 'inv' | 'rev' | 'shr' | 'rotl' | 'binom';

/** `value` is reduced modulo 2^n; `integer` is the signed number that the formula wrote or implied. */
export interface Constant {
  readonly id: number;
  readonly op: 'const';
  readonly value: bigint;
  readonly integer: bigint;
}

export interface Variable {
  readonly id: number;
  readonly op: 'var';
  readonly name: string;
}

/** In a commutative operation a constant is always `b`. In `pow`, `a` is always odd and `b` is not constant. */
export interface Binary {
  readonly id: number;
  readonly op: BinaryOp;
  readonly a: Node;
  readonly b: Node;
}

/** `k` is the count of `shr` and `rotl` (0 < k < n) or the index of `binom` (k ≥ 2). In `inv`, `a` is always odd. */
export interface Unary {
  readonly id: number;
  readonly op: UnaryOp;
  readonly a: Node;
  readonly k: number;
}

/**
 * Equal subexpressions of one graph are one object, and operands have smaller ids than their users.
 * The language's other operators are spelled with these: `-v` is 0 − v, `~v` is v ^ −1, `v << k` is v · 2^k,
 * `u / v` is u · inv(v), `v ** k` is a chain of products and `bit(v, j)` is (v >> j) & 1.
 */
export type Node = Constant | Variable | Binary | Unary;

export function operands(node: Node): Node[] {
  if ('b' in node) return [node.a, node.b];
  return 'a' in node ? [node.a] : [];
}

/** Every node that the roots depend on, operands first. Graphs can be too deep to recurse on. */
export function reachable(roots: readonly Node[]): Node[] {
  const seen = new Set(roots);
  for (const node of seen) for (const operand of operands(node)) seen.add(operand);
  return [...seen].sort((left, right) => left.id - right.id);
}

/** Whether the operation lets a bit affect a lower one. An expression without any is a T-function. */
export function movesBitsDown(node: Node): boolean {
  return node.op === 'shr' || node.op === 'rotl' || node.op === 'rev' || node.op === 'binom';
}

export function variablesOf(roots: readonly Node[]): string[] {
  return reachable(roots).flatMap((node) => (node.op === 'var' ? [node.name] : []));
}
