import { resolveDesign } from '../../../generators/design/resolve';
import { referenceMachine } from '../../../generators/machine';
import { binomial } from '../../../generators/words';
import {
  algebraicNormalForm,
  derivativeMod,
  jacobianMod2,
  mahlerCoefficients,
  vanDerPutCoefficients,
} from '../../../suites/exact/calculus';
import { toolTables } from '../../../suites/exact/calculus/tables';

const KLIMOV_SHAMIR = { update: 'x + (x*x | 5)', bits: 64 };
// The example after the definition of uniform differentiability in the lecture notes.
const TWO_WORDS = { kind: 'multiword', bits: 16, words: ['x', 'y'], update: ['x ^ 2*(x & y)', '(y + 3*x**3) ^ x'] };

function functionOf(update, bits) {
  const { next } = referenceMachine(resolveDesign({ kind: 't-function', update, bits }).machine);
  return (x) => next({ state: BigInt.asUintN(bits, BigInt(x)), clock: 0n }).state;
}

describe.each(['x + (x*x | 5)', '3**x ^ (x & 22)', '1/(2*x + 1) - x', '(x ^ 9) * (x + 3)'])('%s', (update) => {
  const f = functionOf(update, 8);
  const all = Array.from({ length: 256 }, (_, x) => x);

  it('is the sum of its Mahler series', () => {
    const coefficients = mahlerCoefficients({ update, bits: 8 }, 40);
    for (let x = 0n; x < 40n; x++) {
      expect(coefficients.reduce((sum, a, i) => sum + a * binomial(x, i, 8), 0n) % 256n).toBe(f(x));
    }
  });

  it('is the sum of its van der Put series', () => {
    const coefficients = vanDerPutCoefficients({ update, bits: 8 }, 256);
    const inBall = (x, m) => x % 2 ** m.toString(2).length === m;
    for (const x of all)
      expect(coefficients.reduce((sum, b, m) => sum + (inBall(x, m) ? b : 0n), 0n) % 256n).toBe(f(x));
  });

  it('is its algebraic normal form', () => {
    const forms = algebraicNormalForm({ update, bits: 8 }, 8);
    for (const x of all) {
      const digits = forms.map(
        ({ monomials }) => monomials.filter((bits) => bits.every((bit) => (x >> bit) & 1)).length % 2,
      );
      expect(BigInt(`0b${digits.reverse().join('')}`)).toBe(f(x));
    }
  });

  it.each([1, 2])('meets the definition of its derivative modulo 2^%i from N_k on, and not before', (k) => {
    const { threshold, exhaustive, at } = derivativeMod({ update, bits: 8 }, k)!;
    const [values, slopes] = [all.map((x) => Number(f(x))), all.map((x) => Number(at(x)))];
    const holds = (K) =>
      all.every((u) =>
        all.every((h) => h % 2 ** K !== 0 || (values[(u + h) % 256] - values[u] - h * slopes[u]) % 2 ** (k + K) === 0),
      );
    expect(exhaustive).toBe(true);
    for (let K = threshold; K <= 8 - k; K++) expect(holds(K)).toBe(true);
    expect(threshold > 1 && holds(threshold - 1)).toBe(false);
  });
});

it('gives the Klimov–Shamir map the derivative 1 + 2x modulo 4, with N_2 = 2', () => {
  const { threshold, at } = derivativeMod(KLIMOV_SHAMIR, 2)!;
  expect([threshold, at(0), at(1), at(-2)]).toEqual([2, 1n, 3n, 1n]);
  expect(derivativeMod({ update: 'x + (x*x | 0x800000000005)', bits: 64 }, 2)?.threshold).toBe(47);
});

it('finds no derivative where there is none', () => {
  expect(derivativeMod({ update: 'x ^ 3*x', bits: 32 }, 2)).toBeUndefined();
  expect(derivativeMod({ update: 'x >> 1', bits: 32 }, 1)).toBeUndefined();
});

it('gives the Jacobian of a map of two words', () => {
  const { threshold, at } = jacobianMod2(TWO_WORDS)!;
  expect(threshold).toBe(1);
  expect(at([0, 5]).matrix.flat()).toEqual([1, 1, 0, 1]);
  expect(at([1, 5]).matrix.flat()).toEqual([1, 0, 0, 1]);
  expect(at([1, 5]).determinant).toBe(1);
  expect(jacobianMod2({ ...TWO_WORDS, update: ['x + y', 'x - y'] })!.at([0, 0]).determinant).toBe(0);
});

it('refuses what it cannot compute', () => {
  expect(() => mahlerCoefficients(TWO_WORDS)).toThrow('one word');
  expect(() => algebraicNormalForm(KLIMOV_SHAMIR, 40)).toThrow('from 1 to 16');
  expect(() => jacobianMod2(TWO_WORDS)!.at([1])).toThrow('2 words');
});

it('makes tables for designs of any shape', () => {
  const tablesOf = (spec) => toolTables(resolveDesign({ kind: 't-function', ...spec }).machine);
  const [series, forms, derivatives, jacobian] = tablesOf(KLIMOV_SHAMIR);
  expect(series.rows[0]).toEqual([0, '5', 0, '5', 0]);
  expect(forms.rows[0]).toEqual(['x[0]', 1, 2, '1 ⊕ x[0]']);
  expect(derivatives.rows[1]).toEqual([2, '2 (sampled)', '1 3 1 3 1 3 1 3']);
  expect(jacobian.rows).toHaveLength(2);
  expect(tablesOf(TWO_WORDS)).toHaveLength(2);
  expect(tablesOf({ update: 'x + 1', bits: 1 })[0].rows).toHaveLength(2);
});
