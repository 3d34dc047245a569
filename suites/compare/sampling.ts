// Runs two implementations on the same keys: briefly on many, at length on a few, and in requests of different sizes.
import { KEYING_PARTS, type Keying } from '../../generators/machine/keying';
import { range } from '../../generators/range';
import { drawKey } from '../core/keys';
import { type Implementation, isKeyed } from './implementation';
import type { Both } from './proof/system';

export interface KeystreamDifference {
  readonly keying: Keying;
  /** Counted from 0. */
  readonly byte: number;
  /** That byte on each side. */
  readonly values: Both<number>;
  /** Set where one implementation differs from itself: the right value is what it gave in requests of these sizes. */
  readonly requests?: { readonly of: string; readonly sizes: readonly number[] };
}

export const SHORT_BYTES = 1024;
const DRAWN_KEYS = 128;
const MAX_SINGLE_BITS = 512;
/** The keys after the given one that get long streams, which are shorter by this factor. */
const LONG = { keys: 3, shorterBy: 32 };

/** The first place at which they differ, or −1. */
export function firstDifference(left: Uint8Array, right: Uint8Array): number {
  return Buffer.compare(left, right) === 0 ? -1 : left.findIndex((byte, at) => byte !== right[at]);
}

export function differenceOf(keying: Keying, left: Uint8Array, right: Uint8Array): KeystreamDifference | undefined {
  const byte = firstDifference(left, right);
  return byte < 0 ? undefined : { keying, byte, values: [left[byte], right[byte]] };
}

/** Those of the key tests: zero, all ones, and by turns random and patterned. */
export function drawnKeyings({ key, iv }: Keying, seed: number, count: number): Keying[] {
  return range(count).map((index) => ({
    key: key.length > 0 ? drawKey(key.length, seed, index).key : key,
    iv: iv.length > 0 ? drawKey(iv.length, seed + 1, index).key : iv,
  }));
}

/** The given key, each single bit, which makes the plainest witness, and then the drawn ones. */
export function sampleKeyings(given: Keying, seed: number): Keying[] {
  if (!isKeyed(given)) return [given];
  const [zeros, ...drawn] = drawnKeyings(given, seed, DRAWN_KEYS);
  const singleBits = KEYING_PARTS.flatMap((part) =>
    range(Math.min(MAX_SINGLE_BITS, 8 * given[part].length)).map((bit) => ({
      ...zeros,
      [part]: Uint8Array.from(zeros[part]).with(bit >> 3, 1 << (bit & 7)),
    })),
  );
  return [given, zeros, ...singleBits, ...drawn];
}

export async function compareUnder(
  sides: Both<Implementation>,
  keyings: readonly Keying[],
  length: number,
): Promise<KeystreamDifference | undefined> {
  const left = await sides[0].keystreams(keyings, length);
  const right = await sides[1].keystreams(keyings, length);
  for (const [at, keying] of keyings.entries()) {
    const difference = differenceOf(keying, left[at], right[at]);
    // In a batch, a setup may meet what the one before it left behind. A witness must hold on its own.
    const confirmed = difference && keyings.length > 1 ? await compareUnder(sides, [keying], length) : difference;
    if (confirmed) return confirmed;
  }
  return undefined;
}

function randomKeyings(given: Keying, seed: number, count: number): Keying[] {
  const drawn = isKeyed(given) ? drawnKeyings(given, seed, 2 * count + 1) : [];
  return drawn.filter((_, index) => index > 0 && index % 2 === 0);
}

export async function compareAtLength(
  sides: Both<Implementation>,
  seed: number,
  length: number,
): Promise<KeystreamDifference | undefined> {
  const { keying } = sides[0];
  let difference = await compareUnder(sides, [keying], length);
  for (const other of randomKeyings(keying, seed, LONG.keys)) {
    difference ??= await compareUnder(sides, [other], Math.ceil(length / LONG.shorterBy));
  }
  return difference;
}

/** Blocks one by one, the runs that unrolled code treats apart, and last requests that end within a block. */
function requestSizes(block: number): number[][] {
  const runs = [2, 3, 4, 5, 7, 8, 9, 16, 17, 33, 64, Math.ceil(4097 / block), 1].map((blocks) => blocks * block);
  const tails = new Set([...range(Math.min(block, 16), 1), block >> 1, block - 1].filter((tail) => tail % block > 0));
  return [
    range(40).map(() => block),
    ...runs.map((size) => [size, block]),
    runs,
    ...[...tails].flatMap((tail) => [[tail], [block, 4 * block + tail]]),
  ];
}

/** Holds code that fills a buffer to what it gives a block at a time, which is how its graph sees it. */
export async function compareRequests(side: Implementation, seed: number): Promise<KeystreamDifference | undefined> {
  const { requests, name } = side;
  if (!requests) return undefined;
  const { blockBytes } = requests;
  const [keying = side.keying] = randomKeyings(side.keying, seed, 1);
  const isAllowed = (size: number): boolean => !side.takesWholeBlocks || size % blockBytes === 0;
  const lists = requestSizes(blockBytes).filter((sizes) => sizes.every(isAllowed));
  const longest = Math.max(...lists.map((sizes) => sizes.reduce((sum, size) => sum + size)));
  const blocks = range(Math.ceil(longest / blockBytes)).map(() => blockBytes);
  const expected = await requests.run(keying, blocks);
  for (const sizes of lists) {
    const given = await requests.run(keying, sizes);
    const difference = differenceOf(keying, expected.subarray(0, given.length), given);
    if (difference) return { ...difference, requests: { of: name, sizes } };
  }
  return undefined;
}
