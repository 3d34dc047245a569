// Gaussian elimination on the output bits. One that is an input bit XOR a function of the others is uniform, and
// independent of all that do not depend on that input. This covers triangular maps and maps linear over GF(2).
import type { Budget } from '../../math/budget';
import { type Bit, positionsOf, supportOf, xor } from '../common/dependence';
import { bitsText } from '../peeling/wording';
import type { OutputPiece, Ruling } from './piece';

const METHOD = 'elimination of bits';

/** The XOR of the output bits in the mask `of`. */
interface Row {
  readonly bit: Bit;
  readonly of: bigint;
}

/** An input that enters the rows only through XOR; if possible one that enters a single row. */
function pivotOf(rows: readonly Row[]): bigint {
  let [once, twice, other] = [0n, 0n, 0n];
  for (const { bit } of rows) {
    twice |= once & bit.linear;
    once |= bit.linear;
    other |= bit.other;
  }
  const candidates = once & ~twice & ~other || once & ~other;
  return candidates & -candidates;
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
    const pivot = pivotOf(rows);
    if (pivot === 0n) break;
    const holders = rows.filter(({ bit }) => bit.linear & pivot);
    const chosen = holders.find(({ bit }) => bit.other === 0n) ?? holders[0];
    combined ||= holders.length > 1;
    rows = rows
      .filter((row) => row !== chosen)
      .map((row) => (row.bit.linear & pivot ? { bit: xor(row.bit, chosen.bit), of: row.of ^ chosen.of } : row));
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
