import { Graph } from '../../../generators/graph/graph';
import type { Random } from '../../../suites/core/random';

const BINARY = ['add', 'sub', 'mul', 'and', 'or', 'xor', 'div', 'rem', 'eq', 'lt', 'shlBy', 'shrBy', 'rotlBy'] as const;
const UNARY = ['rev', 'shr', 'rotl', 'binom', 'clz', 'ctz', 'popcount'] as const;

/** An expression in x and y over every operator, with changes of width inside. */
export function randomGraph(random: Random, bits: number, depth = 3) {
  const graph = new Graph(bits);
  const draw = (width, left) => {
    const next = () => draw(width, left - 1);
    const odd = () => graph.binary('or', next(), graph.constant(1n, width));
    if (left === 0) {
      if (random.below(4) > 0) return graph.resize(graph.variable(random.oneOf(['x', 'y'])), width);
      return graph.constant(
        random.oneOf([random.bits(width), random.bits(2), (1n << BigInt(random.below(width))) - 1n]),
        width,
      );
    }
    const kind = random.below(20);
    if (kind < 11) return graph.binary(random.oneOf(kind < 5 ? BINARY.slice(0, 6) : BINARY), next(), next());
    if (kind < 14) return graph.unary(random.oneOf(UNARY), next(), random.below(Math.min(width, 7)));
    if (kind === 14) return random.below(2) ? graph.unary('inv', odd()) : graph.binary('pow', odd(), next());
    if (kind === 15) return graph.select(next(), next(), next());
    if (kind > 16) return graph.resize(draw(1 + random.below(2 * bits), left - 1), width);
    const table = Array.from({ length: 1 + random.below(9) }, () => random.bits(width));
    return graph.lookup(table, next(), width);
  };
  return { graph, root: draw(bits, depth) };
}
