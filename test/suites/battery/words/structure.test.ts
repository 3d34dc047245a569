// Generators with carries, odd moduli and long lags. Each witness is checked against the words.
import { testWords } from '../../../../suites/battery/words';
import { sound, soundNumber } from './streams';

const range = (length) => Array.from({ length }, (_, index) => index);
const modulo = (value, modulus) => ((value % modulus) + modulus) % modulus;
const drawn = (label, count, below) => range(count).map((index) => soundNumber(`${label} ${index}`, 256) % below);

function run(name, words, wordBits, bigEndian = false) {
  const hex = words.map((word) => word.toString(16).padStart(wordBits / 4, '0'));
  const bytes = bigEndian ? Buffer.from(hex.join(''), 'hex') : Buffer.from(hex.reverse().join(''), 'hex').reverse();
  return testWords(bytes, wordBits, [`words/${name}`])[0] as { status; values; witness };
}

/** The digits of Σ factor·x[i − lag] + carry in a base, after the random ones that they start from. */
function withCarry(count, base, terms) {
  const longest = Math.max(...terms.map(([lag]) => lag));
  const x = drawn('start', longest, base);
  for (let carry = 0n; x.length < longest + count;) {
    const sum = terms.reduce((total, [lag, factor]) => total + factor * x.at(-lag), carry);
    x.push(modulo(sum, base));
    carry = (sum - x.at(-1)) / base;
  }
  return x.slice(longest);
}

function congruential(count, modulus, order = 1) {
  const [factors, x] = [drawn('factor', order + 1, modulus), drawn('state', order, modulus)];
  while (x.length < count) x.push(factors.reduce((sum, factor, lag) => sum + factor * x.at(-lag)) % modulus);
  return x;
}

describe('stream-fraction', () => {
  const a = 0xff676488n;
  const words = withCarry(64, 2n ** 32n, [[3, a]]);

  test.each([
    ['forwards', words, false],
    ['forwards', words, true],
    ['forwards', words.map((word) => word ^ 0xffffffffn), false],
    ['last word first', words.toReversed(), false],
  ])('finds the modulus of multiply with carry, read %s', (read, input, bigEndian) => {
    const { values, witness } = run('stream-fraction', input, 32, bigEndian);
    expect([values.bytes, witness.read, witness.bigEndian ?? false]).toEqual([64, read, bigEndian]);
    expect((a * 2n ** 96n - 1n) % BigInt(witness.denominator)).toBe(0n);
    const first = input.slice(0, witness.words);
    const number = (read === 'forwards' ? first.reverse() : first).reduce((sum, word) => (sum << 32n) + word);
    expect(BigInt.asUintN(32 * witness.words, number * BigInt(witness.denominator) - BigInt(witness.numerator))).toBe(
      0n,
    );
  });

  test('finds a register of single bits that were packed from the top of each byte', () => {
    const bits = withCarry(1024, 2n, [
      [5, 1n],
      [40, 1n],
      [67, 1n],
    ]).join('');
    const bytes = Buffer.from(BigInt(`0b${bits}`).toString(16).padStart(256, '0'), 'hex');
    expect(testWords(bytes, 32, ['words/stream-fraction'])[0].witness).toMatchObject({ read: 'top bit first' });
  });

  test('writes a long modulus as its terms, whatever factor of it has cancelled', () => {
    const shown = range(6).map((at) => run('stream-fraction', withCarry(256, 2n ** 32n, [[50 + at, 1000n]]), 32));
    expect(shown.map(({ witness }) => witness.denominator)).toEqual(
      range(6).map((at) => `1000·2^${32 * (50 + at)} − 1`),
    );
    const borrowing = withCarry(256, 2n ** 16n, [
      [70, 1n],
      [97, -1n],
    ]);
    expect(run('stream-fraction', borrowing, 16).witness.denominator).toBe('2^1552 − 2^1120 + 1');
  });
});

describe('lattice', () => {
  const top = (modulus, bits) => (x) => (x << BigInt(bits)) / modulus;
  const low = (_modulus, bits) => (x) => BigInt.asUintN(bits, x);
  const odd = (bits) => soundNumber('modulus', bits) | 1n | (1n << BigInt(bits - 1));

  test.each([
    ['the top of 64 bits', odd(64), 1, top, 32, 256],
    ['the bottom of 64 bits', odd(64), 1, low, 32, 256],
    ['the top of 128 bits', odd(128), 1, top, 64, 512],
    ['the bottom of 128 bits', odd(128), 1, low, 32, 256],
    ['the top of 256 bits', odd(256), 1, top, 64, 1024],
    ['a recurrence of order 5', 2n ** 32n - 209n, 5, low, 32, 512],
    ['the top 16 of 96 bits', odd(96), 1, top, 16, 256],
    ['the top 8 of 32 bits', odd(32), 1, top, 8, 128],
  ])('finds %s, in either byte order', (_, modulus, order, output, wordBits, bytes) => {
    const words = congruential(128, modulus, order).map(output(modulus, wordBits));
    for (const bigEndian of [false, true]) {
      const { values, witness } = run('lattice', words, wordBits, bigEndian);
      expect(values.bytes).toBeLessThanOrEqual(bytes);
      const x = words.map((word) => word >> BigInt(witness.lowBit));
      const sumAt = (i) => witness.coefficients.reduce((sum, c, j) => sum + BigInt(c) * (x[i + j + 2] - x[i + j]), 0n);
      const sums = witness.vector.map((_, i) => Number(BigInt.asIntN(witness.width, sumAt(2 * i))));
      expect(sums).toEqual(witness.vector);
    }
  });

  test('finds 64-bit words that were cut in two', () => {
    const halves = congruential(64, odd(128)).flatMap((x) => [x & 0xffffffffn, (x >> 32n) & 0xffffffffn]);
    expect(run('lattice', halves, 32).status).toBe('fail');
  });
});

describe('sparse-lags', () => {
  test.each([
    [2n ** 32n - 5n, 32, 1n, -1n, [22, 43], ['−', '+']],
    [2n ** 32n - 2n ** 22n, 32, -1n, 1n, [700, 300], ['−', '+']],
    [2n ** 64n, 64, -1n, -1n, [24, 55], ['+', '+']],
    [2n ** 8n, 8, 1n, 1n, [273, 607], ['−', '−']],
  ])('finds the lags in base %d', (base, wordBits, near, far, lags, signs) => {
    const words = withCarry(1024, base, [
      [Math.min(...lags), near],
      [Math.max(...lags), far],
    ]);
    const { witness } = run('sparse-lags', words, wordBits, true);
    expect([signs[0] === signs[1] ? witness.lags.toSorted((a, b) => a - b) : witness.lags, witness.signs]).toEqual([
      lags,
      signs,
    ]);
  });

  test('finds an XOR at the longest lag that the words allow, and not one further', () => {
    const atLag = (lag) => {
      const words = new Uint32Array(new Uint8Array(sound('xor', 2 ** 16)).buffer);
      for (let i = lag; i < words.length; i++) words[i] = words[i - 5000] ^ words[i - lag];
      return testWords(new Uint8Array(words.buffer), 32, ['words/sparse-lags'])[0];
    };
    expect(atLag(2 ** 14 - 64).witness).toMatchObject({ signs: ['⊕', '⊕'], equalBits: 64 * 31 });
    expect(atLag(2 ** 14 - 63).status).toBe('pass');
  });
});

test.each([
  [2n ** 32n - 1n, 32, 500, -18782],
  [2n ** 32n - 5n, 32, 1024, 40001],
  [2n ** 64n - 1n, 64, 17, 999],
])('multiplied-lag finds the multiplier in base %d', (base, wordBits, lag, multiplier) => {
  const words = withCarry(2048, base, [[lag, BigInt(multiplier)]]);
  expect(run('multiplied-lag', words, wordBits).witness).toMatchObject({ lag, multiplier });
});
