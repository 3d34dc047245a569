// Takes out of an update the parts that change no level's bijectivity or parity, whatever T-function g they hold.
import type { Graph } from '../../../../generators/graph/graph';
import { type Node, operands, reachable } from '../../../../generators/graph/node';
import { print } from '../../../../generators/graph/print';
import { attempt, type Budget } from '../../../math/budget';
import { stateNodes } from '../../common/nodes';
import { spareTwos, type Sum, Sums } from './linear';

const MAX_PRINTED = 60;

const RULES = {
  delta: 'A term 2·(g(x + 1) − g(x)) is even, and telescopes to a multiple of 2^(k+1) over x < 2^k (Theorem 6.18).',
  perturbation:
    'A term 4·g(x), added or xored, changes neither the bijectivity nor the parity of any bit (Proposition 6.23).',
  entry:
    'Reading x through x + 4·g(x) or x ^ 4·g(x) changes neither the bijectivity nor the parity of any bit (Proposition 6.23).',
};
type StrippingRule = keyof typeof RULES;

export interface Core {
  /** A simpler function with the same answers at every level. */
  readonly root: Node;
  /** The bijection through which the update reads x. Where the update has the input z, the core has entry(z). */
  readonly entry: Node;
  /** The rules that were used, and then the same with what they left. */
  readonly rules: readonly string[];
  readonly lines: readonly string[];
}

class Stripper {
  readonly used = new Set<StrippingRule>();

  constructor(private readonly sums: Sums) {}

  strip(root: Node): Node {
    for (let node = root; ;) {
      const simpler = this.stripXor(node) ?? this.stripSum(node);
      if (!simpler) return node;
      node = simpler;
    }
  }

  private stripXor(node: Node): Node | undefined {
    if (node.op !== 'xor') return undefined;
    const isFourfold = ({ constant, terms }: Sum): boolean =>
      constant % 4n === 0n && [...terms].every(([term, factor]) => spareTwos(term, factor) >= 2);
    const kept = isFourfold(this.sums.of(node.b)) ? node.a : isFourfold(this.sums.of(node.a)) ? node.b : undefined;
    if (kept) this.used.add('perturbation');
    return kept;
  }

  private stripSum(node: Node): Node | undefined {
    const { constant, terms } = this.sums.of(node);
    const kept = new Map([...terms].filter(([term, factor]) => spareTwos(term, factor) < 2));
    if (kept.size < terms.size) this.used.add('perturbation');
    const doubled = [...kept].filter(([term, factor]) => spareTwos(term, factor) === 1).map(([term]) => term);
    if (doubled.length > 1) {
      const byForm = new Map(doubled.map((term) => [this.sums.normal(term), term]));
      for (const term of doubled) {
        const next = kept.has(term) ? byForm.get(this.sums.shifted(term)) : undefined;
        if (!next || next === term || next.op !== term.op || !kept.delete(next)) continue;
        kept.delete(term);
        this.used.add('delta');
      }
    }
    return kept.size < terms.size ? this.sums.toNode({ constant, terms: kept }) : undefined;
  }
}

/** The nodes that every path from the root to x goes through, the root's nearest first. */
function bottlenecks(root: Node): Node[] {
  const found: Node[] = [];
  const varying = stateNodes({ roots: [root], words: ['x'] });
  let lowestNeeded = root.id;
  for (const node of [...varying].reverse()) {
    if (node.id === lowestNeeded && node !== root) found.push(node);
    for (const operand of operands(node)) if (varying.has(operand)) lowestNeeded = Math.min(lowestNeeded, operand.id);
  }
  return found;
}

/** For a lowered `root` of `graph`. The budget counts nodes visited. */
export function coreOf(graph: Graph, root: Node, budget: Budget): Core | undefined {
  const x = graph.variable('x');
  const sums = new Sums(graph, budget);
  const stripper = new Stripper(sums);
  return attempt(() => {
    const outer = stripper.strip(root);
    const entry = bottlenecks(outer).find((node) => node !== x && new Stripper(sums).strip(node) === x) ?? x;
    if (entry !== x) stripper.used.add('entry');
    const core =
      entry === x ? outer : stripper.strip(graph.rewrite([outer], (node) => (node === entry ? x : undefined))[0]);
    if (stripper.used.size === 0) return undefined;
    const text = reachable([core]).length <= MAX_PRINTED ? print(core) : '';
    const rest = text && text.length <= MAX_PRINTED ? [`What is left is ${text}.`] : [];
    const rules = [...stripper.used].map((rule) => RULES[rule]);
    return { root: core, entry, rules, lines: [...rules, ...rest] };
  });
}
