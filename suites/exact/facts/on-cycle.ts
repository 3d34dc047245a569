// What follows for a sequence from the cycle that it is read from: its period, those of its bits, and its even patterns.
import type { Machine } from '../../../generators/machine';
import { once } from '../../../generators/once';
import { range } from '../../../generators/range';
import { valuation } from '../../../generators/words';
import type { Context } from '../../core/context';
import { lcmOf } from '../../math/primes/modular';
import { provedDivisor } from '../../math/primes/order';
import type { Decision } from '../../proofs/common/decision';
import { stepWork, walkLimit } from '../../proofs/common/walks';
import { isPowerOfTwo, lagText, twoPart } from '../derived/per-bit';
import { NO_ROUND, streamedPeriod, walkMachine } from '../measured/observe';
import type { ExactOptions } from '../options';
import { type BitPeriods, type EvenPatterns, exactPeriod, type PeriodFact } from '../sequence/bounds';
import { type Premises, singleCycleLine, soundBits } from '../sequence/premises';
import { halfPeriodOf, type Sequence } from '../sequence/sequence';
import type { KnownCycle } from './cycle';
import { periodsOnCycle } from './lags';
import { evenPatterns } from './patterns';
import { boundFrom, periodByJumps, together } from './periods';

export interface Effort {
  readonly context: Context;
  /** With the budget of a walk that only adds to a verdict. */
  readonly options: ExactOptions;
  /** Up to 2^this candidates are tried for a word that cannot be jumped. */
  readonly searchBits?: number;
}

export class OnCycle {
  /**
   * `ofCycle` is what is known of the length of the cycle, which is all there is if `cycle` is undefined. `runnable`
   * gives the same outputs to an engine, and `balanced` is the decision on them in the free words, if it has been made.
   */
  constructor(
    private readonly cycle: KnownCycle | undefined,
    private readonly ofCycle: PeriodFact,
    private readonly effort: Effort,
    private readonly runnable: Machine | undefined = cycle?.machine,
    private readonly balanced?: Decision,
  ) {}

  private readonly jumps = once(async () => {
    const { context, options, searchBits } = this.effort;
    return this.cycle && periodsOnCycle(this.cycle, context, { ...options, walkBits: searchBits });
  });

  readonly patterns = once(
    async (): Promise<EvenPatterns | undefined> =>
      this.cycle && evenPatterns(this.cycle, this.effort.options, this.balanced),
  );

  readonly period = once(async (): Promise<PeriodFact> => {
    const [jumps, { cycle }] = [await this.jumps(), this];
    if (!cycle || !jumps) return boundFrom(this.ofCycle);
    const jumped = periodByJumps(jumps, this.ofCycle);
    const { outputBits } = cycle.machine;
    const isUniform = valuation(jumped.multipleOf) < outputBits && !exactPeriod(jumped) && (await this.patterns());
    const lines = [
      `Each of its 2^${outputBits} values occurs equally often (output/uniform), so 2^${outputBits} divides the period.`,
    ];
    const argument = { method: 'jumps ahead', allWidths: false, computations: jumped.argument?.computations, lines };
    const fact = isUniform ? together(jumped, { ...jumped, multipleOf: 1n << BigInt(outputBits), argument }) : jumped;
    return exactPeriod(fact) ? fact : ((await this.walked(fact)) ?? fact);
  });

  private async walked(fact: PeriodFact): Promise<PeriodFact | undefined> {
    const { runnable, effort, cycle } = this;
    if (!runnable || walkLimit(stepWork(runnable), Number(cycle?.length), effort.options) < Infinity) return undefined;
    const walk = await walkMachine(runnable, NO_ROUND, { limit: Infinity }, effort.context);
    if (!walk) return undefined;
    const period = BigInt(streamedPeriod(walk, 'outputs'));
    const lines = [`The words of a whole cycle of ${walk.length} steps were compared.`];
    const argument = { method: 'walk', allWidths: false, lines };
    return together(fact, {
      multipleOf: period,
      atMost: period,
      evidence: 'exhaustive',
      argument,
      neededBits: undefined,
    });
  }

  /** From Proposition 8.5 for the bits of a state that are sound, and from the jumps for any. */
  static async bitPeriods(
    on: OnCycle | undefined,
    period: PeriodFact,
    sequence: Sequence,
    premises?: Premises,
  ): Promise<BitPeriods | undefined> {
    const { lowestBit, bits, round } = sequence;
    const sound = premises && lowestBit !== undefined ? soundBits(premises) - lowestBit : 0;
    const negated = range(bits).map((bit) => (bit < sound ? twoPart(2n * halfPeriodOf(sequence, bit)) : 1n));
    const jumps = sound >= bits && isPowerOfTwo(round) ? undefined : await on?.jumps();
    const divisors = negated.map((divisor, bit) => lcmOf([divisor, jumps?.ofBits[bit] ?? 1n]));
    const primePowers = (on?.cycle?.primes ?? []).map((prime) =>
      provedDivisor({ period: period.multipleOf, primes: [prime] }),
    );
    if ([...primePowers, ...divisors].every((divisor) => divisor === 1n)) return undefined;
    const lines = jumps?.lines ?? [
      singleCycleLine({ ...sequence, bits: Math.min(bits, sound) }),
      `Bit j is negated after ${lagText(sequence)} steps (Proposition 8.5), so its period has one more factor 2 than that.`,
    ];
    return { divisors, primePowers, lines, computations: jumps?.computations ?? [] };
  }
}
