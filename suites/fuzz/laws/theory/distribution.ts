// Section 8.1: the states of a wreath product, written out as bits.
import fc from 'fast-check';
import { fromTo } from '../../../../generators/range';
import type { DesignSpec } from '../../../../generators/design/spec';
import { family, type ClockFamily, specOf } from '../../arbitraries/families';
import { measure, passes, showFamily } from '../drive';
import { type LawExamination, law } from '../law';

interface Truncated {
  readonly family: ClockFamily;
  /** t: how many low bits the output leaves out. */
  readonly dropped: number;
}

function truncatedSpec({ family: drawn, dropped }: Truncated): DesignSpec {
  return { ...specOf(drawn, [`x >> ${dropped}`]), outputBits: drawn.bits - dropped };
}

const showTruncated = (drawn: Truncated): object => ({ design: truncatedSpec(drawn) });

export const kDistribution = law({
  id: 'k-distribution',
  title: 'Strict k-distribution',
  source: 'Theorem 8.2, Note 8.3',
  statement: 'The bits of the n-bit states are strictly n-distributed, and those of their top k bits k-distributed.',
  claims: { 'states k-distributed': 'if', 'top bits k-distributed': 'if' },
  cases: fc
    .tuple(family({ widths: [2, 8] }), fc.nat(6))
    .map(([drawn, more]) => ({ family: drawn, dropped: 1 + (more % (drawn.bits - 1)) })),
  show: showTruncated,
  async examine(drawn) {
    const findings = await measure(truncatedSpec(drawn), 'state/k-distribution', 'output/k-distribution');
    const [states, top] = findings.map((finding, index) => ({
      observed: passes(finding) && finding.values.maxK >= drawn.family.bits - index * drawn.dropped,
      measured: { maxK: finding.values.maxK },
    }));
    return { 'states k-distributed': states, 'top bits k-distributed': top };
  },
});

const longest = (bits: number): number => Math.floor(2 ** bits / bits);
const LENGTHS = fromTo(1, longest(8));

export const knuthQ1 = law({
  id: 'knuth-q1',
  title: "Knuth's Q1",
  source: 'Corollary 8.4',
  statement: "If m ≤ 2^n/n, the bits of one period of states are random in the sense of Knuth's definition Q1.",
  claims: { Q1: 'if' },
  cases: fc.oneof(
    { weight: 2, arbitrary: family({ widths: [1, 8], lengths: fromTo(1, 4), longest }) },
    { weight: 1, arbitrary: family({ widths: [1, 8], lengths: LENGTHS, longest }) },
  ),
  show: showFamily,
  async examine(drawn) {
    const [q1] = await measure(specOf(drawn), 'state/knuth-q1');
    const { failingK } = q1.values;
    return { Q1: { observed: passes(q1) && failingK.length === 0, measured: { failingK } } };
  },
});

async function examineTruncated(drawn: Truncated, criterion: boolean): Promise<LawExamination<'Q1'>> {
  const [q1] = await measure(truncatedSpec(drawn), 'output/knuth-q1');
  const { failingK } = q1.values;
  return { Q1: { criterion, observed: failingK.length === 0, measured: { failingK } } };
}

export const knuthQ1Truncated = law({
  id: 'knuth-q1-truncated',
  title: "Knuth's Q1 after truncation",
  source: 'Corollary 8.4',
  statement: 'Q1 survives dropping the t low bits of each state if m·(n − t) ≤ 2^(n − 2t).',
  claims: { Q1: 'if' },
  cases: fc.record({
    family: fc.oneof(
      family({ widths: [4, 8], lengths: fromTo(1, 4), longest }),
      family({ widths: [4, 8], lengths: LENGTHS, longest }),
    ),
    dropped: fc.integer({ min: 1, max: 2 }),
  }),
  show: showTruncated,
  examine(drawn) {
    const [n, m, t] = [drawn.family.bits, drawn.family.control.length, drawn.dropped];
    return examineTruncated(drawn, m * (n - t) <= 2 ** (n - 2 * t));
  },
  printed: {
    statement: 'If m ≤ 2^n/n, Q1 survives dropping t ≤ n/2 − log2(n/2) low bits of each state.',
    examine(drawn) {
      const [n, m, t] = [drawn.family.bits, drawn.family.control.length, drawn.dropped];
      return examineTruncated(drawn, m <= 2 ** n / n && t <= n / 2 - Math.log2(n / 2));
    },
  },
});
