import fc from 'fast-check';
import { bitOf, limbsOf, writeWord } from '../../../generators/words';
import { bitPlanes, pairPlot, PICTURE_WORDS } from '../../../suites/core/figures';

/** The set pixels as `x,y`, counted from the bottom left. */
function pixels({ width, height, base64 }) {
  const bytes = Buffer.from(base64, 'base64');
  const set = new Set();
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if ((bytes[y * (bytes.length / height) + (x >> 3)] << (x % 8)) & 0x80) set.add(`${x},${height - 1 - y}`);
    }
  }
  return set;
}

const sequences = fc
  .integer({ min: 1, max: 100 })
  .chain((bits) => fc.tuple(fc.constant(bits), fc.array(fc.bigInt(0n, 2n ** BigInt(bits) - 1n), { minLength: 2 })));

test('the pictures show the words that they were given, at any width', () => {
  const property = fc.property(sequences, ([bits, words]) => {
    const block = new Uint32Array(words.length * limbsOf(bits));
    words.forEach((word, index) => writeWord(block, index, limbsOf(bits), word));
    const tops = words.map((word) => word >> BigInt(Math.max(0, bits - 8)));
    expect(pixels(pairPlot(block, bits))).toEqual(new Set(tops.slice(1).map((top, index) => `${tops[index]},${top}`)));
    const low = [...Array(Math.min(bits, 32)).keys()];
    const ones = words.flatMap((word, index) => low.filter((bit) => bitOf(word, bit)).map((bit) => `${index},${bit}`));
    expect(pixels(bitPlanes(block, bits))).toEqual(new Set(ones));
  });
  fc.assert(property, { seed: 1 });
});

test('a long sequence gives pictures of bounded size', () => {
  const block = new Uint32Array(4 * PICTURE_WORDS);
  expect(pairPlot(block, 32)).toMatchObject({ width: 256, points: PICTURE_WORDS - 1 });
  expect(bitPlanes(block, 32)).toMatchObject({ width: 64, height: 32 });
});
