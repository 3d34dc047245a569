// Random functions of words of several widths: chains of invertible moves, some of them slightly wrong.
import { Graph } from '../../../generators/graph/graph';
import type { BinaryOp, Node } from '../../../generators/graph/node';
import { shifted } from '../../../generators/graph/shifts';
import type { Machine } from '../../../generators/machine';
import type { Random } from '../../../suites/core/random';

export function machineOf(
  graph: Graph,
  widths: number[],
  updates: Node[],
  output?: Node,
  outputBits = output?.bits,
): Machine {
  return {
    graph,
    bits: graph.bits,
    words: widths.map((_, index) => `w${index}`),
    widths,
    control: { kind: 'list', values: [0n] },
    updates: [updates],
    outputs: output && [output],
    outputBits: outputBits ?? widths.reduce((sum, width) => sum + width),
    start: 0n,
    bitOrder: 'lsb',
  };
}

const OPERATORS = 'add sub mul and or xor shlBy shrBy rotlBy div rem eq lt'.split(' ') as BinaryOp[];

export function mixedWords(random: Random, widths: number[]) {
  const graph = new Graph(Math.max(...widths));
  const words = widths.map((bits, index) => graph.variable(`w${index}`, bits));
  const op = (name: BinaryOp, a: Node, b: Node | number | bigint) =>
    graph.binary(name, a, typeof b === 'object' ? graph.resize(b, a.bits) : graph.constant(BigInt(b), a.bits));
  const slips = () => random.below(7) === 0;
  const anything = (from: Node[], bits: number, depth = 2): Node => {
    if (depth === 0 || from.length === 0)
      return from.length > 0 && random.below(4)
        ? graph.resize(random.oneOf(from), bits)
        : graph.constant(random.bits(bits), bits);
    const [a, b, c] = [0, 1, 2].map(() => anything(from, bits, depth - 1));
    const kind = random.below(8);
    if (kind === 0) return graph.select(op('and', c, 1 << random.below(bits)), a, b);
    if (kind === 1) return graph.unary(random.oneOf(['rev', 'clz', 'popcount'] as const), a);
    return kind === 2 ? graph.unary('shr', a, random.below(bits)) : op(random.oneOf(OPERATORS), a, b);
  };
  const rotation = (v: Node, count: Node) => {
    const wide = graph.resize(v, v.bits + random.oneOf([0, 5]));
    const by = op('rem', graph.resize(count, wide.bits), v.bits);
    const back = op('sub', graph.constant(BigInt(v.bits - Number(slips())), wide.bits), by);
    const halves = [op('shrBy', wide, by), op('shlBy', wide, random.below(2) ? back : op('rem', back, v.bits))];
    return graph.resize(op(random.oneOf(['or', 'or', 'xor', 'add']), halves[0], halves[1]), v.bits);
  };
  const moves: ((v: Node, rest: Node[]) => Node)[] = [
    (v, rest) => op(random.oneOf(['add', 'sub', 'xor']), v, anything(slips() ? [v, ...rest] : rest, v.bits)),
    (v, rest) => op('sub', anything(rest, v.bits, 1), v),
    (v, rest) => op('mul', v, op('or', anything(slips() ? [v] : rest, v.bits, 1), slips() ? 2 : 1)),
    (v) => op('mul', v, random.bits(v.bits) | (slips() ? 0n : 1n)),
    (v) =>
      op(slips() ? 'add' : 'xor', v, shifted(graph, random.oneOf(['<<', '>>']), v, BigInt(1 + random.below(v.bits)))),
    (v) =>
      op('xor', op('xor', v, graph.unary('rotl', v, 1)), slips() ? 0 : graph.unary('rotl', v, random.below(v.bits))),
    (v) => op('add', v, op('or', op('mul', v, v), random.bits(3) | (slips() ? 0n : 1n))),
    (v) => op('sub', graph.unary('inv', op('or', op('mul', v, 2), 1)), v),
    (v, rest) => rotation(v, op('and', anything(slips() ? [v] : rest, v.bits, 0), 3)),
    (v) => op('xor', v, op('shrBy', v, op('add', graph.unary('shr', v, v.bits - 2), slips() ? 1 : 2))),
    (v) => op('add', v, op('shlBy', v, op('add', op('and', v, 3), slips() ? 1 : 2))),
    (v) =>
      graph.select(op('and', v, 1), op('xor', graph.unary('shr', v, 1), random.bits(v.bits)), graph.unary('shr', v, 1)),
  ];
  const mixed = [...words];
  for (let count = 1 + random.below(4); count > 0; count--) {
    const at = random.below(mixed.length);
    mixed[at] = random.oneOf(moves)(mixed[at], mixed.toSpliced(at, 1));
  }
  const [first] = mixed;
  const top = graph.unary('shr', words[0], first.bits - 2);
  const output = random.oneOf([
    () => graph.unary('shr', first, random.below(first.bits)),
    () => op('shrBy', first, op('add', top, random.below(2))),
    () => rotation(graph.resize(first, Math.max(2, first.bits - 2)), top),
    () => op('mul', graph.unary('shr', first, first.bits >> 1), op('or', words[0], slips() ? 0 : 1)),
    () => mixed.reduce((sum, word) => op('add', sum, word)),
  ])();
  return { graph, mixed, output };
}
