export type PlainOp = 'add' | 'sub' | 'mul' | 'and' | 'or' | 'xor';
export type VaryingShift = 'shlBy' | 'shrBy' | 'rotlBy';
export type BinaryOp = PlainOp | VaryingShift | 'pow' | 'div' | 'rem' | 'eq' | 'lt';
export type UnaryOp = 'inv' | 'rev' | 'shr' | 'rotl' | 'binom' | 'clz' | 'ctz' | 'popcount' | 'resize';

/** Every value is an unsigned word of `bits` bits. So are a node's operands, except in `resize` and `lookup`. */
interface Vertex {
  readonly id: number;
  readonly bits: number;
}

/** `value` is reduced modulo 2^n; `integer` is the signed number that the formula wrote or implied. */
export interface Constant extends Vertex {
  readonly op: 'const';
  readonly value: bigint;
  readonly integer: bigint;
}

export interface Variable extends Vertex {
  readonly op: 'var';
  readonly name: string;
}

/**
 * In a commutative operation a constant is always `b`. In `pow`, `a` is always odd. Neither an exponent nor a varying
 * count is constant. `div` and `rem` are C's, with v / 0 = 0 and v % 0 = v; `eq` and `lt` give 0 or 1.
 */
export interface Binary extends Vertex {
  readonly op: BinaryOp;
  readonly a: Node;
  readonly b: Node;
}

/**
 * `k` is the count of `shr` and `rotl` (0 < k < n) or the index of `binom` (k ≥ 2). In `inv`, `a` is always odd.
 * `clz` and `ctz` of 0 are n. `resize` cuts a word down or fills it up with zeros.
 */
export interface Unary extends Vertex {
  readonly op: UnaryOp;
  readonly a: Node;
  readonly k: number;
}

/** `yes` unless `flag` is 0. */
export interface Select extends Vertex {
  readonly op: 'select';
  readonly flag: Node;
  readonly yes: Node;
  readonly no: Node;
}

/** Entry `a` of a constant table, and 0 past its end. */
export interface Lookup extends Vertex {
  readonly op: 'lookup';
  readonly a: Node;
  readonly table: readonly bigint[];
}

export type Operation = Binary | Unary | Select | Lookup;

/**
 * Equal subexpressions of one graph are one object, and operands have smaller ids than their users.
 * The languages' other operators are spelled with these: `-v` is 0 − v, `~v` is v ^ −1, `v << k` is v · 2^k,
 * a formula's `u / v` is u · inv(v), `v ** k` is a chain of products and `bit(v, j)` is (v >> j) & 1.
 */
export type Node = Constant | Variable | Operation;

export function isOperation(node: Node): node is Operation {
  return node.op !== 'const' && node.op !== 'var';
}

export function isBitwise(node: Node): node is Binary & { op: 'and' | 'or' | 'xor' } {
  return node.op === 'and' || node.op === 'or' || node.op === 'xor';
}

export function operands(node: Node): Node[] {
  if ('b' in node) return [node.a, node.b];
  if ('a' in node) return [node.a];
  return node.op === 'select' ? [node.flag, node.yes, node.no] : [];
}

/** Every node that the roots depend on, operands first. Graphs can be too deep to recurse on. */
export function reachable(roots: readonly Node[]): Node[] {
  const seen = new Set(roots);
  for (const node of seen) for (const operand of operands(node)) seen.add(operand);
  return [...seen].sort((left, right) => left.id - right.id);
}

export function variablesIn(roots: readonly Node[]): Variable[] {
  return reachable(roots).filter((node) => node.op === 'var');
}

export function variablesOf(roots: readonly Node[]): string[] {
  return variablesIn(roots).map(({ name }) => name);
}

/** A property of nodes that follows from that of their operands. It is computed once for each, without recursion. */
export function memoized<T>(compute: (node: Node, of: (operand: Node) => T) => T): (node: Node) => T {
  const known = new WeakMap<Node, T>();
  const of = (node: Node): T => known.get(node) as T;
  return (root) => {
    for (const pending = known.has(root) ? [] : [root]; pending.length > 0;) {
      const node = pending[pending.length - 1];
      const missing = operands(node).find((operand) => !known.has(operand));
      if (missing) pending.push(missing);
      else known.set(pending.pop() as Node, compute(node, of));
    }
    return of(root);
  };
}
