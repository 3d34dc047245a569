// Expressions of a graph in mathematical notation. What is long, or used twice, gets a name and a line of its own.
import { isOperation, memoized, type Node, operands, type Operation, reachable } from '../../generators/graph/node';
import { printInteger } from '../../generators/graph/print';
import { bitLength, valuation } from '../../generators/words';
import { type Inline, operator, sub, sup, typed } from './inline';

/** In characters, roughly: the most for a line, and the least for a shared value that is worth a name. */
const LENGTH = { line: 64, shared: 14 };

const SYMBOLS: Partial<Record<Node['op'], string>> = {
  add: '+',
  sub: '−',
  and: '∧',
  or: '∨',
  xor: '⊕',
  eq: '=',
  lt: '<',
};

export interface Equation {
  readonly left: readonly Inline[];
  readonly right: readonly Inline[];
}

interface Spelled {
  readonly pieces: readonly Inline[];
  /** What holds it together, which decides where it needs brackets. */
  readonly shape: 'atom' | 'product' | Node['op'];
}

export function numberOf(value: bigint): Inline[] {
  if (value < 0n) return ['−', ...numberOf(-value)];
  if (value < 65536n) return [String(value)];
  if ((value & (value - 1n)) === 0n) return ['2', sup(String(valuation(value)))];
  return [typed(printInteger(value))];
}

/** `x0`, `d_12` and `key[3]` have an index. */
export function nameOf(name: string): Inline[] {
  const [, stem = name, index] = /^(.*?[^\d_[])[_[]?(\d+)\]?$/.exec(name) ?? [];
  return [/^[a-zA-Z]$/.test(stem) ? stem : { kind: 'name', text: stem }, ...(index === undefined ? [] : [sub(index)])];
}

function lengthOf(pieces: readonly Inline[]): number {
  const own = (piece: Inline): number =>
    typeof piece === 'string'
      ? piece.length + Number(/[^\w(), ·]/.test(piece))
      : 'text' in piece
        ? piece.text.length
        : lengthOf(piece.content);
  return pieces.reduce((sum, piece) => sum + own(piece), 0);
}

const atom = (...pieces: Inline[]): Spelled => ({ pieces, shape: 'atom' });
const bracketed = ({ pieces, shape }: Spelled, bare: readonly string[] = []): readonly Inline[] =>
  shape === 'atom' || bare.includes(shape) ? pieces : ['(', ...pieces, ')'];
const call = (name: readonly Inline[], inputs: readonly Spelled[]): Spelled =>
  atom(...name, '(', ...inputs.flatMap(({ pieces }, at) => (at > 0 ? [', ', ...pieces] : pieces)), ')');

function power(base: Spelled, exponent: readonly Inline[]): Spelled {
  const last = base.pieces.at(-1);
  const isRaised = typeof last === 'object' && last.kind === 'sup';
  return atom(...(isRaised ? ['(', ...base.pieces, ')'] : bracketed(base)), sup(...exponent));
}

/** The node as a power of another, which is itself if it is no product of equal factors. */
const asPower = memoized<readonly [base: Node, exponent: bigint]>((node, of) => {
  if (node.op !== 'mul') return [node, 1n];
  const [[left, first], [right, second]] = [of(node.a), of(node.b)];
  return left === right ? [left, first + second] : [node, 1n];
});

/** The operands as they are written: x for x³, and v for bit j of v. */
function shownOperands(node: Node): Node[] {
  if (isPower(node)) return [asPower(node)[0]];
  return isBit(node) ? [node.a.a] : operands(node);
}

function isPower(node: Node): boolean {
  return node.op === 'mul' && asPower(node)[1] > 1;
}

function isBit(node: Node): node is Node & { a: { a: Node; k: number } } {
  return node.op === 'and' && node.b.op === 'const' && node.b.value === 1n && node.a.op === 'shr';
}

function spell(node: Operation, inputs: readonly Spelled[]): Spelled {
  const [a, b] = inputs;
  if (isPower(node)) return power(a, [String(asPower(node)[1])]);
  if (isBit(node)) return call(['δ', sub(String(node.a.k))], [a]);
  const symbol = SYMBOLS[node.op];
  if (node.op === 'xor' && node.b.op === 'const' && node.b.value + 1n === 1n << BigInt(node.bits))
    return atom('¬', ...bracketed(a));
  if (node.op === 'sub' && node.a.op === 'const' && node.a.value === 0n)
    return { pieces: ['−', ...bracketed(b, ['product'])], shape: 'sub' };
  if (node.op === 'eq' || node.op === 'lt') return atom('[', ...a.pieces, symbol as string, ...b.pieces, ']');
  if (symbol) {
    const isSum = node.op === 'add' || node.op === 'sub';
    const [left, right] = isSum
      ? [
          ['product', 'add', 'sub'],
          ['product', ...(node.op === 'add' ? ['add'] : [])],
        ]
      : [[node.op], [node.op]];
    return { pieces: [...bracketed(a, left), symbol, ...bracketed(b, right)], shape: node.op };
  }
  switch (node.op) {
    case 'mul': {
      const [first, second] = node.b.op === 'const' ? [b, a] : [a, b];
      return { pieces: [...bracketed(first, ['product']), '·', ...bracketed(second, ['product'])], shape: 'product' };
    }
    case 'pow':
      return power(a, b.pieces);
    case 'inv':
      return power(a, ['−1']);
    case 'shr':
      return atom('⌊', ...bracketed(a), '/2', sup(String(node.k)), '⌋');
    case 'div':
      return atom('⌊', ...bracketed(a), '/', ...bracketed(b), '⌋');
    case 'rem':
      return { pieces: [...bracketed(a, ['product']), operator(' mod '), ...bracketed(b)], shape: 'rem' };
    case 'resize':
      return call([operator('u'), sub(String(node.bits))], [a]);
    case 'lookup':
      return atom('T', '[', ...a.pieces, ']');
    default:
      return call([operator(node.op)], 'k' in node && node.k > 0 ? [a, atom(String(node.k))] : inputs);
  }
}

/** Writes the roots of one graph. `variable` spells a variable, and `letter` names the values in between. */
export function equationsOf(
  defined: readonly (readonly [left: readonly Inline[], root: Node])[],
  letter: string,
  variable: (name: string) => Inline[] = nameOf,
): Equation[] {
  const roots = defined.map(([, root]) => root);
  const uses = new Map(roots.map((root) => [root, 1]));
  for (const node of reachable(roots).reverse())
    for (const operand of uses.has(node) ? shownOperands(node) : []) uses.set(operand, (uses.get(operand) ?? 0) + 1);
  const [spelled, equations] = [new Map<Node, Spelled>(), [] as Equation[]];
  const named = (node: Node): void => {
    const left = [letter, sub(String(equations.length + 1))];
    equations.push({ left, right: of(node).pieces });
    spelled.set(node, atom(...left));
  };
  const of = (node: Node): Spelled => spelled.get(node) as Spelled;
  const length = (node: Node): number => lengthOf(of(node).pieces);
  for (const node of reachable(roots).filter((one) => uses.has(one))) {
    if (!isOperation(node)) {
      const integer = node.op === 'const' && bitLength(node.value) > 16 && node.integer < 0n && node.integer > -65536n;
      spelled.set(
        node,
        node.op === 'var'
          ? atom(...variable(node.name))
          : integer
            ? { pieces: numberOf(node.integer), shape: 'sub' }
            : atom(...numberOf(node.value)),
      );
      continue;
    }
    const inputs = shownOperands(node);
    for (const input of inputs.filter(isOperation).sort((left, right) => length(right) - length(left)))
      if (inputs.reduce((sum, one) => sum + length(one), 0) > LENGTH.line && length(input) > LENGTH.shared)
        named(input);
    spelled.set(node, spell(node, inputs.map(of)));
    if ((uses.get(node) as number) > 1 && length(node) > LENGTH.shared) named(node);
  }
  return [...equations, ...defined.map(([left, root]) => ({ left, right: of(root).pieces }))];
}
