// Flipping one bit of the key or of the IV must flip each of the first output bits with probability 1/2.
//
// Each trial takes a base key and IV, and compares its output with that of each neighbour. No two trials share an
// input, so for an ideal cipher all the differences are independent and uniform, and every count is exactly binomial.
import type { KeyingPart } from '../../../../generators/machine/keying';
import type { Keying, Subject } from '../../../../generators/subject';
import { corrected, logBinomialTwoSided } from '../../tails';
import type { Finding } from '../../../core/finding';
import { seededBytes } from '../../../core/random';
import { drawKey } from '../../../core/keys';
import { firstBytes, hex, SWEEP_ALPHA } from '../shared';

export const AVALANCHE: Readonly<Record<KeyingPart, string>> = { key: 'keys/key-avalanche', iv: 'keys/iv-avalanche' };
const NAMES: Readonly<Record<KeyingPart, string>> = { key: 'key', iv: 'IV' };
const OUTPUT_BITS = 256;
/** Output bits are also counted in groups of these sizes: a weak spread of a difference shows only in the sum. */
const GROUPS = [OUTPUT_BITS, 32, 1];

/** A base and its neighbour at `bit`, whose outputs differ in `flipped` bits. */
interface Neighbours {
  readonly base: Keying;
  readonly bit: number;
  readonly flipped: number;
}

export interface Flips {
  readonly trials: number;
  /** Indexed by 256 × the input bit + the output bit. */
  readonly counts: Int32Array;
  /** The pair that is furthest from differing in half of its bits. */
  readonly extreme: Neighbours;
}

function flipped(base: Keying, part: KeyingPart, bit: number): Keying {
  const bytes = Uint8Array.from(base[part]);
  bytes[bit >> 3] ^= 1 << (bit & 7);
  return { ...base, [part]: bytes };
}

/** Whether they differ in more than two bits, so that they have no neighbour in common. */
function farApart(a: Uint8Array, b: Uint8Array): boolean {
  let distance = 0;
  for (let index = 0; index < a.length && distance <= 2; index++) {
    for (let rest = a[index] ^ b[index]; rest > 0; rest &= rest - 1) distance++;
  }
  return distance > 2;
}

/** Up to `count` bases: keys as in the sweep, with random IVs, after the first, which is all zeros. */
export function avalancheBases({ key, iv }: Keying, count: number, seed: number): Keying[] {
  const bases: Uint8Array[] = [];
  for (let index = 0; bases.length < count && index < 4 * count; index++) {
    const drawnIv = index === 0 ? new Uint8Array(iv.length) : seededBytes(`iv ${seed} ${index}`, iv.length);
    const base = new Uint8Array([...(key.length > 0 ? drawKey(key.length, seed, index).key : []), ...drawnIv]);
    if (bases.every((other) => farApart(base, other))) bases.push(base);
  }
  return bases.map((base) => ({ key: base.slice(0, key.length), iv: base.slice(key.length) }));
}

function moreExtreme(first: Neighbours, second: Neighbours): Neighbours {
  const excess = (pair: Neighbours): number => Math.abs(pair.flipped - OUTPUT_BITS / 2);
  return excess(second) > excess(first) ? second : first;
}

export async function countFlips(subject: Subject, part: KeyingPart, bases: readonly Keying[]): Promise<Flips> {
  const inputBits = 8 * subject.keying[part].length;
  const counts = new Int32Array(inputBits * OUTPUT_BITS);
  let extreme: Neighbours = { base: bases[0], bit: 0, flipped: OUTPUT_BITS / 2 };
  for (const base of bases) {
    const before = await firstBytes(subject, OUTPUT_BITS / 8, base);
    for (let bit = 0; bit < inputBits; bit++) {
      const after = await firstBytes(subject, OUTPUT_BITS / 8, flipped(base, part, bit));
      let total = 0;
      for (let output = 0; output < OUTPUT_BITS; output++) {
        const flip = ((before[output >> 3] ^ after[output >> 3]) >> (output & 7)) & 1;
        counts[bit * OUTPUT_BITS + output] += flip;
        total += flip;
      }
      extreme = moreExtreme(extreme, { base, bit, flipped: total });
    }
  }
  return { trials: bases.length, counts, extreme };
}

export function addFlips(a: Flips, b: Flips): Flips {
  const counts = a.counts.map((count, index) => count + b.counts[index]);
  return { trials: a.trials + b.trials, counts, extreme: moreExtreme(a.extreme, b.extreme) };
}

/** The flips of `width` output bits from `output` on, under one input bit or, without `bit`, under all. */
interface FlipCell {
  readonly bit?: number;
  readonly output: number;
  readonly width: number;
  readonly flips: number;
  readonly chances: number;
  /** Corrected for the cells of the same shape. */
  readonly p: number;
}

function worstCell({ counts, trials }: Flips, width: number, eachBit: boolean): FlipCell {
  const groups = OUTPUT_BITS / width;
  const cells = new Float64Array(eachBit ? counts.length / width : groups);
  counts.forEach((count, index) => (cells[Math.floor(index / width) % cells.length] += count));
  const chances = (trials * counts.length) / cells.length;
  const excess = (index: number): number => Math.abs(cells[index] - chances / 2);
  const worst = cells.reduce((best, _, index) => (excess(index) > excess(best) ? index : best), 0);
  const p = corrected(logBinomialTwoSided(cells[worst], chances), cells.length);
  const bit = eachBit ? Math.floor(worst / groups) : undefined;
  return { bit, output: (worst % groups) * width, width, flips: cells[worst], chances, p };
}

function describeCell({ bit, output, width, flips, chances }: FlipCell, name: string): string {
  const input = bit === undefined ? `one ${name} bit` : `${name} bit ${bit}`;
  const outputs = width === 1 ? `bit ${output}` : `bits ${output} to ${output + width - 1}`;
  const share = ((100 * flips) / chances).toFixed(1);
  return `Flipping ${input} flips output ${outputs} ${share}% of the time (${flips} of ${chances}), not half.`;
}

type AvalancheValues = {
  readonly trials: number;
  readonly inputBits: number;
  readonly outputBits: number;
  readonly p: number;
};

export function avalancheFinding(part: KeyingPart, flips: Flips): Finding<AvalancheValues> {
  const { trials, counts, extreme } = flips;
  const name = NAMES[part];
  const inputBits = counts.length / OUTPUT_BITS;
  const cells = [true, false].flatMap((eachBit) => GROUPS.map((width) => worstCell(flips, width, eachBit)));
  const ways = cells.length + 1;
  const pairP = ways * corrected(logBinomialTwoSided(extreme.flipped, OUTPUT_BITS), trials * inputBits);
  const p = Math.min(1, pairP, ...cells.map((cell) => ways * cell.p));
  const common = {
    id: AVALANCHE[part],
    evidence: 'sampled',
    values: { trials, inputBits, outputBits: OUTPUT_BITS, p },
  } as const;
  if (p >= SWEEP_ALPHA) {
    return {
      ...common,
      status: 'pass',
      summary: `In ${trials} trials, each ${name} bit flips about half of the first ${OUTPUT_BITS} output bits.`,
    };
  }
  // The cells that name an input bit come first, and say the most.
  const cell = cells.find((candidate) => ways * candidate.p < SWEEP_ALPHA);
  if (cell) {
    const witness = {
      inputBit: cell.bit,
      outputBit: cell.output,
      outputBits: cell.width,
      flips: cell.flips,
      of: cell.chances,
    };
    return { ...common, status: 'fail', summary: describeCell(cell, name), witness };
  }
  const { base, bit } = extreme;
  return {
    ...common,
    status: 'fail',
    summary: `In one trial, ${name} bit ${bit} flips ${extreme.flipped} of the first ${OUTPUT_BITS} output bits, not half.`,
    witness: {
      key: hex(base.key) || undefined,
      iv: hex(base.iv) || undefined,
      [part === 'key' ? 'otherKey' : 'otherIv']: hex(flipped(base, part, bit)[part]),
    },
  };
}
