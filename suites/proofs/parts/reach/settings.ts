// Words that never move: by design, as a flag that the first call sets, or because a slip has cancelled their step.
import { usedBits } from '../../../../generators/graph/bounds';
import { evaluator } from '../../../../generators/graph/evaluate';
import { type Node, operands, reachable, variablesOf } from '../../../../generators/graph/node';
import { type Machine, splitState } from '../../../../generators/machine';
import type { PartCycle } from '../part';

/** Whether it only keeps, sets or clears bits, as `inc |= 1` and `if (!ready) ready = 1` do. */
function onlySets(node: Node): boolean {
  if (node.op === 'select') return onlySets(node.yes) && onlySets(node.no);
  if (node.op === 'or' || node.op === 'and' || node.op === 'resize') return operands(node).every(onlySets);
  return node.op === 'const' || node.op === 'var' || usedBits(node) <= 1;
}

function readsOnly(node: Node, name: string): boolean {
  const [first, second] = variablesOf([node]);
  return first === name && second === undefined;
}

/** The words that the step sets once for a test or for other words, if they have their lasting value at the start. */
export function settingsOf(machine: Machine): number[] {
  const { words, updates, outputs = [] } = machine;
  const values = splitState(machine, machine.start);
  const flags = reachable([...updates[0], ...outputs]).flatMap((node) => (node.op === 'select' ? [node.flag] : []));
  return updates[0].flatMap((root, word) => {
    const name = words[word];
    if (root.op !== 'const' && (root.op === 'var' || !readsOnly(root, name) || !onlySets(root))) return [];
    const feeds = root.op !== 'const' && variablesOf(updates[0].toSpliced(word, 1)).includes(name);
    const isSet = feeds || flags.some((flag) => readsOnly(flag, name));
    return isSet && evaluator([root])({ [name]: values[word] })[0] === values[word] ? [word] : [];
  });
}

/** The same run, with constants in the place of these words. */
export function withSettings(machine: Machine, settings: readonly number[]): Machine {
  if (settings.length === 0) return machine;
  const { graph, words, widths, updates, outputs } = machine;
  const values = splitState(machine, machine.start);
  const constants = Object.fromEntries(
    settings.map((word) => [words[word], graph.constant(values[word], widths[word])]),
  );
  return {
    ...machine,
    updates: [graph.substitute(updates[0], constants)],
    outputs: outputs && graph.substitute(outputs, constants),
  };
}

/** The fault of a word that is no setting, if it stands still. One that keeps its value for another part is a key. */
export function stuckCycle(
  { updates, words, widths, origins }: Machine,
  word: number,
  feeds: boolean,
): Partial<PartCycle> | undefined {
  const [root, most] = [updates[0][word], 1n << BigInt(widths[word])];
  if (origins?.[word].isRead === false) return undefined;
  if (root.op === 'const')
    return { most, permutes: 'not', cause: `Its step cancels what it holds, and always gives ${root.value}.` };
  const staysPut = root.op === 'var' && root.name === words[word] && !feeds;
  return staysPut ? { most, cause: 'Its step leaves it as it is.' } : undefined;
}
