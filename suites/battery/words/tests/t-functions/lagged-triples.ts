// Two states of any T-function that are 2^s steps apart share their low s bits. If few more bits lie under the output,
// the difference of the outputs is driven by a small hidden state, and its consecutive values are not independent.
// This needs no smoothness.
import { howOften, judgeFairBits } from '../../statistics/fair-bits';
import { allocate, scoped } from '../../kernels/arena';
import { laggedTripleSpectrum, narrow, placeOfLargest, type BitField } from '../../kernels/loops';
import { describeField, type WordSample } from '../../kernels/sample';
import { endsPart, strongest, type WordJudgement, type WordTest } from '../../statistics/test';

const WIDTH = 5;
/** The lags, as parts of the length. */
const DIVISORS = [2, 4];

/** Each mask's parities are independent although the triples overlap, since each takes in a new difference. */
function judgeLag(values: Uint8Array, field: BitField, lag: number): WordJudgement {
  const triples = values.length - lag - 2;
  const spectrum = laggedTripleSpectrum(values, lag, WIDTH).subarray(1);
  const index = placeOfLargest(spectrum);
  const strongestMask = judgeFairBits(triples, [(triples - spectrum[index]) / 2], (_only, odd) => {
    const masks = [2, 1, 0].map((place) => ((index + 1) >> (place * WIDTH)) % 2 ** WIDTH);
    return {
      summary:
        `Consecutive differences d[i] = x[i+${lag}] − x[i] of ${describeField(field)} depend on each other: ` +
        `(d[i] ∧ ${masks[0]}) ⊕ (d[i+1] ∧ ${masks[1]}) ⊕ (d[i+2] ∧ ${masks[2]}) has odd parity ${howOften(odd, triples)}.`,
      witness: { ...field, lag, masks, triples, odd },
    };
  });
  return { ...strongestMask, comparisons: spectrum.length };
}

function judgeField(field: BitField, blocks: readonly Uint8Array[]): WordJudgement {
  const length = blocks.reduce((sum, block) => sum + block.length, 0);
  const values = allocate(Uint8Array, length);
  blocks.forEach((block, index) => values.set(block, index * blocks[0].length));
  return strongest(DIVISORS.map((divisor) => judgeLag(values, field, 2 ** Math.floor(Math.log2(length)) / divisor)));
}

/** A byte for each word, in memory that passes between threads without being copied again. */
function sharedBytes(sample: WordSample, field: BitField): Uint8Array {
  const bytes = new Uint8Array(new SharedArrayBuffer(sample.words));
  sample.readInStretches(field, 0, (values, first) => bytes.set(narrow(values), first));
  return bytes;
}

export const laggedTriples: WordTest<{ field: BitField; blocks: Uint8Array[] }[]> = {
  part: (_words, wordBits) => endsPart(WIDTH, wordBits),
  observe: (sample) =>
    sample.inBothOrders(sample.lowEnds(WIDTH)).map((field) => ({ field, blocks: [sharedBytes(sample, field)] })),
  merge: (earlier, later) =>
    earlier.map(({ field, blocks }, index) => ({ field, blocks: [...blocks, ...later[index].blocks] })),
  judge: (seen) => strongest(seen.map(({ field, blocks }) => scoped(() => judgeField(field, blocks)))),
};
