import type { Node } from '../../../../generators/graph/node';

// The sections, in the order in which diagrams test them.
const SECTION = 1 << 26;
/** A parameter's bit at the level in hand. It comes first, so that a function splits on it at the root. */
const PARAMETER_HERE = 0;
/** The bits below `depth` of parameters and words. */
const LOW = SECTION;
/** A word's bit at the level in hand. */
const COLUMN = 2 * SECTION;
const CARRY = 3 * SECTION;
/** A parameter's bit at a stated level, highest first. */
const PARAMETER_AT = 4 * SECTION;
/** Numbers from here up are free for other uses. */
export const SPARE_VARIABLES = 5 * SECTION;

/** A bit of a word, given by its name, or of a parameter. Without a position it is at the level in hand. */
export interface LeafBit {
  readonly node: string | Node;
  readonly position?: number;
}

/** Numbers the Boolean variables of a transducer. A parameter is a subexpression of the control word alone. */
export class Variables {
  private readonly leaves: (string | Node)[];
  private readonly indices: Map<string | Node, number>;
  private readonly carryIndices: Map<Node, number>;

  constructor(
    private readonly words: readonly string[],
    readonly parameters: readonly Node[],
    private readonly operations: readonly Node[],
    private readonly depth: number,
  ) {
    this.leaves = [...words, ...parameters];
    this.indices = new Map(this.leaves.map((leaf, index) => [leaf, index]));
    this.carryIndices = new Map(operations.map((node, index) => [node, index]));
  }

  isLeaf(node: Node): boolean {
    return node.op === 'var' || this.indices.has(node);
  }

  /** The bit of a word or parameter at `level`. */
  bit(node: Node, level: number): number {
    const index = (this.indices.get(node) ?? (node.op === 'var' && this.indices.get(node.name))) as number;
    return this.leafBit(index, level);
  }

  /** The bits of the words at `level`. */
  column(level: number): number[] {
    return this.words.map((_, index) => this.leafBit(index, level));
  }

  carry(node: Node, offset: number): number {
    return CARRY + offset * this.operations.length + (this.carryIndices.get(node) as number);
  }

  carryOf(variable: number): { node: Node; offset: number } | undefined {
    if (variable < CARRY || variable >= PARAMETER_AT) return undefined;
    const [index, count] = [variable - CARRY, this.operations.length];
    return { node: this.operations[index % count], offset: Math.floor(index / count) };
  }

  isParameterHere(variable: number): boolean {
    return variable < LOW;
  }

  /** The variable that keeps a parameter's bit of the level in hand once that level is left. */
  pinned(variable: number, level: number): number {
    return PARAMETER_AT + (256 - level) * this.leaves.length + variable;
  }

  leafOf(variable: number): LeafBit {
    const [index, count] = [variable % SECTION, this.leaves.length];
    const [node, row] = [this.leaves[index % count], Math.floor(index / count)];
    if (variable >= PARAMETER_AT) return { node, position: 256 - row };
    return variable >= LOW && variable < COLUMN ? { node, position: row } : { node };
  }

  private leafBit(index: number, level: number): number {
    if (level < this.depth) return LOW + level * this.leaves.length + index;
    return (index < this.words.length ? COLUMN : PARAMETER_HERE) + index;
  }
}
