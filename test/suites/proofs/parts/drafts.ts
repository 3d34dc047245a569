// Small parts of every type, with constants at random, so that most are near misses. They compute as C does: in a
// wider type, from which a word is cut when it is stored.
import { Graph } from '../../../../generators/graph/graph';
import type { BinaryOp, Node } from '../../../../generators/graph/node';

type Operand = Node | number;

export class Workshop {
  readonly graph = new Graph(32);
  readonly words: { name: string; bits: number; next?: Node }[] = [];
  /** The width of the arithmetic. A narrow one overflows. */
  width = 32;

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

  word(bits: number, prefix = `w${this.words.length}_`): Node {
    this.words.push({ name: `${prefix}${this.words.length}`, bits });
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
type Recipe = (shop: Workshop, bits: number, feed?: Node) => void;

const ones = (bits: number): number => 2 ** bits - 1;
const low = (s: Workshop, value: Operand, bits: number): Node => s.op('and', value, ones(bits));

function tFunction(s: Workshop, x: Node, bits: number): Node {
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

function xorshift(s: Workshop, x: Node, bits: number): Node {
  const count = (): number => 1 + s.below(bits - 1);
  return [0, 1, 2].reduce((v, at) => low(s, s.op('xor', v, s.op(at === 1 ? 'shrBy' : 'shlBy', v, count())), bits), x);
}

/** The digits, newest first, and the carry. One step of the recurrence gives the same. */
function carrying(s: Workshop, width: number, lag: number): (state: Node[]) => Node[] {
  const [a, other, base] = [1 + s.below(ones(width)), s.below(3), 2 ** width - s.pick(0, 0, 0, 0, width > 1 ? 1 : 0)];
  const kind = s.pick('plain', 'plain', 'complementary', 'borrow', 'compared');
  return (state) => {
    const [oldest, carry] = state.slice(-2);
    const kept = state.slice(0, lag - 1);
    if (kind === 'borrow') {
      const owed = s.op('add', oldest, carry);
      const borrow = s.op('lt', state[0], owed);
      return [s.op('sub', s.choose(borrow, s.op('add', state[0], base), state[0]), owed), ...kept, borrow];
    }
    if (kind === 'compared') {
      const product = s.op('mul', oldest, a);
      const digit = low(s, s.op('add', product, carry), width);
      return [digit, ...kept, s.op('add', s.op('shrBy', product, width), s.op('lt', digit, carry))];
    }
    const sum = s.op('add', s.op('mul', oldest, a), lag > 1 ? s.op('mul', state[0], other) : 0, carry);
    const digit = s.op('rem', sum, base);
    return [kind === 'plain' ? digit : s.op('sub', base - 1, digit), ...kept, s.op('div', sum, base)];
  };
}

function nextIndex(s: Workshop, index: Node, length: number): Node {
  const on = s.op('add', index, 1);
  return s.pick(
    () => s.op('rem', on, length),
    () => s.choose(s.op('lt', on, length), on, 0),
    () => s.choose(index, s.op('sub', index, 1), length - 1),
  )();
}

export const RECIPES: Readonly<Record<string, Recipe>> = {
  word(s, bits) {
    const [x, used] = [s.word(bits), bits - s.pick(0, 0, 0, 1)];
    s.store(x, low(s, tFunction(s, x, used), used));
  },
  halves(s, bits) {
    const size = 1 + s.below(bits - 1);
    const [lower, upper] = [s.word(size), s.word(bits - size)];
    if (s.below(2)) {
      const whole = tFunction(s, s.op('or', s.op('shlBy', upper, size), lower), bits);
      s.store(lower, whole);
      return s.store(upper, s.op('shrBy', whole, size));
    }
    const step = s.pick(1, 1 + s.below(ones(size)));
    const sum = low(s, s.op('add', lower, step), size);
    s.store(lower, sum);
    s.store(
      upper,
      s.op('add', upper, s.pick(s.op('eq', sum, 0), s.op('lt', sum, step), s.op('lt', sum, lower)), s.below(2)),
    );
  },
  columns(s, bits) {
    const [x, y] = [s.word(bits >> 1), s.word(bits >> 1)];
    s.store(x, s.pick(y, s.op('add', y, 1), s.op('xor', x, s.op('shlBy', y, 1), 1)));
    s.store(y, s.op(s.pick('add', 'xor'), tFunction(s, x, bits >> 1), s.pick(y, s.op('and', x, y), s.op('mul', y, 2))));
  },
  register(s, bits) {
    const x = s.word(bits);
    const [shifted, taps] = [s.op('shrBy', x, 1), s.below(2 ** bits) | (2 ** (bits - s.pick(1, 1, 2)))];
    const next = s.pick(
      () => xorshift(s, x, bits),
      () => xorshift(s, s.op('and', x, -2), bits),
      () => s.choose(low(s, x, 1), s.op('xor', shifted, taps), shifted),
      () => s.op('xor', shifted, s.op('and', s.op('sub', 0, low(s, x, 1)), taps)),
      () => s.op('xor', shifted, s.graph.lookup([0n, BigInt(taps)], low(s, x, 1), s.width)),
    )();
    s.store(x, s.op('xor', next, s.pick(0, 0, s.below(2 ** bits))));
  },
  carry(s, bits) {
    const lag = Math.min(s.pick(1, 1, 2, 3), bits - 1);
    const width = Math.floor(bits / (lag + 1));
    const step = carrying(s, width, lag);
    const repeated = (state: Node[]): Node[] =>
      Array.from({ length: s.pick(1, 1, 1, 2, 3) }).reduce<Node[]>((now) => step(now), state);
    if (lag === 1 && s.below(2)) {
      const both = s.word(bits);
      const [digit, carry] = repeated([low(s, both, width), s.op('shrBy', both, width)]);
      return s.store(both, s.op('add', digit, s.op('shlBy', carry, width)));
    }
    const state = Array.from({ length: lag + 1 }, (_, at) => s.word(at < lag ? width : bits - lag * width));
    repeated(state).forEach((next, at) => s.store(state[at], next));
  },
  modulus(s, bits) {
    const kind = s.pick('plain', 'plain', 'schrage', 'folded', bits > 3 ? 'lagged' : 'plain');
    const size = kind === 'lagged' ? bits >> 1 : bits;
    const m = kind === 'folded' ? ones(size) : Math.max(3, s.below(2 ** size) | 1);
    const [x, a] = [s.word(size), 1 + s.below(kind === 'schrage' ? Math.min(m - 1, 2 * Math.ceil(m ** 0.5)) : m - 1)];
    if (kind === 'plain') return s.store(x, s.op('rem', s.op('add', s.op('mul', x, a), s.pick(0, s.below(m))), m));
    if (kind === 'lagged') {
      const y = s.word(size);
      s.store(y, x);
      return s.store(x, s.op('rem', s.op('add', s.op('mul', x, a), s.op('mul', y, s.below(m))), m));
    }
    if (kind === 'folded') {
      const product = s.op('add', s.op('mul', x, a), s.pick(0, 0, 1));
      const sum = s.op('add', low(s, product, size), s.op('shrBy', product, size));
      return s.store(x, s.choose(s.op('lt', sum, m + s.below(2)), sum, s.op('sub', sum, m)));
    }
    const q = Math.floor(m / a);
    const t = s.op('sub', s.op('mul', s.op('rem', x, q), a), s.op('mul', s.op('div', x, q), m % a));
    s.store(x, s.choose(s.op('shrBy', t, s.width - 1), s.op('add', t, m), t));
  },
  counter(s, bits) {
    const index = s.word(Math.min(bits, 4));
    s.store(index, nextIndex(s, index, 2 + s.below(ones(index.bits))));
  },
  ring(s, bits) {
    if (bits < 6) return RECIPES.register(s, bits);
    const length = bits < 10 ? 2 : s.pick(2, 3, 4);
    const [index, size, prefix] = [s.word(2), Math.floor((bits - 2) / length), `ring${s.words.length}_`];
    const ring = Array.from({ length }, () => s.word(size, prefix));
    const at = (place: Node): Node =>
      ring.reduce((rest, word, k) => s.choose(s.op('eq', place, k), word, rest), s.node(0));
    const next = nextIndex(s, index, length);
    const value = s.op(s.pick('xor', 'xor', 'add'), xorshift(s, at(next), size), at(index));
    s.store(index, next);
    ring.forEach((word, k) => s.store(word, s.choose(s.op('eq', next, k), value, word)));
  },
  block(s, bits) {
    if (bits < 6) return RECIPES.word(s, bits);
    const [index, x, buffer] = [s.word(2), s.word(bits - 4), s.word(2)];
    const next = s.pick(tFunction, xorshift)(s, x, x.bits);
    s.store(index, nextIndex(s, index, s.pick(2, 3, 4)));
    s.store(x, s.choose(index, x, next));
    s.store(buffer, s.choose(index, buffer, s.op('shrBy', x, 1)));
  },
  driven(s, bits, feed) {
    if (!feed) return RECIPES.register(s, bits);
    const x = s.word(bits);
    const c = s.pick(
      feed,
      feed,
      s.op('shrBy', feed, 1),
      s.op('mul', feed, 2),
      s.op('xor', feed, 1),
      s.op('mul', feed, feed),
    );
    const h = (v: Node): Node => tFunction(s, v, bits);
    const next = s.pick(
      () => s.op(s.pick('add', 'xor', 'sub'), h(x), c),
      () => s.op('add', h(s.op(s.pick('add', 'xor'), x, c)), s.pick<Operand>(0, feed)),
      () => s.op('add', x, s.op('or', s.op('mul', x, x), c, 1)),
      () => s.op('add', s.op('mul', x, s.op('or', c, 1)), s.pick<Operand>(1, feed)),
      () => s.op('xor', xorshift(s, x, bits), c),
      () => c,
    )();
    s.store(x, next);
  },
};
