// Under a secret increment, billions of starts fit a short keystream. They lie on a line: start k is the first plus k
// times a direction. If the step keeps that direction, and the output reads only top bits of one word that moves along
// it, then each output changes at most once along a short stretch of the line. The starts that fit are then an interval,
// bisection finds its ends, and whatever the two ends agree on holds for all between. Nothing less allows that.
import { memoized, type Node, operands } from '../../../generators/graph/node';
import { joinState, splitState } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { mask, valuation } from '../../../generators/words';
import { magnitude } from '../../math/primes/modular';
import type { StageRun } from '../planning/attack';
import type { Secrets } from '../planning/secrets';

/** A line that falls into more stretches than this is not followed in this way. */
const MAX_STRETCHES = 16n;

/** By how much a node grows from each state on a line to the next. Undefined unless that is always the same. */
function slopesAlong({ words }: Secrets, direction: readonly bigint[]): (node: Node) => bigint | undefined {
  const slopeOf = (node: Node, [a, b]: readonly bigint[]): bigint | undefined => {
    if (node.op === 'resize') return node.bits < node.a.bits ? a : undefined;
    if (node.op === 'add' || node.op === 'sub') return node.op === 'add' ? a + b : a - b;
    if (!('b' in node) || node.b.op !== 'const') return undefined;
    if (node.op === 'mul') return a * node.b.value;
    // A mask may change the low bits that do not move.
    const changed = node.op === 'and' ? mask(node.bits) ^ node.b.value : node.b.value;
    return ['and', 'or', 'xor'].includes(node.op) && changed >> BigInt(valuation(a)) === 0n ? a : undefined;
  };
  return memoized<bigint | undefined>((node, of) => {
    if (node.op === 'var') return direction[words.indexOf(node.name)];
    const slopes = operands(node).map(of);
    if (slopes.every((slope) => slope === 0n)) return 0n;
    const slope = slopes.every((one) => one !== undefined) ? slopeOf(node, slopes) : undefined;
    return slope === undefined ? undefined : BigInt.asUintN(node.bits, slope);
  });
}

/** How many states in a row are sure to have at most one change of each output among them. */
function stretchOf(secrets: Secrets, direction: readonly bigint[]): bigint {
  const [slope, { clocks, stepAt, widths }] = [slopesAlong(secrets, direction), secrets];
  const steps = range(clocks).map(stepAt);
  const isKept = steps.every(({ updates }) => updates.every((update, word) => slope(update) === direction[word]));
  if (!isKept) return 0n;
  const read = splitState(secrets, secrets.taps);
  const [word, another] = range(widths.length).filter((at) => read[at] !== 0n && direction[at] !== 0n);
  if (word === undefined || another !== undefined) return 0n;
  return (1n << BigInt(valuation(read[word]))) / magnitude(BigInt.asIntN(widths[word], direction[word]));
}

/** `offer` says how many words of the keystream a point gives back. Where both ends fail at one word, all between do. */
function bisect(first: bigint, last: bigint, offer: (index: bigint) => number): void {
  let [low, high] = [first, last];
  for (let [below, above] = [offer(low), offer(high)]; below !== above;) {
    const worst = Math.min(below, above);
    let [bad, good, reached] = below < above ? [low, high, above] : [high, low, below];
    while (magnitude(good - bad) > 1n) {
      const middle = (good + bad) / 2n;
      const matched = offer(middle);
      if (matched > worst) [good, reached] = [middle, matched];
      else bad = middle;
    }
    if (below < above) [low, below] = [good, reached];
    else [high, above] = [good, reached];
  }
}

/** Offers the ends of the intervals that fit, among the starts 0 to `last`. False if they need not form intervals. */
export function offerEnds(
  secrets: Secrets,
  startAt: (index: bigint) => bigint,
  last: bigint,
  trial: StageRun,
): boolean {
  const [first, second] = [0n, 1n].map((index) => splitState(secrets, startAt(index)));
  const direction = first.map((word, at) => BigInt.asUintN(secrets.widths[at], second[at] - word));
  const pointAt = (index: bigint): bigint =>
    joinState(
      first.map((word, at) => word + index * direction[at]),
      secrets.widths,
    );
  const stretch = stretchOf(secrets, direction);
  if (last >= stretch * MAX_STRETCHES || pointAt(last) !== startAt(last)) return false;
  trial.skipped();
  for (let from = 0n; from <= last; from += stretch) {
    const to = from + stretch <= last ? from + stretch - 1n : last;
    bisect(from, to, (index) => trial.offer(pointAt(index)));
  }
  return true;
}
