import { bitOf } from '../../../generators/words';
import { type ClockMap, requireWithin } from './clock-map';

/** One output bit as a XOR of products. Bit j of word w is numbered w·n + j, as in the state. */
export interface NormalForm {
  readonly bit: number;
  /** The input bits of each product; none for the constant 1. */
  readonly monomials: number[][];
}

const MAX_VARIABLES = 16;

/** The algebraic normal form of the low `count` bits of each word, with all higher input bits 0. */
export function normalForms({ bits, words, apply }: ClockMap, count: number): NormalForm[] {
  requireWithin('count', count, Math.min(bits, Math.floor(MAX_VARIABLES / words.length)));
  const positions = words.flatMap((_, word) => Array.from({ length: count }, (_, bit) => word * bits + bit));
  const table = Array.from({ length: 2 ** positions.length }, (_, setting) =>
    apply(words.map((_, word) => BigInt((setting >>> (word * count)) % 2 ** count))),
  );
  // The Möbius transform, of all output bits at once.
  for (let variable = 1; variable < table.length; variable *= 2) {
    for (let setting = variable; setting < table.length; setting = (setting + 1) | variable) {
      table[setting] = table[setting].map((value, word) => value ^ table[setting ^ variable][word]);
    }
  }
  return positions.map((bit) => ({
    bit,
    monomials: table.flatMap((values, setting) =>
      bitOf(values[Math.floor(bit / bits)], bit % bits) ? [positions.filter((_, k) => (setting >>> k) & 1)] : [],
    ),
  }));
}
