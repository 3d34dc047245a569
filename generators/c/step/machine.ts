// From the trace of a step to a machine with a plain graph.
import { Graph } from '../../graph/graph';
import { type Node, reachable } from '../../graph/node';
import { LIMITS } from '../../limits';
import { joinState, type Machine, variableFor } from '../../machine';
import { Builder } from '../../graph/simplify/builder';
import { narrowed, typeWidth, withMasks } from '../../graph/simplify/narrow';
import { asFormulas } from '../../graph/simplify/one-width';
import { notAGraph, type SourcePlace, placeText, refuse } from '../refusal';
import type { UsedSlot } from './trace';

/** A word of the state or a parameter, with all that is settled about it. */
export interface NamedSlot extends UsedSlot {
  readonly name: string;
  readonly start: bigint;
  /** The variable itself, for a parameter. */
  readonly update: Node;
}

export interface Blueprint extends Pick<Machine, 'outputBits' | 'bitOrder'> {
  readonly words: readonly NamedSlot[];
  /** Those that become constants. */
  readonly fixed: readonly NamedSlot[];
  /** Those that stay variables, because a key or a free value decides them. */
  readonly open?: readonly NamedSlot[];
  readonly output: Node;
  readonly place: SourcePlace;
}

/** Copies the roots. A variable that is neither a word nor fixed is a local without a value, and becomes 0. */
export function settled(
  builder: Builder,
  roots: readonly Node[],
  { words, fixed, open = [] }: Pick<Blueprint, 'words' | 'fixed' | 'open'>,
): Node[] {
  const nodes = new Map<Node, Node>([
    ...fixed.map(({ variable, start }) => [variable, builder.constant(start, variable.bits)] as const),
    ...[...words, ...open].map(
      ({ variable, name }) => [variable, builder.graph.variable(variableFor(name), variable.bits)] as const,
    ),
  ]);
  return builder.graph.rewrite(roots, (node, copyOf) =>
    node.op === 'var' ? (nodes.get(node) ?? builder.constant(0n, node.bits)) : builder.rebuild(node, copyOf),
  );
}

export function machineOf(blueprint: Blueprint): Machine {
  const { words, outputBits, bitOrder, place } = blueprint;
  const widths = words.map(({ variable }) => variable.bits);
  const bits = Math.max(...widths);
  const builder = new Builder(new Graph(bits));
  let roots = settled(builder, [...words.map(({ update }) => update), blueprint.output], blueprint);
  roots.push(builder.resize(roots.pop() as Node, typeWidth(outputBits)));
  // The first pass ends the use of some values, so that the second can narrow more.
  roots = withMasks(builder, narrowed(builder, narrowed(builder, roots)));
  const cut = roots[words.length];
  if (cut.op === 'resize' && cut.bits < cut.a.bits) roots[words.length] = cut.a;
  if (widths.every((width) => width === bits)) roots = asFormulas(builder, roots) ?? roots;
  if (reachable(roots).length > LIMITS.operations) {
    refuse(place, notAGraph(`a step of more than ${LIMITS.operations} operations`));
  }

  const graph = new Graph(bits);
  const updates = graph.substitute(roots.slice(0, -1));
  const { widthFree } = graph;
  const [output] = graph.substitute(roots.slice(-1));
  graph.widthFree = widthFree && reachable(updates).every((node) => node.bits === bits);
  const isState = words.length === 1 && output === graph.variable(variableFor(words[0].name)) && outputBits === bits;
  return {
    bits,
    graph,
    words: words.map(({ name }) => variableFor(name)),
    widths,
    origins: words.map(({ name, writtenAt, region, isRead = false }) => ({
      name,
      place: placeText(writtenAt ?? region.place),
      isRead,
    })),
    control: { kind: 'list', values: [0n] },
    updates: [updates],
    outputs: isState ? undefined : [output],
    outputBits,
    start: joinState(
      words.map(({ start }) => start),
      widths,
    ),
    bitOrder,
  };
}
