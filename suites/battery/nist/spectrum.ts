// Counts the low peaks in the Fourier transform of n bits, taken as ±1, without ever holding the whole transform.
//
// The bits form a matrix of R ≤ 64 rows and C columns. Frequency k of every column comes from table look-ups. Twisted
// and transformed along the row, these give the frequencies k, k + R, k + 2R, … of the stream, and by symmetry only
// k ≤ R/2 is needed. A row whose length has a prime factor above 5 is transformed by Bluestein's convolution.
import { loadKernel } from '../../../generators/kernel';
import code from './kernels/fourier.wasm';

const { abs, ceil, cos, floor, sin, PI } = Math;

interface Fourier {
  forwardPass(radix: number, data: number, length: number, span: number, twiddles: number): void;
  backwardPass(radix: number, data: number, length: number, span: number, twiddles: number): void;
  gatherColumns(stream: number, rows: number, columns: number, target: number): void;
  transformColumns(...addressesAndSizes: [number, number, number, number, number, number, number]): void;
  multiply(data: number, factors: number, length: number): void;
  countBelow(data: number, length: number, limit: number): number;
}

interface FourierLevel {
  readonly radix: number;
  readonly span: number;
  readonly twiddles: number;
}

const MAX_ROWS = 64;
const COMPLEX_BYTES = 16;
/** Spans up to this length fit the first-level cache, and are finished pass by pass. */
const CACHED_SPAN = 1024;

/** The radices of a transform of this length; none if it has a prime factor above 5. */
function radicesOf(length: number): number[] | undefined {
  const radices = [];
  let rest = length;
  for (const radix of [5, 3, 4, 2]) for (; rest % radix === 0; rest /= radix) radices.push(radix);
  return rest === 1 ? radices : undefined;
}

function smoothAtLeast(length: number): number {
  let best = Infinity;
  for (let fives = 1; fives < best; fives *= 5) {
    for (let odd = fives; odd < best; odd *= 3) {
      let candidate = odd;
      while (candidate < length) candidate *= 2;
      best = Math.min(best, candidate);
    }
  }
  return best;
}

/** The matrix, the length of the transforms along its rows, and the size of each array. */
function layOut(bits: number): Record<'rows' | 'columns' | 'length', number> & { bytes: Record<Area, number> } {
  const divisors = Array.from({ length: MAX_ROWS }, (_, index) => MAX_ROWS - index).filter((rows) => bits % rows === 0);
  const rows = divisors.find((divisor) => radicesOf(bits / divisor)) ?? divisors[0];
  const columns = bits / rows;
  const length = radicesOf(columns) ? columns : smoothAtLeast(2 * columns);
  const bytes = {
    stream: COMPLEX_BYTES * ceil(bits / 128 + 1),
    gathered: 64 * ceil(columns / 8),
    roots: COMPLEX_BYTES * rows,
    twists: COMPLEX_BYTES * columns,
    steps: rows > 1 ? COMPLEX_BYTES * columns : 0,
    chirp: length > columns ? COMPLEX_BYTES * (columns + 1) : 0,
    filter: length > columns ? COMPLEX_BYTES * length : 0,
    twiddles: COMPLEX_BYTES * length,
    row: COMPLEX_BYTES * length,
  };
  return { rows, columns, length, bytes };
}

type Area = 'stream' | 'gathered' | 'roots' | 'twists' | 'steps' | 'chirp' | 'filter' | 'twiddles' | 'row';

/** The memory that a `Spectrum` takes. */
export function spectrumBytes(bits: number): number {
  return Object.values(layOut(bits).bytes).reduce((sum, bytes) => sum + bytes);
}

export class Spectrum {
  private readonly kernel: Fourier;
  private readonly bytes: Uint8Array;
  private readonly numbers: Float64Array;
  private readonly at = {} as Record<Area, number>;
  private readonly levels: FourierLevel[] = [];
  private readonly rows: number;
  private readonly columns: number;
  private readonly length: number;

  constructor(readonly bits: number) {
    const { calls, base, reserve } = loadKernel<Fourier>(code);
    const { rows, columns, length, bytes } = layOut(bits);
    [this.kernel, this.rows, this.columns, this.length] = [calls, rows, columns, length];
    let end = base;
    for (const [area, size] of Object.entries(bytes)) {
      this.at[area as Area] = end;
      end += size;
    }
    this.bytes = new Uint8Array(reserve(end));
    this.numbers = new Float64Array(this.bytes.buffer);
    this.writeRoots(this.at.roots, rows, (row) => row / rows);
    if (rows > 1) this.writeRoots(this.at.steps, columns, (column) => column / bits);
    this.prepareLevels();
    if (this.convolves) this.prepareChirp();
  }

  /** How many of the frequencies 0 to ⌊n/2⌋ − 1 have a squared modulus below `limit`. */
  countBelow(packed: Uint8Array, limit: number): number {
    const { kernel, at, rows, columns } = this;
    const half = floor(this.bits / 2);
    // The convolution is not divided by its length.
    const scaledLimit = this.convolves ? limit * this.length ** 2 : limit;
    const below = (index: number, count: number): number =>
      kernel.countBelow(at.row + COMPLEX_BYTES * index, count, scaledLimit);
    this.bytes.set(packed, at.stream);
    kernel.gatherColumns(at.stream, rows, columns, at.gathered);
    this.resetTwists();
    // The whole circle has each wanted frequency twice, but for 0, and also the one or two in the middle.
    let twice = 0;
    for (let row = 0; 2 * row <= rows; row++) {
      this.transformRow(row);
      twice += below(0, columns) * ((2 * row) % rows === 0 ? 1 : 2);
      if (row === 0) twice += below(0, 1);
      if (row === half % rows) twice -= below(this.placeOf(floor(half / rows)), 1) * (1 + (this.bits % 2));
    }
    return floor(twice / 2);
  }

  private get convolves(): boolean {
    return this.length > this.columns;
  }

  /** Writes e^(−2πi·turns) for each index. */
  private writeRoots(address: number, count: number, turns: (index: number) => number): void {
    for (let index = 0, at = address / 8; index < count; index++, at += 2) {
      const angle = -2 * PI * turns(index);
      this.numbers[at] = cos(angle);
      this.numbers[at + 1] = sin(angle);
    }
  }

  private prepareLevels(): void {
    let [span, twiddles] = [this.length, this.at.twiddles];
    for (const radix of radicesOf(this.length) ?? []) {
      const count = span - span / radix;
      this.writeRoots(twiddles, count, (index) => (floor(index / (radix - 1)) * (1 + (index % (radix - 1)))) / span);
      this.levels.push({ radix, span, twiddles });
      span /= radix;
      twiddles += COMPLEX_BYTES * count;
    }
  }

  /** jk = (j² + k² − (k − j)²)/2 makes the transform a convolution. The factor in k² leaves the modulus alone. */
  private prepareChirp(): void {
    const { at, columns, length, numbers } = this;
    this.writeRoots(at.chirp, columns + 1, (index) => ((index * index) % (2 * columns)) / (2 * columns));
    // Transforming twice reverses the order, so the filter is shifted to give the frequencies C, C − 1, …, 1.
    for (let distance = 1 - columns; distance <= columns; distance++) {
      const from = at.chirp / 8 + 2 * abs(distance);
      const to = at.filter / 8 + 2 * ((distance - columns + length) % length);
      numbers[to] = numbers[from];
      numbers[to + 1] = -numbers[from + 1];
    }
    this.forward(at.filter, 0);
  }

  private resetTwists(): void {
    const { at, columns } = this;
    if (this.convolves) this.bytes.copyWithin(at.twists, at.chirp, at.chirp + COMPLEX_BYTES * columns);
    else for (let index = 0; index < 2 * columns; index++) this.numbers[at.twists / 8 + index] = 1 - (index & 1);
  }

  private transformRow(row: number): void {
    const { kernel, at, columns, length } = this;
    if (row > 0) kernel.multiply(at.twists, at.steps, columns);
    kernel.transformColumns(at.gathered, this.rows, columns, row, at.roots, at.twists, at.row);
    this.bytes.fill(0, at.row + COMPLEX_BYTES * columns, at.row + COMPLEX_BYTES * length);
    this.forward(at.row, 0);
    if (!this.convolves) return;
    kernel.multiply(at.row, at.filter, length);
    this.backward(at.row, 0);
  }

  /** Where `transformRow` leaves a frequency of the row. */
  private placeOf(frequency: number): number {
    if (this.convolves) return (this.columns - frequency) % this.columns;
    let [place, rest] = [0, frequency];
    for (const { radix, span } of this.levels) {
      place += ((rest % radix) * span) / radix;
      rest = floor(rest / radix);
    }
    return place;
  }

  /** The transform, from natural order into that of reversed digits. */
  private forward(data: number, depth: number): void {
    if (depth === this.levels.length) return;
    const { radix, span, twiddles } = this.levels[depth];
    this.kernel.forwardPass(radix, data, span, span, twiddles);
    if (span > CACHED_SPAN) {
      for (let part = 0; part < radix; part++) this.forward(data + (COMPLEX_BYTES * span * part) / radix, depth + 1);
    } else {
      for (const level of this.levels.slice(depth + 1))
        this.kernel.forwardPass(level.radix, data, span, level.span, level.twiddles);
    }
  }

  /** The same transform, from the order of reversed digits into the natural one. */
  private backward(data: number, depth: number): void {
    const { radix, span, twiddles } = this.levels[depth];
    if (span > CACHED_SPAN) {
      for (let part = 0; part < radix; part++) this.backward(data + (COMPLEX_BYTES * span * part) / radix, depth + 1);
    } else {
      for (const level of this.levels.slice(depth + 1).reverse())
        this.kernel.backwardPass(level.radix, data, span, level.span, level.twiddles);
    }
    this.kernel.backwardPass(radix, data, span, span, twiddles);
  }
}
