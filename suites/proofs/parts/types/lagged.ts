// A lagged Fibonacci generator x_n = x_(n−s) ± x_(n−r) modulo 2^w, and any other step that is linear in r such words.
// Its lowest bits are an LFSR, and each further bit can double the period, so it gives 2^(w−1)·(2^r − 1) at most.
// The period of the start is computed, so Brent's condition on the polynomial is not taken on trust.
import { usedBits } from '../../../../generators/graph/bounds';
import { joinState, type Machine, splitState } from '../../../../generators/machine';
import { range } from '../../../../generators/range';
import { inverse, mask } from '../../../../generators/words';
import { polynomialText } from '../../../math/gf2/polynomials';
import { recurrenceOf, registerOf } from '../../lfsr';
import { causeOf, primitivity } from '../../lfsr/maximal';
import { isClosed, stepOf } from '../components';
import { primalityLines } from '../integers/primality';
import { affineRow, affineSampler, arithmeticStep, keepsWithin } from '../integers/step';
import {
  lowPolynomial,
  recurrenceFrom,
  recurrenceOrbit,
  weightedSum,
  type WordRecurrence,
} from '../integers/word-recurrence';
import type { Component, PartCycle, PartType } from '../part';

export const MAX_LAG = 640;
const MAX_TERMS_WRITTEN = 16;

export interface LaggedShape extends WordRecurrence {
  readonly type: 'lagged-fibonacci';
  /** The step is linear in the distance from this fixed point, which is 0 unless a constant is added. */
  readonly fixed: readonly bigint[];
  readonly countedBits: number;
}

/** With Q(A) = 0, the states of any run sum, by the coefficients of Q, to Q(1) times the fixed point. */
function fixedPoint(step: Machine, { bits, taps }: WordRecurrence): bigint[] | undefined {
  const [next, states] = [stepOf(step), [0n]];
  if (next(0n) === 0n) return taps.map(() => 0n);
  const factors = [...taps.map((tap) => -tap), 1n];
  const atOne = BigInt.asUintN(
    bits,
    factors.reduce((sum, factor) => sum + factor),
  );
  if (atOne % 2n === 0n) return undefined;
  while (states.length < factors.length) states.push(next(states[states.length - 1]));
  const [vectors, scale] = [states.map((state) => splitState(step, state)), inverse(atOne, bits)];
  return weightedSum(
    vectors,
    factors.map((factor) => factor * scale),
    bits,
  );
}

function recognise(component: Component): LaggedShape | undefined {
  const { step } = component;
  const [r, bits] = [step.words.length, Math.min(...step.updates[0].map(usedBits))];
  if (!isClosed(component) || r < 2 || r > MAX_LAG || bits < 2 || !affineSampler(step)(1n << BigInt(bits)))
    return undefined;
  const limits = step.words.map(() => mask(bits));
  const arithmetic = arithmeticStep(step, limits);
  if (!arithmetic || !keepsWithin(arithmetic)) return undefined;
  const rows = arithmetic.next.map((form) => affineRow(form, arithmetic.words, 1n << BigInt(bits)));
  if (!rows.every((row) => row !== undefined)) return undefined;
  // A 1 in the newest word of a shift register passes through all the others.
  const newest = rows.findIndex((row) => row.slice(0, r).filter((factor) => factor % 2n === 1n).length > 1);
  const impulse = range(r).map((word) => BigInt(word === Math.max(0, newest)));
  const recurrence = recurrenceFrom(rows, bits, impulse);
  const fixed = recurrence && fixedPoint(step, recurrence);
  return fixed && { type: 'lagged-fibonacci', ...recurrence, fixed, countedBits: r * bits };
}

/** What the polynomial of the lowest bits shows, whatever the start. */
export function byLowestBits(recurrence: WordRecurrence): PartCycle {
  const [r, polynomial] = [recurrence.taps.length, lowPolynomial(recurrence)];
  const [register, twos] = [registerOf(polynomial), 1n << BigInt(recurrence.bits - 1)];
  const { period, primes, shortest } = recurrenceOf(register);
  return {
    most: twos * mask(r),
    atMost: twos * period,
    cause: period < mask(r) ? `${causeOf(register, 'Its polynomial modulo 2').cause}.` : undefined,
    obstacle: shortest ? undefined : 'The order of its polynomial modulo 2 is out of reach, for want of factors.',
    computations: shortest && period === mask(r) ? primitivity(polynomial, primes) : undefined,
    lines: [
      `Modulo 2 its polynomial is P = ${polynomialText(polynomial, MAX_TERMS_WRITTEN)}, and X^${period} ≡ 1 modulo P.`,
      ...primalityLines(primes),
    ],
  };
}

export function returnLine(period: bigint, primes: readonly bigint[]): string {
  const divided = primes.length > 0 ? `, and not after that divided by any of the primes ${primes.join(', ')}` : '';
  return `The powers of X bring the start back after ${period} steps${divided}.`;
}

function decide(part: Component & LaggedShape): PartCycle {
  const { step, bits, taps, fixed } = part;
  const [start, low] = [splitState(step, step.start), byLowestBits(part)];
  const lines = [`The step is linear modulo 2^${bits} on ${taps.length} words.`, ...low.lines];
  if (start.some((word) => word > mask(bits)))
    return { most: low.most, atMost: low.most, lines, obstacle: `Its start does not come below 2^${bits}.` };
  const distance = start.map((word, at) => BigInt.asUintN(bits, word - fixed[at]));
  const orbit = recurrenceOrbit(part, distance);
  if (!orbit) return { ...low, lines };

  const { period, primes, at } = orbit;
  const [limits, lowest] = [
    fixed.map(() => mask(bits)),
    joinState(
      fixed.map(() => 1n),
      step.widths,
    ),
  ];
  const [still, given] = [joinState(fixed, step.widths) & lowest, distance.every((word) => word % 2n === 0n)];
  const text = still ? `the lowest bits ${fixed.map((word) => word % 2n).join('')}` : 'words that are all even';
  const cause = given
    ? `Its start has ${text}, so its lowest bits stand still.`
    : 'Its polynomial is primitive modulo 2, but not every further bit doubles the period.';
  return {
    ...low,
    atMost: period,
    exact: { length: period, primes },
    cause: period < low.most ? (low.cause ?? cause) : undefined,
    permutes: taps[0] % 2n === 0n ? 'not' : step.widths.every((width) => width === bits) ? 'all' : 'used',
    badStarts: { text, given },
    // Modulo a primitive polynomial, a start that is not 0 modulo 2 is a unit, and all units have one period.
    starts: period === low.most ? { limits, mask: lowest, short: [still] } : undefined,
    stateAt: (steps) => joinState(weightedSum([at(steps), fixed], [1n, 1n], bits), step.widths),
    lines: [...lines, returnLine(period, primes)],
  };
}

export const laggedFibonacci: PartType<LaggedShape> = { traits: { neverFull: true }, recognise, decide };
