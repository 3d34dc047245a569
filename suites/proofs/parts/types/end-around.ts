// A counter whose carry out of the top goes in again at the bottom, as Rabbit's does. Since 2^n ≡ 1 modulo 2^n − 1,
// that is an addition modulo 2^n − 1. The carry may wait in a word of its own for the next step, or be added at once.
import { boundsOf } from '../../../../generators/graph/bounds';
import { reachable } from '../../../../generators/graph/node';
import { printInteger } from '../../../../generators/graph/print';
import { type Machine, offsetsOf, splitState, stateBits } from '../../../../generators/machine';
import { range } from '../../../../generators/range';
import { bitLength, mask } from '../../../../generators/words';
import { gcd } from '../../../math/euclid';
import { residue } from '../../../math/primes/modular';
import { orderDividing } from '../../../math/primes/order';
import { mersenneFactors } from '../../lfsr/mersenne';
import { isClosed, stepOf, wordsRead } from '../components';
import { atomForm, combination, plus } from '../integers/form';
import { affineRow, type ArithmeticStep, arithmeticStep } from '../integers/step';
import type { Component, PartCycle, PartDigits, PartType } from '../part';
import { fromFormula, toFormula } from '../words/formula';

const MAX_NODES = 600;
const MAX_BITS = 1024;
/** With fewer bits too many maps are such a counter by chance. */
const MIN_BITS = 3;

export interface EndAroundShape {
  readonly type: 'end-around-carry';
  /** The counter, of n bits in all. */
  readonly digits: PartDigits;
  /** The word that is added at the bottom in the next step, if there is one. */
  readonly carry?: number;
  /** Modulo 2^n − 1. */
  readonly increment: bigint;
  /** The step was read for words up to these, and leaves none larger. */
  readonly limits: readonly bigint[];
}

type Roles = Pick<EndAroundShape, 'digits' | 'carry'>;

function bitsOf({ digits }: Roles): number {
  return stateBits({ widths: digits.map(({ bits }) => bits) });
}

/** A higher digit reads more words. The top digit and a waiting carry read all, as do all digits where none waits. */
function likelyRoles(step: Machine, limits: readonly bigint[]): Roles[] {
  const reads = wordsRead(step);
  const order = range(reads.length).sort((left, right) => reads[left].length - reads[right].length);
  const digitsOf = (words: number[]): PartDigits => words.map((word) => ({ word, bits: bitLength(limits[word]) }));
  const carries = order.length > 1 ? order.slice(-2) : [];
  return [
    ...carries.map((carry) => ({ carry, digits: digitsOf(order.filter((word) => word !== carry)) })),
    ...[order, order.toReversed()].map((words) => ({ digits: digitsOf(words) })),
  ];
}

/** The values that the waiting carry can have. A word that holds the next increment with it has two, like a bit. */
function carriesOf({ updates }: Machine, { carry }: Roles): bigint[] {
  const { min, max } = carry === undefined ? { min: 0n, max: 0n } : boundsOf(updates[0][carry]);
  return max - min > 1n ? [] : [...new Set([min, max])];
}

/** The counter and the carry that waits, added up. */
function sumIn(step: Machine, { digits, carry }: Roles, state: bigint): bigint {
  return toFormula({ step, digits }, state) + (carry === undefined ? 0n : splitState(step, state)[carry]);
}

/** Whether that sum grows by a constant modulo 2^n − 1, for all words within the limits. */
function addsAround(roles: Roles, { words, next }: ArithmeticStep): boolean {
  const { digits, carry } = roles;
  const offsets = offsetsOf(digits.map(({ bits }) => bits));
  const weights = digits.map(({ word }, at) => [word, 1n << BigInt(offsets[at])] as const);
  const changes = [...weights, ...(carry === undefined ? [] : [[carry, 1n] as const])].map(
    ([word, weight]) => [weight, plus(next[word], atomForm(words[word]), -1n)] as const,
  );
  return affineRow(combination(...changes), [], mask(bitsOf(roles))) !== undefined;
}

function recognise(component: Component): EndAroundShape | undefined {
  const { step } = component;
  if (!isClosed(component) || stateBits(step) > 2 * MAX_BITS || reachable(step.updates[0]).length > MAX_NODES)
    return undefined;
  const limits = step.updates[0].map((root) => boundsOf(root).max);
  const next = stepOf(step);
  const states = [1n, 5n, 7n].map((odd) => next(BigInt.asUintN(stateBits(step), odd * 3n ** BigInt(stateBits(step)))));
  for (const roles of likelyRoles(step, limits)) {
    const [n, fills] = [bitsOf(roles), roles.digits.every(({ word, bits }) => limits[word] === mask(bits))];
    if (!fills || n < MIN_BITS || n > MAX_BITS || carriesOf(step, roles).length === 0) continue;
    // The samples only spare the work of a proof.
    const [increment, ...others] = states.map((state) =>
      residue(sumIn(step, roles, next(state)) - sumIn(step, roles, state), mask(n)),
    );
    const arithmetic = increment !== 0n && others.every((other) => other === increment) && arithmeticStep(step, limits);
    if (arithmetic && addsAround(roles, arithmetic)) return { type: 'end-around-carry', ...roles, increment, limits };
  }
  return undefined;
}

/** The state that follows one with this sum modulo 2^n − 1, if all the few that have it agree on that. */
function stateAfter(part: Component & EndAroundShape, sum: bigint): bigint | undefined {
  const { step, carry } = part;
  const [modulus, offset] = [mask(bitsOf(part)), BigInt(offsetsOf(step.widths)[carry ?? 0])];
  const states = carriesOf(step, part).flatMap((waiting) => {
    const counter = residue(sum - waiting, modulus);
    return (counter === 0n ? [0n, modulus] : [counter]).map((value) => fromFormula(part, value) | (waiting << offset));
  });
  const [image, other] = new Set(states.map(stepOf(step)));
  return other === undefined ? image : undefined;
}

function decide(part: Component & EndAroundShape): PartCycle {
  const { step, increment, limits } = part;
  const [n, first] = [bitsOf(part), sumIn(step, part, step.start)];
  const [most, common] = [mask(n), gcd(increment, mask(n))];
  const period = most / common;
  const lines = [
    `The carry out of the top of its ${n} bits is added at the bottom, so the step adds ${printInteger(increment)} modulo 2^${n} − 1.`,
    `That increment ${common > 1n ? `shares the factor ${common} with` : 'is coprime to'} 2^${n} − 1, so the sum has the period ${period}.`,
  ];
  // The state has the period of the sum if that sum, at one place of its cycle, decides the next state.
  const stateAt = (steps: bigint): bigint | undefined => {
    // The sums 0 and 2^n − 1 have one residue and different images, so one of two neighbouring steps may not tell.
    const [now, before] = [1n, 2n].map((back) => stateAfter(part, first + (steps - back) * increment));
    return now ?? (before === undefined ? undefined : stepOf(step)(before));
  };
  if (stateAt(0n) === undefined) {
    const obstacle = 'Its sum does not decide its next state.';
    return { most, atMost: 1n << BigInt(stateBits(step)), multipleOf: period, lines, obstacle };
  }
  const { shortest, primes } = orderDividing(mersenneFactors(n), (steps) => steps % period === 0n);
  return {
    most,
    atMost: period,
    ...(shortest ? { exact: { length: period, primes } } : { multipleOf: period }),
    cause:
      common > 1n ? `Its increment ${printInteger(increment)} shares the factor ${common} with 2^${n} − 1.` : undefined,
    obstacle: shortest ? undefined : `2^${n} − 1 could not be factored.`,
    permutes: 'used',
    starts: common === 1n ? { limits, short: [] } : undefined,
    stateAt,
    lines,
  };
}

export const endAroundCarry: PartType<EndAroundShape> = { traits: { neverFull: true }, recognise, decide };
