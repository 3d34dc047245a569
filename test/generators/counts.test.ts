import { resolveDesign } from '../../generators/design/resolve';
import { referenceMachine } from '../../generators/machine';

const design = (update) => resolveDesign({ kind: 't-function', bits: 8, update, functions: { g: 'x', three: '3' } });

test.each([
  ['x >> bit(5)', 'column 6: bit takes two arguments'],
  ['x >> rev(1, 2)', 'column 6: rev takes one argument'],
  ['x ** g(1, 2)', 'column 6: g takes one argument'],
  ['x >> three(nope)', 'column 12: unknown name "nope"'],
  ['x % (n/3)', 'column 3: a modulus'],
  ['x % (2**5000 + 1)', 'column 3: a modulus'],
])('%s is refused, although no word is made of the constant', (update, reason) => {
  expect(() => design(update)).toThrow(reason);
});

test('a modulus is a whole number, up to 2^n', () => {
  const imageOf = (update) => referenceMachine(design(update).machine).next({ state: 255n, clock: 0n }).state;
  expect(['x % (n/2)', 'x % (512/2)', 'x % three(1)'].map(imageOf)).toEqual([3n, 255n, 0n]);
});

test.each(['x < C', 'C == x', 'x + (C >> 4)', 'x + C % 7', 'x + C/1'])(
  '%s warns if C is cut down to a word',
  (update) => {
    const warningsAt = (constant) => design(update.replace('C', constant)).warnings;
    expect(warningsAt('255')).toEqual([]);
    expect(warningsAt('2**8')).toEqual([expect.stringContaining('does not fit in 8 bits, and is read as 0')]);
    expect(design('x*256 + 257').warnings).toEqual([]);
  },
);
