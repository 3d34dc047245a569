import { compareWithWalks } from './soundness';

const TYPES = ['t-function', 'linear', 'multiply-with-carry', 'prime-modulus', 'driven'];

test('no period, bound or verdict of a random generator differs from a walk', async () => {
  const { outcomes, disagreements } = await compareWithWalks(0, 1500);
  expect(disagreements).toEqual([]);
  const wanted = [
    ...TYPES.flatMap((type) => [`${type} full`, `${type} short`]),
    'chaotic open',
    'blocks',
    'rings',
    'output exact',
  ];
  expect(wanted.filter((outcome) => !outcomes[outcome])).toEqual([]);
});
