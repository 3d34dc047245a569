import { Random } from '../../../suites/core/random';
import { nearestPlane, reduceLattice } from '../../../suites/math/lattice';

const dot = (left, right) => left.reduce((sum, entry, i) => sum + entry * right[i], 0n);
const abs = (value) => (value < 0n ? -value : value);

/** Gram–Schmidt in integers: d[k + 1] is the Gram determinant of rows 0 to k, and μ[k][j] = λ[k][j] / d[j + 1]. */
function gramSchmidt(rows) {
  const d = [1n];
  const lambda = rows.map(() => []);
  rows.forEach((row, k) => {
    for (let j = 0; j <= k; j++) {
      let u = dot(row, rows[j]);
      for (let i = 0; i < j; i++) u = (d[i + 1] * u - lambda[k][i] * lambda[j][i]) / d[i];
      lambda[k][j] = u;
    }
    d.push(lambda[k][k]);
  });
  return { d, lambda };
}

/** The multiples of one vector, modulo `modulus`. */
const modularRows = (vector, modulus) =>
  vector.map((_, k) => (k === 0 ? vector : vector.map((_, i) => (i === k ? modulus : 0n))));

function drawVector(label, size, bits) {
  const random = new Random(label);
  const draw = () => BigInt.asUintN(bits, (random.word() << 640n) | (random.word() << 320n) | random.word());
  return Array.from({ length: size }, (_, i) => (i === 0 ? 1n : draw()));
}

test.each([
  [2, 8],
  [3, 900],
  [8, 64],
  [12, 600],
  [20, 256],
  [40, 40],
])('%i rows of %i bits give a reduced basis of the same lattice', (size, bits) => {
  const [vector, modulus] = [drawVector('reduce', size, bits), 1n << BigInt(bits)];
  const basis = reduceLattice(modularRows(vector, modulus));
  const { d, lambda } = gramSchmidt(basis);
  expect(basis.every((row) => row.every((entry, i) => (entry - row[0] * vector[i]) % modulus === 0n))).toBe(true);
  expect(d[size]).toBe(modulus ** BigInt(2 * size - 2));
  for (let k = 1; k < size; k++) {
    expect(lambda[k].slice(0, k).every((entry, j) => 100n * abs(entry) <= 51n * d[j + 1])).toBe(true);
    expect(100n * (d[k + 1] * d[k - 1] + lambda[k][k - 1] ** 2n)).toBeGreaterThanOrEqual(98n * d[k] ** 2n);
  }
});

test('dependent rows drop out', () => {
  const rows = [
    [0, 0],
    [6, 12],
    [10, 20],
    [15, 30],
  ].map((row) => row.map(BigInt));
  expect(reduceLattice(rows).map((row) => row.map(abs))).toEqual([[1n, 2n]]);
  const vector = drawVector('dependent', 6, 200);
  const spanning = [...modularRows(vector, 3n ** 130n), [3n ** 130n, 0n, 0n, 0n, 0n, 0n]];
  expect(gramSchmidt(reduceLattice(spanning)).d.slice(6)).toEqual([3n ** 1300n]);
});

test('the nearest plane finds the states of a congruential generator from their top bits', () => {
  const modulus = 1n << 128n;
  const powers = Array.from({ length: 24 }, (_, i) => 0x2360ed051fc65da44385df649fccf645n ** BigInt(i) % modulus);
  const nearest = nearestPlane(reduceLattice(modularRows(powers, modulus)));
  for (const start of drawVector('starts', 5, 128)) {
    const states = powers.map((power) => (power * start) % modulus);
    expect(nearest(states.map((state) => ((state >> 120n) << 120n) + (1n << 119n)))).toEqual(states);
  }
});

test('entries beyond the range of doubles are refused', () => {
  expect(() => reduceLattice([[1n << 960n]])).toThrow('up to 960 bits, not 961');
});
