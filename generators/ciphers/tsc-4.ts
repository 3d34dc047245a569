// TSC-4, an eSTREAM candidate: two independent four-word T-functions, and a filter that gives a byte a tick.
import type { DesignSpec } from '../design/spec';
import type { Plugin, PluginSetup } from '../plugin/plugin';
import { blockSizes, wordsOf } from './blocks';

const CONSTANT_X = 0x51291089;
const CONSTANT_Y = 0x12910895;

/**
 * Each column of the words a, b, c, d (a lowest) goes through the 16-cycle σ where the selector has a 1, and through
 * τ = σ^6 elsewhere. Both are written in algebraic normal form, so that all columns move at once.
 */
function advance(half: Int32Array, constant: number): void {
  const a = half[0];
  const b = half[1];
  const c = half[2];
  const d = half[3];
  const [ab, ac, ad, bc, bd, cd] = [a & b, a & c, a & d, b & c, b & d, c & d];
  const all = ab & cd;
  const selector = all ^ (all + constant) ^ ((a + b + c + d) << 1);
  half[0] = choose(selector, ~(a ^ d ^ ab ^ bc ^ (ab & d) ^ (ac & d)), a ^ c ^ ab ^ ad ^ bd);
  half[1] = choose(selector, a ^ b ^ c ^ d ^ ab ^ bc ^ cd ^ (ab & c), ~(a ^ b ^ c ^ d ^ ab ^ ac ^ bc));
  half[2] = choose(selector, ab ^ ad ^ bc ^ bd ^ cd ^ (ab & c), ~b);
  half[3] = choose(selector, ~(a ^ c ^ ab ^ ac ^ ad ^ bc ^ (bc & d)), a ^ b ^ bc ^ bd ^ cd);
}

const choose = (selector: number, ifSet: number, ifClear: number): number => (selector & ifSet) | (~selector & ifClear);

/** The same step as a design. */
function core(name: string, half: Int32Array, constant: number): DesignSpec {
  const chosen = (sigma: string, tau: string): string => `(p & (${sigma})) | (~p & (${tau}))`;
  return {
    name: `tsc-4 ${name}`,
    description: `The T-function on the half ${name} of the state, from the keyed start. The filter is left out.`,
    kind: 'multiword',
    bits: 32,
    words: ['w0', 'w1', 'w2', 'w3'],
    start: new Uint32Array(half.buffer).reduceRight((state, word) => (state << 32n) | BigInt(word), 0n),
    params: { C: constant },
    let: {
      w01: 'w0 & w1',
      w02: 'w0 & w2',
      w03: 'w0 & w3',
      w12: 'w1 & w2',
      w13: 'w1 & w3',
      w23: 'w2 & w3',
      m: 'w01 & w23',
      p: 'm ^ (m + C) ^ (2 * (w0 + w1 + w2 + w3))',
    },
    update: [
      chosen('~(w0 ^ w3 ^ w01 ^ w12 ^ (w01 & w3) ^ (w02 & w3))', 'w0 ^ w2 ^ w01 ^ w03 ^ w13'),
      chosen('w0 ^ w1 ^ w2 ^ w3 ^ w01 ^ w12 ^ w23 ^ (w01 & w2)', '~(w0 ^ w1 ^ w2 ^ w3 ^ w01 ^ w02 ^ w12)'),
      chosen('w01 ^ w03 ^ w12 ^ w13 ^ w23 ^ (w01 & w2)', '~w1'),
      chosen('~(w0 ^ w2 ^ w01 ^ w02 ^ w03 ^ w12 ^ (w12 & w3))', 'w0 ^ w1 ^ w12 ^ w13 ^ w23'),
    ],
  };
}

/** The low byte of `sum`, rotated right. Higher bits of the result are to be ignored. */
const rotated = (sum: number, count: number): number => ((sum & 255) * 0x101) >>> count;

function tick(x: Int32Array, y: Int32Array): number {
  advance(x, CONSTANT_X);
  advance(y, CONSTANT_Y);
  const mixed =
    rotated((x[3] >>> 24) + (y[1] >>> 8), 0) ^
    rotated((x[0] >>> 24) + (y[2] >>> 8), 5) ^
    rotated((x[2] >>> 16) + (y[3] >>> 16), 2) ^
    rotated((x[1] >>> 16) + (y[0] >>> 16), 5) ^
    rotated((x[3] >>> 8) + (y[2] >>> 24), 6) ^
    rotated((x[0] >>> 8) + (y[1] >>> 24), 2);
  return mixed & 255;
}

function setUp({ key, iv }: PluginSetup): [Int32Array, Int32Array] {
  const x = wordsOf([...key.subarray(0, 8), ...iv.subarray(0, 8)]);
  const y = wordsOf([...iv.subarray(8), ...iv.subarray(0, 6), ...key.subarray(8), ...key.subarray(0, 6)]);
  for (let round = 0; round < 8; round++) {
    const byte = tick(x, y);
    x[1] = ((x[1] << 8) | (x[1] >>> 24)) ^ byte;
    y[0] = ((y[0] << 8) | (y[0] >>> 24)) ^ byte;
  }
  return [x, y];
}

function nextBlock(x: Int32Array, y: Int32Array, size: number): Uint8Array {
  const block = new Uint8Array(size);
  for (let index = 0; index < size; index++) block[index] = tick(x, y);
  return block;
}

export const tsc4: Plugin = {
  wordBits: 8,
  keyBytes: 10,
  ivBytes: 10,

  *keystream(setup) {
    const [x, y] = setUp(setup);
    for (const size of blockSizes()) yield nextBlock(x, y, size);
  },

  cores(setup) {
    const [x, y] = setUp(setup);
    return [core('X', x, CONSTANT_X), core('Y', y, CONSTANT_Y)];
  },
};
