// Lists the points of a shifted lattice in a box: Babai's nearest plane, then Fincke and Pohst's enumeration around it.
import { type LatticeVector, nearestPlane, reduceLattice } from '../../math/lattice';
import { dot, orthogonalise } from '../../math/lattice/steps';

/** The points `first + k·step` for k from 0 to `last`. */
export interface LatticeLine {
  readonly first: LatticeVector;
  readonly last: bigint;
}

/** The box is 0 ≤ v_i < 2^lengths[i]. It is stretched to a cube, whose side is 1 where doubles are used. */
export class BoxSearch {
  /** The shortest vector of the reduced basis, along which the lines run. */
  readonly step: LatticeVector;
  private readonly side: number;
  private readonly basis: LatticeVector[];
  private readonly nearest: (target: LatticeVector) => LatticeVector;
  private readonly directions: Float64Array[] = [];
  /** [k][j]: the component of row k along direction j. */
  private readonly components: Float64Array[];

  constructor(
    rows: readonly LatticeVector[],
    private readonly lengths: readonly number[],
  ) {
    this.side = Math.max(...lengths);
    this.basis = reduceLattice(rows.map((row) => this.stretched(row)));
    this.nearest = nearestPlane(this.basis);
    this.step = this.stretched(this.basis[0], -1);
    this.components = this.basis.map((row, k) => {
      const along = new Float64Array(k + 1);
      orthogonalise((this.directions[k] = this.scaled(row)), this.directions, along);
      return along;
    });
  }

  /**
   * About how many partial points a search meets, by the Gaussian heuristic; with `lines`, apart from those on one line.
   * The true point passes every level, so a sparse level does not thin out the dense ones below it.
   */
  size(lines: boolean): number {
    const radius = Math.sqrt(this.basis.length) / 2;
    const balls = [1, 2 * radius];
    const below = (top: number): number => {
      let [total, volume] = [1, 1];
      for (let k = top, depth = 1; k >= Number(lines); k--, depth++) {
        balls[depth] ??= (balls[depth - 2] * 2 * Math.PI * radius ** 2) / depth;
        volume *= this.components[k][k];
        total += balls[depth] / volume;
      }
      return total;
    };
    return Math.max(...this.basis.map((_, top) => below(top)));
  }

  /** The points of the lattice through `point`. `visited` is called for each partial point. */
  *lines(point: LatticeVector, visited: () => void): Generator<LatticeLine> {
    const { basis, components } = this;
    const half = 1n << BigInt(this.side - 1);
    const target = this.stretched(point).map((entry) => half - entry);
    const away = this.nearest(target).map((entry, at) => entry - target[at]);
    const scaled = this.scaled(away);
    const offsets = this.directions.map((direction) => dot(direction, scaled));
    const times = basis.map(() => 0);
    // A margin for rounding. Each point is checked in whole numbers.
    const square = 1.001 * (basis.length / 4);
    const lineAt = (): LatticeLine | undefined =>
      this.lineThrough(
        away.map((entry, at) =>
          times.reduce((sum, count, k) => (count ? sum + BigInt(count) * basis[k][at] : sum), entry + half),
        ),
      );
    function* descend(k: number, room: number): Generator<LatticeLine> {
      if (k === 0) return yield* [lineAt() ?? []].flat();
      const offset = times.reduce((sum, count, row) => (row > k ? sum + count * components[row][k] : sum), offsets[k]);
      const [length, reach] = [components[k][k], Math.sqrt(Math.max(0, room))];
      for (let count = Math.ceil((-reach - offset) / length); count * length + offset <= reach; count++) {
        visited();
        times[k] = count;
        yield* descend(k - 1, room - (count * length + offset) ** 2);
      }
      times[k] = 0;
    }
    yield* descend(basis.length - 1, square);
  }

  private lineThrough(point: LatticeVector): LatticeLine | undefined {
    const top = (1n << BigInt(this.side)) - 1n;
    const floor = (value: bigint, divisor: bigint): bigint => (value >= 0n ? value : value - divisor + 1n) / divisor;
    let [least, most] = [-top << 64n, top << 64n];
    for (const [at, step] of this.basis[0].entries()) {
      const [entry, stride] = step < 0n ? [top - point[at], -step] : [point[at], step];
      if (stride === 0n && (entry < 0n || entry > top)) return undefined;
      if (stride === 0n) continue;
      const [from, to] = [-floor(entry, stride), floor(top - entry, stride)];
      [least, most] = [from > least ? from : least, to < most ? to : most];
    }
    const first = this.stretched(
      point.map((entry, at) => entry + least * this.basis[0][at]),
      -1,
    );
    return least <= most ? { first, last: most - least } : undefined;
  }

  private stretched(vector: LatticeVector, way = 1): LatticeVector {
    return vector.map((entry, at) => entry << BigInt(way * (this.side - this.lengths[at])));
  }

  private scaled(vector: LatticeVector): Float64Array {
    return Float64Array.from(vector, (entry) => Number(entry) / 2 ** this.side);
  }
}
