import { range } from '../../../../generators/range';
import { drawable, drawInputs, itemOf, withFlips } from '../../../../suites/battery/keys/inputs';
import { setupsOf } from '../../../../suites/battery/keys/setups';
import { sumsProbe } from '../../../../suites/battery/keys/sums';
import { keyed, shake } from './support';

function slowCounts(inputs, size, bits, length) {
  const counts = new Array(8 * length).fill(0);
  for (const index of range(inputs.length / size)) {
    let sum = new Uint8Array(length);
    for (const corner of range(2 ** bits.length)) {
      const flips = bits.filter((_, at) => (corner >> at) & 1).flat();
      const output = shake(length, withFlips(itemOf(inputs, size, index), flips));
      sum = sum.map((byte, at) => byte ^ output[at]);
    }
    counts.forEach((_, bit) => (counts[bit] += (sum[bit >> 3] >> (bit & 7)) & 1));
  }
  return counts;
}

test.each([
  ['differences at more inputs than a byte can count', 3, 2, [], [[25], [26, 39]], 600, 32],
  ['a small cube', 4, 3, [33, 40, 55], [[34], [50]], 5, 16],
  ['a cube that passes a block', 1000, 24, [8001, 8010, 8020, 8021, 8050, 8100, 8190], [[8191]], 3, 16],
])('the sums for %s are those of a plain loop', async (_, keyBytes, ivBytes, cube, differences, count, length) => {
  const [space, draw] = [
    { keyBytes, ivBytes, label: 'sums' },
    { isFresh: false, first: 0, count },
  ];
  const setups = await setupsOf(keyed(keyBytes, ivBytes));
  const counts = await sumsProbe.run(setups, { space, draw, cube, differences, length });
  const slow = differences.flatMap((difference) =>
    slowCounts(drawInputs(space, draw), keyBytes + ivBytes, [...cube.map((bit) => [bit]), difference], length),
  );
  expect([...counts]).toEqual(slow);
});

test.each([
  [1, 0, []],
  [1, 0, [0, 7]],
  [1, 1, [3, 9, 10]],
  [0, 2, [15]],
])(
  'with %i bytes of key and %i of IV, and the bits %j to flip, no input is drawn twice',
  (keyBytes, ivBytes, flipped) => {
    const [space, size] = [{ keyBytes, ivBytes, label: 'draws' }, keyBytes + ivBytes];
    const count = drawable(space, flipped.length);
    const mask = flipped.reduce((all, bit) => all | (1 << bit), 0);
    const cubes = [false, true].flatMap((isFresh) => {
      const inputs = Buffer.from(drawInputs(space, { isFresh, first: 0, count, flipped, zeroIv: true }));
      return range(count).map((index) => inputs.readUIntLE(index * size, size) | mask);
    });
    expect(new Set(cubes).size).toBe(2 ** (8 * size - flipped.length));
    expect(() => drawInputs(space, { isFresh: true, first: count, count: 1, flipped })).toThrow(/not so many/);
  },
);

test('keys of 32 bits do not repeat where random ones would, and the IV can be left zero', () => {
  const [space, count] = [{ keyBytes: 4, ivBytes: 4, label: 'draws' }, 2 ** 17];
  const [search, fresh] = [false, true].map((isFresh) => drawInputs(space, { isFresh, first: 0, count, zeroIv: true }));
  const words = new Int32Array(new Uint8Array(Buffer.concat([search, fresh])).buffer);
  expect(new Set(words.filter((_, at) => at % 2 === 0)).size).toBe(2 * count);
  expect(words.some((word, at) => at % 2 === 1 && word !== 0)).toBe(false);
});
