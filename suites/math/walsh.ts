/**
 * The Walsh–Hadamard transform, in place. Entry u becomes the sum of all entries x, each with the sign (−1)^(u·x). Of a
 * histogram, that is how many more samples have even parity under the mask u than odd. The length is a power of 2.
 */
export function walshTransform(table: Int32Array): void {
  const { length } = table;
  let half = 1;
  // Two rounds at once read and write the table half as often.
  for (; 4 * half <= length; half *= 4) {
    for (let block = 0; block < length; block += 4 * half) {
      for (let at = block, end = block + half; at < end; at++) {
        const a = table[at] + table[at + half];
        const b = table[at] - table[at + half];
        const c = table[at + 2 * half] + table[at + 3 * half];
        const d = table[at + 2 * half] - table[at + 3 * half];
        table[at] = a + c;
        table[at + half] = b + d;
        table[at + 2 * half] = a - c;
        table[at + 3 * half] = b - d;
      }
    }
  }
  for (let at = 0; half < length && at < half; at++) {
    const other = table[at + half];
    table[at + half] = table[at] - other;
    table[at] += other;
  }
}
