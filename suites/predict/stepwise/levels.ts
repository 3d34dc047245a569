// The order in which the outputs come to depend on the start. A shift register brings in one new bit a step, or one new
// XOR of bits, and only that needs a guess before the next output can be checked.
import { stateBits } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { bitOf } from '../../../generators/words';
import { Echelon } from '../../math/gf2/echelon';
import { fromMask, leaderOf, toMask, unitForm } from '../../math/gf2/vectors';
import { positionsOf } from '../../proofs/common/dependence';
import { cached } from '../../proofs/common/nodes';
import { bitsOfForm, formOf } from '../planning/equations';
import { linearPartOf } from '../planning/registers';
import type { Secrets } from '../planning/secrets';

/** One level of the tree of guesses. */
export interface TreeLevel {
  /** The first output that needs it. */
  readonly step: number;
  /** Its guesses add every XOR of these to the start. None of them changes an earlier output. */
  readonly directions: readonly bigint[];
}

/** An XOR of bits of the start, and the first output that may depend on it. */
interface Need {
  readonly sum: bigint;
  readonly step: number;
}

/** Independent sums, in order. Starts that agree on all of them have one keystream. */
function needsOf(secrets: Secrets): Need[] {
  const part = linearPartOf(secrets);
  const [needs, echelon] = [[] as Need[], new Echelon()];
  let [reached, fresh, moving] = [secrets.taps, secrets.taps, [] as bigint[]];
  for (let step = 0; fresh !== 0n || moving.length > 0; step++) {
    const bits = positionsOf(fresh);
    // Once a linear bit's sum is one of those before it, so are all its later ones.
    const sums = [...moving, ...bits.map((at) => 1n << BigInt(at))].filter(
      (sum) => echelon.add(fromMask(sum)).form.length > 0,
    );
    needs.push(...sums.map((sum) => ({ sum, step })));
    moving = sums.filter((sum) => sum & part.bits).map((sum) => bitsOfForm(part.later(formOf(sum))));
    fresh = bits.reduce((all, at) => (bitOf(part.bits, at) ? all : all | secrets.feeds[at]), 0n) & ~reached;
    reached |= fresh;
  }
  return needs;
}

const needs = new WeakMap<Secrets, Need[]>();

/** The levels that are left once the bits `known` of the start have their values. */
export function levelsOf(secrets: Secrets, known: bigint): TreeLevel[] {
  // Each sum is set equal to an unknown of its own, below those of the state. Solving for one of these gives a direction.
  const [own, echelon, steps] = [stateBits(secrets), new Echelon(), [] as number[]];
  for (const { sum, step } of cached(needs, secrets, () => needsOf(secrets))) {
    const row = fromMask(((sum & ~known) << BigInt(own)) | (1n << BigInt(steps.length)));
    const { form } = echelon.reduce({ form: row, tag: fromMask(0n) });
    if (leaderOf(form) < own) continue;
    echelon.add(form);
    steps.push(step);
  }
  return [...new Set(steps)].map((step) => ({
    step,
    directions: range(steps.length)
      .filter((index) => steps[index] === step)
      .map((index) => toMask(echelon.solutionWith(unitForm(index))) >> BigInt(own)),
  }));
}

/** How large a tree is expected to be. */
export interface TreeSize {
  readonly nodes: number;
  /** The steps of the generator that it takes to try them: each node runs from the start. */
  readonly steps: number;
}

/** The tree below `roots` nodes that fit the first output, if each output has so many bits that look random. */
export function sizeOfTree(levels: readonly TreeLevel[], roots: number, outputBits: number, checked = 1): TreeSize {
  let [nodes, steps, alive, done] = [0, 0, roots, checked];
  for (const { step, directions } of levels) {
    // The true guess always lives on.
    alive = (1 + (alive - 1) * 2 ** (-outputBits * (step - done))) * 2 ** directions.length;
    [nodes, steps, done] = [nodes + alive, steps + alive * (step + 1), step];
  }
  return { nodes, steps };
}
