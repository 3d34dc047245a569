// Independent keystreams stay random when they are XORed, subtracted or interleaved, so the word tests must pass what
// comes out. A setup that is linear over GF(2) makes the XOR of four vanish, and one that is linear modulo 2^n their
// second difference.
import { range } from '../../../../generators/range';
import { bytesOf, fromBigInt } from '../../../math/bits';
import { testWords } from '../../words';
import { interleaved } from '../shared';
import { GROUP, type Relation } from './relation';

const BYTES = { least: 2 ** 8, most: 2 ** 12 };
/** The other word tests look for the structure of one generator, which is not the question here. */
const TESTS = [
  'words/bit-frequency',
  'words/collisions',
  'words/repeats',
  'words/serial-pairs',
  'words/matrix-rank',
  'words/linear-complexity',
  'words/lagged-differences',
];

type Combination = (streams: readonly Uint8Array[], wordBits: number) => Uint8Array;

const xor: Combination = (streams) => streams.reduce((sum, stream) => sum.map((byte, at) => byte ^ stream[at]));

/** Word by word. With the top bit of each word set aside, no borrow crosses into the next. */
function minus(left: Uint8Array, right: Uint8Array, wordBits: number): Uint8Array {
  const [a, b] = [left, right].map((bytes) => BigInt(`0x${Buffer.from(bytes).reverse().toString('hex')}`));
  const tops = BigInt(`0b${'1'.padEnd(wordBits, '0').repeat(Math.ceil((8 * left.length) / wordBits))}`);
  const difference = ((a | tops) - (b & ~tops)) ^ ((a ^ ~b) & tops);
  return bytesOf(fromBigInt(difference, 8 * left.length)).subarray(0, left.length);
}

/** The first difference of two streams, and the second of three. */
const difference: Combination = (streams, wordBits) => {
  const steps = streams.slice(1).map((stream, at) => minus(stream, streams[at], wordBits));
  return steps.length === 1 ? steps[0] : difference(steps, wordBits);
};

const inTurn: Combination = (streams, wordBits) =>
  interleaved(streams, wordBits, Math.floor((8 * streams[0].length) / wordBits));

function relationOf(count: number, combine: Combination, name: string): Relation {
  return {
    tests: TESTS.length,
    bytes: (_, most) => (most < BYTES.least ? 0 : Math.min(BYTES.most, 2 ** Math.floor(Math.log2(most)))),
    test(streams, wordBits, alpha, only) {
      const bytes = combine(streams.slice(0, count), wordBits);
      return testWords(bytes, wordBits, only ? [only] : TESTS, { alpha })
        .filter(({ status }) => status !== 'skipped')
        .map(({ id, status, summary, values, witness }) => {
          const bytesEach = Math.ceil((Number(values.bytes) * streams[0].length) / bytes.length);
          const failure = { summary: `${id} fails on ${name}. ${summary}`, witness, streams: range(count), bytesEach };
          return { test: id, p: Number(values.p), failure: status === 'fail' ? failure : undefined };
        });
    },
  };
}

export const COMBINED: readonly Relation[] = [
  relationOf(2, xor, 'their XOR'),
  relationOf(2, difference, 'the differences of their words'),
  relationOf(GROUP, xor, 'their XOR'),
  relationOf(3, difference, 'the second differences a − 2b + c of their words'),
  relationOf(GROUP, inTurn, 'their words, taken in turn'),
];
