import fc from 'fast-check';
import { cycleParities } from '../../../suites/proofs/common/columns';

const compose = (first, second) => first.map((point) => second[point]);

function isCycle(table) {
  let length = 1;
  for (let point = table[0]; point !== 0; point = table[point]) length++;
  return length === table.length;
}

/** A bijective T-function of three bits. */
const triangular = fc
  .nat(127)
  .map((flips) =>
    Array.from({ length: 8 }, (_, x) =>
      [0, 1, 2].reduce((image, k) => image ^ (((flips >> (2 ** k - 1 + (x % 2 ** k))) & 1) << k), x),
    ),
  );
const relabelling = fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6, 7], { minLength: 8 });

test('parities tell whether a product of permutations from a 2-group is a single cycle', () => {
  const answers = new Set();
  fc.assert(
    fc.property(fc.array(triangular, { minLength: 1, maxLength: 5 }), relabelling, (factors, labels) => {
      const tables = factors.map((table) => labels.map((_, point) => labels[table[labels.indexOf(point)]]));
      const sum = cycleParities(tables)!.reduce((total, parities) => total ^ parities);
      answers.add(sum === 7);
      return (sum === 7) === isCycle(tables.reduce(compose));
    }),
    { seed: 1, numRuns: 300 },
  );
  expect(answers.size).toBe(2);
});

test('there are none where the order of the factors matters', () => {
  expect(
    cycleParities([
      [1, 2, 3, 0],
      [1, 0, 2, 3],
    ]),
  ).toBeUndefined();
});
