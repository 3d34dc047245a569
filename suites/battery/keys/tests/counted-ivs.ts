// Protocols count their IVs and use only the start of each keystream. Those starts, joined, must look random too.
import type { Subject } from '../../../../generators/subject';
import { type Finding, skipped } from '../../../core/finding';
import { firstBytes, hex, type StrongestTest, strongestWordTest, worstFirst } from '../shared';

export const COUNTED_IVS = 'keys/counted-ivs';
export const BYTE_ORDERS = ['little-endian', 'big-endian'] as const;
export type ByteOrder = (typeof BYTE_ORDERS)[number];

const MOST_IVS = 2 ** 14;
/** How many words are taken from each keystream. */
const WORD_COUNTS = [1, 4];

export interface IvTrial extends StrongestTest {
  readonly order: ByteOrder;
  readonly words: number;
}

type CountedIvValues = {
  readonly ivs: number;
  readonly p: number;
  /** On a failure: the first length of the joined words that failed. */
  readonly bytes?: number;
};

function ivCount({ keying }: Subject): number {
  return Math.min(MOST_IVS, 256 ** keying.iv.length);
}

function countedIv(count: number, length: number, order: ByteOrder): Uint8Array {
  const iv = new Uint8Array(length);
  for (let index = 0, rest = count; rest > 0; index++, rest >>>= 8) iv[index] = rest & 0xff;
  return order === 'big-endian' ? iv.reverse() : iv;
}

/** The first `bits` bits of each start, packed low bit first as a keystream is. */
function joined(starts: readonly Uint8Array[], bits: number): Uint8Array {
  const bytes = new Uint8Array((starts.length * bits) / 8);
  starts.forEach((start, index) => {
    for (let bit = 0, at = index * bits; bit < bits; bit++, at++) {
      bytes[at >> 3] |= ((start[bit >> 3] >> (bit & 7)) & 1) << (at & 7);
    }
  });
  return bytes;
}

export async function testCountedIvs(subject: Subject, wordBits: number, order: ByteOrder): Promise<IvTrial[]> {
  const { key, iv } = subject.keying;
  const length = Math.ceil((Math.max(...WORD_COUNTS) * wordBits) / 8);
  const starts: Uint8Array[] = [];
  for (let count = 0; count < ivCount(subject); count++) {
    starts.push(await firstBytes(subject, length, { key, iv: countedIv(count, iv.length, order) }));
  }
  return WORD_COUNTS.flatMap((words) => {
    const strongest = strongestWordTest(
      joined(starts, words * wordBits),
      wordBits,
      BYTE_ORDERS.length * WORD_COUNTS.length,
    );
    return strongest ? [{ ...strongest, order, words }] : [];
  });
}

function findingOf(subject: Subject, { finding, bytes, p, order, words }: IvTrial): Finding<CountedIvValues> {
  const ivs = ivCount(subject);
  const common = { id: COUNTED_IVS, evidence: 'sampled' } as const;
  if (finding.status !== 'fail') {
    const summary = `Nothing found in the first words under IVs 0 to ${ivs - 1}.`;
    return { ...common, status: 'pass', summary, values: { ivs, p } };
  }
  const taken = words === 1 ? 'word' : `${words} words`;
  return {
    ...common,
    status: 'fail',
    summary: `The first ${taken} under IVs 0, 1, 2, … (${order}), joined. ${finding.summary}`,
    values: { ivs, p, bytes },
    witness: {
      key: hex(subject.keying.key) || undefined,
      byteOrder: order,
      wordsEach: words,
      test: finding.id,
      ...finding.witness,
    },
  };
}

export function countedIvsFinding(subject: Subject, trials: readonly IvTrial[]): Finding {
  const worst = trials.toSorted(worstFirst).at(0);
  if (worst) return findingOf(subject, worst);
  return skipped(COUNTED_IVS, `No word test applies to the first words of ${ivCount(subject)} IVs.`, 'sampled');
}
