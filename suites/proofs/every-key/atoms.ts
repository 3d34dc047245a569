// What a condition on a family speaks of. Its atoms are the bits of the parameters and of the words of the start, and
// where a function of those is too large to write out, as a high bit of a product is, the bits of that function.
import { Graph } from '../../../generators/graph/graph';
import { type Node, operands, variablesIn } from '../../../generators/graph/node';
import { bitOf } from '../../../generators/words';
import { type Bdd, BddSpace, FALSE, TRUE } from '../../math/bdd';
import { attempt, Budget, GiveUp } from '../../math/budget';
import { translated } from '../../math/cone';
import type { Signal } from '../../math/sat';
import { GraphCircuit } from '../common/circuits';
import { cached, onDemand } from '../common/nodes';

/** In steps on decision diagrams: for each question, and for writing out one bit or one test. */
const WORK = { question: 3_000_000, bit: 5000, test: 600_000 };
const GATES = 1_000_000;
const MAX_NODES = 1 << 14;

export interface ConditionAtom {
  readonly node: Node;
  readonly position: number;
}

/** Diagrams test the atoms by their positions, lowest first, as the levels of a T-function meet them. */
export class Atoms {
  readonly space = new BddSpace(new Budget(WORK.question));
  /** It holds the nodes of all atoms. */
  readonly graph: Graph;
  /** The same expression in `graph`. */
  readonly own: (node: Node) => Node;
  private readonly circuit = new GraphCircuit(new Budget(GATES));
  private readonly nodes: Node[] = [];
  private readonly indices = new Map<Node, number>();
  private readonly inputs = new Map<Signal, number>();
  private readonly written = new Map<Node, Bdd[]>();

  constructor(bits: number) {
    this.graph = new Graph(bits);
    this.own = onDemand(operands, (node) => this.graph.rebuild(node, this.own));
  }

  atomOf(variable: number): ConditionAtom {
    return { node: this.nodes[variable % MAX_NODES], position: Math.floor(variable / MAX_NODES) };
  }

  /** One bit of a node of any graph. Above its width that is 0. */
  bitOf(given: Node, position: number): Bdd {
    const node = this.own(given);
    if (position >= node.bits) return FALSE;
    if (node.op === 'const') return bitOf(node.value, position);
    if (node.op === 'var') return this.space.variable(this.variableOf(node, position));
    const bits = cached(this.written, node, () => []);
    return (bits[position] ??= this.writtenOut(node, position) ?? this.space.variable(this.variableOf(node, position)));
  }

  /** Whether the node has the bits of `value` wherever `mask` has ones. */
  matches(node: Node, value: bigint, mask = -1n): Bdd {
    let all = TRUE;
    for (let position = node.bits - 1; position >= 0; position--) {
      if (!bitOf(mask, position)) continue;
      const bit = this.bitOf(node, position);
      all = this.space.and(bitOf(value, position) ? bit : this.space.not(bit), all);
    }
    return all;
  }

  /** Whether a test of the words or parameters is not 0. It is worth more work than a bit of a step is. */
  isNonzero(test: Node): Bdd {
    const [node, { graph }] = [this.own(test), this];
    const isZero = graph.binary('eq', node, graph.constant(0n, node.bits));
    const written = isZero.op === 'const' ? undefined : this.writtenOut(isZero, 0, WORK.test);
    return this.space.not(written ?? this.bitOf(isZero, 0));
  }

  isWithin(node: Node, min: bigint, max: bigint): Bdd {
    const { space } = this;
    let [above, below] = [TRUE, TRUE];
    for (let position = 0; position < node.bits; position++) {
      const bit = this.bitOf(node, position);
      above = bitOf(min, position) ? space.and(bit, above) : space.or(bit, above);
      below = bitOf(max, position) ? space.or(space.not(bit), below) : space.and(space.not(bit), below);
    }
    return space.and(above, below);
  }

  /** A function of another space, whose variables stand for functions of the atoms. */
  imported(from: BddSpace, f: Bdd, meaning: (variable: number) => Bdd): Bdd {
    return from.fold(f, FALSE, TRUE, (variable, low, high) => this.space.ite(meaning(variable), high, low));
  }

  private variableOf(node: Node, position: number): number {
    if (this.nodes.length === MAX_NODES) throw new GiveUp();
    return position * MAX_NODES + cached(this.indices, node, () => this.nodes.push(node) - 1);
  }

  private writtenOut(node: Node, position: number, work = WORK.bit): Bdd | undefined {
    const scratch = new BddSpace(new Budget(work));
    const f = attempt(() => {
      for (const variable of variablesIn([node]))
        this.circuit.bitsOf(variable).forEach((input, at) => this.inputs.set(input, this.variableOf(variable, at)));
      const signal = this.circuit.bitsOf(node)[position];
      return translated(this.circuit.circuit, [signal], scratch, (input) =>
        scratch.variable(this.inputs.get(input) as number),
      )[0];
    });
    return f === undefined ? f : this.imported(scratch, f, (variable) => this.space.variable(variable));
  }
}
