// Lagged Fibonacci, add with carry and subtract with borrow, in any base near the word size: x[i] ± x[i−s] ± x[i−r] is
// near 0, or their XOR is 0. Given i and r, the top bits of x[i−s] are known, so s is looked up and not searched for.
import { lagRelationTest, SCORED, scoreOf } from '../../statistics/lag-relations';

const { ceil, floor, imul, log2, min } = Math;
/** At how many words i a relation is looked up. A borrow can hide it at any one of them. */
const ANCHORS = 8;
/** A score that chance gives less than once in 2^130 ends the search. */
const CONCLUSIVE = 5 * SCORED;

interface LagForm {
  readonly signs: readonly [string, string];
  residue(now: number, near: number, far: number): number;
}

/** The lags come in either order, so these are all the signs. */
const FORMS: readonly LagForm[] = [
  { signs: ['−', '−'], residue: (now, near, far) => (now - near - far) | 0 },
  { signs: ['−', '+'], residue: (now, near, far) => (now - near + far) | 0 },
  { signs: ['+', '+'], residue: (now, near, far) => (now + near + far) | 0 },
  { signs: ['⊕', '⊕'], residue: (now, near, far) => now ^ near ^ far },
];

/** Linked lists of the places from `first` on, latest first, by the top bits of their words. */
function indexOf(words: Int32Array, first: number, bits: number): { heads: Int32Array; next: Int32Array } {
  const [heads, next] = [new Int32Array(2 ** bits).fill(-1), new Int32Array(words.length)];
  for (let place = first; place < words.length; place++) {
    const bucket = words[place] >>> (32 - bits);
    next[place] = heads[bucket];
    heads[bucket] = place;
  }
  return { heads, next };
}

export const sparseLags = lagRelationTest((words, width) => {
  // Narrow words agree by chance so often that long lags would take too long.
  const longest = min(words.length - SCORED, floor(2 ** (6 + width / 2)));
  const bits = min(width - 2, floor(log2(longest)) + 3);
  const { heads, next } = indexOf(words, words.length - ANCHORS - longest, bits);
  const scoreLags = ({ residue }: LagForm, s: number, r: number): number =>
    scoreOf((at) => residue(words[at], words[at - s], words[at - r]), words.length, width);
  let best = { score: 0, form: FORMS[0], s: 1, r: 2 };
  // Degenerate data could fill one list with every word.
  let lookups = 4 * ANCHORS * FORMS.length * longest * ceil(longest / heads.length);
  for (let i = words.length - ANCHORS; i < words.length; i++) {
    for (const form of FORMS) {
      const sign = form.signs[0] === '+' ? -1 : 1;
      for (let r = 1; r <= longest; r++) {
        const bucket = imul(sign, form.residue(words[i], 0, words[i - r])) >>> (32 - bits);
        for (let place = heads[bucket]; place >= i - longest && lookups-- > 0; place = next[place]) {
          const s = i - place;
          if (s < 1 || s === r) continue;
          const score = scoreLags(form, s, r);
          if (score > best.score) best = { score, form, s, r };
          if (score >= CONCLUSIVE) lookups = 0;
        }
      }
    }
  }
  const { score, form, s, r } = best;
  return {
    score,
    comparisons: FORMS.length * longest ** 2,
    formula: `x[i] ${form.signs[0]} x[i−${s}] ${form.signs[1]} x[i−${r}]`,
    witness: { lags: [s, r], signs: form.signs },
  };
});
