// Weak keys come in classes that random draws never meet, so half of the keys have a structure.
import { Random, seededBytes } from '../../core/random';
import { hex } from './shared';

/** A key in hex, or values for the free parameters. */
export type SweptKey = {
  readonly kind: string;
  readonly key?: string;
  readonly set?: Readonly<Record<string, string>>;
};

type KeyKind = readonly [name: string, draw: (length: number, label: string) => Uint8Array];

function sparse(length: number, label: string): Uint8Array {
  const random = new Random(label);
  const key = new Uint8Array(length);
  for (let ones = random.oneOf([1, 1, 2, 3]); ones > 0; ones--) key[random.below(length)] |= 1 << random.below(8);
  return key;
}

function repeating(period: number): KeyKind[1] {
  return (length, label) => Buffer.alloc(length, seededBytes(label, period));
}

const RANDOM: KeyKind = ['random', (length, label) => seededBytes(label, length)];
const LOW_WEIGHT: KeyKind = ['low weight', sparse];
const REPEATED_BYTE: KeyKind = ['repeated byte', repeating(1)];
const FIRST: readonly KeyKind[] = [
  ['zero', (length) => Buffer.alloc(length)],
  ['all ones', (length) => Buffer.alloc(length, 0xff)],
];
const STRUCTURED: readonly KeyKind[] = [
  LOW_WEIGHT,
  REPEATED_BYTE,
  LOW_WEIGHT,
  ['repeated word', repeating(4)],
  ['high weight', (length, label) => sparse(length, label).map((byte) => ~byte)],
  ['equal halves', (length, label) => repeating(Math.ceil(length / 2))(length, label)],
];

export function drawKey(length: number, seed: number, index: number): { kind: string; key: Uint8Array } {
  const later = index % 2 === 0 ? RANDOM : STRUCTURED[((index - 3) / 2) % STRUCTURED.length];
  const [kind, draw] = index < FIRST.length ? FIRST[index] : later;
  return { kind, key: draw(length, `key ${seed} ${index}`) };
}

/** Fewer than `count` only where the space is small: the search ends after many repeats in a row. */
function distinct(count: number, draw: (index: number) => SweptKey): SweptKey[] {
  const found = new Map<string, SweptKey>();
  for (let index = 0, repeats = 0; found.size < count && repeats < 100 + 20 * found.size; index++) {
    const candidate = draw(index);
    const name = candidate.key ?? JSON.stringify(candidate.set);
    repeats = found.has(name) ? repeats + 1 : 0;
    if (repeats === 0) found.set(name, candidate);
  }
  return [...found.values()];
}

export function keyCandidates(length: number, count: number, seed: number): SweptKey[] {
  return distinct(Math.min(count, 256 ** length), (index) => {
    const { kind, key } = drawKey(length, seed, index);
    return { kind, key: hex(key) };
  });
}

export function parameterCandidates(count: number, draw: (index: number) => SweptKey['set']): SweptKey[] {
  return distinct(count, (index) => ({ kind: 'drawn', set: draw(index) }));
}
