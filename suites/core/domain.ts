// The words of a domain, numbered in increasing order, so that drawing, counting and shrinking all work on a rank.
import type { Domain } from '../../generators/design/free';
import { bitLength, mask } from '../../generators/words';

/** The bits of a mask, highest first. */
export function bitsOf(word: bigint): bigint[] {
  const bits = [];
  for (let rest = word; rest > 0n; rest &= rest - 1n) bits.push(rest & -rest);
  return bits.reverse();
}

/** The bits in which the words of a domain may differ. */
export function freeBits({ max, mask: fixed }: Domain): bigint {
  return mask(bitLength(max)) & ~fixed;
}

/** Spreads the bits of `index` over the free bits. It grows with `index`. */
function deposit(domain: Domain, index: bigint): bigint {
  let word = domain.value;
  for (let free = freeBits(domain), rest = index; rest > 0n; free &= free - 1n, rest >>= 1n) {
    if (rest & 1n) word |= free & -free;
  }
  return word;
}

/** How many words with the domain's fixed bits lie below `bound`. */
function countBelow(domain: Domain, bound: bigint): bigint {
  if (domain.value >= bound) return 0n;
  // Builds the largest such word from the top down; its index is one less than the count.
  let [word, index] = [domain.value, 0n];
  for (const place of bitsOf(freeBits(domain))) {
    const fits = (word | place) < bound;
    if (fits) word |= place;
    index = 2n * index + (fits ? 1n : 0n);
  }
  return index + 1n;
}

export function rankOf(domain: Domain, word: bigint): bigint {
  return countBelow(domain, word) - countBelow(domain, domain.min);
}

export function sizeOf(domain: Domain): bigint {
  return domain.min > domain.max ? 0n : rankOf(domain, domain.max + 1n);
}

/** The word at `rank`, which counts round and round. */
export function wordAt(domain: Domain, rank: bigint): bigint {
  return deposit(domain, countBelow(domain, domain.min) + (rank % sizeOf(domain)));
}

export function contains({ min, max, mask: fixed, value }: Domain, word: bigint): boolean {
  return word >= min && word <= max && (word & fixed) === value;
}

/** The part of a domain whose free bits under `pinned` are those of `word`; the whole domain if that part is empty. */
export function narrowed(domain: Domain, pinned: bigint, word: bigint): Domain {
  const added = pinned & freeBits(domain);
  const part = { ...domain, mask: domain.mask | added, value: domain.value | (word & added) };
  return sizeOf(part) > 0n ? part : domain;
}
