import { logBinomialAtLeast } from '../suites/battery/tails';
import type { Finding } from '../suites/core/finding';
import type { Row } from './measure';

const LEVELS = [0.001, 0.01, 0.1, 0.5];

/** Met unless some test has significantly more p-values under some level than that level allows. */
export function uniformity(prefix: string, findings: readonly Finding[]): Row {
  const judged = findings.filter(({ id, values }) => id.startsWith(prefix) && values.p !== undefined);
  const under = (some: readonly Finding[], level: number): number =>
    some.filter(({ values }) => Number(values.p) <= level).length;
  const tails = [...new Set(judged.map(({ id }) => id))].flatMap((id) => {
    const own = judged.filter((finding) => finding.id === id);
    return LEVELS.map((level) => logBinomialAtLeast(under(own, level), own.length, level));
  });
  return {
    work: `share of ${judged.length} p-values of ${prefix} under ${LEVELS.join(', ')}`,
    measured: LEVELS.map((level) => (under(judged, level) / judged.length).toPrecision(2)).join(', '),
    target: 'no more than the level, in each test',
    met: Math.exp(Math.min(...tails)) * tails.length > 0.01,
  };
}
