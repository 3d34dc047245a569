// Tries every value of some unknown bits: the counts of varying rotations, the rest of a value that is seen in part,
// or one word of the state.
import type { Node } from '../../../generators/graph/node';
import { range } from '../../../generators/range';
import { popcount } from '../../../generators/words';
import { plural } from '../../core/lists';
import { type BitsOfNode, countSources, halfKnown } from '../../proofs/peeling/inverse';
import type { Peeler } from '../../proofs/peeling/peeler';
import { type Attack, type PredictionMethod, SLOW_TRIAL, type Stage, survivorsAfter } from '../planning/attack';
import { placesText } from '../planning/wording';
import { sieve } from './sieve';

/** Up to this many bits, compiling does not pay. Compiling takes as long as so many slow trials. */
const MAX_SLOW_BITS = 9;
export const COMPILING = 2 ** 8;
/** A guess is counted in a double. */
const MAX_BITS = 52;
const MAX_COUNT_BITS = 20;

export const bitsIn = (unknowns: readonly BitsOfNode[]): number =>
  unknowns.reduce((sum, { mask }) => sum + popcount(mask), 0);

/** The attack with one more stage, in which the `unknowns` are guessed. `peeler` already has them. */
export function withGuess(
  attack: Attack,
  peeler: Peeler,
  unknowns: readonly BitsOfNode[],
  words: Pick<Stage, 'method' | 'action' | 'cause'>,
): Attack {
  const bits = bitsIn(unknowns);
  const [survivors, trials] = [survivorsAfter(attack, peeler, bits), 2 ** (attack.survivors + bits)];
  const compiled = bits > MAX_SLOW_BITS && peeler.redundancy > attack.peeler.redundancy;
  const run: Stage['run'] = async (trial) => {
    if (compiled && bits <= MAX_BITS) return sieve(trial, bits);
    for (let guess = 0n; guess >> BigInt(bits) === 0n; guess++) await trial.visit(guess);
  };
  return {
    ...attack,
    beforeGuess: attack,
    peeler,
    survivors,
    stages: [...attack.stages, { ...words, unknowns, run }],
    fast: attack.fast + (compiled ? trials : 0),
    slow: attack.slow + (compiled ? 2 ** attack.survivors * COMPILING + 2 ** survivors : trials),
  };
}

/** Guesses with no check between them are one guess. This takes back the last stage if it is such a guess. */
export function lastCheck(attack: Attack): { base: Attack; unchecked: readonly BitsOfNode[] } {
  const { beforeGuess: base, stages, peeler } = attack;
  const open = base?.stages.length === stages.length - 1 && base.peeler.redundancy === peeler.redundancy;
  return open ? { base, unchecked: stages[stages.length - 1].unknowns } : { base: attack, unchecked: [] };
}

export function guessing(
  attack: Attack,
  peeler: Peeler,
  unknowns: readonly BitsOfNode[],
  cause = `only ${bitsIn(unknowns) === 1 ? '1 bit needs' : `${bitsIn(unknowns)} bits need`} a guess`,
): Attack {
  const dropped =
    peeler.redundancy > attack.peeler.redundancy ? ', and drop a guess at the first output that contradicts it' : '';
  const action = `Guess ${plural(bitsIn(unknowns), 'bit')} (${placesText(attack.unrolling, unknowns)})${dropped}.`;
  return withGuess(attack, peeler, unknowns, { method: 'guess', action, cause });
}

function* guessedCounts(attack: Attack, bound: number): Generator<Attack> {
  const unknowns: BitsOfNode[] = [];
  let { peeler } = attack;
  for (const node of countSources(peeler)) {
    peeler = peeler.copy();
    const mask = peeler.giveEach(node, range(node.bits));
    if (mask === 0n) continue;
    unknowns.push({ node, mask });
    if (bitsIn(unknowns) > MAX_COUNT_BITS || 2 ** bitsIn(unknowns) * SLOW_TRIAL > bound) return;
    yield guessing(attack, peeler, [...unknowns], 'a varying count hides only its own few bits');
  }
}

function choicesOf({ unrolling, peeler }: Attack): Node[] {
  const { unknowns, states, view, originOf } = unrolling;
  const early = halfKnown(peeler)
    .filter((node) => originOf(node).step < 2)
    .reverse();
  return [...new Set([...unknowns, ...early, ...states[1]])].filter(
    (node) => view.nodes.has(node) && peeler.unknownOf(node) !== 0n,
  );
}

export const guess: PredictionMethod = {
  name: 'guess',
  patience: 3e7,
  *extend(attack, bound) {
    if (attack.stages.every(({ method }) => method !== 'guess')) yield* guessedCounts(attack, bound);
    const { base, unchecked } = lastCheck(attack);
    const most = Math.ceil(Math.log2(bound) - attack.survivors);
    for (const node of choicesOf(attack)) {
      const peeler = attack.peeler.copy();
      const mask = peeler.giveEach(node, range(node.bits), most);
      if (peeler.unknownOf(node) !== 0n) continue;
      yield guessing(base, peeler, [...unchecked, { node, mask }]);
      // Bits that follow from the others may take longer to work out than to guess.
      const [all, open] = [attack.peeler.copy(), attack.peeler.unknownOf(node)];
      if (open !== mask && popcount(open) <= most)
        yield guessing(base, all.give(node, open).close(), [...unchecked, { node, mask: open }]);
    }
  },
};
