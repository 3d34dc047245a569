// Fixes the state from the bottom up. Where low bits of the output depend on low bits of the state, each few bits are
// checked before the next are tried. Where they do not, this is a guess of all that is left.
import type { Node } from '../../../generators/graph/node';
import { range } from '../../../generators/range';
import type { BitsOfNode } from '../../proofs/peeling/inverse';
import { type Attack, costOfAttack, isComplete, type PredictionMethod, survivorsAfter } from '../planning/attack';
import { bitsIn, guessing, lastCheck, withGuess } from './guess';

const LIFTING = {
  method: 'lift',
  action: 'Fix the unknown bits from the bottom up, a few at a time, and keep those that agree with the outputs.',
  cause: 'bits of the output depend on few bits of the state, as the low bits of a T-function do',
};

function lifted(first: Attack, order: readonly (readonly [Node, number])[], bound: number): Attack | undefined {
  const { base, unchecked } = lastCheck(first);
  let [attack, peeler] = [base, first.peeler.copy()];
  let masks = new Map(unchecked.map(({ node, mask }) => [node, mask]));
  for (const [node, position] of order) {
    const mask = peeler.giveEach(node, [position]);
    if (mask === 0n) continue;
    masks.set(node, mask | (masks.get(node) ?? 0n));
    const unknowns = [...masks].map(([guessed, bits]): BitsOfNode => ({ node: guessed, mask: bits }));
    const [bits, done] = [bitsIn(unknowns), isComplete({ ...attack, peeler })];
    if (costOfAttack(attack) + 2 ** (attack.survivors + bits) >= bound) return undefined;
    if (!done && survivorsAfter(attack, peeler, bits) > 0) continue;
    const isGuess = attack === base && (done || bits > 2 * attack.unrolling.unknowns.length);
    attack = isGuess ? guessing(attack, peeler, unknowns) : withGuess(attack, peeler, unknowns, LIFTING);
    if (done) return attack;
    [peeler, masks] = [peeler.copy(), new Map()];
  }
  return undefined;
}

export const lift: PredictionMethod = {
  name: 'lift',
  patience: 4e7,
  *extend(attack, bound) {
    const open = attack.unrolling.unknowns.filter((node) => attack.peeler.unknownOf(node) !== 0n);
    const byWords = open.flatMap((node) => range(node.bits).map((position) => [node, position] as const));
    const byColumns = byWords.toSorted((left, right) => left[1] - right[1]);
    for (const order of open.length > 1 ? [byColumns, byWords] : [byWords]) {
      const whole = lifted(attack, order, bound);
      if (whole) yield whole;
    }
  },
};
