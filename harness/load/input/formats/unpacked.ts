// Binary data with one bit in each byte or machine word: 0 and 1, or -1 and +1.
import { describeElements, elementSink, elementsOf, type ElementType, elementTypes } from '../parsing/elements';
import { type BinaryFormat, numberParser } from '../parsing/parser';

/** The widest first: wide integers that are 0 or 1 also consist of bytes that are. */
const TYPES = [...elementTypes('float', [8, 4]), ...elementTypes('signed', [8, 4, 2, 1])];
const BYTES: ElementType = { kind: 'signed', size: 1, little: true };
const FEWEST = 16;

function typeOf(sample: Buffer): ElementType | undefined {
  const holdsBits = (type: ElementType, most?: number): boolean => {
    const values = elementsOf(sample, type, most);
    return [0, -1].some((zero) => values.every((value) => value === 1 || value === zero));
  };
  const type = TYPES.find((candidate) => holdsBits(candidate, FEWEST) && holdsBits(candidate));
  const values = type ? elementsOf(sample, type) : [];
  // Data that is nearly constant is a broken generator's, and is left to fail as it is.
  const share = values.filter((value) => value === 1).length / values.length;
  return values.length >= FEWEST && share >= 1 / 16 && share <= 15 / 16 ? type : undefined;
}

export const unpacked: BinaryFormat<'unpacked'> = {
  name: 'unpacked',
  recognises: (sample) => typeOf(sample) !== undefined,
  async parser(sample, _source, task) {
    const type = typeOf(sample) ?? BYTES;
    const zero = elementsOf(sample, type).includes(-1) ? -1 : 0;
    task.numbers.declare(1, zero);
    if (!task.format) {
      task.warn(
        `every ${type.size === 1 ? 'byte' : 'word'} is ${zero} or 1, so each is read as one bit. ` +
          'If the generator should fill them, give --format raw.',
      );
    }
    return numberParser(describeElements(type), elementSink(type, task), task);
  },
};
