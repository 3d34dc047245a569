import type { Task } from '../../core/context';
import type { NoValues } from '../../core/finding';
import { type Uniformity, uniformity } from '../../math/blocks';
import { exactPeriod } from '../sequence/bounds';
import type { SequenceCheck } from '../sequence/check';
import type { Claim, Derivation } from '../sequence/claim';
import { isSoundRun, needsSingleCycle, type Premises, singleCycleLine } from '../sequence/premises';
import { keepsBias } from '../derived/output-form';
import type { Sequence } from '../sequence/sequence';
import { periodText } from '../parts/wording';
import { timesText } from '../sequence/wording';

export const countsTask: Task<{ words: Uint32Array; bits: number }, Uniformity> = {
  module: __filename,
  name: 'countsTask',
  run: ({ words, bits }) => uniformity(words, bits),
};

function evenlySpread(method: string, lines: string[]): Derivation<NoValues> {
  return { holds: true, summary: 'Every word occurs equally often.', values: {}, method, lines, allWidths: true };
}

function indivisible(period: bigint, bits: number): Claim<NoValues> | undefined {
  if (BigInt.asUintN(bits, period) === 0n) return undefined;
  const summary = `A period of ${periodText(period)} cannot be shared equally among 2^${bits} words.`;
  return { holds: false, summary, values: {}, witness: { period: String(period), wordBits: bits } };
}

/** For a round that is a single cycle. */
function deriveFromBalance(premises: Premises, sequence: Sequence): Derivation<NoValues> | undefined {
  const { balanced, machine, round } = premises;
  const cycle = singleCycleLine(sequence);
  if (balanced?.verdict === 'holds') {
    return evenlySpread('Corollary 7.6', [cycle, 'Each output function is balanced (output/balanced).']);
  }
  if (balanced?.verdict !== 'refuted' || !keepsBias(machine, round.length)) return undefined;
  return {
    holds: false,
    summary: 'The output function is not balanced, so some words occur more often than others.',
    values: {},
    witness: balanced.witness,
    method: 'refuted balance',
    sampled: balanced.evidence === 'sampled',
    lines: [
      cycle,
      'The output function takes its values unevenly (output/balanced), and the control cannot even them out: it leaves the function alone, or offsets it by an odd number of words, whose character sums are never 0.',
    ],
  };
}

export const uniform: SequenceCheck<'uniform', NoValues> = {
  name: 'uniform',
  onLowBits: 'failure',
  requirement: () => 'promised',

  async measure({ words }, { bits }, workers) {
    const { uniform: holds, over, under } = await workers.run(countsTask, { words, bits });
    if (holds) return { holds, summary: `Every word occurs ${timesText(over.count)} in a period.`, values: {} };
    return {
      holds,
      summary: `In a period the word ${over.word} occurs ${timesText(over.count)} and the word ${under.word} ${timesText(under.count)}.`,
      values: {},
      witness: { word: String(over.word), count: over.count, rareWord: String(under.word), rareCount: under.count },
    };
  },

  fromLengths: ({ period }, { bits }) => indivisible(BigInt(period), bits),

  derive(premises, sequence) {
    const { singleCycle } = premises;
    if (isSoundRun(premises, sequence) || (singleCycle.verdict === 'holds' && sequence.name === 'state')) {
      return evenlySpread('Theorem 7.3', [singleCycleLine(sequence)]);
    }
    if (singleCycle.verdict === 'holds') return deriveFromBalance(premises, sequence);
    // With m > 1, or fewer bits than the state has, a shorter cycle can still be uniform.
    if (singleCycle.verdict !== 'refuted' || sequence.round > 1n || sequence.bits < sequence.stateBits)
      return undefined;
    const summary = 'The update is not a single cycle, so some words never occur.';
    return needsSingleCycle(singleCycle, summary, `So a period has fewer than 2^${sequence.bits} words.`);
  },

  async bound(bounds, { bits }, derived) {
    if (derived) return undefined;
    const even = await bounds.patterns();
    if (even) return evenlySpread(even.method, [...even.lines]);
    const period = exactPeriod(await bounds.period());
    const uneven = period && indivisible(period, bits);
    return uneven ? { ...uneven, method: 'period', lines: [`${period} is no multiple of 2^${bits}.`] } : undefined;
  },
};
