// Recognises the ways in which code spells a rotation.
import { mask } from '../../words';
import { boundsOf, usedBits } from '../bounds';
import { exponentOfTwo, type Graph } from '../graph';
import type { Binary, Node } from '../node';

const MAX_TERMS = 32;

/** Whether the sum of two counts is always a multiple of `width`, which is a power of 2. */
function cancel(left: Node, right: Node, width: bigint): boolean {
  const weights = new Map<Node | 'constant', bigint>();
  const terms: [Node, bigint][] = [
    [left, 1n],
    [right, 1n],
  ];
  const add = (key: Node | 'constant', weight: bigint): unknown => weights.set(key, (weights.get(key) ?? 0n) + weight);
  for (const [node, weight] of terms) {
    if (terms.length > MAX_TERMS) return false;
    const keepsLowBits = node.op === 'and' && node.b.op === 'const' && (node.b.value + 1n) % width === 0n;
    if (node.op === 'const') add('constant', weight * node.value);
    else if (node.op === 'add' || node.op === 'sub') {
      terms.push([node.a, weight], [node.b, node.op === 'add' ? weight : -weight]);
    } else if (keepsLowBits || node.op === 'resize') terms.push([node.a, weight]);
    else add(node, weight);
  }
  return [...weights.values()].every((weight) => weight % width === 0n);
}

/** Looks through masks and changes of width that keep the low `bits` bits. */
function lowSource(node: Node, bits: number): Node {
  if (node.op === 'resize') return Math.min(node.bits, node.a.bits) >= bits ? lowSource(node.a, bits) : node;
  const keeps = node.op === 'and' && node.b.op === 'const' && (~node.b.value & mask(bits)) === 0n;
  return keeps ? lowSource(node.a, bits) : node;
}

/** What two counts can add up to, where they cancel modulo their width. */
function cancellingSums(left: Node, right: Node): number[] | undefined {
  const [a, b, width] = [boundsOf(left), boundsOf(right), BigInt(left.bits)];
  const inRange = left.bits === right.bits && a.max <= width && b.max <= width && a.max + b.max < 2n * width;
  if (!inRange || (width & (width - 1n)) !== 0n || !cancel(left, right, width)) return undefined;
  return a.min + b.min === 0n ? [0, left.bits] : [left.bits];
}

/** The rotation of the low `width` bits of a word, as a word of `bits` bits. */
export function lowRotation(graph: Graph, word: Node, count: Node, width: number, bits: number): Node {
  return graph.resize(graph.binary('rotlBy', graph.resize(word, width), graph.resize(count, width)), bits);
}

/** What the search may rely on. */
export interface RotationHints {
  /** How many low bits of the node matter. */
  readonly wanted: number;
  copyOf(node: Node): Node;
  /** How many low bits of a word can be 1. */
  lengthOf(word: Node): number;
  /** Every value that the sum of two counts can have, if that is known. */
  sumsOf(left: Node, right: Node): readonly number[] | undefined;
}

function joinsHalves(node: Node): node is Binary {
  return node.op === 'or' || node.op === 'xor' || node.op === 'add';
}

/** The rotation that a node is, if it joins two shifts of one word by varying counts that add up to its length. */
export function rotationOf(graph: Graph, node: Node, hints: RotationHints): Node | undefined {
  if (!joinsHalves(node)) return undefined;
  const { wanted, copyOf } = hints;
  const halves = [node.a, node.b].map((half) => lowSource(half, wanted));
  const [up, down] = ['shlBy', 'shrBy'].map((op) => halves.find((half): half is Binary => half.op === op));
  const sums = up && down && hints.sumsOf(up.b, down.b);
  if (!sums) return undefined;
  const width = Math.max(...sums);
  if (width < Math.max(1, wanted) || width > down.bits || hints.lengthOf(down.a) > width) return undefined;
  // With both counts 0, only "|" gives the word itself.
  const agrees = sums.every((sum) => sum === width || (sum === 0 && node.op === 'or'));
  const isOneWord = lowSource(up.a, width) === lowSource(down.a, width);
  return agrees && isOneWord ? lowRotation(graph, copyOf(down.a), copyOf(up.b), width, node.bits) : undefined;
}

function fixedRotation(graph: Graph, up: Node, down: Node): Node | undefined {
  const fits = up.op === 'mul' && down.op === 'shr' && up.a === down.a && exponentOfTwo(up.b) === up.bits - down.k;
  return fits ? graph.unary('rotl', up.a, up.bits - down.k) : undefined;
}

/** The rotation of a whole word that a node of the graph is, by its form alone. */
export function spelledRotation(graph: Graph, node: Node): Node | undefined {
  if (!joinsHalves(node)) return undefined;
  const hints: RotationHints = { wanted: node.bits, copyOf: (own) => own, lengthOf: usedBits, sumsOf: cancellingSums };
  return fixedRotation(graph, node.a, node.b) ?? fixedRotation(graph, node.b, node.a) ?? rotationOf(graph, node, hints);
}
