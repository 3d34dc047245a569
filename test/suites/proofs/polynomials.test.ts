import { range } from '../../../generators/range';
import { Random } from '../../../suites/core/random';
import { divide, multiply, Residues } from '../../../suites/math/gf2/polynomials';

test('residues agree with long multiplication and division, at each degree around the limbs', () => {
  const random = new Random('residues');
  for (const degree of [...range(70), 95, 96, 97, 127, 128, 521, 1024]) {
    const modulus = (1n << BigInt(degree)) | random.bits(degree);
    const [residues, value, exponent] = [new Residues(modulus), random.bits(degree), random.bits(11)];
    expect([degree, residues.square(value), residues.powerOfX(exponent), residues.powerOfX(0n)]).toEqual([
      degree,
      ...[multiply(value, value), 1n << exponent, 1n].map((whole) => divide(whole, modulus).remainder),
    ]);
  }
});
