// Gaussian elimination on the output bits. One that is an input bit XOR a function of the others is uniform, and
// independent of all that do not depend on that input. This covers triangular maps and maps linear over GF(2).
import type { Budget } from '../../math/budget';
import { dependenciesOf } from '../../math/gf2/echelon';
import { type Bit, positionsOf, supportOf, xor } from '../common/dependence';
import { bitsText } from '../peeling/wording';
import type { OutputPiece, Ruling } from './piece';

const METHOD = 'elimination of bits';

/** The XOR of the output bits in the mask `of`. */
interface Row {
  readonly bit: Bit;
  readonly of: bigint;
}

/** The inputs that enter the rows only through XOR, and those of them that enter a single row. */
function pivotsOf(rows: readonly Row[]): { all: bigint; single: bigint } {
  let [once, twice, other] = [0n, 0n, 0n];
  for (const { bit } of rows) {
    twice |= once & bit.linear;
    once |= bit.linear;
    other |= bit.other;
  }
  return { all: once & ~other, single: once & ~twice & ~other };
}

/** The sums of rows from which the pivots drop out. Given those, the pivots make the rest uniform. */
function freeOf(rows: readonly Row[], pivots: bigint): Row[] {
  return dependenciesOf(rows.map(({ bit }) => bit.linear & pivots)).map((which) =>
    positionsOf(which)
      .map((at) => rows[at])
      .reduce((sum, row) => ({ bit: xor(sum.bit, row.bit), of: sum.of ^ row.of })),
  );
}

function neverChanges(row: Row): Ruling {
  const bits = positionsOf(row.of);
  const reason = `${bits.length > 1 ? 'the XOR of ' : ''}its ${bitsText(bits)} never changes`;
  return { balanced: false, method: METHOD, reason, witness: { constantXorOfBits: bits } };
}

export function byElimination({ outputs, width }: OutputPiece, budget: Budget): Ruling | undefined {
  budget.spend((width * width) / 4);
  let rows: Row[] = outputs.map((bit, k) => ({ bit, of: 1n << BigInt(k) }));
  let combined = false;
  while (rows.length > 0) {
    const fixed = rows.find(({ bit }) => bit.linear === 0n && bit.other === 0n);
    if (fixed) return neverChanges(fixed);
    const { all, single } = pivotsOf(rows);
    if (all === 0n) break;
    combined ||= single === 0n;
    rows = single === 0n ? freeOf(rows, all) : rows.filter(({ bit }) => (bit.linear & single) === 0n);
  }
  if (rows.length === 0) {
    const order = combined ? 'after Gaussian elimination over GF(2)' : 'in a suitable order';
    const reason = `${order}, each of its bits is flipped by an input bit on which none before it depends`;
    return { balanced: true, method: METHOD, reason };
  }
  const read = positionsOf(supportOf(outputs));
  if (read.length >= width) return undefined;
  const reason = `its ${width} bits depend on only ${read.length} of the input`;
  return { balanced: false, method: METHOD, reason, witness: { dependsOnBits: read } };
}
