import fc from 'fast-check';
import { bitLength, mask } from '../../../generators/words';
import { Structural } from './structural';

/** Half of the words are uniform. The others lie where carries start and stop: small, or next to a power of 2. */
export function drawWord(random: fc.Random, bits: number): bigint {
  const uniform = random.nextBigInt(0n, mask(bits));
  const place = 1n << BigInt(random.nextInt(0, bits));
  const small = uniform & 7n;
  const edges = [small, small, place, place + (small % 3n) - 1n, place | small, mask(bits) - (small >> 1n)];
  return (edges[random.nextInt(0, 2 * edges.length - 1)] ?? uniform) & mask(bits);
}

/** Values nearer to 0, the simplest first. Clearing single bits keeps the residues on which most failures depend. */
export function smallerIntegers(value: bigint): bigint[] {
  if (value < 0n) return [...smallerIntegers(-value).flatMap((less) => (less ? [less, -less] : [less])), -value];
  const places = Array.from({ length: bitLength(value) }, (_, place) => place);
  const candidates = [
    ...[0n, 1n, 2n, 3n],
    ...places.map((place) => value & mask(place)),
    ...places.toReversed().map((place) => value & ~(1n << BigInt(place))),
    value >> 1n,
    value - 1n,
  ];
  return [...new Set(candidates)].filter((candidate) => candidate >= 0n && candidate < value);
}

/** An n-bit word, biased to edges. */
export function word(bits: number): fc.Arbitrary<bigint> {
  return new Structural((random) => drawWord(random, bits), smallerIntegers);
}

export function uniformWord(bits: number): fc.Arbitrary<bigint> {
  return fc.noBias(fc.bigInt(0n, mask(bits)));
}
