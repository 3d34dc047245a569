// A lagged Fibonacci generator x_n = x_(n−s) ± x_(n−r) modulo 2^w, and any other step that is linear in r such words.
// Its lowest bits are an LFSR, and each further bit can double the period, so it gives 2^(w−1)·(2^r − 1) at most.
// The period of the start is computed, so Brent's condition on the polynomial is not taken on trust.
import { usedBits } from '../../../../generators/graph/bounds';
import { joinState, type Machine, splitState } from '../../../../generators/machine';
import { range } from '../../../../generators/range';
import { inverse, mask } from '../../../../generators/words';
import { polynomialText, Residues } from '../../../math/gf2/polynomials';
import { ascending } from '../../../math/primes/factors';
import { orderDividing } from '../../../math/primes/order';
import { recurrenceOf, registerOf } from '../../lfsr';
import { causeOf, primitivity } from '../../lfsr/maximal';
import { sumOf } from '../../lfsr/minimal';
import { isClosed, stepOf } from '../components';
import { primalityLines } from '../integers/primality';
import { affineRow, affineSampler, arithmeticStep, keepsWithin } from '../integers/step';
import { imagesOf, powerOfX, recurrenceFrom, weightedSum, type WordRecurrence } from '../integers/word-recurrence';
import type { Component, PartCycle, PartType } from '../part';

const MAX_WORDS = 640;
const MAX_TERMS_WRITTEN = 16;

interface LaggedShape extends WordRecurrence {
  readonly type: 'lagged-fibonacci';
  readonly rows: readonly (readonly bigint[])[];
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
  if (!isClosed(component) || r < 2 || r > MAX_WORDS || bits < 2 || !affineSampler(step)(1n << BigInt(bits)))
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
  return fixed && { type: 'lagged-fibonacci', ...recurrence, rows, fixed, countedBits: r * bits };
}

function decide(part: Component & LaggedShape): PartCycle {
  const { step, bits, taps, rows, fixed } = part;
  const [r, start, polynomial] = [taps.length, splitState(step, step.start), joinState([...taps, 1n], 1)];
  const [low, twos] = [recurrenceOf(registerOf(polynomial)), 1n << BigInt(bits - 1)];
  const [most, isShort] = [twos * mask(r), low.period < mask(r)];
  const lines = [
    `The step is linear modulo 2^${bits} on r = ${r} words. Modulo 2 its polynomial is P = ${polynomialText(polynomial, MAX_TERMS_WRITTEN)}.`,
  ];
  const cause = isShort ? `${causeOf(registerOf(polynomial), 'Its polynomial modulo 2').cause}.` : undefined;
  if (start.some((word) => word > mask(bits)))
    return { most, atMost: most, lines, obstacle: `Its start does not come below 2^${bits}.` };
  if (!low.shortest)
    return { most, atMost: twos * low.period, lines, cause, obstacle: `2^${r} − 1 is not factored far enough.` };

  const distance = start.map((word, at) => BigInt.asUintN(bits, word - fixed[at]));
  const states = imagesOf(rows, bits, distance, r);
  const [lowStates, residues] = [states.map((state) => joinState(state, 1)), new Residues(polynomial)];
  const lowAt = (steps: bigint): bigint => sumOf(lowStates, residues.powerOfX(steps));
  const at = (steps: bigint): bigint =>
    joinState(weightedSum([...states, fixed], [...powerOfX(part, steps), 1n], bits), step.widths);
  // Each r steps of a tail clear one more bit.
  const tail = BigInt(low.tail * bits);
  const [entry, multiple] = [at(tail), { value: twos * low.period, primes: ascending([2n, ...low.primes]) }];
  const { period, primes } = orderDividing(
    { ...multiple, composites: [] },
    (steps) => lowAt(tail + steps) === lowAt(tail) && at(tail + steps) === entry,
  );
  const isEven = lowStates[0] === 0n;
  const lowest = joinState(
    fixed.map(() => 1n),
    step.widths,
  );
  const text = fixed.some((word) => word % 2n === 1n)
    ? `the lowest bits of its fixed point, ${fixed.map((word) => word % 2n).join('')}`
    : 'words that are all even';
  const otherCause = isEven
    ? `Its start has ${text}, so its lowest bits stand still.`
    : `Its polynomial is primitive modulo 2, but not every further bit doubles the period.`;
  return {
    most,
    atMost: period,
    exact: { length: period, primes },
    cause: period < most ? (cause ?? otherCause) : undefined,
    permutes: taps[0] % 2n === 0n ? 'not' : step.widths.every((width) => width === bits) ? 'all' : 'used',
    badStarts: { text, given: isEven },
    // Modulo a primitive polynomial, a start that is not 0 modulo 2 is a unit, and all units have one period.
    starts:
      period === most
        ? { limits: fixed.map(() => mask(bits)), mask: lowest, short: [joinState(fixed, step.widths) & lowest] }
        : undefined,
    stateAt: (steps) => at((steps % period) + period * tail),
    computations: isShort ? undefined : primitivity(polynomial, low.primes),
    lines: [
      ...lines,
      `X has the order ${low.period} modulo P, so the period divides 2^${bits - 1} times that.`,
      `The powers of X modulo 2^${bits} bring the start back after ${period} steps, and not after that divided by any of its primes${primes.length > 0 ? `: ${primes.join(', ')}` : ''}.`,
      ...primalityLines(primes),
    ],
  };
}

export const laggedFibonacci: PartType<LaggedShape> = { traits: { neverFull: true }, recognise, decide };
