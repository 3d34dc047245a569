import type { Node } from '../../../generators/graph/node';
import type { Values } from '../../core/finding';
import type { Budget } from '../../math/budget';
import { type Bit, dependentBits } from '../common/dependence';

/** An output function, or a part of one: the low `width` bits of `root` as a function of the words `inputs`. */
export interface OutputPiece {
  readonly root: Node;
  readonly width: number;
  readonly inputs: readonly string[];
  readonly widths: readonly number[];
  /** The bits of each node. */
  readonly words: ReadonlyMap<Node, readonly Bit[]>;
  /** The `width` bits of the result. */
  readonly outputs: readonly Bit[];
}

/** Whether a piece is balanced, whatever values its other variables have. */
export interface Ruling {
  readonly balanced: boolean;
  readonly method: string;
  /** Whether it rests on counting alone. */
  readonly counted?: true;
  /** A clause without a full stop. */
  readonly reason: string;
  /** What shows that it is not. */
  readonly witness?: Values;
  /** Two inputs that may have the same image, each with its words side by side. */
  readonly pair?: readonly bigint[];
}

export function pieceOf(shape: Omit<OutputPiece, 'words' | 'outputs'>, budget: Budget): OutputPiece {
  const words = dependentBits([shape.root], { words: shape.inputs, widths: shape.widths }, budget);
  return { ...shape, words, outputs: words.get(shape.root)?.slice(0, shape.width) ?? [] };
}
