// Lagged Fibonacci, add with carry and subtract with borrow, in any base near the word size: x[i] ± x[i−s] ± x[i−r] is
// near 0, or their XOR is 0. Given i and r, the top bits of x[i−s] are known, so s is looked up and not searched for.
import { findSparseLags } from '../../kernels/searches';
import { lagRelationTest, SCORED } from '../../statistics/lag-relations';

const { floor, min } = Math;

/** In the kernel's order. The lags come in either order, so these are all the signs. */
const FORMS = [
  ['−', '−'],
  ['−', '+'],
  ['+', '+'],
  ['⊕', '⊕'],
] as const;

export const sparseLags = lagRelationTest((words, width) => {
  // Narrow words agree by chance so often that long lags would take too long.
  const longest = min(words.length - SCORED, floor(2 ** (6 + width / 2)));
  const { score, form, s, r } = findSparseLags(words, width, longest);
  const signs = FORMS[form];
  return {
    score,
    comparisons: FORMS.length * longest ** 2,
    formula: `x[i] ${signs[0]} x[i−${s}] ${signs[1]} x[i−${r}]`,
    witness: { lags: [s, r], signs },
  };
});
