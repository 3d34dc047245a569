// What the recipes for random generators build with. They compute as C does: in a wider type, from which a word is cut
// when it is stored.
import { Graph } from '../../../../generators/graph/graph';
import type { BinaryOp, Node } from '../../../../generators/graph/node';

export type Operand = Node | number;

export class Workshop {
  readonly graph = new Graph(32);
  readonly words: { name: string; bits: number; next?: Node; start?: number }[] = [];
  /** The width of the arithmetic. A narrow one overflows. */
  width = 32;
  /** What the recipes know without any prover: the longest period that the last one can have, and a fault put in. */
  intent: { most?: number; isFaulty?: boolean } = {};

  constructor(readonly below: (bound: number) => number) {}

  pick<T>(...choices: T[]): T {
    return choices[this.below(choices.length)];
  }

  node(value: Operand): Node {
    return typeof value === 'number'
      ? this.graph.constant(BigInt(value), this.width)
      : this.graph.resize(value, this.width);
  }

  op(op: BinaryOp, ...operands: Operand[]): Node {
    return operands.map((operand) => this.node(operand)).reduce((a, b) => this.graph.binary(op, a, b));
  }

  choose(flag: Operand, yes: Operand, no: Operand): Node {
    return this.graph.select(this.node(flag), this.node(yes), this.node(no));
  }

  /** Without a start it gets a random one. */
  word(bits: number, { prefix = `w${this.words.length}_`, start }: { prefix?: string; start?: number } = {}): Node {
    this.words.push({ name: `${prefix}${this.words.length}`, bits, start });
    return this.graph.variable(this.words.at(-1)!.name, bits);
  }

  store(word: Node, value: Operand): void {
    this.words.find(({ name }) => word.op === 'var' && name === word.name)!.next = this.graph.resize(
      this.node(value),
      word.bits,
    );
  }
}

/** `bits` is the most that the part may take, 2 at least. `feed` is an earlier word, if there is one. */
export type Recipe = (shop: Workshop, bits: number, feed?: Node) => void;

export const ones = (bits: number): number => 2 ** bits - 1;
export const low = (s: Workshop, value: Operand, bits: number): Node => s.op('and', value, ones(bits));

export function tFunction(s: Workshop, x: Node, bits: number): Node {
  const k = (): number => s.below(2 ** bits) | s.pick(0, 1, 1, 5);
  return s.pick(
    () => s.op('add', x, k()),
    () => s.op('mul', x, k()),
    () => s.op('add', s.op('mul', x, k() & s.pick(-1, -3)), k()),
    () => s.op('add', x, s.op('or', s.op('mul', x, x), k())),
    () => s.op('mul', s.op('xor', x, k()), k()),
    () => s.op('add', x, 1, s.op('shlBy', s.op('shrBy', x, 1), s.pick(1, 2, 3))),
  )();
}

export function xorshift(s: Workshop, x: Node, bits: number): Node {
  const count = (): number => 1 + s.below(bits - 1);
  return [0, 1, 2].reduce((v, at) => low(s, s.op('xor', v, s.op(at === 1 ? 'shrBy' : 'shlBy', v, count())), bits), x);
}
