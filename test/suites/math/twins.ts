// Slow and obvious versions of the measures, on plain arrays.
import fc from 'fast-check';

export const SEEDED = { seed: 2006, numRuns: 300 };

const bit = fc.integer({ min: 0, max: 1 });

export function bitArrays(minLength, maxLength) {
  return fc.array(bit, { minLength, maxLength, size: 'max' });
}

/** Repeats, negated repeats and single changes of a short block: what makes periods and complexities fall short. */
export const structuredBits = fc
  .tuple(
    bitArrays(1, 21),
    fc.array(fc.tuple(fc.constantFrom('repeat', 'negate', 'change'), fc.nat()), { maxLength: 5 }),
  )
  .map(([block, steps]) =>
    steps.reduce((bits, [step, place]) => {
      const flips = (index) => step === 'negate' || (step === 'change' && index === place % bits.length);
      return [...bits, ...bits.map((value, index) => (flips(index) ? 1 - value : value))];
    }, block),
  );

export const anyBits = fc.oneof(bitArrays(1, 400), structuredBits);

export function slowPeriod(items) {
  return items.findIndex((_, last) => items.every((item, i) => item === items[(i + last + 1) % items.length])) + 1;
}

/** The count of every word of k bits, around the cycle or along the line. */
export function slowCounts(bits, k, cyclic) {
  const counts = new Array(2 ** k).fill(0);
  for (let start = 0; start < (cyclic ? bits.length : bits.length - k + 1); start++) {
    let word = 0;
    for (let i = 0; i < k; i++) word = 2 * word + bits[(start + i) % bits.length];
    counts[word]++;
  }
  return counts;
}

export function slowLinearComplexity(bits) {
  let [current, previous, length, changed] = [[1], [1], 0, -1];
  bits.forEach((_, n) => {
    if (current.reduce((sum, c, j) => sum ^ (j <= length ? c & bits[n - j] : 0), 0) === 0) return;
    const next = [...current];
    previous.forEach((c, j) => (next[j + n - changed] ^= c));
    if (2 * length <= n) [previous, length, changed] = [current, n + 1 - length, n];
    current = next;
  });
  return length;
}

export function slowGcd(a, b) {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

export function valueOf(bits) {
  return BigInt(`0b0${[...bits].reverse().join('')}`);
}
