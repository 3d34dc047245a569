// Wu and Preneel's test. Every bit of an LFSR's words is 0 when XORed over the taps of its polynomial. In a random
// stream the same sums are independent fair bits, because each takes in a new word, so their count is binomial.
import type { Subject } from '../../../generators/subject';
import { corrected, logBinomialTwoSided } from '../tails';
import { type Finding, skipped } from '../../core/finding';

export const LFSR_LEAK = 'declared/lfsr-leak';
const MIN_SUMS = 64;

type LeakValues = {
  readonly p: number;
  /** The most biased bit of the sums, its commoner value, and the share that has it. */
  readonly bit: number;
  readonly commoner: number;
  readonly fraction: number;
  readonly leakingBits: readonly number[];
  readonly bytes: number;
};

/** The XOR of the stream's copies that start `offsets` bits in. */
function xorShifted(stream: Int32Array, offsets: readonly number[], bytes: number): Uint8Array {
  const sums = new Int32Array(Math.ceil(bytes / 4));
  for (const offset of offsets) {
    const [skip, shift] = [offset >> 5, offset & 31];
    for (let index = 0; index < sums.length; index++) {
      sums[index] ^= (stream[skip + index] >>> shift) | ((stream[skip + index + 1] << 1) << (31 - shift));
    }
  }
  return new Uint8Array(sums.buffer, 0, bytes);
}

/** How often each bit of the packed words is 0. Eight words fill `wordBits` bytes, so bytes are counted by that phase. */
function zerosPerBit(packed: Uint8Array, wordBits: number): number[] {
  const counts = new Uint32Array(256 * wordBits);
  for (let start = 0; start < packed.length; start += wordBits) {
    for (let phase = 0; phase < wordBits; phase++) counts[256 * phase + packed[start + phase]]++;
  }
  const zeros = new Array<number>(wordBits).fill(0);
  counts.forEach((count, cell) => {
    for (let bit = 0; bit < 8; bit++) if (!((cell >> bit) & 1)) zeros[(8 * (cell >> 8) + bit) % wordBits] += count;
  });
  return zeros;
}

function relationOf(taps: readonly number[]): string {
  const terms = taps.map((tap) => (tap === 0 ? 'y[t]' : `y[t+${tap}]`));
  return (terms.length > 6 ? [...terms.slice(0, 4), '…', terms[terms.length - 1]] : terms).join(' ⊕ ');
}

export async function lfsrLeak(
  subject: Subject,
  exponents: readonly number[],
  maxBytes: number,
  alpha: number,
): Promise<Finding> {
  const { wordBits } = subject;
  const taps = exponents.toSorted((left, right) => left - right);
  const degree = taps[taps.length - 1];
  const sums = 8 * Math.floor(((8 * maxBytes) / wordBits - degree) / 8);
  const bytesFor = (count: number): number => Math.ceil(((count + degree) * wordBits) / 8);
  const common = { id: LFSR_LEAK, evidence: 'sampled' } as const;
  if (sums < MIN_SUMS)
    return skipped(LFSR_LEAK, `Needs ${bytesFor(MIN_SUMS)} bytes of keystream that does not repeat.`, 'sampled');

  const bytes = bytesFor(sums);
  const stream = new Int32Array(Math.ceil(bytes / 4) + 2);
  (await subject.open()).fill(new Uint8Array(stream.buffer, 0, bytes));
  const offsets = taps.map((tap) => tap * wordBits);
  const zeros = zerosPerBit(xorShifted(stream, offsets, (sums * wordBits) / 8), wordBits);
  const pValues = zeros.map((count) => corrected(logBinomialTwoSided(count, sums), wordBits));
  const distances = zeros.map((count) => Math.abs(count - sums / 2));
  const bit = distances.indexOf(Math.max(...distances));
  const leakingBits = zeros.flatMap((_, index) => (pValues[index] < alpha ? [index] : []));
  const commoner = zeros[bit] < sums / 2 ? 1 : 0;
  const fraction = Math.max(zeros[bit], sums - zeros[bit]) / sums;
  const values: LeakValues = { p: pValues[bit], bit, commoner, fraction, leakingBits, bytes };
  const share = `${commoner} in ${(100 * fraction).toFixed(1)}% of ${sums} words`;
  if (leakingBits.length === 0) {
    const summary = `No bit of ${relationOf(taps)} is biased; the furthest from half, bit ${bit}, is ${share}.`;
    return { ...common, status: 'pass', summary, values };
  }
  const others = leakingBits.length > 1 ? ` ${leakingBits.length} bits leak in all.` : '';
  const summary = `The LFSR shows through: bit ${bit} of ${relationOf(taps)} is ${share}, not half.${others}`;
  return { ...common, status: 'fail', summary, values, witness: { bit, taps, words: sums, zeros: zeros[bit] } };
}
