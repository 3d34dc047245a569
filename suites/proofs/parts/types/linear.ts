// Every bit is an XOR of bits, and perhaps of a constant.
import { usedBits } from '../../../../generators/graph/bounds';
import { stateBits } from '../../../../generators/machine';
import { mask, popcount, valuation } from '../../../../generators/words';
import { provedDivisor } from '../../../math/primes/order';
import { attempt, Budget } from '../../../math/budget';
import { dependentBits, positionsOf } from '../../common/dependence';
import { confirm } from '../../common/method';
import { recurrenceOf, registerOf } from '../../lfsr';
import { causeOf, primitivity } from '../../lfsr/maximal';
import { rankOf } from '../../../math/gf2/echelon';
import { type BitOrbit, bitOrbit, sumOf } from '../../lfsr/minimal';
import { degreeOf, polynomialText, Residues } from '../../../math/gf2/polynomials';
import { isClosed, stepOf } from '../components';
import { primalityLines } from '../integers/primality';
import type { Component, Feed, PartCycle, PartType } from '../part';

const MAX_STATE_BITS = 8448;
const MAX_DEGREE = 2112;
/** In bits of nodes. */
const WORK = 400_000;
const MAX_TERMS_WRITTEN = 16;

export interface LinearShape {
  readonly type: 'linear';
  /** For each bit of the closure's next state, a mask of the bits whose XOR it is. */
  readonly rows: readonly bigint[];
  /** What is XORed onto that. */
  readonly constant: bigint;
  /** A mask of the part's own bits that count: those that neither go unread nor become constant. */
  readonly live: bigint;
  readonly countedBits: number;
}

function liveBits(rows: readonly bigint[]): bigint {
  for (let live = mask(rows.length); ;) {
    const fed = positionsOf(live).filter((bit) => rows[bit] & live);
    const fewer =
      fed.reduce((all, bit) => all | (1n << BigInt(bit)), 0n) & fed.reduce((all, bit) => all | rows[bit], 0n);
    if (fewer === live) return live;
    live = fewer;
  }
}

function recognise({ step, closure }: Component): LinearShape | undefined {
  const [roots, below] = [closure.updates[0], stateBits(closure) - stateBits(step)];
  if (stateBits(closure) > MAX_STATE_BITS) return undefined;
  const words = attempt(() => dependentBits(roots, closure, new Budget(WORK)));
  const bits = roots.flatMap((root) => words?.get(root) ?? []);
  if (!words || bits.some(({ offset }) => offset === undefined)) return undefined;
  const rows = bits.map(({ linear }) => linear);
  const constant = bits.reduceRight((sum, { offset }) => (sum << 1n) | BigInt(offset as number), 0n);
  const live = liveBits(rows.slice(below).map((row) => row >> BigInt(below)));
  // A counter of one or two bits is linear as well, and has a longer period than this type allows.
  const mayCount = (constant !== 0n || below > 0) && popcount(live) <= 2;
  return mayCount ? undefined : { type: 'linear', rows, constant, live, countedBits: popcount(live) };
}

function written(polynomial: bigint): string {
  if (popcount(polynomial) <= MAX_TERMS_WRITTEN) return polynomialText(polynomial);
  return `0x${polynomial.toString(16)} (bit e is the coefficient of X^e)`;
}

/** Why a step of s live bits falls short, from the polynomial of one of its orbits. */
function shortfall(core: bigint, s: number): string {
  if (degreeOf(core) === s) return `${causeOf(registerOf(core), 'Its characteristic polynomial').cause}.`;
  return `Its characteristic polynomial, of degree ${s}, is reducible: it has a factor of degree ${degreeOf(core)}.`;
}

/** For a part that reads no other, with a `cycle` whose period is `period` or a divisor of it. */
function judged(
  { step, rows, live, constant }: Component & LinearShape,
  { polynomial, core, states }: BitOrbit,
  cycle: PartCycle,
  period: bigint,
): PartCycle {
  const [s, tail] = [popcount(live), valuation(polynomial)];
  // An odd number of the states of an orbit, with the coefficients of its polynomial, sum to a fixed point.
  const missing = sumOf(states, core << BigInt(tail));
  // Where a bit that drains away is read on its way, it can lead a start into the fixed point or out of it.
  const standsAlone = positionsOf(live).every((bit) => (rows[bit] & ~live) === 0n);
  const unread =
    standsAlone && s < stateBits({ widths: step.updates[0].map(usedBits) }) ? ` in the ${s} bits that count` : '';
  const isOneState = unread === '';
  const text = missing === 0n ? `all zeros${unread}` : `its fixed point 0x${missing.toString(16)}${unread}`;
  if (s < 2) return { ...cycle, cause: 'It loses its bits, and comes to rest.' };
  if (period === 1n)
    return { ...cycle, cause: 'The start is a fixed point.', badStarts: { text, given: true, isOneState } };
  if (period < cycle.most) {
    const cause = shortfall(core, s);
    const badStarts = constant === 0n ? { text: `all zeros${unread}`, given: false, isOneState } : undefined;
    return { ...cycle, cause, badStarts, lines: [...cycle.lines, cause] };
  }
  const badStarts = { text, given: false, isOneState };
  if (!cycle.exact) {
    return {
      ...cycle,
      badStarts,
      obstacle: `Its polynomial is irreducible, but 2^${s} − 1 is not factored far enough to show it primitive.`,
    };
  }
  const { primes } = cycle.exact;
  return {
    ...cycle,
    badStarts,
    lines: [
      cycle.lines[0],
      `X^(2^${s} − 1) ≡ 1 modulo P, and X^((2^${s} − 1)/p) ≢ 1 for each prime p that divides 2^${s} − 1: ${primes.join(', ')}.`,
      ...primalityLines(primes),
      `So P is primitive, and those bits have the period 2^${s} − 1 from all of their values but one.`,
    ],
    computations: primitivity(core, primes),
    starts: standsAlone ? { mask: live, short: [missing & live] } : undefined,
    span: { missing, basis: states.slice(tail, tail + s).map((state) => state ^ missing), polynomial: core },
    isOftenOdd: (taken) => popcount(taken & missing) % 2 === 1,
  };
}

function decide(part: Component & LinearShape, { round }: Feed): PartCycle {
  const { step, closure, rows, constant, live } = part;
  const [s, below] = [popcount(live), stateBits(closure) - stateBits(step)];
  const [most, next] = [mask(s > 1 ? s : stateBits(step)), stepOf(closure)];
  const image = rows.reduceRight((sum, row) => (sum << 1n) | BigInt(popcount(row & closure.start) & 1), 0n);
  confirm((image ^ constant) === next(closure.start), 'that a part is linear');
  const orbit = bitOrbit(next, closure.start, stateBits(closure), MAX_DEGREE);
  if (!orbit) return { most, atMost: most, obstacle: `Its polynomial has a degree above ${MAX_DEGREE}.`, lines: [] };

  const order = recurrenceOf(registerOf(orbit.polynomial));
  const { period, primes, shortest, tail } = order;
  const residues = new Residues(orbit.polynomial);
  const own = positionsOf(live).map((bit) => (rows[bit + below] >> BigInt(below)) & live);
  const isRegular = (below === 0 && degreeOf(orbit.core) === s) || rankOf(own) === s;
  const cycle: PartCycle = {
    most,
    atMost: below === 0 ? period : most,
    ...(shortest ? { exact: { length: period, primes } } : { multipleOf: provedDivisor(order) }),
    permutes: !isRegular || s < Math.min(2, stateBits(step)) ? 'not' : s === stateBits(step) ? 'all' : 'used',
    lines: [
      `The step is linear over GF(2) on s = ${s} bits, and the minimal polynomial of the start is P = ${written(orbit.core)}.`,
      shortest ? `The order of X modulo P gives the period ${period}.` : `The period divides ${period}.`,
    ],
    stateAt: (steps) =>
      sumOf(orbit.states, residues.powerOfX((steps % period) + period * BigInt(tail))) >> BigInt(below),
  };
  if (isClosed(part)) return most > 1n ? judged(part, orbit, cycle, period) : cycle;
  if (!round || !shortest) return { ...cycle, obstacle: 'The order of its polynomial is out of reach.' };
  const cause = 'Its own polynomial is not primitive, or its order shares a factor with the period of its feeders.';
  return period < most * round.length ? { ...cycle, cause } : cycle;
}

export const linear: PartType<LinearShape> = { traits: { neverFull: true }, recognise, decide };
