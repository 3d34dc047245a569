// Derivatives modulo p^k (Definitions 4.4 and 4.5), from a table of values.
import type { Ring, ValueTable } from '../arbitraries/ring';

export interface Derivatives {
  /** N_k: the derivatives describe every step that is a multiple of p^N, for this N and all greater ones. */
  readonly threshold: number;
  /** For each variable, the partial derivative modulo p^k at every point. */
  readonly partials: readonly Int32Array[];
}

/** The caller vouches that the function is uniformly differentiable modulo p^k, with N_k ≤ width − k. */
export function derivativesOf(table: ValueTable, ring: Ring, k: number, variables = 1): Derivatives {
  const { p, modulus, width } = ring;
  const precision = p ** k;
  const strides = Array.from({ length: variables }, (_, index) => modulus ** index);
  const moved = (point: number, stride: number, step: number): number => {
    const coordinate = Math.floor(point / stride) % modulus;
    return point + (((coordinate + step) % modulus) - coordinate) * stride;
  };
  const slopes = (stride: number, step: number): Int32Array =>
    new Int32Array(table.length).map(
      (_, point) => ((table[moved(point, stride, step)] - table[point] + modulus) / step) % precision,
    );
  const partials = strides.map((stride) => slopes(stride, p ** (width - k)));
  // Single steps add up to all their multiples when the derivatives are periodic.
  const describes = (step: number): boolean =>
    strides.every((stride, index) =>
      slopes(stride, step).every(
        (slope, point) =>
          slope === partials[index][point] &&
          partials.every((partial) => partial[moved(point, stride, step)] === partial[point]),
      ),
    );
  let threshold = width - k;
  while (threshold > 1 && describes(p ** (threshold - 1))) threshold--;
  return { threshold, partials };
}

/** The rank of a matrix over the integers modulo a prime. */
function rank(matrix: readonly (readonly number[])[], p: number): number {
  const [first, ...rest] = matrix;
  if (!first) return 0;
  const pivot = first.findIndex((entry) => entry % p !== 0);
  if (pivot < 0) return rank(rest, p);
  const cleared = rest.map((row) => row.map((entry, column) => entry * first[pivot] - first[column] * row[pivot]));
  return 1 + rank(cleared, p);
}

/** N_1 of a map given by its components, and whether its Jacobi matrix modulo p has full rank at every point. */
export function jacobianOf(
  parts: readonly ValueTable[],
  ring: Ring,
  variables: number,
): { threshold: number; fullRank: boolean } {
  const rows = parts.map((part) => derivativesOf(part, ring, 1, variables));
  const matrixAt = (point: number): number[][] => rows.map(({ partials }) => partials.map((partial) => partial[point]));
  return {
    threshold: Math.max(...rows.map(({ threshold }) => threshold)),
    fullRank: rows[0].partials[0].every((_, point) => rank(matrixAt(point), ring.p) === parts.length),
  };
}
