import { compareWithWalks } from './soundness';

const TYPES = [
  't-function',
  'linear',
  'lagged-fibonacci',
  'end-around-carry',
  'multiply-with-carry',
  'prime-modulus',
  'driven',
];

test.each([2781, 5195, 7510, 8885, 9264, 10581])(
  'the generator %d, which once showed a fault, agrees',
  async (seed) => {
    const { disagreements } = await compareWithWalks(seed, 1, { checked: 1, thorough: 1, repaired: Infinity });
    expect(disagreements).toEqual([]);
  },
);

test('no fact, status, advice or suggestion on a random generator differs from brute force', async () => {
  const { outcomes, disagreements } = await compareWithWalks(0, 800, { checked: 4, thorough: 16, repaired: 64 });
  expect(disagreements).toEqual([]);
  const wanted = [
    ...TYPES.flatMap((type) => [`${type} full`, `${type} short`]),
    ...['state/period', 'output/period', 'update/bijective'].flatMap((id) => [`${id} pass`, `${id} fail`]),
    'chaotic open',
    'blocks',
    'rings',
  ];
  expect(wanted.filter((outcome) => !outcomes[outcome])).toEqual([]);
});

// Few generators have a single fault that one constant mends, so these are picked.
test.each([15, 21, 24])('the generator %d gets a suggestion, which brute force confirms', async (seed) => {
  const { outcomes, disagreements } = await compareWithWalks(seed, 1, { checked: 1, thorough: 1, repaired: 1 });
  expect([outcomes.suggestion, disagreements]).toEqual([1, []]);
});
