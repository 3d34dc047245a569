// Registers as people write them, and as they get them wrong: rotated, clocked by others, in wide types, draining away.
import type { Node } from '../../../../generators/graph/node';
import { RECIPES } from './drafts';
import { low, ones, type Recipe, tFunction, type Workshop, xorshift } from './workshop';

function rotated(s: Workshop, x: Node, count: number): Node {
  return s.node(s.graph.unary('rotl', x, count));
}

function parity(s: Workshop, x: Node, taps: readonly number[]): Node {
  return low(s, s.op('xor', 0, ...taps.map((tap) => s.op('shrBy', x, tap))), 1);
}

/** It shifts down, and puts the feedback into bit `used − 1`. */
function fibonacci(s: Workshop, x: Node, used: number, feedback: Node): Node {
  return s.op(s.pick('or', 'xor'), s.op('shrBy', x, 1), s.op('shlBy', feedback, used - 1));
}

function galois(s: Workshop, x: Node, used: number): Node {
  return s.op('xor', s.op('shrBy', x, 1), s.choose(low(s, x, 1), s.below(2 ** used) | (2 ** (used - 1)), 0));
}

export const REGISTERS: Readonly<Record<string, Recipe>> = {
  rotation(s, bits) {
    const [x, count] = [s.word(bits), (): number => 1 + s.below(bits - 1)];
    const next = s.pick(
      () => s.op('xor', rotated(s, x, count()), s.op('shlBy', x, count())),
      () => s.op('xor', rotated(s, x, count()), rotated(s, x, count()), x),
      () => s.op('add', rotated(s, x, count()), s.below(2 ** bits)),
      () => rotated(s, s.graph.resize(tFunction(s, x, bits), bits), count()),
      () => s.node(s.graph.binary('rotlBy', x, s.graph.resize(s.op('or', x, 1), bits))),
    )();
    s.store(x, next);
  },

  /** A register that has the period 2 by mistake decides when another word moves. */
  shortClock(s, bits) {
    if (bits < 6) return REGISTERS.rotation(s, bits);
    const start = s.pick(9, 10, 11, 13, 14);
    const [y, x] = [s.word(4, { start }), s.word(bits - 4)];
    const [next, image] = s.pick<[Node, number]>(
      [s.op('xor', y, s.op('shrBy', y, 2)), start ^ (start >> 2)],
      [rotated(s, y, 2), (start >> 2) | ((start & 3) << 2)],
      [s.op('xor', y, 15), start ^ 15],
      [s.op('add', y, 8), start ^ 8],
      [s.op('sub', 0, y), 16 - start],
    );
    s.store(y, next);
    s.store(x, s.choose(s.op('eq', y, start), s.op('add', s.op('mul', x, 5), 1), x));
    if (Math.abs(image - start) > 1) s.intent.isFaulty = true;
  },

  stopAndGo(s, bits, feed) {
    if (!feed && bits < 5) return REGISTERS.rotation(s, bits);
    const [clock, x] = feed ? [feed, s.word(bits)] : [s.word(3), s.word(bits - 3)];
    if (!feed) s.store(clock, galois(s, clock, 3));
    const step = s.pick(tFunction, xorshift)(s, x, x.bits);
    s.store(x, s.choose(s.op('and', clock, s.pick(1, 2, 3)), step, s.pick(x, x, s.op('add', x, 1))));
  },

  /** The spare bits of its word drain away. */
  inWideWord(s, bits) {
    if (bits < 5) return RECIPES.register(s, bits);
    const used = 3 + s.below(bits - 3);
    const x = s.word(bits, { start: s.pick(undefined, 1 + s.below(ones(used))) });
    s.store(x, s.below(2) ? galois(s, x, used) : fibonacci(s, x, used, parity(s, x, [0, 1 + s.below(used - 1)])));
    s.intent.most = ones(used);
  },

  /** The spare bits of its words would stay if they were set. */
  inWideWords(s, bits) {
    if (bits < 8) return REGISTERS.inWideWord(s, bits);
    const [size, used] = [bits >> 1, Math.ceil((bits >> 1) / 2) + s.below(2)];
    const isNarrow = s.below(4) > 0;
    const [u, v] = [0, 1].map(() => s.word(size, { start: isNarrow ? s.below(2 ** used) : undefined }));
    s.store(u, v);
    s.store(v, s.op('xor', v, galois(s, u, used)));
    if (isNarrow) s.intent.most = ones(2 * used);
  },

  /** The feedback goes in too low, so that a bit which it taps is never refilled. */
  draining(s, bits) {
    if (bits < 5) return RECIPES.register(s, bits);
    const [x, used] = [s.word(bits), 1 + s.below(bits - 2)];
    const feedback = parity(s, x, [0, used + s.below(bits - used), ...(used > 1 ? [1 + s.below(used - 1)] : [])]);
    s.store(x, fibonacci(s, x, used, s.op('xor', feedback, s.below(2))));
    s.intent.isFaulty = true;
  },

  /** It tests for 0, where the register would stand still, or by mistake for a state on its cycle. */
  escaping(s, bits) {
    if (bits < 3) return RECIPES.register(s, bits);
    const [x, tested, isShifted] = [s.word(bits), s.pick(0, 0, 0, 1, 2), s.below(4) === 0];
    const isAt = s.op('eq', isShifted ? s.op('shrBy', x, 1) : x, tested);
    const next = s.pick(
      () => fibonacci(s, x, bits, s.op('xor', parity(s, x, [0, 1 + s.below(bits - 1)]), isAt)),
      () => xorshift(s, s.choose(isAt, 1, x), bits),
      () => s.op('or', galois(s, x, bits), isAt),
      () => s.choose(x, s.op('rem', s.op('mul', x, 2 + s.below(5)), s.pick(5, 7)), 1),
    )();
    s.store(x, next);
    if (tested === 0 && !isShifted) s.intent.most = ones(bits);
  },
};
