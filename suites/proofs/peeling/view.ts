// Writes every bit of a graph as an XOR of unknowns: the bits of its variables, and one more for each bit of an
// operation that is not linear, such as a carry. Peeling is then linear algebra, and rules for when a carry is known.
import { isOperation, type Node, operands } from '../../../generators/graph/node';
import { range } from '../../../generators/range';
import { bitOf } from '../../../generators/words';
import { type DependentWord, positionsOf } from '../common/dependence';
import { type OperandBits, ruleOf } from './rules';
import { EMPTY, type XorSum, sumOf, unitForm } from '../../math/gf2/vectors';

/** Bit k of a node is `forms[k]` XOR bit k of `offset`. */
export interface NodeBits extends OperandBits {
  readonly forms: readonly XorSum[];
  /** Its distinct operands, and how its bits follow from theirs. */
  readonly inputs: readonly NodeBits[];
  readonly rule: DependentWord;
  /** The bits that bring an unknown of their own: what is left of the bit after the linear part of its rule. */
  readonly nonlinear: bigint;
  readonly residues: readonly XorSum[];
}

export function maskOf(positions: readonly number[]): bigint {
  return positions.reduce((all, position) => all | (1n << BigInt(position)), 0n);
}

/** The operand and the bit of it for each 1 in a mask of the node's rule. */
export function inputBits({ inputs }: Pick<NodeBits, 'inputs'>, ruleMask: bigint): [NodeBits, number][] {
  return positionsOf(ruleMask).map((position) => {
    let [index, bit] = [0, position];
    while (bit >= inputs[index].node.bits) bit -= inputs[index++].node.bits;
    return [inputs[index], bit];
  });
}

/** Rules are shared by many nodes, so their linear parts are listed once. */
const linearParts = new WeakMap<DependentWord, [number, number][][]>();

export function linearPartsOf({ rule, inputs }: Pick<NodeBits, 'rule' | 'inputs'>): [number, number][][] {
  const parts =
    linearParts.get(rule) ??
    rule.map(({ linear }) =>
      inputBits({ inputs }, linear).map(([input, bit]): [number, number] => [inputs.indexOf(input), bit]),
    );
  linearParts.set(rule, parts);
  return parts;
}

export class BitView {
  /** Operands first. */
  readonly nodes = new Map<Node, NodeBits>();
  unknowns = 0;

  /** The unknowns are numbered in the order of the roots, so variables that are given first come first. */
  constructor(roots: readonly Node[] = []) {
    for (const root of roots) this.of(root);
  }

  of(root: Node): NodeBits {
    const known = this.nodes.get(root);
    if (known) return known;
    const missing = new Set([root]);
    for (const node of missing)
      for (const operand of operands(node)) if (!this.nodes.has(operand)) missing.add(operand);
    for (const node of [...missing].sort((left, right) => left.id - right.id)) this.nodes.set(node, this.bitsOf(node));
    return this.nodes.get(root) as NodeBits;
  }

  private bitsOf(node: Node): NodeBits {
    const inputs = [...new Set(operands(node))].map((operand) => this.of(operand));
    const rule = isOperation(node) ? ruleOf(node, inputs) : [];
    const parts = linearPartsOf({ rule, inputs });
    const residues: XorSum[] = [];
    let [offset, varying, nonlinear] = [node.op === 'const' ? node.value : 0n, 0n, 0n];
    const forms = range(node.bits).map((k) => {
      if (!isOperation(node)) return node.op === 'var' ? unitForm(this.unknowns++) : EMPTY;
      const isLinear = rule[k].other === 0n && rule[k].offset !== undefined;
      let [form, flip] = isLinear ? [EMPTY, rule[k].offset ?? 0] : [(residues[k] = unitForm(this.unknowns++)), 0];
      for (const [index, bit] of parts[k]) {
        form = sumOf(form, inputs[index].forms[bit]);
        flip ^= bitOf(inputs[index].offset, bit);
      }
      if (flip) offset |= 1n << BigInt(k);
      if (!isLinear) nonlinear |= 1n << BigInt(k);
      return form;
    });
    forms.forEach((form, k) => form.length > 0 && (varying |= 1n << BigInt(k)));
    return { node, forms, offset, varying, inputs, rule, nonlinear, residues };
  }
}
