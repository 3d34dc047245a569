// The rank of a matrix over GF(2), by the method of the four Russians: the pivots of a byte of columns are found
// first, and then one of their 256 sums clears that byte in each other row.

// @inline
function sumRows(target: usize, first: usize, second: usize, from: u32, to: u32): void {
  for (let at = from; at < to; at += 16)
    v128.store(target + at, v128.xor(v128.load(first + at), v128.load(second + at)));
}

/** For each value of the byte, the pivots whose sum it is, one bit each. 0 where it is no such sum. */
const SUM_FOR = memory.data(256);

/** The matrix is square, and is overwritten. Rows are `pitch` bytes apart, a multiple of 16. `sums` holds 256 rows. */
export function rank(matrix: usize, size: u32, pitch: u32, sums: usize): u32 {
  const end = matrix + size * pitch;
  let top = matrix;
  memory.fill(sums, 0, pitch);
  for (let byte: u32 = 0; byte < size >>> 3; byte++) {
    const from = byte & ~15;
    memory.fill(SUM_FOR, 0, 256);
    for (let row = top, count: u32 = 1; row < end; row += pitch) {
      const value = load<u8>(row + byte);
      if (value == 0) continue;
      const known = u32(load<u8>(SUM_FOR + value));
      if (known) {
        sumRows(row, row, sums + known * pitch, from, pitch);
        continue;
      }
      // A new pivot doubles the table. It is then done with, so the first row that is left takes its place.
      for (let sum: u32 = 0; sum < count; sum++) {
        sumRows(sums + (count + sum) * pitch, sums + sum * pitch, row, from, pitch);
        store<u8>(SUM_FOR + load<u8>(sums + (count + sum) * pitch + byte), count + sum);
      }
      count *= 2;
      memory.copy(row + from, top + from, pitch - from);
      top += pitch;
    }
  }
  return u32(top - matrix) / pitch;
}
