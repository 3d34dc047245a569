// Any T-function as a transducer with unknown carries.
//
// Cut the inputs at bit j. An arithmetic node F(a, b) then carries R = F(a mod 2^j, b mod 2^j) div 2^j into that
// bit, and R + a_j·∂F/∂a + b_j·∂F/∂b is its own bit j plus twice the next carry. For a sum or a constant multiple
// this is exact. For a product, inverse or power it holds modulo 2^depth once j ≥ depth, with the derivatives read
// from the lowest `depth` bits of the inputs. Depth 2 is the method of differences modulo 4.
import { constantBits, sliced, wordOf } from '../../../../generators/graph/bits';
import { addMultiple, subtract } from '../../../../generators/graph/circuits/arithmetic';
import { type Bindings, evaluator } from '../../../../generators/graph/evaluate';
import { type Binary, type Node, operands, reachable, type Unary } from '../../../../generators/graph/node';
import { bitOf, mask } from '../../../../generators/words';
import { type Bdd, BddSpace, FALSE, TRUE } from '../../../math/bdd';
import { type Word, wordsOfNodes } from '../../bdd/words';
import { type Budget, GiveUp } from '../../../math/budget';
import type { ClockFunction } from '../../common/clock-function';
import { cached, costOf, fixedNodes, onDemand, signedValue, stateNodes } from '../../common/nodes';
import { conditionsOf, type CutConditions } from './conditions';
import { type DifferentiableOperation, arithmeticOf } from './operations';
import { Variables } from './variables';

/** An answer depends on more bits of a carry than the transducer's depth can follow. */
export class TooShallow extends GiveUp {}

/** What happens at one level, as functions of its input bits, the carries into it and the lowest bits. */
export interface TransducerStage {
  bit(node: Node): Bdd;
  /** A variable of the cut above this level, or undefined if it is the same at both cuts. */
  above(variable: number): Bdd | undefined;
}

export class Transducer {
  readonly space: BddSpace;
  readonly variables: Variables;
  /** The exact bits below `depth` of any node. */
  readonly lowWord: (node: Node) => Word;
  private readonly constants = new Map<Node, bigint>();
  private readonly stages = new Map<string, TransducerStage>();
  private readonly stageOfLevel = new Map<number, TransducerStage>();
  private readonly cutConditions = new Map<number | TransducerStage, CutConditions>();
  private readonly operations = new Map<Node, DifferentiableOperation>();
  private readonly derivatives = new Map<Node, Word[]>();
  private readonly lowCarries = new Map<number, Bdd>();
  private readonly nodes: Node[];
  private readonly cost: number;
  private readonly evaluate: (point: Bindings) => bigint[];

  constructor(
    readonly clock: ClockFunction,
    readonly depth: number,
    budget: Budget,
  ) {
    const fixed = fixedNodes(clock);
    for (const node of fixed) if (node.op === 'const') this.constants.set(node, signedValue(node, node.value, clock));
    this.space = new BddSpace(budget);
    this.variables = new Variables(
      clock.words,
      fixed.filter(({ op }) => op !== 'const'),
      [...stateNodes(clock)],
      depth,
    );
    this.nodes = reachable(clock.roots);
    this.cost = costOf(clock.roots);
    this.evaluate = evaluator(this.nodes);
    this.lowWord = wordsOfNodes(this.space, depth, (node) =>
      this.variables.isLeaf(node)
        ? wordOf(depth, (at) => this.space.variable(this.variables.bit(node, at)))
        : undefined,
    );
  }

  /** Levels at which the constants have the same bits share a stage. For levels from `depth` up. */
  stage(level: number): TransducerStage {
    return cached(this.stageOfLevel, level, () => {
      this.space.budget.spend(1 + this.constants.size);
      const signature = [...this.constants.values()].map((value) => bitOf(value, level)).join('');
      return cached(this.stages, signature, () => this.makeStage(level));
    });
  }

  /** The bit of each word's image at a level. */
  outputs(level: number): Bdd[] {
    return this.clock.roots.map((root) =>
      level < this.depth ? this.lowWord(root)[level] : this.stage(level).bit(root),
    );
  }

  conditions(level: number): CutConditions {
    return cached(this.cutConditions, level < this.depth ? level : this.stage(level), () =>
      conditionsOf(this.space, this.outputs(level), this.variables.column(level)),
    );
  }

  /** Whether a variable is a bit of a carry that is too high to be followed to the cut below. */
  isBeyondDepth(variable: number): boolean {
    const carry = this.variables.carryOf(variable);
    return carry !== undefined && !this.follows(carry.node, carry.offset + 2);
  }

  /** A bit of a carry into the cut at `depth`, as a function of the lowest bits. */
  lowCarry(variable: number): Bdd | undefined {
    const carry = this.variables.carryOf(variable);
    if (!carry) return undefined;
    return cached(this.lowCarries, variable, () => {
      const { inputs, onWords } = this.operation(carry.node);
      const width = this.depth + carry.offset + 1;
      const words = inputs.map((input) => sliced(this.space, this.lowWord(input), width));
      return onWords(this.space, words)[width - 1];
    });
  }

  /** The real value of each variable of a cut at one point, by the reference evaluator. */
  valuesAt(point: Bindings, cut: number): (variable: number) => number {
    this.space.budget.spend(2 * this.cost);
    const values: bigint[] = [];
    this.evaluate(point).forEach((value, index) => (values[this.nodes[index].id] = value));
    return (variable) => {
      const carry = this.variables.carryOf(variable);
      if (!carry) {
        const { node, position = cut } = this.variables.leafOf(variable);
        return bitOf(typeof node === 'string' ? point[node] : values[node.id], position);
      }
      const { inputs, onValues } = this.operation(carry.node);
      const below = inputs.map(({ id }) => values[id] & mask(cut));
      return bitOf(onValues(below, cut + carry.offset + 1), cut + carry.offset);
    };
  }

  private operation(node: Node): DifferentiableOperation {
    return cached(this.operations, node, () => arithmeticOf(node as Binary | Unary, this.constants));
  }

  /** Whether a node's derivatives are known modulo 2^width. */
  private follows(node: Node, width: number): boolean {
    const { linear, lag } = this.operation(node);
    return linear !== undefined || width + lag <= this.depth;
  }

  private slopes(node: Node, width: number): Word[] {
    const { linear, inputs, onWords } = this.operation(node);
    if (linear) return linear.slopes.map((slope) => constantBits(this.space, slope, width));
    if (!this.follows(node, width)) throw new TooShallow();
    const { space, depth } = this;
    const slopes = cached(this.derivatives, node, () => {
      const low = inputs.map(this.lowWord);
      if (node.op === 'mul' && low.length === 2) return low.toReversed();
      // The difference quotient for a step of 2^depth.
      const raised = (which: number): Word[] =>
        low.map((word, index) => sliced(space, index === which ? [...word, TRUE] : word, 2 * depth));
      const before = onWords(space, raised(-1));
      return low.map((_, which) => subtract(space, onWords(space, raised(which)), before).slice(depth));
    });
    return slopes.map((slope) => slope.slice(0, width));
  }

  private carry(node: Node, width: number): Word {
    const { carryBits, signed } = this.operation(node).linear ?? { carryBits: Infinity, signed: false };
    return wordOf(width, (offset) => {
      if (offset >= carryBits && !signed) return FALSE;
      return this.space.variable(this.variables.carry(node, Math.min(offset, carryBits - 1)));
    });
  }

  private makeStage(level: number): TransducerStage {
    const { space, variables, constants } = this;
    const affects = (slope: Word): boolean => slope.some((bit) => bit !== FALSE);
    const total = (node: Node, width: number): Word =>
      this.slopes(node, width).reduce(
        (sum, slope, index) =>
          affects(slope) ? addMultiple(space, sum, bit(this.operation(node).inputs[index]), slope) : sum,
        this.carry(node, width),
      );
    // Operands that a mask or an even factor hides at this level are never looked at.
    const isMasked = ({ op, b }: Binary): boolean =>
      constants.has(b) && op !== 'xor' && bitOf(constants.get(b) as bigint, level) === Number(op === 'or');
    const needs = (node: Node): Node[] => {
      if (node.op === 'const' || node.op === 'var' || variables.isLeaf(node)) return [];
      if (node.op === 'and' || node.op === 'or' || node.op === 'xor') return isMasked(node) ? [] : operands(node);
      const slopes = this.slopes(node, 1);
      return this.operation(node).inputs.filter((_, index) => affects(slopes[index]));
    };
    const bit: TransducerStage['bit'] = onDemand(needs, (node) => {
      space.budget.spend(10);
      if (node.op === 'const') return bitOf(constants.get(node) as bigint, level);
      if (node.op === 'var' || variables.isLeaf(node)) return space.variable(variables.bit(node, level));
      if (node.op !== 'and' && node.op !== 'or' && node.op !== 'xor') return total(node, 1)[0];
      return isMasked(node) ? Number(node.op === 'or') : space[node.op](bit(node.a), bit(node.b));
    });
    const carries = new Map<number, Bdd | undefined>();
    const above = (variable: number): Bdd | undefined =>
      cached(carries, variable, () => {
        const carry = variables.carryOf(variable);
        return carry && total(carry.node, carry.offset + 2)[carry.offset + 1];
      });
    return { bit, above };
  }
}
