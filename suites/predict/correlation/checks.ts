// Parity checks: sets of steps over which some bits of the state always have the same XOR. If the output follows those
// bits with the correlation c, its XOR over w such steps has about the bias c^w, and shows that without the state.
import { range } from '../../../generators/range';
import { bitOf } from '../../../generators/words';
import { degreeOf, exponentsOf } from '../../math/gf2/polynomials';
import { positionsOf } from '../../proofs/common/dependence';
import { cached } from '../../proofs/common/nodes';
import type { Secrets } from '../planning/secrets';

/** Up to this degree a multiple of three terms is found, among the first 2^(degree/2) powers of X or a few more. */
const MAX_SEARCHED_DEGREE = 36;
const MAX_POWERS = 2 ** 20;
/** A bit with a longer period than 2 to this is no short-period bit. */
const MAX_PERIOD_BITS = 48;

export interface ParityCheck {
  /** How many steps it takes in, and how far the last is from the first. */
  readonly weight: number;
  readonly span: number;
  /** Absent for a multiple that is known to exist, and was not computed. */
  readonly taps?: readonly number[];
}

export function checkOver(taps: readonly number[]): Required<ParityCheck> {
  return { taps, weight: taps.length, span: taps[taps.length - 1] };
}

const trinomials = new Map<bigint, number[] | undefined>();

/** The exponents of the first multiple 1 + X^a + X^b, by the birthday paradox. */
function trinomialMultiple(polynomial: bigint): number[] | undefined {
  return cached(trinomials, polynomial, () => {
    const [top, seen] = [1n << BigInt(degreeOf(polynomial)), new Map<number, number>()];
    for (let exponent = 1, power = 1n; exponent < MAX_POWERS; exponent++) {
      power <<= 1n;
      if (power >= top) power ^= polynomial;
      if (power === 1n) return [0, exponent];
      const partner = seen.get(Number(power ^ 1n));
      if (partner !== undefined) return [0, partner, exponent];
      seen.set(Number(power), exponent);
    }
    return undefined;
  });
}

/** The polynomial's own taps, and its multiples of low weight. Its constant term is 1. */
export function checksOfPolynomial(polynomial: bigint): ParityCheck[] {
  const [degree, own] = [degreeOf(polynomial), checkOver(exponentsOf(polynomial).toSorted((a, b) => a - b))];
  const found = own.weight > 3 && degree <= MAX_SEARCHED_DEGREE ? trinomialMultiple(polynomial) : undefined;
  // One in 2^degree sums of powers is 0. With the factor X + 1, only sums of an even number can be.
  const expected = [3, 4, 5]
    .filter((weight) => weight < own.weight && !(found && weight === 3) && (weight % 2 === 0 || own.weight % 2 === 1))
    .map((weight) => {
      const orders = range(weight - 1, 1).reduce((product, factor) => product * factor);
      return { weight, span: Math.ceil(2 ** ((degree + Math.log2(orders)) / (weight - 1))) };
    });
  return [own, ...(found ? [checkOver(found)] : []), ...expected];
}

/**
 * The short-period bits, each with a k such that its period divides 2^k. A bit that reads only itself and bits with a
 * period can at most double that period, as each bit of a T-function does.
 */
export function shortPeriods({ feeds }: Secrets): Map<number, number> {
  const depths = new Map<number, number>();
  for (let depth = 1, done = 0n; depth <= MAX_PERIOD_BITS; depth++) {
    const ready = range(feeds.length).filter(
      (at) => !bitOf(done, at) && (feeds[at] & ~(done | (1n << BigInt(at)))) === 0n,
    );
    if (ready.length === 0) break;
    for (const at of ready) {
      depths.set(at, depth);
      done |= 1n << BigInt(at);
    }
  }
  return depths;
}

/** An XOR of short-period bits is the same a period later. */
export function checkOfPeriod(depths: ReadonlyMap<number, number>, bits: bigint, clocks: number): ParityCheck {
  return checkOver([0, clocks * 2 ** Math.max(...positionsOf(bits).map((at) => depths.get(at) ?? 0))]);
}
