// Turns what a method found into something that a reader can check, and checks it with the reference evaluator.
import { referenceEngine } from '../../../generators/engine';
import { type Bindings, evaluator } from '../../../generators/graph/evaluate';
import { printInteger } from '../../../generators/graph/print';
import { CONTROL, joinState, lowBits, type Machine, type Position, startOf } from '../../../generators/machine';
import { bitOf } from '../../../generators/words';
import type { Values } from '../../core/finding';
import { allColumns, columnOf, withColumn } from '../common/columns';
import { namesOf } from '../common/controls';
import { lfsrJump } from '../lfsr';
import { confirm } from '../common/method';
import type { ClockFunction } from '../common/clock-function';
import { costOf } from '../common/nodes';
import type { PreparedRound, PreparedFunction } from './prepare';
import { stepsToReturn } from '../common/cycle';

/** Operations of the reference evaluator that one witness may take. */
export const CHECKING_WORK = 1_000_000;

export type Pair = readonly [Bindings, Bindings];

export function stateOf(words: readonly bigint[], bits: number): string {
  return String(joinState(words, bits));
}

/** The inputs as states, and the step or control word under which they were taken. */
export function pairWitness({ written, index }: PreparedFunction, pair: Pair): Values {
  const inputs = pair.map((point) =>
    stateOf(
      written.words.map((name) => point[name]),
      written.bits,
    ),
  );
  const others = namesOf(written.controls).map((name) => [name === CONTROL ? 'control' : name, String(pair[0][name])]);
  return { inputs, ...(index === undefined ? {} : { step: index }), ...Object.fromEntries(others) };
}

export function whereIn({ written, index }: PreparedFunction, point: Bindings): string {
  if (index !== undefined) return ` in step ${index}`;
  return namesOf(written.controls).includes(CONTROL) ? ` when c = ${printInteger(point[CONTROL])}` : '';
}

/** The input of the written function at which its core has the input `point`, in the bits below `level`. */
function beforeEntry({ core }: PreparedFunction, point: Bindings, level: number): Bindings {
  if (!core || core.entry.op === 'var') return point;
  const evaluate = evaluator([core.entry]);
  let x = 0n;
  for (let bit = 0; bit < level; bit++)
    x |= BigInt(bitOf(evaluate({ ...point, x })[0] ^ (point.x ?? 0n), bit)) << BigInt(bit);
  return { ...point, x };
}

/**
 * Two inputs that collide at one level can be continued to the top. At each level either the first one's column
 * reaches every image, and so matches the second's, or it has a collision of its own to go on with.
 */
function collidingPair(clock: ClockFunction, point: Bindings, from: number, to: number): Pair | undefined {
  const { words } = clock;
  const evaluate = evaluator(clock.roots);
  let pair: Pair | undefined;
  for (let level = from; level < to; level++) {
    const byImage = new Map<number, Bindings>();
    const [first, second] = pair ?? [point];
    pair = undefined;
    for (const input of allColumns(words.length).map((column) => withColumn(first, words, level, column))) {
      const image = columnOf(evaluate(input), level);
      const earlier = byImage.get(image);
      if (earlier && !pair) pair = [earlier, input];
      byImage.set(image, input);
    }
    if (!second && !pair) return undefined;
    if (!second) continue;
    const other = withColumn(second, words, level, 0);
    const match = byImage.get(columnOf(evaluate(other), level));
    if (match) pair = [match, other];
  }
  return pair;
}

/** Two inputs with one image: at the full width if that is affordable, and else modulo 2^(level+1). */
export function collisionWitness(step: PreparedFunction, point: Bindings, level: number): Values {
  const { written } = step;
  const affordable = (written.levels - level) * 2 ** written.words.length * costOf(written.roots) <= 4 * CHECKING_WORK;
  const bits = affordable ? written.levels : level + 1;
  const pair = collidingPair(written, beforeEntry(step, point, level), level, bits);
  confirm(pair !== undefined, `a collision at bit ${level}`);
  return { ...checkedCollision(step, pair, bits), ...(bits < written.levels ? { modulus: `2^${bits}` } : {}) };
}

export function checkedCollision(step: PreparedFunction, pair: Pair, bits = step.written.bits): Values {
  const { written } = step;
  const evaluate = evaluator(written.roots);
  const [left, right] = pair.map((point) =>
    stateOf(
      evaluate(point).map((word) => BigInt.asUintN(bits, word)),
      written.bits,
    ),
  );
  confirm(left === right && written.words.some((name) => pair[0][name] !== pair[1][name]), 'a collision');
  return { ...pairWitness(step, pair), image: left };
}

/** A position at the start of a round. An LFSR whose polynomial lacks the term 1 first has to reach its cycle. */
export function startOfRound(machine: Machine, state: bigint): Position {
  const { control } = machine;
  const hasTail = control.kind === 'lfsr' && (control.polynomial & 1n) === 0n;
  return { state, clock: hasTail ? lfsrJump(control, BigInt(control.degree)) : startOf(machine).clock };
}

/** The cycle of 0 modulo 2^(level+1), which is too short. It is walked if it can be; `checked` stands in otherwise. */
export function splitWitness(machine: Machine, round: PreparedRound, level: number, checked: Values): Values {
  const words = machine.words.length;
  const full = 1n << BigInt((level + 1) * words);
  const witness = { start: '0', modulus: `2^${level + 1}`, states: String(full) };
  const limit = Number((full / 2n) * (round.length ?? 0n));
  const cost = 20 + Math.max(...round.steps.map(({ written }) => costOf(written.roots)));
  if (limit === 0 || 2 * limit * cost > CHECKING_WORK) {
    return { ...witness, ...(words === 1 ? { returnsAfterRounds: String(full / 2n) } : {}), walked: false, ...checked };
  }
  const steps = stepsToReturn(referenceEngine(lowBits(machine, level + 1)), startOfRound(machine, 0n), 2 * limit - 1);
  confirm(steps !== undefined, `that the cycle splits at bit ${level}`);
  return { ...witness, returnsAfterRounds: String(BigInt(steps) / (round.length ?? 1n)), walked: true };
}
