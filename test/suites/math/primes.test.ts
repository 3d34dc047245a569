import { certify, provedFactors } from '../../../suites/math/primes/certificate';
import { factorsOf, isProbablePrime, primesOf, STRONG_TEST_LIMIT } from '../../../suites/math/primes/factors';
import { inverseModulo, isSquare, jacobi, powerModulo } from '../../../suites/math/primes/modular';
import { orderDividing, unitsExponent } from '../../../suites/math/primes/order';
import { mersenneFactors } from '../../../suites/proofs/lfsr/mersenne';

const upTo = (end) => Array.from({ length: end - 2 }, (_, at) => BigInt(at + 2));

test('factors and primality agree with trial division', () => {
  for (const value of [...upTo(2000), 3215031751n, 65537n * 65539n, 65537n ** 2n, 1000003n * 1000033n]) {
    const primes = primesOf(Number(value)).map(BigInt);
    expect([factorsOf(value), isProbablePrime(value)]).toEqual([{ primes, composites: [] }, primes[0] === value]);
  }
});

test('orders, inverses, squares and symbols agree with a search', () => {
  for (const modulus of upTo(70)) {
    const squares = new Set(upTo(80).map((root) => root * root));
    expect(isSquare(modulus)).toBe(squares.has(modulus));
    for (const base of upTo(Number(modulus))) {
      const order = upTo(70).find((steps) => base ** steps % modulus === 1n);
      if (!order) continue;
      expect(orderDividing(unitsExponent(modulus)!, (steps) => powerModulo(base, steps, modulus) === 1n).period).toBe(
        order,
      );
      expect((base * inverseModulo(base, modulus)) % modulus).toBe(1n);
      if (isProbablePrime(modulus))
        expect(jacobi(base, modulus)).toBe([...squares].some((square) => square % modulus === base) ? 1 : -1);
    }
  }
});

test('a prime is proved from whichever neighbour can be factored', () => {
  expect(certify(2n ** 521n - 1n)).toMatchObject({ prime: 2n ** 521n - 1n });
  expect(certify(0xfff62cf2ccc0cdafn * 2n ** 191n - 1n)?.side).toBe(1);
  expect(certify(987654493n * 2n ** 128n + 1n)?.side).toBe(-1);
});

test('a composite that passes every strong test gets no certificate', () => {
  expect(isProbablePrime(STRONG_TEST_LIMIT)).toBe(true);
  expect(STRONG_TEST_LIMIT % 1287836182261n).toBe(0n);
  expect(provedFactors({ primes: [3n, STRONG_TEST_LIMIT], composites: [] })).toEqual({
    primes: [3n],
    composites: [STRONG_TEST_LIMIT],
  });
});

test.each([288, 320, 352, 384, 416, 448, 480, 512, 576, 640, 1024])(
  '2^%i − 1 is a product of proved primes',
  (degree) => {
    const { value, primes, composites } = mersenneFactors(degree);
    const rest = primes.reduce((left, prime) => {
      while (left % prime === 0n) left /= prime;
      return left;
    }, value);
    expect([rest, composites]).toEqual([1n, []]);
  },
);
