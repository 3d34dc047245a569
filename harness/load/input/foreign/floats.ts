import { describeElements, elementsOf, elementTypes } from '../parsing/elements';

/** Random bits give a float of a usual size with a chance of 1/4, and a double with 1/20. */
const USUAL = { 4: { largest: 2 ** 32, fewest: 24 }, 8: { largest: 2 ** 64, fewest: 12 } };
const SMALLEST = 2 ** -32;

const HALF_ONE = 0x3c00;
const HALF_EXPONENT = 0x400;

/** Half of all 16-bit floats below 1 have the highest exponent, which a fifteenth of small integers would. */
function isHalfFractions(sample: Buffer): boolean {
  const words = elementsOf(sample, { kind: 'unsigned', size: 2, little: true }, 1024);
  const upper = new Set(words.filter((word) => word >= HALF_ONE - HALF_EXPONENT)).size / words.length;
  return words.length >= 64 && words.every((word) => word <= HALF_ONE) && upper > 0.3 && upper < 0.7;
}

/** The type, if the sample is an array of floats. A constant or a counter that looks like one is not. */
export function floatType(sample: Buffer): string | undefined {
  const type = elementTypes('float', [8, 4]).find((candidate) => {
    const { largest, fewest } = USUAL[candidate.size as 4 | 8];
    const all = elementsOf(sample, candidate, 1024).map((value) => Math.abs(Number(value)));
    const sizes = all.filter((size) => size !== 0);
    if (sizes.length < fewest || !sizes.every((size) => size >= SMALLEST && size <= largest)) return false;
    const exponents = sizes.map((size) => Math.floor(Math.log2(size)));
    const leadingDigits = new Set(sizes.map((size, index) => Math.floor(size * 2 ** (6 - exponents[index]))));
    return leadingDigits.size >= 8 && (new Set(exponents).size > 1 || exponents[0] === 0);
  });
  if (type) return describeElements(type);
  return isHalfFractions(sample) ? '16-bit floats' : undefined;
}
