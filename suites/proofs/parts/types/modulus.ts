// x·a + c modulo a number that is no power of 2, however it is computed, and recurrences of several such words.
import { joinState, splitState, stateBits } from '../../../../generators/machine';
import { range } from '../../../../generators/range';
import { mask } from '../../../../generators/words';
import { gcd } from '../../../math/euclid';
import { certify } from '../../../math/primes/certificate';
import { inverseModulo, residue } from '../../../math/primes/modular';
import { commonMultiple, type Factored, factored, provedDivisor, unitsExponent } from '../../../math/primes/order';
import { isClosed, stepOf } from '../components';
import { type AffineOrbit, affineOrbit } from '../integers/affine';
import { type ModularStep, modularStepOf } from '../integers/modular-step';
import { orderComputation, primalityLines, primeComputation } from '../integers/primality';
import { affineRow, arithmeticStep } from '../integers/step';
import type { Component, PartCycle, PartStarts, PartType } from '../part';

/** So many values of a word with one residue are listed. */
const MAX_LISTED = 4;

export interface ModulusShape extends ModularStep {
  readonly type: 'prime-modulus';
}

function recognise(component: Component): ModulusShape | undefined {
  const found = isClosed(component) ? modularStepOf(component.step) : undefined;
  return found && { type: 'prime-modulus', ...found };
}

/** Tries multiples of the period, the likeliest first. */
function orbitModulo(shape: ModulusShape, start: readonly bigint[]): AffineOrbit | undefined {
  const { modulus } = shape;
  const [own, units] = [factored(modulus), unitsExponent(modulus)];
  if (!units) return undefined;
  if (start.length === 1)
    return affineOrbit(shape, start, { ...commonMultiple([units, own]), value: units.value * modulus });
  if (!certify(modulus)) return undefined;
  const below = (degree: number): Factored => {
    const value = modulus ** BigInt(degree) - 1n;
    return { ...commonMultiple([units, factored(value / units.value)]), value };
  };
  const any = (): Factored =>
    commonMultiple([{ ...own, value: modulus ** 2n }, ...range(start.length).map((degree) => below(degree + 1))]);
  return affineOrbit(shape, start, below(start.length)) ?? affineOrbit(shape, start, any());
}

function shortfall({ rows }: ModulusShape, isPrime: boolean, period: bigint): string {
  const [[a, c]] = rows;
  if (!isPrime)
    return c === 0n
      ? 'Its modulus is not prime.'
      : 'Its modulus is not prime, and it misses the conditions of Hull and Dobell.';
  if (period === 1n && (rows.length > 1 || a > 1n)) return 'The start is a fixed point.';
  return rows.length === 1 ? 'Its multiplier is not a primitive root.' : 'Its polynomial is not primitive.';
}

/** Whether the formula of one word also holds beyond the modulus, where the step might overflow. */
function holdsThroughout({ step, modulus, rows }: Component & ModulusShape): boolean {
  const whole = arithmeticStep(step, step.widths.map(mask));
  const row = whole && whole.reach[0] < modulus ? affineRow(whole.next[0], whole.words, modulus) : undefined;
  return row?.join() === rows[0].join();
}

/** For a cycle that misses one point at most. `fixed` is that point, if there is one word. */
function startsOf(part: Component & ModulusShape, period: bigint, fixed?: bigint): PartStarts | undefined {
  const { step, rows, modulus, limit } = part;
  const limits = rows.map(() => limit);
  if (period === modulus ** BigInt(rows.length)) return { limits, short: [] };
  if (fixed === undefined) return keepsZero(part) ? { limits, short: [0n] } : undefined;
  const all = mask(step.widths[0]);
  const top = all < BigInt(MAX_LISTED) * modulus && holdsThroughout(part) ? all : limit;
  const short = range(MAX_LISTED).map((times) => fixed + BigInt(times) * modulus);
  return { limits: [top], short: short.filter((value) => value <= top) };
}

function keepsZero({ rows }: ModulusShape): boolean {
  return rows.length > 1 && rows.every((row) => row[rows.length] === 0n);
}

function decide(part: Component & ModulusShape): PartCycle {
  const { step, modulus, rows, limit } = part;
  const [start, [[a, c]], isSingle] = [splitState(step, step.start), rows, rows.length === 1];
  const isPrime = certify(modulus) !== undefined;
  const mayFill = isSingle && c !== 0n && (a === 1n || !isPrime);
  const most = modulus ** BigInt(rows.length) - (mayFill ? 0n : 1n);
  const formula = isSingle
    ? `x·${a}${c ? ` + ${c}` : ''}`
    : `the affine map with the rows ${rows.map((row) => `(${row.join(', ')})`).join(', ')}`;
  const lines = [`The step is ${formula} modulo ${modulus}, with no overflow.`];
  const open = { most, atMost: 1n << BigInt(stateBits(step)), lines };
  if (start.some((word) => word > limit)) return { ...open, obstacle: 'Its start does not come below the modulus.' };
  const orbit = orbitModulo(
    part,
    start.map((word) => word % modulus),
  );
  if (!orbit) return { ...open, obstacle: 'Its modulus is not a proved prime.' };

  const { period, primes, shortest, at } = orbit;
  const next = stepOf(step);
  const fixed = isSingle && isPrime && a !== 1n ? residue(c * inverseModulo(1n - a, modulus), modulus) : undefined;
  const text = isSingle ? `${fixed}${holdsThroughout(part) ? ` modulo ${modulus}` : ''}` : 'all zeros';
  const isOrder = shortest && fixed !== undefined && period > 1n;
  const cycle: PartCycle = {
    most,
    atMost: period,
    ...(shortest ? { exact: { length: period, primes } } : { multipleOf: provedDivisor(orbit) }),
    permutes: isSingle ? (gcd(a, modulus) === 1n ? 'used' : 'not') : period === most ? 'used' : undefined,
    badStarts: fixed !== undefined || keepsZero(part) ? { text, given: period === 1n } : undefined,
    starts: shortest && period === most ? startsOf(part, period, fixed) : undefined,
    computations: [
      ...(isPrime ? [primeComputation(modulus)] : []),
      ...(isOrder ? [orderComputation(a, modulus, orbit)] : []),
    ],
    // The step itself says which name 0 has.
    stateAt: period > 1n ? (steps) => next(joinState(at(steps + period - 1n), step.widths)) : undefined,
    lines: [
      ...lines,
      `Its powers bring the start back after ${period} steps${primes.length > 0 ? `, and not after that divided by any of the primes ${primes.join(', ')}` : ''}.`,
      ...primalityLines([...(isPrime ? [modulus] : []), ...primes]),
    ],
  };
  if (period < most) return { ...cycle, cause: shortfall(part, isPrime, period) };
  if (!shortest) return { ...cycle, obstacle: 'The number of its states, less 1, could not be factored.' };
  if (!isSingle || limit === modulus || (period < modulus && fixed === undefined)) return cycle;
  // The cycle has every residue, or all but the fixed one, and modulus/2 of the residues are odd.
  const odd = (modulus / 2n + (fixed ?? 0n)) % 2n === 1n;
  return { ...cycle, isOftenOdd: (bits) => (bits === 1n ? odd : undefined) };
}

export const primeModulus: PartType<ModulusShape> = { traits: { neverFull: true }, recognise, decide };
