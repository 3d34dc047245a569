// The searches for a relation between distant words. A word's bits lie at the top of 32, so that sums wrap as its do.

/** How many of the last words a relation is scored on, as in `lag-relations.ts`. */
const SCORED = 64;
/** At how many words a sparse relation is looked up. A borrow can hide it at any one of them. */
const ANCHORS = 8;
/** A score that chance gives less than once in 2^130 ends the search. */
const CONCLUSIVE = 5 * SCORED;
/** x[i] − near − far, x[i] − near + far, x[i] + near + far, and their XOR. */
const FORMS = 4;

// @inline
function wordAt(words: usize, place: i32): i32 {
  return load<i32>(words + place * 4);
}

/** The bits under the top one that equal it. */
// @inline
function equalBitsOf(value: i32, width: i32): i32 {
  return clz((value ^ (value << 1)) | (1 << (32 - width)));
}

/**
 * Whether a relation is still followed after so many words. Nearly every one is dropped within three, by falling behind
 * 3 bits a word, where chance gives 1. A score that is too low only makes the p-value larger.
 */
// @inline
function keepsUp(score: i32, seen: i32): bool {
  return seen < SCORED && score + 4 >= 3 * seen;
}

// @inline
function residue(form: i32, now: i32, near: i32, far: i32): i32 {
  return form == 3 ? now ^ near ^ far : now + (form == 2 ? near : -near) + (form == 0 ? -far : far);
}

/** The sum of `equalBitsOf` over the last words of x[i] − a·x[i−lag]. */
export function scoreMultiple(words: usize, length: i32, width: i32, a: i32, lag: i32): i32 {
  let score = 0;
  for (let seen = 0, at = length - 1; keepsUp(score, seen); seen++, at--) {
    score += equalBitsOf(wordAt(words, at) - a * wordAt(words, at - lag), width);
  }
  return score;
}

/**
 * Writes the best score, its form and its lags s and r to `out`. `heads` has 2^bits places and `next` one for each
 * word: lists of the places by the top bits of their words, latest first. `used` has a bit for each list that has any,
 * and fits the fastest cache. `due` has room for `longest` lags.
 */
export function findSparseLags(
  words: usize,
  length: i32,
  width: i32,
  longest: i32,
  bits: i32,
  heads: usize,
  next: usize,
  used: usize,
  due: usize,
  out: usize,
): void {
  for (let place = length - ANCHORS - longest; place < length; place++) {
    const bucket = wordAt(words, place) >>> (32 - bits);
    store<i32>(next + place * 4, wordAt(heads, bucket));
    store<i32>(heads + bucket * 4, place);
    store<i32>(used + (bucket >>> 5) * 4, wordAt(used, bucket >>> 5) | (1 << bucket));
  }
  // Degenerate data could fill one list with every word.
  let lookups = i64(4 * ANCHORS * FORMS * longest) * (((longest - 1) >> bits) + 1);
  for (let i = length - ANCHORS; i < length; i++) {
    for (let form = 0; form < FORMS; form++) {
      const sign = form == 2 ? -1 : 1;
      let count = 0;
      for (let r = 1; r <= longest; r++) {
        const bucket = (sign * residue(form, wordAt(words, i), 0, wordAt(words, i - r))) >>> (32 - bits);
        store<i32>(due + count * 4, r);
        count += (wordAt(used, bucket >>> 5) >>> bucket) & 1;
      }
      for (let index = 0; index < count; index++) {
        const r = wordAt(due, index);
        const bucket = (sign * residue(form, wordAt(words, i), 0, wordAt(words, i - r))) >>> (32 - bits);
        for (let place = wordAt(heads, bucket); place >= i - longest && lookups-- > 0; place = wordAt(next, place)) {
          const s = i - place;
          if (s < 1 || s == r) continue;
          let score = 0;
          for (let seen = 0, at = length - 1; keepsUp(score, seen); seen++, at--) {
            score += equalBitsOf(residue(form, wordAt(words, at), wordAt(words, at - s), wordAt(words, at - r)), width);
          }
          if (score <= load<i32>(out)) continue;
          v128.store(out, i32x4(score, form, s, r));
          if (score >= CONCLUSIVE) return;
        }
      }
    }
  }
}
