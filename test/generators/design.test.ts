import { resolveDesign } from '../../generators/design/resolve';
import { atWidth, withParameters, withWidth } from '../../generators/design/variants';
import { interpretedEngine } from '../../generators/engine';

const plain = { kind: 't-function', bits: 8, update: 'x + 1' };
const lfsr = { polynomial: [4, 1, 0], start: 9 };
const abc = { kind: 'abc', bits: 3, lfsr, a: [1, 4, 0], b: [0, 4], d: 1, weights: [1, 2, 4] };
const outputsOf = (spec, count = 4) => [...interpretedEngine(resolveDesign(spec).machine).outputs(count)];
const chain = (length, body) =>
  Object.fromEntries(Array.from({ length }, (_, i) => [`f${i}`, i ? body(`f${i - 1}`) : 'x + 3']));

test.each([
  [
    { ...plain, params: { C: '0b11' }, functions: { g: '2*x' }, let: { t: 'g(s)', s: 'x + C' }, update: 't' },
    [0, 6, 18, 42],
  ],
  [{ ...plain, start: 254, output: 'x >> 1', outputBits: 3 }, [7, 7, 0, 0]],
  [{ ...plain, start: 3, outputBits: 2 }, [3, 0, 1, 2]],
  [{ kind: 'wreath', bits: 8, control: [1, 10], update: 'x + c', output: ['x', 'x + 100'] }, [0, 101, 11, 112]],
  [{ kind: 'wreath', bits: 8, update: ['x + 1', '3*x'] }, [0, 1, 3, 4]],
  [{ kind: 'wreath', bits: 8, control: { lfsr }, update: 'c' }, [0, 9, 1, 2]],
  [{ kind: 'multiword', bits: 4, words: ['u', 'v'], update: ['v', 'u + 1'], start: '0x52' }, [0x52, 0x35, 0x63, 0x46]],
  [abc, [5, 3, 3, 2]],
])('design %# gives its words', (spec, words) => {
  expect(outputsOf(spec)).toEqual(words);
});

test.each([
  [{ ...plain, ouput: 'x' }, /unknown key "ouput". Did you mean "output"/],
  [{ kind: 't-function', bits: 8, updat: 'x' }, /Did you mean "update"/],
  [{ kind: 't-function', bits: 8 }, /update: is missing/],
  [{ ...plain, kind: 'tfunction' }, /kind: must be one of.*Did you mean "t-function"/],
  [{ ...plain, bits: 257 }, /bits: must be from 1 to 256/],
  [{ ...plain, start: 2 ** 60 }, /start: .*lost digits/],
  [{ ...plain, outputBits: 9 }, /outputBits: cannot exceed/],
  [{ ...plain, update: ['x'] }, /update: expected one formula/],
  [{ ...plain, params: { x: 1 } }, /"x" is already in use/],
  [{ ...plain, let: { a: 'b', b: 'a' }, update: 'x << a' }, /in terms of itself/],
  [{ ...plain, functions: { g: 'g(x + 1)' }, update: 'g(x)' }, /in terms of itself/],
  [{ ...plain, let: { s: 'x*x' }, functions: { g: 's' }, update: 'g(x + 1)' }, /state or the argument/],
  [{ ...plain, functions: chain(40, (f) => `${f}(${f}(x))`), update: 'f39(x)' }, /limit is 20000 operations/],
  [{ ...plain, let: chain(5000, (f) => f), update: 'f4999' }, /nested too deep/],
  [{ ...plain, let: chain(5000, (f) => f), update: 'x << f4999' }, /nested too deep/],
  [{ ...plain, kind: 'wreath' }, /control: is missing/],
  [{ ...plain, kind: 'wreath', control: [1, 'two'] }, /control\[1\]: expected a whole number/],
  [{ ...plain, kind: 'wreath', control: [1, 2], update: ['x'] }, /lists 1 formulas for a round of 2/],
  [{ ...plain, kind: 'wreath', control: { lfsr: { polynomal: [2, 0] } } }, /Did you mean "polynomial"/],
  [{ ...abc, lfsr: { polynomial: [1, 0, 0, 1] } }, /exponents, not coefficients/],
  [{ ...abc, lfsr: { ...lfsr, start: 16 } }, /lfsr.start: must be from 0/],
  [{ ...abc, weights: [1] }, /one weight for each of the 3 bits/],
  [{ kind: 'multiword', bits: 8, words: ['u', 'v'], update: ['2u', 'v'] }, /suffix or your own name/],
])('refuses design %#', (spec, message) => {
  expect(() => resolveDesign(spec)).toThrow(message);
});

test('the hash follows behaviour, not names or spelling', () => {
  const hashOf = (changes) => resolveDesign({ ...plain, params: { A: 1, B: 2 }, ...changes }).hash;
  expect(hashOf({ name: 'other', params: { B: '0x2', A: 1n } })).toBe(hashOf({}));
  expect(hashOf({ params: { A: 1, B: 3 } })).not.toBe(hashOf({}));
});

test('parameters are set by name, on a copy', () => {
  const { spec } = resolveDesign(abc);
  expect(withParameters(spec, { d_1: '0x6', a0: '5' })).toMatchObject({ weights: ['1', '6', '4'], a: ['5', '4', '0'] });
  expect(spec).toEqual(resolveDesign(abc).spec);
  expect(() => withParameters(spec, { strat: '1' })).toThrow(/Did you mean "start"/);
});

test('a truncated output keeps its proportions at another width', () => {
  const design = resolveDesign({ ...plain, bits: 64, output: 'x >> 32', outputBits: 32 });
  expect(atWidth(design, 9).spec).toMatchObject({ bits: 9, output: 'x >> 5', outputBits: 4 });
  expect(atWidth(resolveDesign({ ...plain, update: 'x << (n - 8)' }), 4)).toBeUndefined();
});

test("another width scales a paper's shift sign too", () => {
  const spec = { kind: 't-function', bits: 64, update: 'x + 1', output: 'x ≫ 32' } as const;
  expect(withWidth(spec, 16)).toMatchObject({ output: 'x ≫ 8' });
});

test('the start of several words may be a list, and is stored as one number', () => {
  const two = { kind: 'multiword', bits: 8, words: ['u', 'v'], update: ['u + 1', 'v + u'] };
  const { spec, machine, hash } = resolveDesign({ ...two, start: 2307 });
  expect(resolveDesign({ ...two, start: [3, 9] })).toMatchObject({ spec, machine, hash });
  expect(() => resolveDesign({ ...two, start: [3] })).toThrow(/start: needs one value for each of the 2 words/);
  expect(() => resolveDesign({ ...two, start: [3, 256] })).toThrow(/start\[1\]: does not fit in 8 bits/);
});
