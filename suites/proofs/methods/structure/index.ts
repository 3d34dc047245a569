// The method of structure: theorems of V. Anashin, "Non-Archimedean analysis, T-functions, and cryptography" (2006).
import { type Bindings, evaluator } from '../../../../generators/graph/evaluate';
import { Graph } from '../../../../generators/graph/graph';
import { variablesOf } from '../../../../generators/graph/node';
import { bitOf } from '../../../../generators/words';
import type { Budget } from '../../../math/budget';
import { casesAt, firstCases } from '../../common/controls';
import type { Method, Prover, ScannedLevel } from '../../common/method';
import type { ClockFunction } from '../../common/clock-function';
import { cached, constantsEnd, costOf, isPlainState } from '../../common/nodes';
import { classOf, type FunctionClass } from './classes';
import { spareTwos, Sums } from './linear';

function byClass(clock: ClockFunction, known: FunctionClass, budget: Budget): Prover {
  const { lastLevel, sameBijectivity } = known;
  const evaluate = evaluator(clock.roots);
  const cost = costOf(clock.roots);
  /** The image's bit at `level`, for x and for x with that bit set. */
  const bitsAt = (level: number, control: Bindings, x: bigint): number[] =>
    [x, x + (1n << BigInt(level))].map((input) => bitOf(evaluate({ ...control, x: input })[0], level));
  const scan = (level: number): ScannedLevel => {
    const cases = casesAt(clock, level);
    budget.spend(cases.count * 2 ** (level + 1) * cost);
    let sum = 0;
    for (const { bindings, odd } of cases) {
      for (let x = 0n; x < 1n << BigInt(level); x++) {
        const [low, high] = bitsAt(level, bindings, x);
        if (low === high) return { collision: { ...bindings, x }, odd: false };
        if (odd) sum ^= low;
      }
    }
    return { odd: sum === 1 };
  };
  const scanned = new Map<number, ScannedLevel>();
  const levelLike = (level: number): ScannedLevel => {
    const low = Math.min(level, lastLevel);
    return cached(scanned, low, () => scan(low));
  };
  // The weights of a sum of bits do not depend on the control word, which is only added.
  const [control] = firstCases(casesAt(clock, 0), 1);
  return {
    bijective(level) {
      if (sameBijectivity) return levelLike(level).collision ?? true;
      budget.spend(2 * cost);
      const [low, high] = bitsAt(level, control, 0n);
      return low !== high || { ...control, x: 0n };
    },
    parity: (level) => levelLike(level).odd,
    holdsAbove: () => clock.levels > Math.max(lastLevel, sameBijectivity ? 0 : constantsEnd(clock)),
    explain: (question) => [known[question]],
  };
}

/** d + c·x + 2·g(x) with an odd c. */
function isOddMultiplePlusEven(clock: ClockFunction, budget: Budget): boolean {
  const { terms } = new Sums(new Graph(clock.bits), budget).of(clock.roots[0]);
  const odd = [...terms].filter(([term, factor]) => spareTwos(term, factor) < 1 && variablesOf([term]).includes('x'));
  return odd.length === 1 && odd[0][0].op === 'var';
}

function open(clock: ClockFunction, budget: Budget): Prover | undefined {
  if (!clock.lowered || !isPlainState(clock.words)) return undefined;
  const known = classOf(clock.roots[0]);
  if (known) return byClass(clock, known, budget);
  if (!isOddMultiplePlusEven(clock, budget)) return undefined;
  return {
    bijective: () => true,
    parity: () => undefined,
    holdsAbove: (question) => question === 'bijective',
    explain: () => ['The map is d + c·x + 2·g(x) with an odd c and a T-function g, so it is bijective (Theorem 6.18).'],
  };
}

/** Its unit of work is one operation of the reference evaluator. */
export const structure: Method = { name: 'structure', work: 5_000_000, open };
