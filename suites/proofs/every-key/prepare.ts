// Prepares a step of a family for the method of differences: as a T-function of one width, in which each largest
// subexpression that does not read the state is a variable, and from which the rules of structure have taken their share.
import { Graph } from '../../../generators/graph/graph';
import { type Node, variablesOf } from '../../../generators/graph/node';
import { attempt, Budget } from '../../math/budget';
import type { ClockFunction } from '../common/clock-function';
import type { LevelQuestion } from '../common/method';
import { fixedNodes, isBitSerial } from '../common/nodes';
import { lower } from '../compatibility/lower';
import { classOf, type FunctionClass } from '../methods/structure/classes';
import { coreOf } from '../methods/structure/core';
import { spareTwos, Sums } from '../methods/structure/linear';
import { asTFunctions } from '../parts/words/triangular';
import { LINK_RULE, type Marks, readsMarks, withCyclesAsCounters } from './functions';

/** In nodes visited or made. */
const WORK = 300_000;
const EVEN_RULE = 'A term 2·g(x) reads only lower bits, so it changes the bijectivity of no bit (Theorem 6.18).';

/** A map of some words, which may read other variables too. */
export interface OpenMap {
  readonly roots: readonly Node[];
  readonly words: readonly string[];
  /** How many low bits of each word count. */
  readonly bits: number;
}

export interface ReducedMap {
  readonly clock: ClockFunction;
  /** Set if its low levels decide all the others. */
  readonly known?: FunctionClass;
  readonly lines: readonly string[];
}

export interface OpenTFunction {
  /** What each variable that is no word stands for. */
  readonly meanings: ReadonlyMap<string, Node>;
  /** A map with the same answers to the question, unless the method cannot be used. */
  readonly reduced: Partial<Record<LevelQuestion, ReducedMap>>;
}

function withoutEvenTerms(graph: Graph, root: Node): Node | undefined {
  const sums = new Sums(graph, new Budget(WORK));
  const sum = attempt(() => sums.of(root));
  return sum && sums.toNode({ ...sum, terms: new Map([...sum.terms].filter((term) => spareTwos(...term) < 1)) });
}

/** Undefined unless the map is a T-function for all values of its other variables. */
export function asOpenTFunction({ roots, words: names, bits }: OpenMap, marks: Marks): OpenTFunction | undefined {
  if (readsMarks(roots, marks) && !isBitSerial({ roots, words: names })) return undefined;
  const [graph, words] = [new Graph(bits), names.length === 1 ? ['x'] : names.map((_, at) => `x${at}`)];
  const leaves = fixedNodes({ roots, words: names }).filter(({ op }) => op !== 'const');
  const labels = new Map(
    leaves.map((node, at) => [node, node.op === 'var' && marks.has(node.name) ? node.name : `p${at}`]),
  );
  const meanings = new Map([...labels].map(([node, label]) => [label, node]));
  const written = asTFunctions(graph, roots, words, (node, to) => {
    const name = labels.get(node) ?? (node.op === 'var' ? words[names.indexOf(node.name)] : undefined);
    return name === undefined ? undefined : to.variable(name);
  });
  if (!written) return undefined;
  const lowered = lower(graph, written, words, new Budget(WORK));
  if (!lowered) return { meanings, reduced: {} };

  const reducedTo = (kept: readonly Node[], lines: readonly string[]): ReducedMap | undefined => {
    if (
      readsMarks(
        variablesOf(kept).flatMap((name) => meanings.get(name) ?? []),
        marks,
      )
    )
      return undefined;
    const controls = { kind: 'all', names: [...meanings.keys()], degree: bits + 1 } as const;
    const clock = { bits, levels: bits, words, roots: kept, controls, lowered: true, widthFree: false };
    const known = words.length === 1 ? classOf(kept[0]) : undefined;
    return { clock, known: known?.sameBijectivity ? known : undefined, lines };
  };
  if (words.length > 1)
    return { meanings, reduced: { bijective: reducedTo(lowered, []), parity: reducedTo(lowered, []) } };

  const outer = coreOf(graph, lowered[0], new Budget(WORK));
  const stripped = outer?.root ?? lowered[0];
  const root = withCyclesAsCounters(graph, stripped, marks);
  const lines = [...(outer?.rules ?? []), ...(root === stripped ? [] : [LINK_RULE])];
  const parity = reducedTo([root], lines);
  const odd = parity ? undefined : withoutEvenTerms(graph, root);
  return { meanings, reduced: { parity, bijective: odd ? reducedTo([odd], [...lines, EVEN_RULE]) : parity } };
}
