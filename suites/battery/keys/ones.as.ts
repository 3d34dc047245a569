// Counts the ones at each bit of many vectors. A byte of an accumulator holds one count, so it is emptied every 255.
export function countOnes(vectors: usize, count: i32, length: i32, counts: usize): void {
  const low = i8x16.splat(1);
  const spill = memory.data(16, 16);
  for (let first = 0; first < count; first += 255) {
    const end = vectors + usize(min(count, first + 255) * length);
    for (let byte = 0; byte < length; byte += 16) {
      for (let bit = 0; bit < 8; bit++) {
        let sums = i8x16.splat(0);
        for (let at = vectors + usize(first * length + byte); at < end; at += length) {
          sums = i8x16.add(sums, v128.and(i32x4.shr_u(v128.load(at), bit), low));
        }
        v128.store(spill, sums);
        for (let lane = 0; lane < 16; lane++) {
          const to = counts + usize(4 * (8 * (byte + lane) + bit));
          store<i32>(to, load<i32>(to) + i32(load<u8>(spill + lane)));
        }
      }
    }
  }
}
