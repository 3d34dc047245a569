import { bitLength } from '../../../generators/words';
import type { Task } from '../../core/context';
import type { Bits } from '../../math/bits';
import { knuthQ1 as measureQ1, type KnuthQ1 } from '../../math/distribution';
import { listText } from '../../core/lists';
import type { SequenceCheck } from '../sequence/check';
import { isSoundRun, singleCycleLine } from '../sequence/premises';
import type { Sequence } from '../sequence/sequence';
import { timesText } from '../sequence/wording';
import { limitOfPatterns } from './k-distribution';

export const q1Task: Task<Bits, KnuthQ1> = { module: __filename, name: 'q1Task', run: measureQ1 };

const HOLDS = "No pattern strays from its share by more than Knuth's limit.";
const VACUOUS = 'Q1 holds only vacuously: the bits are all the same, so the period is too short for any pattern.';

/** Corollary 8.4 as corrected: m·(n − t) ≤ 2^(n − 2t), where t of n bits are dropped. */
function isPromised({ round, bits, lowestBit }: Sequence): boolean {
  return lowestBit !== undefined && (round * BigInt(bits)) << BigInt(lowestBit) <= 1n << BigInt(bits);
}

/** Where Q1 is proved only for the shorter patterns, `provedUpTo` is the last such k. */
export type KnuthQ1Values = Readonly<{ failingK: readonly number[]; provedUpTo?: number }>;

export const knuthQ1: SequenceCheck<'knuth-q1', KnuthQ1Values> = {
  name: 'knuth-q1',

  requirement(sequence) {
    if (isPromised(sequence)) return 'promised';
    return sequence.name === 'state' ? 'welcome' : 'noted';
  },

  async measure(orbit, _sequence, workers) {
    const { failingK, levels, limit } = await workers.run(q1Task, orbit.bitCycle());
    const measured = { values: { failingK }, figures: { q1: levels.map(({ deviation }) => deviation / limit) } };
    const failing = levels.find(({ holds }) => !holds);
    if (!failing) return { ...measured, holds: true, summary: levels.length > 0 ? HOLDS : VACUOUS };
    const { word, count, expected } = failing;
    return {
      ...measured,
      holds: false,
      summary: `Patterns stray beyond Knuth's limit for k = ${listText(failingK)}: ${word} occurs ${timesText(count)} where its share is ${expected}.`,
      witness: { pattern: word, count, expected, periodBits: orbit.bitCycle().length },
    };
  },

  derive(premises, sequence) {
    if (!isSoundRun(premises, sequence) || !isPromised(sequence)) return undefined;
    const { lowestBit, round } = sequence;
    const width = lowestBit ? `(n − ${lowestBit})` : 'n';
    const share = [width, round > 1n && 'm', lowestBit && `2^${lowestBit}`].filter(Boolean).join('·');
    return {
      holds: true,
      summary: HOLDS,
      values: { failingK: [] },
      method: 'Corollary 8.4',
      lines: [
        singleCycleLine(sequence),
        `Around the cycle of N = R·2^${width} bits, each pattern as long as a word occurs R = ${share} times (Theorem 8.2).`,
        'For a pattern of k bits that is no longer, cutting the cycle open moves the count by less than k, within √N.',
        `For a longer one the count and its share are both at most R, which is within √N because R ≤ 2^${width}.`,
      ],
      allWidths: round === 1n,
    };
  },

  async bound(bounds, sequence, derived) {
    const even = derived ? undefined : await bounds.patterns();
    if (!even) return undefined;
    const { upTo, lines } = even;
    const { multipleOf, atMost } = await bounds.period();
    const longest = bitLength(atMost * BigInt(sequence.bits)) - 1;
    const reason =
      upTo < sequence.bits
        ? limitOfPatterns(upTo, sequence)
        : `Corollary 8.4 bounds patterns longer than a word only in a period of up to 2^${2 * upTo} bits`;
    const asked = `Q1 goes on to ${multipleOf === atMost ? '' : 'at most '}k = ${longest}`;
    const isWhole = atMost * BigInt(sequence.bits) <= 1n << BigInt(2 * upTo);
    return {
      holds: isWhole || undefined,
      summary: isWhole ? HOLDS : `Proved for k ${upTo === 1 ? '=' : '≤'} ${upTo}. ${asked}, but ${reason}.`,
      values: isWhole ? { failingK: [] } : { provedUpTo: upTo },
      method: even.method,
      lines: [
        ...lines,
        `So around the cycle of N bits, each pattern of k ≤ ${upTo} bits has exactly its share. Cutting the cycle open moves a count by less than k, which is within √N.`,
        ...(isWhole
          ? [`A longer pattern and its share both stay below N/2^${upTo}, which is within √N (Corollary 8.4).`]
          : []),
      ],
    };
  },
};
