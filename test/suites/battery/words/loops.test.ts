// Each Wasm loop against a slow and obvious twin.
import fc from 'fast-check';
import { allocate, scoped, zeros } from '../../../../suites/battery/words/kernels/arena';
import * as loops from '../../../../suites/battery/words/kernels/loops';
import { WordSample } from '../../../../suites/battery/words/kernels/sample';
import { findSparseLags, scoreMultiple } from '../../../../suites/battery/words/kernels/searches';
import { hitsAndExposures } from '../../../../suites/battery/words/tests/counts/gaps';
import { sound, soundWords } from './streams';

const range = (length) => Array.from({ length }, (_, index) => index);
const between = (min, max) => fc.integer({ min, max });
const modulo = (value, modulus) => ((value % modulus) + modulus) % modulus;
const sum = (values) => values.reduce((total, value) => total + value, 0);

function inArena(type, values): never {
  const array = allocate<Uint8Array>(type, values.length);
  array.set(values);
  return array as never;
}

function fuzz(shape, check) {
  const property = fc.property(fc.record({ seed: fc.nat(), ...shape }), (drawn) => scoped(() => check(drawn)));
  fc.assert(property, { seed: 1, numRuns: 100 });
}

test('extract and reverseBytes', () => {
  const wordBits = fc.oneof(fc.constant(32), between(8, 80));
  const grid = fc.record({ first: fc.nat(5), columns: between(1, 11), rows: between(1, 4), stride: fc.nat(20) });
  const shape = { wordBits, reversed: fc.boolean(), swap: fc.boolean(), grid, size: between(1, 32), place: fc.nat() };
  fuzz(shape, ({ seed, wordBits: drawn, reversed, swap, grid, size, place }) => {
    const wordBits = swap ? drawn & ~7 : drawn;
    const width = Math.min(size, wordBits);
    const lowBit = place % (wordBits - width + 1);
    const bytes = sound(seed, 1000);
    const inWord = (bit) => (swap ? wordBits - 8 - (bit & ~7) + (bit & 7) : bit);
    const expected = range(grid.rows * grid.columns).map((index) => {
      const word = grid.first + Math.floor(index / grid.columns) * grid.stride + (index % grid.columns);
      const places = range(width).map((bit) => word * wordBits + inWord(lowBit + bit));
      const digits = places.map((at) => (bytes[at >> 3] >> (at % 8)) & 1);
      return parseInt((reversed ? digits : digits.reverse()).join(''), 2);
    });
    const sample = new WordSample(bytes, wordBits);
    expect([...sample.read(sample.inOrder({ lowBit, width, reversed }, swap || undefined), grid)]).toEqual(expected);
  });
});

test('narrow and countValues', () => {
  fuzz({ count: between(1, 70) }, ({ seed, count }) => {
    const bytes = Buffer.from(sound(seed, count).map((byte) => byte & 0x81));
    expect([...loops.narrow(inArena(Uint32Array, bytes))]).toEqual([...bytes]);
    const counts = loops.countValues(inArena(Uint8Array, bytes));
    const values = range(count >> 1).map((at) => bytes.readUInt16LE(2 * at));
    const possible = [0, 1, 0x80, 0x81].flatMap((low, _, all) => all.map((high) => 256 * high + low));
    expect(possible.map((value) => counts[value])).toEqual(
      possible.map((value) => values.filter((one) => one === value).length),
    );
  });
});

test('countGapLengths', () => {
  fuzz({ count: between(40, 300), longest: between(1, 39) }, ({ seed, count, longest }) => {
    const bytes = Buffer.from(sound(seed, 2 * count).map((byte) => byte & 0x81));
    const values = range(count).map((at) => bytes.readUInt16LE(2 * at));
    const gaps = range(count - longest).map((at) => values.indexOf(values[at], at + 1) - at);
    const expected = range(longest).map((at) => gaps.filter((gap) => gap === at + 1).length);
    expect([...loops.countGapLengths(inArena(Uint8Array, bytes), longest)]).toEqual([gaps.length, ...expected]);
  });
});

test('countDifferingBits, also where its byte counters would overflow', () => {
  fuzz({ count: between(1, 2500), opposite: fc.boolean() }, ({ seed, count, opposite }) => {
    const a = soundWords(seed, count);
    const b = opposite ? a.map((word) => ~word) : soundWords(seed + 1, count);
    const expected = range(32).map((bit) => sum(a.map((word, index) => ((word ^ b[index]) >>> bit) & 1)));
    expect(loops.countDifferingBits(inArena(Uint32Array, a), inArena(Uint32Array, b), 32)).toEqual(expected);
  });
});

test('difference', () => {
  const edges = fc.nat(32).chain((bit) => fc.constantFrom(2 ** bit, 2 ** bit - 1, -(2 ** bit), 0x55555555 >>> bit));
  const values = fc.array(fc.oneof(fc.integer(), edges, fc.constant(0)), { minLength: 10, maxLength: 60 });
  const shape = { values, lag: between(1, 9), width: fc.oneof(fc.constant(32), between(2, 32)) };
  fuzz({ ...shape, columns: fc.constantFrom(4, 16) }, ({ values, lag, width, columns }) => {
    const expected = range(values.length - lag).map((at) => modulo(values[at + lag] - values[at], 2 ** width));
    const runs = expected.map((value) => /^(0+|1+)/.exec(value.toString(2).padStart(width, '0'))![0].length - 1);
    const { differences, equalBits } = loops.difference(inArena(Uint32Array, values), lag, width, columns);
    expect([...differences].map((value) => value % 2 ** width)).toEqual(expected);
    expect([...equalBits]).toEqual(range(columns).map((c) => sum(runs.filter((_, at) => at % columns === c))));
  });
});

test('join, sortDistinct and spacings', () => {
  fuzz({ count: between(1, 200), size: between(1, 3), width: between(1, 20) }, ({ seed, count, size, width }) => {
    const values = [...soundWords(seed, count * size)].map((word) => word % 2 ** width);
    const bits = size * width;
    const joined = range(count).map((at) =>
      values.slice(at * size, (at + 1) * size).reduce((point, value) => (point << BigInt(width)) + BigInt(value), 0n),
    );
    const points = loops.join(inArena(Uint32Array, values), size, width);
    expect([...points]).toEqual(joined);
    const distinct = [...new Set(joined)].sort((a, b) => Number(a - b));
    const sorted = loops.sortDistinct(points, bits);
    expect([...sorted]).toEqual(distinct);
    const around = [...distinct, distinct[0] + 2n ** BigInt(bits)];
    expect([...loops.spacings(sorted, bits)]).toEqual(distinct.map((point, at) => around[at + 1] - point));
  });
});

test('the hits and exposures of gaps', () => {
  const classOf = (gap) => range(loops.GAP_CLASSES).findLast((index) => loops.gapClassStart(index) <= gap)!;
  const classes = range(201).map(classOf);
  fuzz({ count: between(1, 200), width: between(1, 7), shift: fc.nat(25) }, ({ seed, count, width, shift }) => {
    const words = soundWords(seed, count);
    const expected = new Array(2 * loops.GAP_CLASSES).fill(0);
    const last = new Map();
    words.forEach((word, position) => {
      const symbol = (word >>> shift) % 2 ** width;
      for (const seen of last.values()) expected[2 * classes[position - seen] + 1]++;
      if (last.has(symbol)) expected[2 * classes[position - last.get(symbol)]]++;
      last.set(symbol, position);
    });
    expect([...hitsAndExposures({ words: inArena(Uint32Array, words), shift }, width)]).toEqual(expected);
  });
});

test('countPairs', () => {
  const shifts = fc.tuple(fc.nat(28), fc.nat(28));
  fuzz({ count: between(2, 99), width: between(1, 4), shifts }, ({ seed, count, width, shifts }) => {
    const [a, b] = [0, 1].map((side) => soundWords(seed + side, count));
    const expected = new Array(4 ** width).fill(0);
    for (let at = 0; at + 1 < count; at += 2) {
      expected[((a[at] >>> shifts[0]) % 2 ** width) * 2 ** width + ((b[at + 1] >>> shifts[1]) % 2 ** width)]++;
    }
    const [first, second] = [a, b].map((words, side) => ({ words: inArena(Uint32Array, words), shift: shifts[side] }));
    expect([...loops.countPairs(first, second, width)]).toEqual(expected);
  });
});

test('laggedTripleSpectrum', () => {
  fuzz(
    { count: fc.oneof(between(20, 60), between(1020, 1050)), lag: between(1, 16), width: between(1, 2) },
    ({ seed, count, lag, width }) => {
      const values = sound(seed, count);
      const d = (at) => modulo(values[at + lag] - values[at], 2 ** width);
      const triples = range(count - lag - 2).map((at) => (d(at) * 2 ** width + d(at + 1)) * 2 ** width + d(at + 2));
      const sign = (value) => (-1) ** value.toString(2).replaceAll('0', '').length;
      const expected = range(8 ** width).map((mask) => sum(triples.map((triple) => sign(triple & mask))));
      expect([...loops.laggedTripleSpectrum(inArena(Uint8Array, values), lag, width)]).toEqual(expected);
    },
  );
});

test('binaryRank', () => {
  fuzz(
    { bytes: between(1, 20), spare: fc.nat(3), mask: fc.constantFrom(255, 255, 0x5a, 0) },
    ({ seed, bytes, spare, mask }) => {
      const stride = bytes + spare;
      const data = Buffer.from(sound(seed, 8 * bytes * stride).map((byte) => byte & mask));
      const basis: bigint[] = [];
      for (const row of range(8 * bytes)) {
        const vector = BigInt(`0x${data.toString('hex', row * stride, row * stride + bytes)}`);
        const rest = basis.reduce((left, other) => ((left ^ other) < left ? left ^ other : left), vector);
        if (rest > 0n) basis.push(rest);
      }
      expect(loops.binaryRank(data, 8 * bytes, stride)).toBe(basis.length);
    },
  );
});

test('findMarks', () => {
  fuzz(
    { count: between(1, 600), maskBits: between(0, 16), most: between(1, 50) },
    ({ seed, count, maskBits, most }) => {
      const bytes = Buffer.from(sound(seed, count + 1).map((byte) => byte & 0x83));
      const mask = 2 ** maskBits - 1;
      const isMark = (place) =>
        bytes.readUInt16LE(place) === bytes.readUInt16LE(0) || !(bytes.readUInt16LE(place) & mask);
      const found = loops.findMarks(inArena(Uint8Array, bytes), count, mask, most);
      expect([...found]).toEqual(range(count).filter(isMark).slice(0, most));
    },
  );
});

test('countDistinct and sortDistinct, also where the points share their top bits', () => {
  fuzz({ count: between(1, 3000), bits: between(1, 63), spread: between(1, 63) }, ({ seed, count, bits, spread }) => {
    const drawn = new BigUint64Array(Uint8Array.from(sound(seed, 8 * count)).buffer);
    const points = drawn.map((point) => BigInt.asUintN(Math.min(bits, spread), point));
    const expected = BigUint64Array.from(new Set(points)).sort();
    expect(loops.countDistinct(inArena(BigUint64Array, points), bits)).toBe(expected.length);
    expect(loops.sortDistinct(inArena(BigUint64Array, points), bits).join()).toBe(expected.join());
  });
});

test('markSteps and smallestSet', () => {
  fuzz({ count: between(2, 300), lag: fc.constantFrom(2, 8, 16) }, ({ seed, count, lag }) => {
    const [values, sets] = [soundWords(seed, count), zeros(count + 16)];
    loops.markSteps(inArena(Uint32Array, values), sets);
    const stepsAt = (phase) =>
      new Set(range(count - 1).flatMap((at) => (at % lag === phase ? modulo(values[at + 1] - values[at], 32) : [])));
    const sizes = range(lag - 1).map((phase) => stepsAt(phase).size);
    const phase = sizes.indexOf(Math.min(...sizes));
    expect(loops.smallestSet(sets, lag)).toEqual({ phase, set: sum([...stepsAt(phase)].map((step) => 2 ** step)) });
  });
});

test('placeOfLargest', () => {
  fuzz({ values: fc.array(between(-9, 9), { minLength: 1 }) }, ({ values }) => {
    const sizes = values.map(Math.abs);
    expect(loops.placeOfLargest(inArena(Int32Array, values))).toBe(sizes.indexOf(Math.max(...sizes)));
  });
});

describe('the searches for lags', () => {
  const FORMS = [(a, b, c) => a - b - c, (a, b, c) => a - b + c, (a, b, c) => a + b + c, (a, b, c) => a ^ b ^ c];
  function slowScore(residueAt, length) {
    let score = 0;
    for (let seen = 0; seen < 64 && score + 4 >= 3 * seen; seen++) {
      const digits = (residueAt(length - 1 - seen) >>> 0).toString(2).padStart(32, '0');
      score += /^(.)\1*/.exec(digits)[0].length - 1;
    }
    return score;
  }

  test('find a planted relation, and give it its own score', () => {
    fuzz({ form: fc.nat(3), s: between(1, 40), r: between(41, 130) }, ({ seed, form, s, r }) => {
      const words = Int32Array.from(soundWords(seed, 256));
      for (let at = r; at < 256; at++) {
        const rest = FORMS[form](0, words[at - s], words[at - r]);
        words[at] = form === 3 ? rest : -rest;
      }
      const found = findSparseLags(inArena(Int32Array, words), 32, 192);
      const residueAt = (at) => FORMS[found.form](words[at], words[at - found.s], words[at - found.r]);
      expect([found.score, slowScore(residueAt, 256)]).toEqual([64 * 31, 64 * 31]);
    });
  });

  test('score a multiple', () => {
    fuzz({ a: fc.nat(99), lag: between(1, 50), noise: between(0, 31) }, ({ seed, a, lag, noise }) => {
      const words = Int32Array.from(soundWords(seed, 128));
      for (let at = lag; at < 128; at++) words[at] = Math.imul(a, words[at - lag]) + (words[at] >> noise);
      const expected = slowScore((at) => words[at] - Math.imul(a, words[at - lag]), 128);
      expect(scoreMultiple(inArena(Int32Array, words), 32, a, lag)).toBe(expected);
    });
  });
});
