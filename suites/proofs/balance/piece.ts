import type { Node } from '../../../generators/graph/node';
import type { Values } from '../../core/finding';
import type { Budget } from '../common/budget';
import { listText } from '../../core/lists';
import { type Bit, dependence } from '../common/dependence';

/** An output function, or a part of one: the low `width` bits of `root` as a function of the words `inputs`. */
export interface OutputPiece {
  readonly root: Node;
  /** The width of the words. */
  readonly bits: number;
  readonly width: number;
  readonly inputs: readonly string[];
  /** The bits of each node. */
  readonly words: ReadonlyMap<Node, readonly Bit[]>;
  /** The `width` bits of the result. */
  readonly outputs: readonly Bit[];
}

/** Whether a piece is balanced, whatever values its other variables have. */
export interface Ruling {
  readonly balanced: boolean;
  readonly method: string;
  /** A clause without a full stop. */
  readonly reason: string;
  /** What shows that it is not. */
  readonly witness?: Values;
  /** Two inputs that may have the same image, each with its words side by side. */
  readonly pair?: readonly bigint[];
}

export function pieceOf(shape: Omit<OutputPiece, 'words' | 'outputs'>, budget: Budget): OutputPiece {
  const words = dependence(shape.root, shape.bits, shape.inputs, budget);
  return { ...shape, words, outputs: words.get(shape.root)?.slice(0, shape.width) ?? [] };
}

/** "bit 3", or "bits 0 to 4 and 7". */
export function bitsText(positions: readonly number[]): string {
  return `${positions.length === 1 ? 'bit' : 'bits'} ${listText(positions)}`;
}
