// Linear complexity over Z/2^n (Definition 8.10): the least r with c + Σ_{j<r} c_j·z_{i+j} ≡ 0 for all i. Some
// coefficient must be odd. Otherwise 2^(n−1) times a relation of bit 0 would do, and every single cycle would have 2.
import { trailingZeros } from './bits';

export interface RingRelation {
  /** The number r of consecutive words in the relation. */
  readonly complexity: number;
  readonly constant: number;
  /** c_0 to c_{r−1}. */
  readonly coefficients: number[];
}

const { floor, imul } = Math;
const GOLDEN_RATIO = 0.6180339887498949;

function inverse32(odd: number): number {
  let result = odd;
  for (let step = 0; step < 4; step++) result = imul(result, 2 - imul(odd, result));
  return result;
}

/** A relation is its coefficients followed by its constant. Gives its left side at one index. */
function residue(relation: Int32Array, cycle: Uint32Array, start: number, mask: number): number {
  const terms = relation.length - 1;
  let sum = relation[terms];
  for (let term = 0, index = start; term < terms; term++) {
    sum = (sum + imul(relation[term], cycle[index])) | 0;
    if (++index === cycle.length) index = 0;
  }
  return sum & mask;
}

/** Changes the generators of a module of relations into those of its part that also holds at `start`. */
function restrict(generators: Int32Array[], cycle: Uint32Array, start: number, width: number): void {
  const residues = generators.map((relation) => residue(relation, cycle, start, -1 >>> (32 - width)));
  const any = residues.reduce((union, value) => union | value);
  if (any === 0) return;
  const zeros = trailingZeros(any);
  const chosen = residues.findIndex((value) => (value >>> zeros) & 1);
  const pivot = generators[chosen];
  const unit = inverse32(residues[chosen] >>> zeros);
  generators.forEach((relation, index) => {
    if (index === chosen) return;
    const factor = imul(residues[index] >>> zeros, unit);
    for (let term = 0; term < pivot.length; term++) relation[term] -= imul(factor, pivot[term]);
  });
  // The pivot survives only as an even multiple, which can never restore an odd coefficient but can cancel a residue.
  for (let term = 0; term < pivot.length; term++) pivot[term] = imul(pivot[term], 2 ** (width - zeros));
}

/** Generators of the relations that hold at some scattered indices, which rules out most at little cost. */
function sampledRelations(cycle: Uint32Array, width: number, terms: number): Int32Array[] {
  const generators = Array.from({ length: terms + 1 }, (_, one) => new Int32Array(terms + 1).fill(1, one, one + 1));
  for (let sample = 0; sample < 2 * terms + 8; sample++) {
    restrict(generators, cycle, floor(((sample * GOLDEN_RATIO) % 1) * cycle.length), width);
  }
  return generators;
}

function hasOddCoefficient(relation: Int32Array): boolean {
  return relation.some((coefficient) => coefficient & 1);
}

function relationOf(cycle: Uint32Array, width: number, terms: number): Int32Array | undefined {
  const mask = -1 >>> (32 - width);
  const generators = sampledRelations(cycle, width, terms);
  for (let index = 0; ; restrict(generators, cycle, index, width)) {
    const candidate = generators.find(hasOddCoefficient);
    if (!candidate) return undefined;
    let held = 0;
    for (; held < cycle.length && residue(candidate, cycle, index, mask) === 0; held++) {
      if (++index === cycle.length) index = 0;
    }
    if (held === cycle.length) return candidate;
  }
}

/** The shortest relation among one period of words of up to 32 bits; undefined if it has more than `limit` terms. */
export function ringComplexity(cycle: Uint32Array, width: number, limit = 32): RingRelation | undefined {
  if (width > 32) throw new RangeError(`ring complexity needs words of at most 32 bits, not ${width}`);
  // A shorter relation is also one of `limit` terms.
  if (!sampledRelations(cycle, width, limit).some(hasOddCoefficient)) return undefined;
  for (let terms = 1; terms <= limit; terms++) {
    const relation = relationOf(cycle, width, terms);
    if (!relation) continue;
    const unit = inverse32(relation.subarray(0, terms).findLast((coefficient) => coefficient & 1) as number);
    const scaled = Array.from(relation, (coefficient) => (imul(coefficient, unit) & (-1 >>> (32 - width))) >>> 0);
    return { complexity: terms, constant: scaled[terms], coefficients: scaled.slice(0, terms) };
  }
  return undefined;
}
