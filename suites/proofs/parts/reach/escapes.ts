// An escape from zero, such as `if (x == 0) x = 1`, changes the step only at states where it would stand still. A run of
// the plain step that does not come to rest never meets such a state, so it is also the run of the step as written.
import { boundsOf } from '../../../../generators/graph/bounds';
import { differ } from '../../../../generators/graph/circuits/selection';
import { Graph } from '../../../../generators/graph/graph';
import { type Node, operands, reachable } from '../../../../generators/graph/node';
import type { Machine } from '../../../../generators/machine';
import { popcount } from '../../../../generators/words';
import { attempt, Budget } from '../../../math/budget';
import { GraphCircuit } from '../../common/circuits';
import { isClosed } from '../components';
import type { StatePart } from '../find';
import { type DecidedPart, periodOf } from '../whole';

const MAX_NODES = 2000;
/** In gates and in visits to clauses. */
const WORK = 1_000_000;

/** Whether a value has more bits than a flag, so that it is seldom equal to a given number. */
function isWide(node: Node): boolean {
  return popcount(boundsOf(node).ones) > 1;
}

/** What a comparison nearly always gives, if it tests a wide value for one number. */
function usualValue(node: Node): bigint | undefined {
  if (node.op === 'eq' && node.b.op === 'const' && isWide(node.a)) return 0n;
  return node.op === 'lt' && node.a.op === 'const' && node.a.value === 0n && isWide(node.b) ? 1n : undefined;
}

interface PlainStep {
  readonly roots: Node[];
  /** The plain step is the written one unless one of these is nonzero. */
  readonly escapes: readonly Node[];
}

/** The step where no wide value equals a constant that it is tested for. */
function plainStep(graph: Graph, written: readonly Node[]): PlainStep {
  const copies = new Map<Node, Node>();
  const copyOf = (node: Node): Node => copies.get(node) as Node;
  const testsZero = (node: Node): boolean => node.op === 'select' && isWide(node.flag);
  for (const node of reachable(written)) {
    const usual = usualValue(node);
    if (usual !== undefined) copies.set(node, graph.constant(usual, node.bits));
    else copies.set(node, node.op === 'select' && testsZero(node) ? copyOf(node.yes) : graph.rebuild(node, copyOf));
  }
  // Only the outermost tests count, so that `a == 0 && b == 0` is one.
  const [seen, escapes] = [new Set(written), [] as Node[]];
  for (const node of seen) {
    const copy = copyOf(node);
    if (copy.op === 'const') {
      if (node.op !== 'const') escapes.push(graph.binary('xor', node, copy));
    } else if (node.op === 'select' && (testsZero(node) || copyOf(node.flag).op === 'const')) {
      const [flag, zero] = [copyOf(node.flag), graph.constant(0n, node.bits)];
      const isTaken = testsZero(node) || flag !== zero;
      escapes.push(isTaken ? graph.binary('eq', node.flag, zero) : node.flag);
      seen.add(isTaken ? node.yes : node.no);
    } else for (const operand of operands(node)) seen.add(operand);
  }
  return { roots: written.map(copyOf), escapes };
}

/** Whether the plain step takes every state at which there is an escape to a fixed point. */
function escapesOnlyRest(graph: Graph, { words }: Machine, { roots, escapes }: PlainStep): boolean {
  const twice = graph.substitute(roots, Object.fromEntries(words.map((name, word) => [name, roots[word]])));
  const isProved = attempt(() => {
    const question = new GraphCircuit(new Budget(WORK));
    const { circuit, bitsOf } = question;
    const moves = differ(circuit, roots.flatMap(bitsOf), twice.flatMap(bitsOf));
    const any = (node: Node): number => bitsOf(node).reduce((some, bit) => circuit.or(some, bit));
    return escapes.every((escape) => question.satisfy([any(escape), moves]) === 'none');
  });
  return isProved ?? false;
}

/** The updates without their escapes, for a machine that reads nothing else. Undefined if it has none, or other tests. */
function withoutEscapes(step: Machine): Node[] | undefined {
  const nodes = reachable(step.updates[0]);
  if (nodes.length > MAX_NODES || !nodes.some(({ op }) => op === 'eq' || op === 'select')) return undefined;
  const graph = new Graph(step.graph.bits);
  const plain = plainStep(graph, graph.substitute(step.updates[0]));
  const isEscape = plain.escapes.length > 0 && escapesOnlyRest(graph, step, plain);
  return isEscape ? step.graph.substitute(plain.roots) : undefined;
}

type WordGroups = readonly (readonly number[])[];

/** The machine without the escapes in its parts that have no theory, and the words of each part that had one. */
export function plainOf(machine: Machine, parts: readonly StatePart[]): { plain: Machine; escaping: WordGroups } {
  const [roots, escaping] = [[...machine.updates[0]], [] as (readonly number[])[]];
  for (const part of parts) {
    const plain = !part.hasTheory && isClosed(part) ? withoutEscapes(part.step) : undefined;
    plain?.forEach((root, at) => (roots[part.words[at]] = root));
    if (plain) escaping.push(part.words);
  }
  return { plain: { ...machine, updates: [roots] }, escaping };
}

/** The parts of the plain machine as those of the written one. Undefined if one may come to rest, and so escape. */
export function withEscapes(parts: readonly DecidedPart[], escaping: WordGroups): DecidedPart[] | undefined {
  // A part that has other words too may keep moving while these rest, so it shows nothing.
  const within = (words: readonly number[]): DecidedPart[] =>
    parts.filter((part) => part.words.every((word) => words.includes(word)));
  if (escaping.some((words) => periodOf(within(words)).multipleOf === 1n)) return undefined;
  const changed = parts.filter(({ words }) => escaping.flat().some((word) => words.includes(word)));
  const line = 'Its test acts only where the step would stand still, and so never on this cycle.';
  return parts.map((part) => {
    if (!changed.includes(part)) return part;
    const { permutes, lines } = part.cycle;
    const own = { badStarts: undefined, starts: undefined, permutes: permutes === 'all' ? 'used' : permutes } as const;
    return { ...part, cycle: { ...part.cycle, ...own, lines: [...lines, line] } };
  });
}
