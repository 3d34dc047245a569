// An S-box hides a difference only while there is one. So take the words at which two keystreams agree in one byte, and
// ask whether the XOR of the two, in that word and the two beside it, obeys a linear equation. Tsunoo, Saito, Kubo and
// Suzaki told Mir-1 from random in this way. The equation is found as a loss of rank.
import { range } from '../../../../generators/range';
import { mask } from '../../../../generators/words';
import { Echelon } from '../../../math/gf2/echelon';
import { EMPTY, fromMask, indicesOf, trimmed, unitForm, type XorSum } from '../../../math/gf2/vectors';
import { bitsText } from '../../../proofs/peeling/wording';
import { corrected } from '../../tails';
import type { Relation, RelationResult } from './relation';

const TEST = 'agreeing bytes';
/** Each row beyond the number of columns halves the chance of an equation. */
const SPARE_ROWS = { wanted: 56, most: 128 };
/** A byte of the word before may be known not to be 0, and then a parity of it is odd a little more often. */
const CHANCE_OF_A_ROW = 128 / 255;
/** Of three keystreams, two are alike in any one bit of their setups. */
const PAIRS = [
  [0, 1],
  [0, 2],
  [1, 2],
];

/** Narrow words are taken several at a time, and others as 64-bit ones. */
function wordBytesOf(wordBits: number): number {
  const bytes = wordBits / 8;
  return Number.isInteger(bytes) && bytes <= 16 ? bytes * Math.ceil(8 / bytes) : 8;
}

/** The bits of three words, without the byte that is 0, and a constant. */
function columnsOf(size: number): number {
  return 24 * size - 8 + 1;
}

/** Where three words begin whose middle one agrees in `byte`. No two overlap, so the rows are independent. */
function windowsOf(a: Uint8Array, b: Uint8Array, size: number, byte: number): number[] {
  const [starts, most] = [[] as number[], columnsOf(size) + SPARE_ROWS.most];
  for (let at = size; at + 2 * size <= a.length && starts.length < most; at += size) {
    if (a[at + byte] !== b[at + byte]) continue;
    starts.push(at - size);
    at += 2 * size;
  }
  return starts;
}

/** For each bit of a window, its values in the XOR of the two streams in all the windows. */
function columnsIn(a: Uint8Array, b: Uint8Array, starts: readonly number[], size: number): XorSum[] {
  const words = Math.ceil(starts.length / 32);
  const matrix = new Int32Array(24 * size * words);
  for (let row = 0; row < starts.length; row++) {
    for (let at = starts[row], to = row >> 5; at < starts[row] + 3 * size; at++) {
      const byte = a[at] ^ b[at];
      for (let bit = 0; bit < 8; bit++, to += words) matrix[to] |= ((byte >> bit) & 1) << row;
    }
  }
  return range(24 * size).map((bit) => trimmed(matrix.subarray(bit * words, (bit + 1) * words)));
}

/** Some of the bits whose XOR is the same in all rows, if there are any. */
function equationOf(columns: readonly XorSum[], bits: readonly number[], rows: number): number[] | undefined {
  const firstLoss = (tagOf: (bit: number) => XorSum): XorSum | undefined => {
    const echelon = new Echelon(rows);
    echelon.add(fromMask(mask(rows)));
    for (const bit of bits) {
      const { form, tag } = echelon.add(columns[bit], tagOf(bit));
      if (form.length === 0) return tag;
    }
    return undefined;
  };
  // Tags take most of the time, and are seldom needed.
  const equation = firstLoss(() => EMPTY) && firstLoss(unitForm);
  return equation && indicesOf(equation);
}

function equationText(bits: readonly number[], size: number): string {
  const terms = ['the word before', 'that word', 'the word after'].flatMap((name, word) => {
    const own = bits.filter((bit) => Math.floor(bit / (8 * size)) === word).map((bit) => bit % (8 * size));
    return own.length > 0 ? [`${bitsText(own)} of ${name}`] : [];
  });
  return terms.join(', with ');
}

function resultOf(streams: readonly Uint8Array[], pair: number[], size: number, byte: number): RelationResult {
  const [a, b] = pair.map((index) => streams[index]);
  const starts = windowsOf(a, b, size, byte);
  const unknown = range(24 * size).filter((bit) => bit >> 3 !== size + byte);
  const bits = starts.length > columnsOf(size) && equationOf(columnsIn(a, b, starts, size), unknown, starts.length);
  if (!bits) return { test: TEST, p: 1 };
  const logP = columnsOf(size) * Math.LN2 + starts.length * Math.log(CHANCE_OF_A_ROW);
  const summary =
    `Take the ${8 * size}-bit words at which they agree in byte ${byte}. In the XOR of the two, the parity of ` +
    `${equationText(bits, size)}, is the same at all ${starts.length} such words.`;
  const witness = { wordBytes: size, agreeingByte: byte, equationBits: bits, words: starts.length };
  const failure = { summary, witness, bias: 0.5, streams: pair, bytesEach: starts[starts.length - 1] + 3 * size };
  return { test: TEST, p: corrected(logP, PAIRS.length * size), failure };
}

export const agreeingBytes: Relation = {
  tests: 1,
  bytes(wordBits, most) {
    const size = wordBytesOf(wordBits);
    // A byte agrees once in 256 words. A fifth more makes up for bad luck.
    const bytes = 1024 * Math.ceil((1.2 * 256 * size * (columnsOf(size) + SPARE_ROWS.wanted)) / 1024);
    return bytes <= most ? bytes : 0;
  },
  test(streams, wordBits, alpha) {
    const size = wordBytesOf(wordBits);
    const results = PAIRS.flatMap((pair) => range(size).map((byte) => resultOf(streams, pair, size, byte)));
    const best = results.reduce((least, next) => (next.p < least.p ? next : least));
    return [best.p < alpha ? best : { test: TEST, p: best.p }];
  },
};
