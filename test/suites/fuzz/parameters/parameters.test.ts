import fc from 'fast-check';
import { membersOf } from '../../../../generators/design/members';
import { contains, rankOf, sizeOf, wordAt } from '../../../../suites/core/domain';
import { drawParameters, drawWords, enumeratedWords } from '../../../../suites/fuzz/parameters/draw';
import { Random } from '../../../../suites/core/random';
import { shrinkWords } from '../../../../suites/fuzz/parameters/shrink';
import { readSpace } from '../../../../suites/fuzz/parameters/space';
import { describeClass, generalise } from '../../../../suites/fuzz/parameters/weak-class';

const upTo = (count) => [...Array(count).keys()];

test('a domain numbers exactly the words that it contains', () => {
  const byte = fc.bigInt(0n, 255n);
  fc.assert(
    fc.property(byte, byte, byte, byte, (min, max, mask, bits) => {
      const domain = { min, max, mask, value: bits & mask };
      const words = upTo(256)
        .map(BigInt)
        .filter((word) => contains(domain, word));
      expect(sizeOf(domain)).toBe(BigInt(words.length));
      expect(words.map((_, rank) => wordAt(domain, BigInt(rank)))).toEqual(words);
      expect(words.map((word) => Number(rankOf(domain, word)))).toEqual(upTo(words.length));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  ['odd', [1, 3, 5, 7, 9, 11, 13, 15]],
  ['3..6', [3, 4, 5, 6]],
  ['5 mod 8', [5, 13]],
  [{ min: 4, max: '0xc', mask: 2, value: 2 }, [6, 7, 10, 11]],
])('%j on 4 bits is %j', (written, words) => {
  const space = readSpace({ C: written }, 4);
  expect(Number(sizeOf(space.parameters[0].domain))).toBe(words.length);
  expect(words.map((_, index) => Number(enumeratedWords(space, index)[0]))).toEqual(words);
});

test.each([
  ['od', /Did you mean "odd"/],
  ['1 mod 6', /power of 2/],
  ['9..3', /no word meets/],
  ['0..256', /do not fit in 8 bits/],
  ['-3..3', /negative/],
  [{ value: 1 }, /outside mask/],
])('%j is refused', (written, message) => {
  expect(() => readSpace({ C: written }, 8)).toThrow(message);
});

test('a key names one parameter or a group', () => {
  expect(membersOf('A, d_8..d_10')).toEqual(['A', 'd_8', 'd_9', 'd_10']);
  expect(membersOf('control', { kind: 'wreath', bits: 8, control: [0, 1], update: 'x' })).toEqual(['c_0', 'c_1']);
  expect(() => membersOf('d_1..e_3')).toThrow(/not a name/);
});

test('draws stay in their domains, and meet whole groups that are even, zero or equal', () => {
  const space = readSpace({ 'w0..w15': 'any', 'g0..g3': 'graded', C: { min: 100, max: 999, mask: 3, value: 1 } }, 32);
  const draws = upTo(100).map((index) => drawWords(space, 1, index));
  expect(draws.every((words) => words.every((word, at) => contains(space.parameters[at].domain, word)))).toBe(true);
  const groups = draws.map((words) => words.slice(0, 16));
  const distinct = (words) => new Set(words).size;
  expect(groups.some((words) => distinct(words) === 16 && words.every((word) => word % 2n === 0n))).toBe(true);
  expect(groups.some((words) => words.every((word) => word === 0n))).toBe(true);
  expect(groups.some((words) => distinct(words) === 1 && words[0] > 0n)).toBe(true);
  expect(draws.every((words) => words[18] % 8n === 4n)).toBe(true);
});

test('a draw depends on the seed and its number alone', () => {
  const space = readSpace({ g: 'compatible', 'A, B': 'odd' }, 64);
  const draws = (seed) => upTo(5).map((index) => drawParameters(space, seed, index));
  expect(draws(1)).toEqual(draws(1));
  expect(draws(1)).not.toEqual(draws(2));
});

test.each([
  [([a]) => (a & 4n) === 0n, [1n, 0n], ['A is clear in bit 2']],
  [([, b]) => b % 8n === 3n, [1n, 3n], ['B is 3 mod 8']],
  [([a, b]) => a > 1n && b >= 1000n, [3n, 1000n], undefined],
  [([a, b]) => (a & b & (1n << 40n)) > 0n, [(1n << 40n) + 1n, 1n << 40n], ['A is set in bit 40', 'B is set in bit 40']],
  [() => true, [1n, 0n], []],
])('a failure shrinks to its least values and widens to what matters (%#)', async (predicate, least, conditions) => {
  const space = readSpace({ A: 'odd', B: 'any' }, 64);
  const fails = async (words) => predicate(words);
  const found = [0xdeadbfefcafef003n, 0x123457789abcdef3n];
  expect(await shrinkWords(space, found, fails)).toEqual(least);
  if (conditions)
    expect(describeClass(space, await generalise(space, least, fails, new Random('1')))).toEqual(conditions);
});
