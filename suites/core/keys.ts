// Weak keys come in classes that random draws never meet, so half of the keys that are tried have a pattern.
import { Random, seededBytes } from './random';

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

/** Key number `index` of a seed: zero, all ones, and then by turns a random one and one with a pattern. */
export function drawKey(length: number, seed: number, index: number): { kind: string; key: Uint8Array } {
  const later = index % 2 === 0 ? RANDOM : STRUCTURED[((index - 3) / 2) % STRUCTURED.length];
  const [kind, draw] = index < FIRST.length ? FIRST[index] : later;
  return { kind, key: draw(length, `key ${seed} ${index}`) };
}
