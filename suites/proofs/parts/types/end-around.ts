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
import { atomForm, combination, type Form, plus } from '../integers/form';
import { affineRow, type ArithmeticStep, arithmeticStep } from '../integers/step';
import type { Component, PartCycle, PartDigits, PartType } from '../part';
import { fromFormula, toFormula } from '../words/formula';

const MAX_NODES = 600;
const MAX_BITS = 1024;
/** With fewer bits too many maps are such a counter by chance. */
const MIN_BITS = 3;

interface EndAroundShape {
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

function counterOf({ digits }: Roles, words: readonly Form[]): Form {
  const offsets = offsetsOf(digits.map(({ bits }) => bits));
  return combination(...digits.map(({ word }, at) => [1n << BigInt(offsets[at]), words[word]] as const));
}

/** The counter and the carry that waits, added up. */
function sumIn(step: Machine, { digits, carry }: Roles, state: bigint): bigint {
  return toFormula({ step, digits }, state) + (carry === undefined ? 0n : splitState(step, state)[carry]);
}

/** Whether x′ + 2^n·c′ = x + c + K as whole numbers, or, where no carry waits, x′ ≡ x + K modulo 2^n − 1. */
function addsAround(roles: Roles, { words, next }: ArithmeticStep): boolean {
  const [{ carry }, modulus] = [roles, mask(bitsOf(roles))];
  const change = plus(counterOf(roles, next), counterOf(roles, words.map(atomForm)), -1n);
  if (carry === undefined) return affineRow(change, [], modulus) !== undefined;
  return combination([1n, change], [modulus + 1n, next[carry]], [-1n, atomForm(words[carry])]).terms.size === 0;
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
    if (!fills || n < MIN_BITS || n > MAX_BITS) continue;
    // The samples only spare the work of a proof.
    const [increment, ...others] = states.map((state) =>
      residue(sumIn(step, roles, next(state)) - sumIn(step, roles, state), mask(n)),
    );
    const arithmetic = increment !== 0n && others.every((other) => other === increment) && arithmeticStep(step, limits);
    if (arithmetic && addsAround(roles, arithmetic)) return { type: 'end-around-carry', ...roles, increment, limits };
  }
  return undefined;
}

function decide(part: Component & EndAroundShape): PartCycle {
  const { step, carry, increment, limits } = part;
  const [n, next] = [bitsOf(part), stepOf(step)];
  const [most, common] = [mask(n), gcd(increment, mask(n))];
  const order = orderDividing(mersenneFactors(n), (steps) => (steps * increment) % most === 0n);
  const period = most / common;
  // A state follows from the sum before it. Two steps from any state with the right residue, that sum is the cycle's.
  const entry = next(next(step.start));
  const waiting = carry === undefined ? 0n : entry ^ fromFormula(part, toFormula(part, entry));
  const stateAt = (steps: bigint): bigint => {
    const counter = residue(toFormula(part, entry) + (steps - 4n) * increment, most);
    return next(next(waiting | fromFormula(part, counter)));
  };
  const shared = `The increment ${printInteger(increment)} ${common > 1n ? `shares the factor ${common} with` : 'is coprime to'} 2^${n} − 1.`;
  return {
    most,
    atMost: period,
    ...(order.shortest ? { exact: { length: period, primes: order.primes } } : { multipleOf: period }),
    cause: common > 1n ? shared : undefined,
    obstacle: order.shortest ? undefined : `2^${n} − 1 could not be factored.`,
    permutes: 'used',
    starts: common === 1n ? { limits, short: [] } : undefined,
    stateAt,
    lines: [
      `The carry out of the top of its ${n} bits is added at the bottom, so the step adds ${printInteger(increment)} modulo 2^${n} − 1.`,
      `${shared} So the period is ${period}.`,
    ],
  };
}

export const endAroundCarry: PartType<EndAroundShape> = { traits: { neverFull: true }, recognise, decide };
