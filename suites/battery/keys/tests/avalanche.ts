// Flipping one bit of the key or of the IV must flip each of the first output bits with probability 1/2.
//
// Each trial takes a base key and IV, and compares its output with that of each neighbour. No two trials share an
// input, so for an ideal cipher all the differences are independent and uniform, and every count is exactly binomial.
import type { KeyingPart } from '../../../../generators/machine/keying';
import { drawKey } from '../../../core/keys';
import { seededBytes } from '../../../core/random';
import { countOnes } from '../../../math/bits';
import { corrected, logBinomialTwoSided } from '../../tails';
import { bitsOfPart, inputBytes, type InputSpace, inputWitness, PART_NAMES, partOf, withFlips } from '../inputs';
import { type Probe, type RunSettings, type SetupRun, type SetupTest, type TestResult, tooLittle } from '../run';
import { countOnesInto, sumChanges } from '../sums';

const OUTPUT_BITS = 256;
/** Output bits are also counted in groups of these sizes: a weak spread of a difference shows only in the sum. */
const GROUPS = [OUTPUT_BITS, 32, 1];
const TRIALS = { fewest: 256, most: 4096 };

/** A base and its neighbour at `bit`, whose outputs differ in `flipped` bits. */
interface Neighbours {
  readonly base: Uint8Array;
  readonly bit: number;
  readonly flipped: number;
}

interface Flips {
  readonly trials: number;
  /** Indexed by 256 × the input bit + the output bit. */
  readonly counts: Int32Array;
  /** The pair that is furthest from differing in half of its bits. */
  readonly extreme: Neighbours;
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
export function avalancheBases({ keyBytes, ivBytes }: InputSpace, count: number, seed: number): Uint8Array[] {
  const bases: Uint8Array[] = [];
  for (let index = 0; bases.length < count && index < 4 * count; index++) {
    const iv = index === 0 ? new Uint8Array(ivBytes) : seededBytes(`iv ${seed} ${index}`, ivBytes);
    const base = new Uint8Array([...(keyBytes > 0 ? drawKey(keyBytes, seed, index).key : []), ...iv]);
    if (bases.every((other) => farApart(base, other))) bases.push(base);
  }
  return bases;
}

function moreExtreme(first: Neighbours, second: Neighbours): Neighbours {
  const excess = (pair: Neighbours): number => Math.abs(pair.flipped - OUTPUT_BITS / 2);
  return excess(second) > excess(first) ? second : first;
}

export const flipProbe: Probe<{ bases: readonly Uint8Array[]; bits: readonly number[] }, Flips> = {
  module: __filename,
  name: 'flipProbe',
  work: ({ bases, bits }) => bases.length * (1 + bits.length),
  async run(setups, { bases, bits }) {
    const [counts, words] = [new Int32Array(bits.length * OUTPUT_BITS), OUTPUT_BITS / 32];
    const shape = { cube: [], differences: bits.map((bit) => [bit]), length: OUTPUT_BITS / 8 };
    let extreme: Neighbours = { base: bases[0], bit: 0, flipped: OUTPUT_BITS / 2 };
    await sumChanges(setups, Buffer.concat(bases), bases[0].length, shape, (bit, changes, first) => {
      countOnesInto(counts.subarray(bit * OUTPUT_BITS, (bit + 1) * OUTPUT_BITS), changes);
      for (let at = 0; at < changes.length; at += words) {
        const flipped = countOnes({
          length: OUTPUT_BITS,
          words: new Uint32Array(changes.buffer, changes.byteOffset + 4 * at, words),
        });
        extreme = moreExtreme(extreme, { base: bases[first + at / words], bit, flipped });
      }
    });
    return { trials: bases.length, counts, extreme };
  },
};

function addFlips(a: Flips, b: Flips): Flips {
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

export function judgeFlips(
  { space, alpha }: Pick<RunSettings, 'space' | 'alpha'>,
  part: KeyingPart,
  flips: Flips,
): TestResult<AvalancheValues> {
  const { trials, counts, extreme } = flips;
  const name = PART_NAMES[part];
  const inputBits = counts.length / OUTPUT_BITS;
  const cells = [true, false].flatMap((eachBit) => GROUPS.map((width) => worstCell(flips, width, eachBit)));
  const ways = cells.length + 1;
  const pairP = ways * corrected(logBinomialTwoSided(extreme.flipped, OUTPUT_BITS), trials * inputBits);
  const p = Math.min(1, pairP, ...cells.map((cell) => ways * cell.p));
  const values = { trials, inputBits, outputBits: OUTPUT_BITS, p };
  if (p >= alpha) {
    const summary = `In ${trials} trials, each ${name} bit flips about half of the first ${OUTPUT_BITS} output bits.`;
    return { status: 'pass', summary, values };
  }
  // The cells that name an input bit come first, and say the most.
  const cell = cells.find((candidate) => ways * candidate.p < alpha);
  if (cell) {
    const { bit: inputBit, output: outputBit, width: outputBits, chances } = cell;
    const witness = { inputBit, outputBit, outputBits, flips: cell.flips, of: chances };
    return { status: 'fail', summary: describeCell(cell, name), values, witness };
  }
  const { base, bit } = extreme;
  return {
    status: 'fail',
    summary: `In one trial, ${name} bit ${bit} flips ${extreme.flipped} of the first ${OUTPUT_BITS} output bits, not half.`,
    values,
    witness: inputWitness(space, base, withFlips(base, [8 * partOf(space, part).from + bit])),
  };
}

async function testAvalanche(run: SetupRun, part: KeyingPart): Promise<TestResult> {
  const { space, seed, keys, work } = run.settings;
  const bits = bitsOfPart(partOf(space, part));
  const trials = Math.min(Math.max(keys, TRIALS.fewest), TRIALS.most, Math.floor(work / (1 + bits.length)));
  if (trials === 0) return tooLittle('work');
  const bases = avalancheBases(space, trials, seed);
  // Each probe returns a count for every pair of bits, so a long key goes in few pieces.
  const pieces = run.pieces(bases.length, Math.min(1 + bits.length, 2 ** 16 / inputBytes(space)));
  const requests = pieces.map(({ first, count }) => ({ bases: bases.slice(first, first + count), bits }));
  return judgeFlips(run.settings, part, (await run.map(flipProbe, requests)).reduce(addFlips));
}

function avalancheOf(part: KeyingPart, share: number): SetupTest {
  return { id: `keys/${part}-avalanche`, share, needs: part, isFixed: true, run: (run) => testAvalanche(run, part) };
}

export const keyAvalanche = avalancheOf('key', 1 / 32);
export const ivAvalanche = avalancheOf('iv', 1 / 64);
