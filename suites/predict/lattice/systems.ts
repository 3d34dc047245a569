// Chooses congruences that have few solutions, and describes those as a shifted lattice.
import { range } from '../../../generators/range';
import { bitLength } from '../../../generators/words';
import type { LatticeVector } from '../../math/lattice';
import { magnitude } from '../../math/primes/modular';
import type { Congruence, Field } from './congruences';

const MAX_DIMENSION = 48;
const MAX_FIELDS = 120;
/** A box's points are found in the ball around it, which is about twice as large for each dimension. */
const BALL_BITS = 1.05;
/** log2 of the expected number of points: few enough, and too many to be worth a reduction. */
const POINTS = { few: -6, hopeless: 40 };

/** The fields whose range is a real limit. Any value of another one can be brought into its range. */
export function boundedFields(system: readonly Congruence[]): Field[] {
  const bounded = system.flatMap(({ modulus, coefficients }) =>
    [...coefficients].flatMap(([field, coefficient]) =>
      (coefficient << BigInt(field.length)) % modulus === 0n ? [] : [field],
    ),
  );
  return [...new Set(bounded)];
}

function connectedSystems(congruences: readonly Congruence[]): Congruence[][] {
  let systems: { fields: Set<Field>; members: Congruence[] }[] = [];
  for (const congruence of congruences) {
    const own = [...congruence.coefficients.keys()];
    const touched = systems.filter(({ fields }) => own.some((field) => fields.has(field)));
    const fields = new Set([...own, ...touched.flatMap((system) => [...system.fields])]);
    const members = [...touched.flatMap((system) => system.members), congruence];
    systems = [...systems.filter((system) => !touched.includes(system)), { fields, members }];
  }
  return systems.map(({ members }) =>
    members.sort((left, right) => congruences.indexOf(left) - congruences.indexOf(right)),
  );
}

/** The beginning of a connected system that promises the fewest points by the volumes, with `margin` bits to spare. */
export function bestSystem(congruences: readonly Congruence[], margin = 0): Congruence[] | undefined {
  let [best, fewest]: [Congruence[] | undefined, number] = [undefined, POINTS.hopeless];
  for (const system of connectedSystems(congruences)) {
    const fields = new Set<Field>();
    let excess = 0;
    for (const [index, { modulus, coefficients }] of system.entries()) {
      for (const field of coefficients.keys()) if (!fields.has(field) && fields.add(field)) excess += field.length;
      excess -= bitLength(modulus - 1n);
      const dimension = excess < fewest ? boundedFields(system.slice(0, index + 1)).length : 0;
      if (fields.size > MAX_FIELDS || dimension > MAX_DIMENSION) break;
      const points = Math.max(POINTS.few - margin, excess + BALL_BITS * dimension);
      if (dimension > 0 && points < fewest) [best, fewest] = [system.slice(0, index + 1), points];
    }
  }
  return best;
}

export interface SolutionLattice {
  /** They span the solutions for right sides of 0. */
  readonly rows: readonly LatticeVector[];
  /** One solution for the given right sides, if there is any. */
  particular(sides: readonly bigint[]): LatticeVector | undefined;
}

/** The residue nearest to 0. */
function balanced(value: bigint, modulus: bigint): bigint {
  const rest = value % modulus;
  return 2n * magnitude(rest) <= modulus ? rest : rest < 0n ? rest + modulus : rest - modulus;
}

/** The solutions in whole numbers, seen only in the `shown` fields. Euclid's algorithm takes one congruence at a time. */
export function solutionLattice(system: readonly Congruence[], shown: readonly Field[]): SolutionLattice {
  const fields = [...new Set([...shown, ...system.flatMap(({ coefficients }) => [...coefficients.keys()])])];
  const plus = (row: LatticeVector, times: bigint, other: LatticeVector): LatticeVector =>
    row.map((entry, at) => entry + times * other[at]);
  const zero: LatticeVector = fields.map(() => 0n);
  let rows: LatticeVector[] = range(fields.length).map((at) => zero.with(at, 1n));
  const steps = system.map(({ modulus, coefficients }) => {
    const terms = [...coefficients].map(([field, coefficient]) => [fields.indexOf(field), coefficient] as const);
    const valueOf = (row: LatticeVector): bigint =>
      terms.reduce((sum, [at, coefficient]) => sum + coefficient * row[at], 0n);
    let open = [...rows.map((row) => ({ row, value: balanced(valueOf(row), modulus) })), { row: zero, value: modulus }];
    for (rows = []; ;) {
      rows.push(...open.filter(({ value }) => value === 0n).map(({ row }) => row));
      const [pivot, ...others] = open
        .filter(({ value }) => value !== 0n)
        .reverse()
        .sort((left, right) => Number(magnitude(left.value) - magnitude(right.value)));
      if (others.length === 0) return { ...pivot, modulus, valueOf };
      open = [
        pivot,
        ...others.map(({ row, value }) => ({
          row: plus(row, -(value / pivot.value), pivot.row),
          value: value % pivot.value,
        })),
      ];
    }
  });
  return {
    rows: rows.map((row) => row.slice(0, shown.length)),
    particular(sides) {
      let point = zero;
      for (const [index, { row, value, modulus, valueOf }] of steps.entries()) {
        const missing = (sides[index] - valueOf(point)) % modulus;
        if (missing % value !== 0n) return undefined;
        point = plus(point, missing / value, row);
      }
      return point.slice(0, shown.length);
    },
  };
}
