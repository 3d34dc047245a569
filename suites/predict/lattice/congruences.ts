// The sums, multiples and remainders of a graph, as linear congruences in the runs of bits that are still unknown.
import { boundsOf } from '../../../generators/graph/bounds';
import { isOperation, memoized, type Node, operands, reachable } from '../../../generators/graph/node';
import { bitOf } from '../../../generators/words';
import { positionsOf } from '../../proofs/common/dependence';
import { cached } from '../../proofs/common/nodes';
import type { Peeler } from '../../proofs/peeling/peeler';
import { linearPartsOf, type NodeBits } from '../../proofs/peeling/view';

/** The bits of a node from `low` on, as a number below 2^length. */
export interface Field {
  readonly node: Node;
  readonly low: number;
  readonly length: number;
}

/** Σ factor·node ≡ 0. With the known bits of the nodes taken out, that leaves Σ coefficient·field. */
export interface Congruence {
  readonly modulus: bigint;
  readonly factors: readonly (readonly [Node, bigint])[];
  readonly coefficients: ReadonlyMap<Field, bigint>;
}

/** A field that stands at bit `place` of some value. */
interface PlacedField extends Field {
  readonly place: number;
}

type NodeMultiples = Congruence['factors'];

/** The terms of a sum, a difference or a constant multiple. */
function termsOf(node: Node): NodeMultiples | undefined {
  if (!('b' in node)) return undefined;
  const { op, a, b } = node;
  if (op === 'mul') return b.op === 'const' ? [[a, b.value]] : undefined;
  if (op !== 'add' && op !== 'sub') return undefined;
  return [
    [a, 1n],
    [b, op === 'add' ? 1n : -1n],
  ];
}

/** Those terms, if they add up without an overflow. */
function wholeTermsOf(node: Node): NodeMultiples | undefined {
  const terms = node.op === 'sub' ? undefined : termsOf(node);
  const most = terms?.reduce((sum, [term, factor]) => sum + factor * boundsOf(term).max, 0n);
  return most !== undefined && most >> BigInt(node.bits) === 0n ? terms : undefined;
}

/** A node as a sum of whole multiples of others. */
const expanded = memoized<ReadonlyMap<Node, bigint>>((node, of) => {
  const terms = wholeTermsOf(node);
  const sum = new Map(terms ? [] : [[node, 1n]]);
  for (const [term, factor] of terms ?? [])
    for (const [inner, own] of of(term)) sum.set(inner, (sum.get(inner) ?? 0n) + factor * own);
  return sum;
});

function relationOf({ node, nonlinear }: NodeBits): Omit<Congruence, 'coefficients'> | undefined {
  if (nonlinear === 0n) return undefined;
  if (node.op === 'rem' && node.b.op === 'const') {
    return { modulus: node.b.value, factors: [...expanded(node.a), [node, -1n]] };
  }
  const terms = termsOf(node);
  return terms && { modulus: 1n << BigInt(node.bits), factors: [...terms, [node, -1n]] };
}

/** In the order of the graph, without the sums that only a remainder reads: each would add a dimension for nothing. */
function relatedNodes({ view }: Peeler): NodeBits[] {
  const all = [...view.nodes.values()].sort((left, right) => right.node.id - left.node.id);
  const [inside, needed] = [new Set<Node>(), new Set<Node>()];
  const kept = all.filter((bits) => {
    const { node } = bits;
    const isAbsorbed = inside.has(node) && !needed.has(node) && wholeTermsOf(node) !== undefined;
    const absorbs = isAbsorbed || (node.op === 'rem' && relationOf(bits) !== undefined);
    for (const operand of operands(node)) (absorbs ? inside : needed).add(operand);
    return !isAbsorbed;
  });
  return kept.reverse();
}

/** Whether each bit of a node is a constant or a copy of an operand's bit, as in a shift or a mask. */
function onlyCopies(bits: NodeBits): boolean {
  const isCopy = (parts: readonly unknown[], k: number): boolean =>
    parts.length === 0 || (parts.length === 1 && !bits.rule[k].offset);
  return isOperation(bits.node) && bits.nonlinear === 0n && linearPartsOf(bits).every(isCopy);
}

/** Whether the roots come from their variables by congruences and copies alone. */
export function isAffine({ view }: Peeler, roots: readonly Node[]): boolean {
  const nodes = reachable(roots).filter((node) => isOperation(node) && view.nodes.has(node));
  return nodes.map((node) => view.of(node)).every((bits) => relationOf(bits) ?? onlyCopies(bits));
}

/** The unknown bits of a node, traced back through copies, in runs. */
function runsOf(peeler: Peeler, node: Node, copying: Map<NodeBits, boolean>): PlacedField[] {
  const runs: PlacedField[] = [];
  for (const place of positionsOf(peeler.unknownOf(node))) {
    let [bits, low] = [peeler.view.of(node), place];
    while (cached(copying, bits, () => onlyCopies(bits))) {
      const [[input, bit]] = linearPartsOf(bits)[low];
      [bits, low] = [bits.inputs[input], bit];
    }
    const last = runs.at(-1);
    const goesOn = last?.node === bits.node && last.low + last.length === low && last.place + last.length === place;
    if (goesOn) runs[runs.length - 1] = { ...last, length: last.length + 1 };
    else runs.push({ node: bits.node, low, length: 1, place });
  }
  return runs;
}

/** In the order of the graph. The fields of one node do not overlap. */
export function congruencesOf(peeler: Peeler): Congruence[] {
  const copying = new Map<NodeBits, boolean>();
  const relations = relatedNodes(peeler)
    .flatMap((bits) => relationOf(bits) ?? [])
    .map((relation) => ({ relation, runs: relation.factors.map(([node]) => runsOf(peeler, node, copying)) }));
  const cuts = new Map<Node, bigint>();
  for (const { node, low, length } of relations.flatMap(({ runs }) => runs.flat()))
    cuts.set(node, (cuts.get(node) ?? 0n) | (1n << BigInt(low)) | (1n << BigInt(low + length)));
  const fields = new Map<string, Field>();
  return relations.map(({ relation, runs }) => {
    const coefficients = new Map<Field, bigint>();
    relation.factors.forEach(([, factor], index) => {
      for (const { node, low: first, length, place } of runs[index]) {
        for (let low = first, end = low + 1; low < first + length; low = end++) {
          while (!bitOf(cuts.get(node) ?? 0n, end)) end++;
          const field = cached(fields, `${node.id} ${low}`, () => ({ node, low, length: end - low }));
          const sum = (coefficients.get(field) ?? 0n) + (factor << BigInt(place + low - first));
          coefficients.set(field, sum % relation.modulus);
        }
      }
    });
    return { ...relation, coefficients: new Map([...coefficients].filter(([, coefficient]) => coefficient !== 0n)) };
  });
}
