import { bitsOf, rankOf, wordAt } from '../../core/domain';
import type { Space, Words } from './space';

/** Whether the finding still fails. It answers false once its budget is spent. */
export type Fails = (words: Words) => Promise<boolean>;

const SMALL_RANKS = 8n;

/** Offers all items at once, then the halves of whatever was refused, down to single items. */
export async function byHalves<T>(
  items: readonly T[],
  accept: (part: readonly T[]) => Promise<boolean>,
): Promise<void> {
  if (items.length === 0 || (await accept(items)) || items.length === 1) return;
  const middle = items.length >> 1;
  await byHalves(items.slice(0, middle), accept);
  await byHalves(items.slice(middle), accept);
}

export const union = (bits: readonly bigint[]): bigint => bits.reduce((all, bit) => all | bit, 0n);

/** Smaller values that still fail: whole runs of parameters at their least, then each of the others on its own. */
export async function shrinkWords({ parameters }: Space, failing: Words, fails: Fails): Promise<Words> {
  let ranks = failing.map((word, index) => rankOf(parameters[index].domain, word));
  const wordsAt = (chosen: Words): Words => chosen.map((rank, index) => wordAt(parameters[index].domain, rank));
  const accept = async (candidate: bigint[]): Promise<boolean> => {
    const failed = await fails(wordsAt(candidate));
    if (failed) ranks = candidate;
    return failed;
  };
  const unfinished = (): number[] => [...ranks.keys()].filter((index) => ranks[index] > 0n);

  async function shrinkOne(index: number): Promise<void> {
    for (let rank = 0n; rank < SMALL_RANKS; rank++) {
      if (rank === ranks[index] || (await accept(ranks.with(index, rank)))) return;
    }
    await byHalves(bitsOf(ranks[index]), (bits) => accept(ranks.with(index, ranks[index] & ~union(bits))));
    // Bisection finds a threshold. Most failures hang on bits instead, and show that by passing just below.
    if (ranks[index] <= SMALL_RANKS || !(await accept(ranks.with(index, ranks[index] - 1n)))) return;
    for (let passing = SMALL_RANKS - 1n; ranks[index] - passing > 1n;) {
      const middle = (passing + ranks[index]) / 2n;
      if (!(await accept(ranks.with(index, middle)))) passing = middle;
    }
  }

  for (let before: Words | undefined; before !== ranks;) {
    before = ranks;
    await byHalves(unfinished(), (part) => accept(ranks.map((rank, index) => (part.includes(index) ? 0n : rank))));
    for (const index of unfinished()) await shrinkOne(index);
  }
  return wordsAt(ranks);
}
