// Looks for two inputs that agree modulo 2^k while their images do not.
import { constantBits, wordOf } from '../../../generators/graph/bits';
import { type Bindings, evaluator } from '../../../generators/graph/evaluate';
import { mask, valuation } from '../../../generators/words';
import { BddSpace } from '../../math/bdd';
import { wordsOfNodes } from '../bdd/words';
import type { Budget } from '../../math/budget';
import { withColumn } from '../common/columns';
import { casesAt } from '../common/controls';
import { blockEvaluator } from '../methods/enumeration/blocks';
import type { ClockFunction } from '../common/clock-function';
import { costOf } from '../common/nodes';
import { samplePoints } from '../common/samples';

export type Leak = readonly [Bindings, Bindings];

const SAMPLES = 64;

/** The lowest bit at which some word of the two lists differs. */
export function firstDifference(left: readonly bigint[], right: readonly bigint[]): number {
  return Math.min(...left.map((word, index) => valuation(word ^ right[index])));
}

/** Clears the bits of sample points from the top down, and watches the bits of the image that should not notice. */
export function sampledLeak(clock: ClockFunction, budget: Budget): Leak | undefined {
  const evaluate = evaluator(clock.roots);
  const cost = costOf(clock.roots);
  for (let upper of samplePoints(clock, SAMPLES)) {
    let image = evaluate(upper);
    for (let level = clock.bits - 1; level > 0; level--) {
      if (clock.words.every((name) => upper[name] <= mask(level))) continue;
      budget.spend(cost);
      const lower = withColumn(upper, clock.words, level, 0);
      const lowerImage = evaluate(lower);
      if (firstDifference(image, lowerImage) < level) return [lower, upper];
      [upper, image] = [lower, lowerImage];
    }
  }
  return undefined;
}

/** Writes out every bit of the image as a Boolean function, and looks at the variables that it has. */
export function leakInDiagrams(clock: ClockFunction, budget: Budget): Leak | 'none' {
  const { bits, words, roots } = clock;
  const cases = casesAt(clock, bits);
  budget.spend(cases.count * bits);
  for (const { bindings } of cases) {
    const space = new BddSpace(budget);
    const word = wordsOfNodes(space, bits, (node) => {
      if (node.op !== 'var') return undefined;
      if (!words.includes(node.name)) return constantBits(space, bindings[node.name], bits);
      return wordOf(bits, (level) => space.variable(level * words.length + words.indexOf(node.name)));
    });
    const pointOf = (ones: readonly number[]): Bindings => {
      const point = { ...withColumn(bindings, words, 0, 0) };
      for (const one of ones) point[words[one % words.length]] |= 1n << BigInt(Math.floor(one / words.length));
      return point;
    };
    for (const [level, bit] of roots.flatMap((root) => [...word(root).entries()])) {
      const high = space.support(bit).find((variable) => variable >= (level + 1) * words.length);
      if (high === undefined) continue;
      const ones = space.satisfy(space.eliminate(bit, [high], 'xor'));
      return [pointOf(ones), pointOf([...ones, high])];
    }
  }
  return 'none';
}

/** The index of an image that differs below `level` between two blocks, or −1. */
function differsBelow(level: number, left: Uint32Array[], right: Uint32Array[], limbs: number): number {
  const masks = Array.from({ length: limbs }, (_, limb) => Number((mask(level) >> BigInt(32 * limb)) & mask(32)));
  for (const [word, images] of left.entries()) {
    const at = images.findIndex((limb, index) => ((limb ^ right[word][index]) & masks[index % limbs]) !== 0);
    if (at >= 0) return Math.floor(at / limbs);
  }
  return -1;
}

/** Compares every input with the same one less its top column. */
export async function enumeratedLeak(clock: ClockFunction, budget: Budget): Promise<Leak | 'none'> {
  const { bits, words } = clock;
  const cases = casesAt(clock, bits);
  const evaluations = cases.count * 2 ** (bits * words.length + 1);
  budget.spend(evaluations * costOf(clock.roots));
  const blocks = await blockEvaluator(clock, evaluations);
  for (const { bindings } of cases) {
    for (let level = 1; level < bits; level++) {
      for (const block of blocks(level, bindings)) {
        const lower = block.images(0);
        for (let column = 1; column < 2 ** words.length; column++) {
          const index = differsBelow(level, lower, block.images(column), block.limbs);
          if (index >= 0) return [block.point(index), withColumn(block.point(index), words, level, column)];
        }
      }
    }
  }
  return 'none';
}
