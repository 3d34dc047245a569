// Whether something undefined can happen from the start that the generator has.
import { type Bindings, evaluator } from '../../graph/evaluate';
import { type Node, reachable, variablesOf } from '../../graph/node';
import type { Builder } from '../../graph/simplify/builder';
import { canBeSet } from '../../graph/simplify/cases';

/** Each word's update and start, by the name of its variable. */
export interface Transition {
  readonly builder: Builder;
  readonly updates: ReadonlyMap<string, Node>;
  readonly start: Bindings;
}

/** How many hazards are followed, and for how many operations each. */
export const MAX_EXAMINED = 32;
const MAX_EVALUATIONS = 10_000;

/** The value one step later. */
export function stepLater({ builder, updates }: Transition, node: Node): Node {
  return builder.graph.rewrite([node], (one, copyOf) =>
    one.op === 'var' ? updates.get(one.name) : builder.rebuild(one, copyOf),
  )[0];
}

/** Follows the words that decide the flag, such as the index of a ring. Undefined if they go on for too long. */
export function isEverSet({ updates, start }: Transition, flag: Node): boolean | undefined {
  const followed = new Set(variablesOf([flag]));
  const updatesOf = (names: Iterable<string>): Node[] => [...names].map((name) => updates.get(name) as Node);
  for (let known = 0; known < followed.size;) {
    known = followed.size;
    for (const name of variablesOf(updatesOf(followed))) followed.add(name);
  }
  const [names, roots] = [[...followed], [flag, ...updatesOf(followed)]];
  const [next, steps, seen] = [evaluator(roots), MAX_EVALUATIONS / reachable(roots).length, new Set<string>()];
  for (let words = names.map((name) => start[name]); !seen.has(words.join());) {
    if (seen.size > steps) return undefined;
    seen.add(words.join());
    const [isSet, ...after] = next(Object.fromEntries(names.map((name, at) => [name, words[at]])));
    if (isSet) return true;
    words = after;
  }
  return false;
}

/** False only if that is proved. */
export function canHappen(transition: Transition, flag: Node): boolean {
  return canBeSet(flag) && (isEverSet(transition, flag) ?? canBeSet(stepLater(transition, flag)));
}
