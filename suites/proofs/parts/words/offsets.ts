import { type Node, operands, reachable } from '../../../../generators/graph/node';
import { isBitSerial, stateNodes } from '../../common/nodes';

/** The terms of a sum, or of an XOR. */
function termsOf(root: Node, isSplit: (node: Node) => boolean): Node[] {
  const joins = root.op === 'xor' ? ['xor'] : ['add', 'sub'];
  const splits = (node: Node): boolean => joins.includes(node.op) && isSplit(node);
  const seen = new Set([root]);
  for (const node of seen) if (splits(node)) for (const operand of operands(node)) seen.add(operand);
  return [...seen].filter((node) => !splits(node));
}

/** Whether every way from the nodes down to a variable leads through `gate`. */
function onlyThrough(nodes: readonly Node[], gate: Node): boolean {
  const seen = new Set(nodes);
  for (const node of seen) if (node !== gate) for (const operand of operands(node)) seen.add(operand);
  return [...seen].every((node) => node === gate || node.op !== 'var');
}

/** Whether an update of `x` is a chain of maps of one word, between which its other variables are added or XORed on. */
export function onlyOffsets(update: Node): boolean {
  const controls = reachable([update]).flatMap((node) => (node.op === 'var' && node.name !== 'x' ? [node.name] : []));
  const [ofState, ofControl] = [['x'], controls].map((words) => stateNodes({ roots: [update], words }));
  if (!isBitSerial({ roots: [update], words: ['x'] })) return false;
  for (let link: Node | undefined = update; ofControl.has(link);) {
    const top: Node = link;
    const restAbove = (gate?: Node): Node[] =>
      termsOf(top, (node) => ofControl.has(node) && node !== gate).filter(
        (term) => term.op !== 'var' || !ofControl.has(term),
      );
    if (!restAbove().some((term) => ofControl.has(term))) return true;
    const mixed: Node[] = reachable([top]).filter((node) => node !== top && ofControl.has(node) && ofState.has(node));
    link = mixed.findLast((gate) => onlyThrough(restAbove(gate), gate));
    if (!link) return false;
  }
  return true;
}
