// ABC, by V. Anashin, A. Bogdanov and I. Kizhvatov: the eSTREAM code labelled v3. That code does not screen out weak
// filters, so it may behave as v2. Known failures: the filter is not a bijection (Berbain and Gilbert; Khazaei), and
// filters whose coefficients are all even leak the LFSR (Wu and Preneel).
import type { Plugin, PluginSetup } from '../plugin/plugin';
import { blockSizes, wordsOf } from './blocks';

/** e, then e_0 to e_31. */
// prettier-ignore
const SETUP_COEFFICIENTS = Int32Array.of(
  0xa883b17d,
  0x8bbc7b0a, 0xe774a906, 0x13040ec0, 0xea149bd0, 0x32e3281d, 0x38c15589, 0xbdc92ea9, 0x6b587ba0,
  0xe1009816, 0xeaa84751, 0x77f1ce29, 0xeb94ad46, 0xffd624d0, 0x89581695, 0xf0bbfbd3, 0x83404b20,
  0x9e66abea, 0x798ce417, 0x8d1adfb3, 0xb8c6bf9f, 0x3bbad552, 0x923ddd55, 0xa6461e22, 0xcbf825b8,
  0x1139265e, 0xb9cf4535, 0xe7c87f14, 0xf4f855d3, 0x7c77f154, 0x46c0f13c, 0x2d1229e6, 0xcf390000,
);
const COEFFICIENT_NAMES = ['e', ...Array.from({ length: 32 }, (_, j) => `e_${j}`)];
const POLYNOMIAL = [127, 63, 0];

/** Where the state keeps its words: the order in which key setup derives them. */
const [D0, D1, D2, X, Z0, Z1, Z2, Z3] = [0, 1, 2, 3, 4, 5, 6, 7];
const STIRRED = [X, D0, D1, D2, Z2, Z2, Z2, Z2];

const swap = (word: number): number => (word << 16) | (word >>> 16);

/** The filter e + Σ e_j·bit(x, j) as four tables, one for each byte of x. */
function tabulate(coefficients: Int32Array): Int32Array {
  const tables = new Int32Array(1024);
  tables[0] = coefficients[0];
  for (let j = 0; j < 32; j++) {
    const table = 256 * (j >> 3);
    const bit = 1 << (j & 7);
    for (let lower = 0; lower < bit; lower++) tables[table + bit + lower] = tables[table + lower] + coefficients[1 + j];
  }
  return tables;
}

function filter(tables: Int32Array, x: number): number {
  const low = tables[x & 255] + tables[256 + ((x >>> 8) & 255)];
  return swap(low + tables[512 + ((x >>> 16) & 255)] + tables[768 + (x >>> 24)]);
}

function tick(state: Int32Array, tables: Int32Array, count: number): Int32Array {
  const output = new Int32Array(count);
  const [d0, d1, d2] = state;
  let [x, z0, z1, z2, z3] = state.subarray(X);
  for (let index = 0; index < count; index++) {
    const fed = z2 ^ (z1 << 31) ^ (z0 >>> 1);
    z0 = z1;
    z1 = z2;
    z2 = z3;
    z3 = fed;
    x = ((((x ^ d0) + d1) ^ d2) + z3) | 0;
    output[index] = filter(tables, x) + z0;
  }
  state.set([x, z0, z1, z2, z3], X);
  return output;
}

/** d0 ≡ d2 ≡ 0 and d1 ≡ 1 modulo 4 make the transition a single cycle. */
function fixTransition(state: Int32Array): void {
  state[D0] &= ~3;
  state[D1] = (state[D1] & ~3) | 1;
  state[D2] &= ~3;
}

/** Mixes in a key or an IV. Setting bit 1 of z0 keeps the LFSR from being zero. */
function absorb(state: Int32Array, tables: Int32Array, bytes: Uint8Array): void {
  wordsOf(bytes).forEach((word, index) => {
    state[Z0 + index] ^= swap(word);
    state[X - index] ^= word;
  });
  state[Z0] |= 2;
  fixTransition(state);
  for (const target of STIRRED) {
    const [word] = tick(state, tables, 1);
    state[target] ^= word;
    fixTransition(state);
  }
  state[Z0] |= 2;
}

const SETUP_TABLES = tabulate(SETUP_COEFFICIENTS);

/** Parameters replace the coefficients that the key gives, which is how classes of keys are studied. */
function setUp({ key, iv, params }: PluginSetup): { state: Int32Array; coefficients: Int32Array; tables: Int32Array } {
  const seed = new Int32Array(8);
  absorb(seed, SETUP_TABLES, key);
  const coefficients = tick(seed, SETUP_TABLES, 33);
  coefficients[32] = (coefficients[32] & ~0xffff) | 0x10000;
  COEFFICIENT_NAMES.forEach((name, index) => {
    if (name in params) coefficients[index] = Number(BigInt.asIntN(32, params[name]));
  });
  const state = tick(seed, SETUP_TABLES, 8);
  state[Z0] |= 2;
  fixTransition(state);
  const tables = tabulate(coefficients);
  absorb(state, tables, iv);
  return { state, coefficients, tables };
}

export const abc: Plugin = {
  keyBytes: 16,
  ivBytes: 16,
  lfsr: POLYNOMIAL,
  free: { e: 'any', 'e_0..e_30': 'any', e_31: '0x10000 mod 0x20000' },

  *keystream(setup) {
    const { state, tables } = setUp(setup);
    for (const size of blockSizes()) yield new Uint8Array(tick(state, tables, size / 4).buffer);
  },

  outputFunction(setup) {
    const { tables } = setUp(setup);
    return { inputBits: 32, outputBits: 32, apply: (x) => filter(tables, Number(x)) >>> 0 };
  },

  cores(setup) {
    const { state, coefficients } = setUp(setup);
    const words = new Uint32Array(state.buffer);
    const [e, ...weights] = new Uint32Array(coefficients.buffer);
    const register = [Z3, Z2, Z1, Z0].reduce((bits, cell) => (bits << 32n) | BigInt(words[cell]), 0n) >> 1n;
    return [
      {
        name: 'abc-v3 core',
        description:
          'The ABC template with the keyed transition and filter. The cipher also swaps the halves of the filter’s ' +
          'value, and takes its control words from the same LFSR at other phases.',
        kind: 'abc',
        bits: 32,
        lfsr: { polynomial: POLYNOMIAL, start: register },
        start: words[X],
        a: [0, words[D1], 0],
        b: [words[D0], words[D2]],
        d: e,
        weights: weights.reverse(),
      },
    ];
  },
};
