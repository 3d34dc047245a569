import { resolveDesign } from '../../../../generators/design/resolve';
import { designSubject } from '../../../../generators/keystream';
import { EXPLANATIONS } from '../../../../suites/battery/explain';
import { testWords, WORD_TESTS } from '../../../../suites/battery/words';
import { scoped } from '../../../../suites/battery/words/kernels/arena';
import { WordSample } from '../../../../suites/battery/words/kernels/sample';
import type { Tallies } from '../../../../suites/battery/words/statistics/counting';
import { bytesOf, mt19937, sound, soundNumber, soundWords, spoilt, topBits, xorshift32 } from './streams';

const { imul } = Math;
const failures = (findings) => findings.filter(({ status }) => status === 'fail');
const klimovShamir = (constant) => (x) => x + ((x * x) | constant);
const lcg = (multiplier, increment) => (x) => x * multiplier + increment;
const XOR_LCG = '(x ^ 0x1aec2fc68da81ff9) * 0x5ed62fb3e2f3b0b3';
const KNUTH = lcg(6364136223846793005n, 1442695040888963407n);

function run(name, words, wordBits = 32) {
  const [finding] = testWords(bytesOf(words), wordBits, [`words/${name}`]);
  return finding as { status; summary; values; witness };
}

async function stream(update, length, output = 'x >> 32') {
  const design = resolveDesign({ kind: 't-function', bits: 64, update, start: 12345, output, outputBits: 32 });
  const words = new Uint32Array(length / 4);
  (await designSubject(design, 'subject').open()).fill(bytesOf(words));
  return words;
}

describe('generators that other suites need far more of', () => {
  const kinds = {
    lcg: (seed, bits) => lcg((soundNumber(`a${seed}`, bits) & ~3n) | 1n, soundNumber(`c${seed}`, bits) | 1n),
    'Klimov–Shamir': (seed) => klimovShamir([5n, 7n, 13n, 15n, 21n, 31n][seed % 6]),
  };

  test.each([
    ['lcg', 64, 512],
    ['lcg', 128, 2048],
    ['Klimov–Shamir', 32, 512],
    ['Klimov–Shamir', 64, 2048],
    ['Klimov–Shamir', 128, 16384],
  ])('%s on %d bits fails within %d bytes, whatever its constants', (kind, bits, bytes) => {
    for (let seed = 0; seed < 18; seed++) {
      const words = topBits(bytes / 4, bits, soundNumber(seed, bits), kinds[kind](seed, bits));
      expect([seed, run('lagged-differences', words).status]).toEqual([seed, 'fail']);
    }
  });

  test('MT19937 shows its degree in 256 KiB', () => {
    const { values, witness } = run('linear-complexity', mt19937(2 ** 16, 1));
    expect([values.bytes, witness.linearComplexity]).toEqual([2 ** 18, 19937]);
  });

  test('a wide constant hides from lagged differences, but not from those of the steps', async () => {
    const words = await stream('x + (x*x | 0x40000005)', 2 ** 17);
    expect(run('lagged-differences', words).status).toBe('pass');
    const { witness } = run('step-differences', words);
    expect(witness).toMatchObject({ lowBit: 0, reversed: false });
    expect(witness.equalBits).toBeGreaterThan(2 * witness.differences);
  });

  test.each(['0x1000005', '0x9b3a61c5'])('the constant %s leaves one phase with few steps', async (constant) => {
    const words = await stream(`x + (x*x | ${constant})`, 2 ** 24);
    const { lag, phase, steps, values } = run('step-values', words).witness;
    const taken = Array.from(
      { length: steps },
      (_, row) => (words[phase + row * lag + 1] - words[phase + row * lag]) & 31,
    );
    expect(new Set(taken)).toEqual(new Set(values));
  });

  test('the xor-LCG fails across blocks, with a witness that can be recounted', async () => {
    const words = await stream(XOR_LCG, 2 ** 24);
    const { values, witness } = run('lagged-triples', words);
    const { lag, masks, triples, odd } = witness;
    expect(values.bytes).toBeGreaterThan(2 ** 22);
    let count = 0;
    for (let index = 0; index < triples; index++) {
      let bits = 0;
      for (let k = 0; k < 3; k++) bits ^= (words[index + k + lag] - words[index + k]) & masks[k];
      count += (bits ^ (bits >> 1) ^ (bits >> 2) ^ (bits >> 3) ^ (bits >> 4)) & 1;
    }
    expect(count).toBe(odd);
  });
});

describe('each test names the flaw that was planted for it', () => {
  const setBit = (word, bit, value) => (word & ~(1 << bit)) | ((value & 1) << bit);

  test('lagged-differences, with a witness that can be recounted', () => {
    const words = topBits(256, 64, 1n, KNUTH);
    const { values, witness } = run('lagged-differences', words);
    let row = [...words.subarray(0, values.bytes / 4)];
    for (let order = 0; order < witness.order; order++) {
      row = row.slice(witness.lag).map((word, index) => (word - row[index]) | 0);
    }
    expect(row).toHaveLength(witness.differences);
    expect(row.reduce((sum, value) => sum + Math.clz32(value ^ (value >> 31)) - 1, 0)).toBe(witness.equalBits);
    expect(run('lagged-differences', words.slice(0, values.bytes / 8)).status).not.toBe('fail');
  });

  test('lagged-differences, on reversed, big-endian and wider words', () => {
    const words = topBits(1024, 64, 1n, KNUTH);
    const mirror = (word) => parseInt([...word.toString(2).padStart(32, '0')].reverse().join(''), 2);
    expect(run('lagged-differences', words.map(mirror)).witness).toMatchObject({ reversed: true });
    expect(run('lagged-differences', Buffer.from(words.slice().buffer).swap32()).witness.bigEndian).toBe(true);
    const wide = spoilt(2048, (word, index) => (index % 2 ? words[index >> 1] : word));
    expect(run('lagged-differences', wide, 64).witness).toMatchObject({ lowBit: 32, reversed: false });
  });

  test('bit-frequency, pooled over blocks', () => {
    const words = spoilt(2 ** 22, (word, index) => (index % 256 === 0 ? word | (1 << 19) : word));
    const { values, witness } = run('bit-frequency', words);
    expect(values.bytes).toBeGreaterThan(2 ** 22);
    const ones = words.subarray(0, values.bytes / 4).reduce((sum, word) => sum + ((word >> 19) & 1), 0);
    expect(witness).toEqual({ bit: 19, words: values.bytes / 4, ones });
  });

  test('bit-periods', () => {
    const words = spoilt(512, (word, index, all) => (index < 96 ? word : setBit(word, 9, all[index - 96] >> 9)));
    expect(run('bit-periods', words)).toMatchObject({
      summary: 'Fails at 1 KiB. Bit 9 repeats 96 words later in all 160 cases.',
      witness: { bit: 9, lag: 96, differ: 0 },
    });
  });

  test('half-period, at a lag of two blocks', async () => {
    const words = await stream(XOR_LCG, 2 ** 23 + 4096, 'x >> 21');
    expect(run('half-period', words)).toMatchObject({
      values: { bytes: 2 ** 23 + 4096 },
      witness: { bit: 0, lag: 2 ** 21, compared: 1024, differ: 1024 },
    });
  });

  test('linear-relation', () => {
    const states = topBits(2048, 32, 7n, KNUTH);
    const words = spoilt(2048, (word, index) => (word & ~0x600) | (states[index] & 0x600));
    const { bit, neighbour, lag, period, compared, differ } = run('linear-relation', words).witness;
    expect([bit, neighbour]).toEqual([10, 9]);
    const sum = (at) => (((words[at + lag] ^ words[at]) >> bit) ^ (words[at] >> neighbour)) & 1;
    expect(words.subarray(0, compared).filter((_, at) => sum(at) !== sum(at + period))).toHaveLength(differ);
  });

  test('linear-complexity and matrix-rank', () => {
    const words = xorshift32(256, 2463534242, [13, 17, 5]);
    expect(run('linear-complexity', words).witness).toEqual({ bit: 0, words: 128, linearComplexity: 32 });
    expect(run('matrix-rank', words).witness).toEqual({ size: 64, bytesPerRow: 8, rank: 32 });
  });

  test('two-adic-complexity, where the linear complexity is sound', () => {
    const denominator = soundNumber('q', 128) | 1n;
    let numerator = -soundNumber('p', 120);
    const words = spoilt(1024, (word) => {
      const digit = numerator & 1n;
      numerator = (numerator - digit * denominator) / 2n;
      return setBit(word, 5, Number(digit));
    });
    expect(run('two-adic-complexity', words)).toMatchObject({ witness: { bit: 5, words: 512 } });
    expect(run('linear-complexity', words).status).toBe('pass');
  });

  test('birthday-spacings, also where only decimated words form a lattice', () => {
    const fibonacci = spoilt(2 ** 16, (word, index, all) => (index < 2 ? word : all[index - 1] + all[index - 2]));
    expect(run('birthday-spacings', fibonacci).status).toBe('fail');
    const sparse = spoilt(2 ** 16, (word, index) =>
      index % 64 < 2 ? (index >> 6) * 0x9e3779b9 * (1 + (index % 2)) : word,
    );
    expect(run('birthday-spacings', sparse).witness).toMatchObject({ size: 2, stride: 64 });
  });

  test('collisions, too many and too few', () => {
    const repeating = spoilt(1024, (word, index, all) => (index % 100 === 99 ? all[index - 50] : word));
    expect(run('collisions', repeating).summary).toMatch(
      /of a word repeat too often: \d+ repeats among \d+, where random words give almost none\.$/,
    );
    const permutation = new Uint32Array(2 ** 20).map((_, x) => {
      for (let round = 0; round < 4; round++) x = imul(x ^ (x >>> 15), 0x2c1b3c6d) + 1;
      return x ^ (x >>> 16);
    });
    expect(run('collisions', permutation)).toMatchObject({ witness: { width: 32, collisions: 0 } });
  });

  test('gaps', () => {
    const words = spoilt(2 ** 14, (word, index, all) =>
      index > 0 && word >>> 26 === all[index - 1] >>> 26 ? ~word : word,
    );
    expect(run('gaps', words).witness).toMatchObject({ lowBit: 26, shortest: 1, longest: 1, gaps: 0 });
  });

  test('gap-lengths, for one length and for many that each stray a little', () => {
    const halves = (spoil) => {
      const values = new Uint16Array(soundWords('halves', 2 ** 20).buffer);
      soundWords('dice', values.length).forEach((die, at) => spoil(values, at, die));
      return values;
    };
    const one = halves((values, at, die) => at > 777 && die < 2 ** 20 && (values[at] = values[at - 777]));
    const { values, witness } = run('gap-lengths', one);
    const gapAt = (at) => one.subarray(at + 1, at + 778).indexOf(one[at]) + 1;
    const found = one.subarray(0, witness.followed).filter((value, at) => value === one[at + 777] && gapAt(at) === 777);
    expect([witness.gap, witness.gaps, values.bytes < 2 ** 22]).toEqual([777, found.length, true]);
    const faint = halves(
      (values, at, die) => at > 8192 && die < 2 ** 24 && (values[at] = values[at - 2 - (die & 8190)]),
    );
    const strong = halves(
      (values, at, die) => at > 2 ** 15 && die < 2 ** 27 && (values[at] = values[at - 2 - (die & 32766)]),
    );
    expect([run('gap-lengths', faint).status, run('gap-lengths', strong).summary]).toEqual([
      'pass',
      expect.stringMatching(/stray too far/),
    ]);
  });

  test('gap-lengths counts late blocks in one byte order each', () => {
    const [{ test }] = WORD_TESTS.filter(({ id }) => id === 'words/gap-lengths');
    const followed = (block) => {
      const { counts, ends } = scoped(() => test.observe(new WordSample(sound(1, 64), 32, 0, block))) as Tallies;
      return [counts[0], counts[ends[0]]];
    };
    expect([31, 32, 33].map(followed)).toEqual([
      [24, 24],
      [24, 0],
      [0, 24],
    ]);
  });

  test('value-frequency, uneven and too even', () => {
    const favoured = spoilt(2 ** 16, (word, index) => (index % 32 === 0 ? (word & 0xffff) | 0x12340000 : word));
    expect(run('value-frequency', favoured).witness.value).toBe(0x1234);
    // An eighth of a shuffled deck, in which each value comes 32 times.
    const deck = new Uint16Array(2 ** 21).map((_, index) => index);
    const drawn = new Uint16Array(2 ** 18);
    soundWords('deck', drawn.length).forEach((die, at) => {
      const place = at + (die % (deck.length - at));
      [drawn[at], deck[place]] = [deck[place], deck[at]];
    });
    expect(run('value-frequency', drawn).summary).toMatch(/more evenly than chance allows/);
  });

  test('serial-pairs, uneven and too even', () => {
    const linked = spoilt(2 ** 14, (word, index, all) =>
      index % 4 === 1 ? setBit(word, 0, all[index - 1] >> 31) : word,
    );
    const { witness } = run('serial-pairs', linked);
    expect(witness.lowBits).toEqual([32 - witness.width, 0]);
    const even = spoilt(2 ** 14, (word, index) => {
      const pair = index >> 1;
      const bits = [0, 1, 2, 3, 4].map((bit) => ((pair >> (2 * bit + (index % 2))) & 1) << bit);
      return (word & ~31) | bits.reduce((sum, bit) => sum | bit);
    });
    expect(run('serial-pairs', even).summary).toMatch(/more evenly than chance allows/);
  });

  test.each([
    [0, 101, 16],
    [0, 100_003, 64],
    [0, 5_000_001, 32],
    [3_333_333, 1_500_001, 8],
  ])('repeats, after a tail of %d bytes and with a period of %d', (tail, period, wordBits) => {
    const once = sound(period, tail + period);
    const bytes = Buffer.concat([once, once.subarray(tail)]);
    const [{ witness }] = testWords(bytes, wordBits, ['words/repeats']);
    const [first, again] = witness!.offsets as number[];
    expect([again - first, bytes.toString('hex', again, again + 24)]).toEqual([period, witness!.hex]);
    expect(testWords(once, wordBits, ['words/repeats'])[0].status).toBe('pass');
  });
});

test.each([1, 3, 8, 12, 16, 33, 64, 100, 256])(
  'at %d bits a word, constant input fails and sound input passes',
  (bits) => {
    for (const fill of [0, 255]) {
      const found = failures(testWords(new Uint8Array(2 ** 14).fill(fill), bits));
      expect(found.length).toBeGreaterThanOrEqual(11);
      for (const { values, witness, summary } of found) {
        expect(values.p > 0 && values.p < 1e-7 && witness !== undefined).toBe(true);
        expect(summary).not.toMatch(/NaN|undefined|Infinity/);
      }
    }
    expect(failures(testWords(sound(bits, 2 ** 13 + 5), bits))).toEqual([]);
  },
);

test.each([16, 24, 32, 64])('at %d bits a word, each test fails as soon in the other byte order', async (wordBits) => {
  const size = wordBits / 8;
  const swapped = (bytes) => bytes.map((_, at) => bytes[at + size - 1 - 2 * (at % size)]);
  const states = topBits(2 ** 12, 48, 99n, klimovShamir(0x4005n));
  const bytes = sound('order', size * states.length);
  // The top 12 bits of each word are bits 16 to 27 of the state.
  states.forEach((state, index) => bytes.writeUInt16LE((state << 4) & 0xfff0, (index + 1) * size - 2));
  const verdicts = (input) => failures(testWords(input, wordBits)).map(({ id, values }) => [id, values.bytes]);
  const expected = verdicts(bytes);
  expect(expected.length).toBeGreaterThan(8);
  expect(verdicts(swapped(bytes))).toEqual(expected);
});

test('a wide constant is found in big-endian words', async () => {
  const words = Buffer.from((await stream('x + (x*x | 0x40000005)', 2 ** 17)).buffer).swap32();
  expect(run('step-differences', new Uint8Array(words)).witness).toMatchObject({ lowBit: 24, reversed: false });
});

test('a test is skipped below the length that it names, and runs from there on', () => {
  for (const { id } of WORD_TESTS) {
    const [{ status, values }] = testWords(new Uint8Array(3), 32, [id]);
    const words = Number(values.neededBytes) / 4;
    const statusAt = (count) => testWords(bytesOf(soundWords(id, count)), 32, [id])[0].status;
    expect([id, status, statusAt(words - 1), statusAt(words)]).toEqual([id, 'skipped', 'skipped', 'pass']);
  }
});

test('a pass says how much of the input it stands for', () => {
  const bytes = sound('extent', 5 * 2 ** 20);
  const said = (name, wordBits, length = bytes.length) => {
    const [{ summary, values }] = testWords(bytes.subarray(0, length), wordBits, [`words/${name}`]);
    return [summary.replace('Nothing found in ', ''), values.coverage, values.testedBytes];
  };
  expect(said('bit-frequency', 8)).toEqual(['all 5 MiB.', 'all', 5 * 2 ** 20]);
  expect(said('collisions', 8)).toEqual(['4 MiB spread over 5 MiB.', 'sample', 2 ** 22]);
  expect(said('step-differences', 8, 2 ** 20)).toEqual(['the first 512 KiB.', 'prefix', 2 ** 19]);
  expect(said('half-period', 8)).toEqual(['5 MiB, looking at 1024 words at each power of 2.', 'sample', 5 * 2 ** 20]);
  expect(said('half-period', 8, 2048)).toEqual(['all 2 KiB.', 'all', 2048]);
  expect(said('two-adic-complexity', 32)).toEqual([
    'the first 64 KiB, looking at the lowest and highest bit of a word (all in the first 2048 words).',
    'sample',
    2 ** 16,
  ]);
});

test('every test is explained', () => {
  expect(EXPLANATIONS.map(({ id }) => id)).toEqual([...WORD_TESTS.map(({ id }) => id), 'battery/tested']);
});
