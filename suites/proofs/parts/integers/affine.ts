// Maps v → A·v + c modulo a number, which can be taken to any power.
import { bitLength } from '../../../../generators/words';
import { type Factored, type ReturnTime, orderDividing } from '../../../math/primes/order';

export interface AffineMap {
  readonly modulus: bigint;
  /** One for each word: its row of A, and then its entry of c. */
  readonly rows: readonly (readonly bigint[])[];
}

export type AffineJump = (point: readonly bigint[], steps: bigint) => readonly bigint[];

function apply({ modulus, rows }: AffineMap, point: readonly bigint[], constant = 1n): bigint[] {
  return rows.map(
    (row) => point.reduce((sum, value, at) => sum + row[at] * value, row[point.length] * constant) % modulus,
  );
}

function squared(map: AffineMap): AffineMap {
  const { rows } = map;
  const columns = rows[0].map((_, at) =>
    apply(
      map,
      rows.map((row) => row[at]),
      at === rows.length ? 1n : 0n,
    ),
  );
  return { ...map, rows: rows.map((_, word) => columns.map((column) => column[word])) };
}

export function affineJump(map: AffineMap): AffineJump {
  const powers = [map];
  return (point, steps) => {
    while (powers.length < bitLength(steps)) powers.push(squared(powers[powers.length - 1]));
    const digits = [...steps.toString(2)].reverse();
    return digits.reduce((moved, digit, at) => (digit === '1' ? apply(powers[at], moved) : moved), point);
  };
}

export interface AffineOrbit extends ReturnTime {
  /** The point of the cycle that the start is at after that many steps, give or take whole periods. */
  at(steps: bigint): readonly bigint[];
}

/** Undefined if the period of the start does not divide `multiple`. */
export function affineOrbit(map: AffineMap, start: readonly bigint[], multiple: Factored): AffineOrbit | undefined {
  const jump = affineJump(map);
  // Each step of a tail at least halves the number of points that are left.
  const tail = BigInt(start.length * bitLength(map.modulus));
  const entry = jump(start, tail);
  const returns = (steps: bigint): boolean => jump(entry, steps).every((value, word) => value === entry[word]);
  if (!returns(multiple.value)) return undefined;
  const order = orderDividing(multiple, returns);
  const { period } = order;
  return { ...order, at: (steps) => jump(entry, (steps + period - (tail % period)) % period) };
}
