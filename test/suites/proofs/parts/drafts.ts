// Small parts of every type, with constants at random, so that most are near misses.
import type { Node } from '../../../../generators/graph/node';
import { low, ones, type Operand, type Recipe, tFunction, type Workshop, xorshift } from './workshop';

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
    const ring = Array.from({ length }, () => s.word(size, { prefix }));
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
  lagged(s, bits) {
    const lag = Math.min(s.pick(2, 3, 3, 4, 5), bits >> 1);
    if (lag < 2) return RECIPES.register(s, bits);
    const size = Math.floor(bits / lag);
    const used = size - s.pick(0, 0, size > 2 ? 1 : 0);
    const words = Array.from({ length: lag }, () => s.word(size));
    const near = s.op('mul', words[s.below(lag - 1)], s.pick(1, 1, 1, 3, 2));
    const sum = s.op(s.pick('add', 'sub'), s.op('mul', words[lag - 1], s.pick(1, 1, 1, 3)), near);
    words.forEach((word, at) =>
      s.store(word, at > 0 ? words[at - 1] : low(s, s.op('add', sum, s.pick(0, 0, 0, 1)), used)),
    );
    s.intent.most = 2 ** (used - 1) * ones(lag);
  },
  laggedProduct(s, bits) {
    if (bits < 8) return RECIPES.lagged(s, bits);
    const lag = s.pick(2, bits >> 2);
    const size = Math.floor(bits / lag);
    const words = Array.from({ length: lag }, () => s.word(size, { start: s.below(2 ** size) | s.pick(1, 1, 1, 0) }));
    const product = s.op('mul', words[lag - 1], words[s.below(lag - 1)]);
    words.forEach((word, at) => s.store(word, at > 0 ? words[at - 1] : product));
    s.intent.most = 2 ** (size - 3) * ones(lag);
  },
  endAround(s, bits) {
    const [count, waits] = [bits > 6 ? s.pick(1, 2) : 1, bits > 3 && s.below(4) > 0];
    const size = Math.floor((bits - Number(waits)) / count);
    const [digits, waiting] = [Array.from({ length: count }, () => s.word(size)), waits ? s.word(1) : 0];
    let carry: Operand = waiting;
    const sums = digits.map((digit) => {
      const sum = s.op('add', digit, s.below(2 ** size), carry);
      carry = s.pick(s.op('shrBy', sum, size), s.op('lt', low(s, sum, size), digit));
      return low(s, sum, size);
    });
    digits.forEach((digit, at) => s.store(digit, waits || at > 0 ? sums[at] : s.op('add', sums[0], carry)));
    if (typeof waiting !== 'number') s.store(waiting, carry);
  },
  drivenColumns(s, bits, feed) {
    if (!feed || bits < 4) return RECIPES.columns(s, bits);
    const [x, y] = [s.word(bits >> 1), s.word(bits >> 1)];
    s.store(x, s.op('xor', y, s.pick(feed, s.op('mul', feed, 2))));
    s.store(y, s.op('add', tFunction(s, x, bits >> 1), s.pick<Operand>(0, s.op('mul', x, y, 2), feed)));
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
