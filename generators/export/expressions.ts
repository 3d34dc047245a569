// Nodes as C. Native words use C's operators, and are cut to their width only where higher bits would matter.
import { exponentOfTwo } from '../graph/graph';
import { isOperation, type Node, operands, type Operation, reachable } from '../graph/node';
import { range } from '../range';
import { limbsOf, mask } from '../words';

export interface CExpression {
  readonly text: string;
  /** Its outermost operator, unless it needs no brackets. */
  readonly operator?: string;
  /** Whether it may have bits above the word's. */
  readonly overflows?: boolean;
}

const OPERATORS: Partial<Record<Node['op'], string>> = { add: '+', sub: '-', mul: '*', and: '&', or: '|', xor: '^' };
const FUNCTIONS: Partial<Record<Node['op'], string>> = {
  shlBy: 'shift_left',
  shrBy: 'shift_right',
  rotlBy: 'rotate_left',
  rem: 'modulo',
  pow: 'power',
  inv: 'inverse',
  rotl: 'rotl',
  rev: 'rev',
  binom: 'binom',
  clz: 'clz',
  ctz: 'ctz',
  popcount: 'popcount',
};
/** An expression that grows longer than this gets a name. */
const MAX_CHARACTERS = 72;

export function integerText(value: bigint): string {
  return `${value < 1024n ? value : `0x${value.toString(16)}`}${value >> 32n ? 'ull' : 'u'}`;
}

/** How words of one width are written. */
export class WordSyntax {
  readonly isWide: boolean;
  /** The type of a word that is stored. */
  readonly storage: string;

  constructor(readonly bits: number) {
    this.isWide = bits > 64;
    this.storage = bits === 8 || bits === 16 ? `uint${bits}_t` : 'word';
  }

  declarations(): string[] {
    const { bits } = this;
    const width = `#define BITS ${bits}`;
    if (this.isWide) {
      return [
        width,
        `#define LIMBS ${limbsOf(bits)}`,
        'typedef struct { uint32_t limb[LIMBS]; } word; /* The lowest limb comes first. */',
      ];
    }
    const cut = bits % 32 === 0 ? '' : ` & ${integerText(mask(bits))}`;
    return [width, `typedef uint${bits > 32 ? 64 : 32}_t word;`, `#define WORD(value) ((word)(value)${cut})`];
  }

  initialiser(value: bigint): string {
    if (!this.isWide) return integerText(value);
    const limbs = range(limbsOf(this.bits)).map((at) => integerText(BigInt.asUintN(32, value >> BigInt(32 * at))));
    return `{{${limbs.join(', ')}}}`;
  }

  constant(value: bigint): CExpression {
    if (!this.isWide) return { text: integerText(value) };
    return { text: value >> 64n ? `(word)${this.initialiser(value)}` : `word_of(${integerText(value)})` };
  }

  /** Its text as a word, with no higher bits. */
  exact({ text, overflows }: CExpression): string {
    return overflows && this.bits % 32 !== 0 ? `WORD(${text})` : text;
  }

  /** The low bits of a `uint64_t`. */
  fromInteger(text: string): CExpression {
    return { text: `${this.isWide ? 'word_of' : 'WORD'}(${text})` };
  }

  /** The low 64 bits, as a `uint64_t`. */
  toInteger(word: CExpression): string {
    return this.isWide ? `word_low(${word.text})` : `(uint64_t)${bracketed(this.cut(word))}`;
  }

  shifted(word: CExpression, count: number): CExpression {
    if (count === 0) return word;
    if (this.isWide) return { text: `${count > 0 ? 'word_shl' : 'word_shr'}(${word.text}, ${Math.abs(count)})` };
    if (/^\d\w*$/.test(word.text)) return this.shifted({ text: `(word)${word.text}` }, count);
    if (count < 0) return { text: `${bracketed(this.cut(word))} >> ${-count}`, operator: '>>' };
    return { text: `${bracketed(word)} << ${count}`, operator: '<<', overflows: true };
  }

  plain(op: Node['op'], a: CExpression, b: CExpression): CExpression {
    if (this.isWide) return { text: `word_${op}(${a.text}, ${b.text})` };
    const operator = OPERATORS[op] as string;
    const isSum = operator === '+' || operator === '-';
    const [left, right] = [a, b].map((operand, at) => {
      const goesOn = at === 0 && (operand.operator === operator || (isSum && /^[-+]$/.test(operand.operator ?? '')));
      return goesOn || (isSum && operand.operator === '*') ? operand.text : bracketed(operand);
    });
    const overflows =
      op === 'and' ? a.overflows && b.overflows : op === 'or' || op === 'xor' ? a.overflows || b.overflows : true;
    return { text: `${left} ${operator} ${right}`, operator, overflows };
  }

  /** `table` names the table of a lookup. */
  operation(node: Operation, inputs: readonly CExpression[], table?: string): CExpression {
    const [a, b] = inputs;
    if (node.op === 'shr') return this.shifted(a, -node.k);
    if (node.op === 'lookup') return { text: `${table}[${this.isWide ? this.toInteger(a) : this.exact(a)}]` };
    const doublings = node.op === 'mul' ? exponentOfTwo(node.b) : undefined;
    if (doublings !== undefined) return this.shifted(a, doublings);
    if (node.op === 'xor' && node.b.op === 'const' && node.b.value === mask(this.bits) && !this.isWide) {
      return { text: `~${bracketed(a)}`, overflows: true };
    }
    if (node.op in OPERATORS) return this.plain(node.op, a, b);
    const list = [...inputs.map((input) => this.exact(input)), ...('k' in node && node.k > 0 ? [node.k] : [])].join(
      ', ',
    );
    if (node.op === 'eq' || node.op === 'lt')
      return this.fromInteger(`${node.op === 'eq' ? 'is_equal' : 'is_less'}(${list})`);
    if (!(node.op in FUNCTIONS)) throw new Error(`no formula has the operator ${node.op}`);
    return { text: `${FUNCTIONS[node.op]}(${list})` };
  }

  private cut(word: CExpression): CExpression {
    const text = this.exact(word);
    return text === word.text ? word : { text };
  }
}

function bracketed({ text, operator }: CExpression): string {
  return operator ? `(${text})` : text;
}

export interface NodeNaming {
  /** The identifier of a node that is given, with the statement that declares it, if it needs one. */
  leaf(node: Node): { identifier: string; declaration?: string } | undefined;
  /** The identifier of a subexpression that the design names. */
  named(node: Node): string | undefined;
  /** If the node is a call of one of the design's functions. That is defined once its identifier is asked for. */
  call(node: Node): { inputs: readonly Node[]; identifier(): string } | undefined;
  table(entries: readonly bigint[]): string;
  temporary(index: number): string;
}

/** The statements that lead up to the roots, and then the roots. What is used twice is computed once. */
export function spelled(
  syntax: WordSyntax,
  roots: readonly Node[],
  naming: NodeNaming,
): { statements: string[]; values: CExpression[] } {
  const uses = new Map<Node, number>();
  const use = (node: Node): unknown => uses.set(node, (uses.get(node) ?? 0) + 1);
  roots.forEach(use);
  const all = reachable(roots);
  const inputsOf = (node: Node): readonly Node[] => naming.call(node)?.inputs ?? operands(node);
  for (const node of all.toReversed()) if (uses.has(node) && !naming.leaf(node)) inputsOf(node).forEach(use);

  const [declarations, statements]: string[][] = [[], []];
  const texts = new Map<Node, CExpression>();
  const textOf = (node: Node): CExpression => texts.get(node) as CExpression;
  let temporaries = 0;
  for (const node of all.filter((one) => uses.has(one))) {
    const leaf = naming.leaf(node);
    if (leaf?.declaration) declarations.push(leaf.declaration);
    if (leaf) texts.set(node, { text: leaf.identifier });
    else if (node.op === 'const') texts.set(node, syntax.constant(node.value));
    else if (isOperation(node)) {
      const [callee, inputs] = [naming.call(node)?.identifier(), inputsOf(node).map(textOf)];
      const value = callee
        ? { text: `${callee}(${inputs.map((input) => syntax.exact(input)).join(', ')})` }
        : syntax.operation(node, inputs, node.op === 'lookup' ? naming.table(node.table) : undefined);
      const isLong = value.text.length > MAX_CHARACTERS && !roots.includes(node);
      const name = naming.named(node) ?? (isLong || uses.get(node) !== 1 ? naming.temporary(++temporaries) : undefined);
      if (name) statements.push(`const word ${name} = ${syntax.exact(value)};`);
      texts.set(node, name ? { text: name } : value);
    }
  }
  return { statements: [...declarations, ...statements], values: roots.map(textOf) };
}
