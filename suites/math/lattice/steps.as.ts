// The LLL loop of `steps.ts`. A row is `half` doubles of a triangle, and then `half` of the steps that gave it.

/** Multiples below this are exact. */
const LARGEST_MULTIPLE: f64 = 4503599627370496;

// @inline
function entry(row: usize, column: i32): f64 {
  return load<f64>(row + column * 8);
}

/** Takes the nearest multiple of `earlier`, which is row j, off `row`. False if the steps may no longer be exact. */
function subtract(row: usize, earlier: usize, j: i32, half: i32): bool {
  if (2 * abs(entry(row, j)) <= abs(entry(earlier, j))) return true;
  const times = f64x2.splat(floor(entry(row, j) / entry(earlier, j) + 0.5));
  for (let at = 0; at <= j * 8; at += 16) {
    v128.store(row + at, f64x2.sub(v128.load(row + at), f64x2.mul(times, v128.load(earlier + at))));
  }
  let sizes = f64x2.splat(0);
  for (let at = half * 8; at < half * 16; at += 16) {
    const steps = f64x2.sub(v128.load(row + at), f64x2.mul(times, v128.load(earlier + at)));
    v128.store(row + at, steps);
    sizes = f64x2.add(sizes, f64x2.abs(steps));
  }
  return f64x2.extract_lane(sizes, 0) + f64x2.extract_lane(sizes, 1) < LARGEST_MULTIPLE;
}

/** Exchanges the row `upper`, which is row k − 1, with the next, and turns the frame so that they form a triangle again. */
function exchange(upper: usize, end: usize, k: i32, pitch: i32): void {
  for (let at = upper; at < upper + pitch; at += 16) {
    const two = v128.load(at);
    v128.store(at, v128.load(at + pitch));
    v128.store(at + pitch, two);
  }
  const height = sqrt(entry(upper, k - 1) * entry(upper, k - 1) + entry(upper, k) * entry(upper, k));
  const cos = entry(upper, k - 1) / height;
  const sin = entry(upper, k) / height;
  for (let at = upper + (k - 1) * 8; at < end; at += pitch) {
    const first = entry(at, 0);
    store<f64>(at, cos * first + sin * entry(at, 1));
    store<f64>(at, cos * entry(at, 1) - sin * first, 8);
  }
  store<f64>(upper + k * 8, 0);
}

export function reduce(rows: usize, size: i32, half: i32, delta: f64): bool {
  const pitch = half * 16;
  for (let k = 1; k < size;) {
    const row = rows + k * pitch;
    if (!subtract(row, row - pitch, k - 1, half)) return false;
    const height = entry(row - pitch, k - 1);
    if (entry(row, k) * entry(row, k) + entry(row, k - 1) * entry(row, k - 1) < delta * height * height) {
      exchange(row - pitch, rows + size * pitch, k, pitch);
      k = max(1, k - 1);
    } else {
      for (let j = k - 2; j >= 0; j--) if (!subtract(row, rows + j * pitch, j, half)) return false;
      k++;
    }
  }
  return true;
}
