import { type Kernel, loadKernel } from '../../generators/kernel';
import { bitAt, type Bits, bytesOf, trailingZeros } from './bits';
import code from './linear.wasm';
import { shortestPeriod } from './period';

interface Exports {
  prefixComplexity(address: number, length: number): number;
  periodicComplexity(address: number, length: number): number;
  workspace(length: number, periodic: boolean): number;
}

/** The kernel addresses bits with 32-bit numbers. */
const MAX_LENGTH = 2 ** 27;
const { min } = Math;
let kernel: Kernel<Exports> | undefined;

function complexityOf(bits: Bits, periodic: boolean): number {
  if (bits.length > MAX_LENGTH) throw new RangeError(`${bits.length} bits are too many for linear complexity`);
  kernel ??= loadKernel<Exports>(code);
  const { calls, base } = kernel;
  new Uint8Array(kernel.reserve(base + calls.workspace(bits.length, periodic))).set(bytesOf(bits), base);
  return periodic ? calls.periodicComplexity(base, bits.length) : calls.prefixComplexity(base, bits.length);
}

/** The length of the shortest LFSR whose output starts with these bits. Time grows as the square of their number. */
export function prefixLinearComplexity(bits: Bits): number {
  return complexityOf(bits, false);
}

/** The linear complexity of the sequence with this period. For a period 2^k·m with m odd, time grows as 2^k·m². */
export function linearComplexity(cycle: Bits): number {
  return complexityOf(shortestPeriod(cycle), true);
}

/** Whether `linearComplexity` takes no more than a few seconds on a period of this length. */
export function isLinearComplexityQuick(period: number): boolean {
  return period <= MAX_LENGTH && period * (period >>> trailingZeros(period)) <= 2 ** 38;
}

/**
 * The least linear complexity that changing up to `errors` bits in each period can give. The length must be a power
 * of 2. This is the algorithm of Stamp and Martin: Games–Chan, making the halves equal whenever that is affordable.
 */
export function errorLinearComplexity(cycle: Bits, errors: number): number {
  if (cycle.length !== 2 ** trailingZeros(cycle.length)) {
    throw new RangeError(`the error linear complexity needs a period that is a power of 2, not ${cycle.length}`);
  }
  // Each cell holds twice the cost of changing a bit, plus the bit.
  const cells = new Int32Array(cycle.length);
  for (let index = 0; index < cells.length; index++) cells[index] = 2 + bitAt(cycle, index);
  let budget = errors;
  let complexity = 0;
  for (let half = cells.length >>> 1; half > 0; half >>>= 1) {
    const price = priceOfEqualHalves(cells, half);
    if (price <= budget) {
      budget -= price;
      mergeHalves(cells, half);
    } else {
      complexity += half;
      addHalves(cells, half);
    }
  }
  return cells[0] & 1 && cells[0] >> 1 > budget ? complexity + 1 : complexity;
}

function priceOfEqualHalves(cells: Int32Array, half: number): number {
  let price = 0;
  for (let index = 0; index < half; index++) {
    const left = cells[index];
    const right = cells[index + half];
    price += (min(left, right) >> 1) & -((left ^ right) & 1);
  }
  return price;
}

/** Where the halves differ the cheaper bit gives way, and changing the result later gets that price back. */
function mergeHalves(cells: Int32Array, half: number): void {
  for (let index = 0; index < half; index++) {
    const cheap = min(cells[index], cells[index + half]);
    const dear = cells[index] + cells[index + half] - cheap;
    cells[index] = dear + (cheap & ~1) * (1 - 2 * ((cheap ^ dear) & 1));
  }
}

function addHalves(cells: Int32Array, half: number): void {
  for (let index = 0; index < half; index++) {
    const left = cells[index];
    const right = cells[index + half];
    cells[index] = (min(left, right) & ~1) | ((left ^ right) & 1);
  }
}
