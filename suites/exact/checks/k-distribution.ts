import type { Task } from '../../core/context';
import type { Bits } from '../../math/bits';
import { kDistribution as measureWindows, type KDistribution } from '../../math/distribution';
import type { SequenceCheck } from '../sequence/check';
import { isSoundRun, singleCycleLine } from '../sequence/premises';
import type { Sequence } from '../sequence/sequence';
import { lengthText, timesText } from '../sequence/wording';

export const windowsTask: Task<Bits, KDistribution> = { module: __filename, name: 'windowsTask', run: measureWindows };

function evenUpTo(k: number): string {
  return k === 1 ? '0 and 1 occur equally often.' : `All patterns of up to ${k} bits occur equally often.`;
}

/** Why no theorem reaches further. */
export function limitOfPatterns(k: number, { bits }: Sequence): string {
  return k < bits
    ? 'a longer pattern can span two words, and no theorem ties the end of one to the start of the next'
    : 'the theorem stops at the length of a word';
}

function provedUpTo(k: number, sequence: Sequence): string {
  return `${evenUpTo(k)} No k above ${k} is proved: ${limitOfPatterns(k, sequence)}.`;
}

/** A theorem gives only `atLeast`. */
export type KDistributionValues = Readonly<{ maxK: number; atLeast?: number }>;

export const kDistribution: SequenceCheck<'k-distribution', KDistributionValues> = {
  name: 'k-distribution',

  requirement({ name, lowestBit }) {
    if (lowestBit !== undefined) return 'promised';
    return name === 'state' ? 'welcome' : 'noted';
  },

  async measure(orbit, { bits }, workers) {
    const { maxK, overRepresented } = await workers.run(windowsTask, orbit.bitCycle());
    if (maxK >= bits) return { holds: true, summary: evenUpTo(maxK), values: { maxK } };
    const { word, count, expected } = overRepresented;
    const reach =
      maxK === 0 ? '0 and 1 are not equally common' : `Patterns are even only up to ${maxK} of ${bits} bits`;
    return {
      holds: false,
      summary: `${reach}: ${word} occurs ${timesText(count)} where its share is ${expected}.`,
      values: { maxK },
      witness: { pattern: word, count, expected },
    };
  },

  fromLengths({ period }, { bits }) {
    if ((BigInt(period) * BigInt(bits)) % (1n << BigInt(bits)) === 0n) return undefined;
    const summary = `The bits of ${lengthText(period)} words cannot be shared equally among 2^${bits} patterns.`;
    return { holds: false, summary, values: {}, witness: { period: String(period), wordBits: bits } };
  },

  derive(premises, sequence) {
    if (!isSoundRun(premises, sequence)) return undefined;
    return {
      holds: true,
      summary: provedUpTo(sequence.bits, sequence),
      values: { atLeast: sequence.bits },
      method: sequence.name === 'state' ? 'Theorem 8.2' : 'Note 8.3',
      lines: [
        singleCycleLine(sequence),
        'A window as long as a word takes some bit positions from one word and the others from the next.',
        'Each update is a bijective T-function, so the window is a balanced function of x_i, wherever it starts.',
      ],
      allWidths: true,
    };
  },

  async bound(bounds, sequence, derived) {
    const even = derived ? undefined : await bounds.patterns();
    if (!even) return undefined;
    const { upTo, method, lines } = even;
    const holds = upTo >= sequence.bits || undefined;
    return { holds, summary: provedUpTo(upTo, sequence), values: { atLeast: upTo }, method, lines };
  },
};
