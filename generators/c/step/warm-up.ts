// Finds the warm-up in a setup: the last stretch of it that does just what some number of steps would. A prover can
// then reason about the step once, in place of a formula that holds it a thousand times.
//
// Nothing is taken on trust. A state that the setup passed through counts as the one before another only if the step's
// formulas, applied to it, give the very nodes of the other.
import { type Node, reachable } from '../../graph/node';
import { isNode } from '../run/cells';
import type { CodePath } from '../run/paths';
import type { Runtime } from '../run/runtime';
import type { Translation } from './translate';

type Snapshot = CodePath['memory'];

const MAX_SNAPSHOTS = 1 << 15;
/** How many operations may go into states that turn out not to be the one before. */
const MAX_WASTED = 300_000;

/** The result gains what memory holds before each call, and each round of a loop, that the setup always reaches. */
export function recordSnapshots(run: Runtime): Snapshot[] {
  const snapshots: Snapshot[] = [];
  run.onRound = () => {
    if (run.paths.current?.guard.depth === 0 && snapshots.length < MAX_SNAPSHOTS) snapshots.push(run.paths.snapshot());
  };
  return snapshots;
}

/** `last` has the words after the setup. Gives the words `discard` steps earlier. */
export function withoutWarmUp(
  { setup, started }: Translation,
  last: readonly Node[],
  snapshots: readonly Snapshot[],
): { words: readonly Node[]; discard: number } {
  const { builder } = setup.run;
  const updates = started.words.map(({ update }) => update);
  const cost = reachable(updates).length;
  const values = new Map(
    started.fixed.map(({ variable, initial, start }) => [variable, initial ?? builder.constant(start, variable.bits)]),
  );
  const stepped = (before: readonly Node[]): Node[] => {
    started.words.forEach(({ variable }, at) => values.set(variable, before[at]));
    return builder.graph.rewrite(updates, (node, copyOf) => values.get(node) ?? builder.rebuild(node, copyOf));
  };
  const isSame = (a: readonly Node[], b: readonly Node[]): boolean => a.every((node, at) => node === b[at]);
  let [words, tried, discard, wasted] = [last, last, 0, 0];
  for (let at = snapshots.length - 1; at >= 0 && wasted < MAX_WASTED; at--) {
    const before = started.words.map(({ region, cell, variable }) => {
      const value = snapshots[at].get(region)?.get(cell.offset);
      return value && isNode(value) ? value : builder.constant(0n, variable.bits);
    });
    if (isSame(before, tried)) continue;
    tried = before;
    if (isSame(stepped(before), words)) [words, discard, wasted] = [before, discard + 1, 0];
    else wasted += cost;
  }
  return { words, discard };
}
