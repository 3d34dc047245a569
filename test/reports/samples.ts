import { jsonPieces } from '../../reports/formats/json';
import type { Report } from '../../reports/report';
import { bitPlanes, pairPlot } from '../../suites/core/figures';
import { verdictOf, type Finding } from '../../suites/core/finding';

export const HOSTILE_NAME = '=1+1<img src=x onerror=f()>';
export const HOSTILE_TEXT = `${HOSTILE_NAME}</script></noscript>"'&amp; \x1b[2J\0\r\n# |[a](b)\`*_$x$ \\input{y}%~\u202e\ud800`;

export const renderJson = (report) => [...jsonPieces(report)].join('');

export function finding(id, status, more = {}): Finding {
  return { id, status, evidence: 'exhaustive', bits: 16, summary: `About ${id}.`, values: {}, ...more };
}

export const SPLIT = finding('update/single-cycle', 'fail', {
  evidence: 'proved',
  summary: 'Bit 47 flips an even number of times per lap, so the cycle splits modulo 2^48.',
  values: { firstBadBit: 47 },
  witness: { state: '0', returnsAfter: '140737488355328' },
  suggestion: 'C = 5 gives a single cycle.',
  replay: 'tcheck check draft.yaml --only update/single-cycle',
  argument: { method: 'carry automaton', allWidths: false, lines: ['The parity at bit 47 is even.'] },
});

const words = Uint32Array.from({ length: 4096 }, (_, index) => Math.imul(index, index * 40503) >>> 0);
const perBit = { measured: [1, 2, 3, 3], lower: [1, 2, 3, 4], upper: [1, 2, 3, 5] };
export const FIGURES = {
  state: {
    bits: 4,
    pairs: pairPlot(words, 32),
    planes: bitPlanes(words, 32),
    periods: perBit,
    linearComplexity: perBit,
    twoAdicComplexity: { measured: [null, 1, 2, 3] },
    q1: [0, 0.2, 1.4],
  },
};

export function report(findings, more = {}): Report {
  return {
    schema: 1,
    tool: { name: 'tcheck', version: '1.0.0' },
    command: 'tcheck check draft.yaml',
    seed: 1,
    verdict: verdictOf(findings),
    subject: { name: 'draft', design: { kind: 't-function', bits: 64, update: 'x + (x*x | 1)' } },
    findings,
    ...more,
  };
}

/** `jobs` maps each id to its findings. */
export function plan(jobs: Record<string, Finding[]>, more = {}): Report {
  const entries = Object.entries(jobs);
  const findings = entries.flatMap(([job, found]) => found.map((each) => ({ ...each, job })));
  return report(findings, {
    command: 'tcheck run plan.yaml',
    subject: { name: 'nightly' },
    jobs: entries.map(([id, found]) => ({
      id,
      kind: /^(battery|predict)/.exec(id)?.[0] ?? 'check',
      subject: { name: id },
      command: `tcheck ${id}`,
      verdict: verdictOf(found),
      seconds: 0.25,
      figures: FIGURES,
    })),
    ...more,
  });
}

export const REGRESSION = {
  job: 'check b',
  finding: SPLIT.id,
  kind: 'status',
  regression: true,
  summary: 'was pass, is fail',
};

/** A plan with something in every part of the page. */
export function fullPlan(): Report {
  const pValues = [Array.from({ length: 100 }, (_, index) => (index + 1) / 100)];
  const history = [1, 2, 3].map((day) => ({
    date: `2026-03-0${day}T02:00:00Z`,
    seed: day,
    verdict: 'fail',
    counts: { pass: 3, fail: day, note: 0, unknown: 1, skipped: 0 },
    batteries: [
      { job: 'battery c', p: 0, bytes: 256 * day },
      { job: 'battery d', p: 0.3 / day },
    ],
  }));
  return plan(
    {
      'check a': [finding('update/single-cycle', 'pass'), finding('state/pairs', 'note')],
      'check b': [finding('state/period', 'unknown', { evidence: 'reduced' }), SPLIT],
      'battery c': [
        finding('nist/runs', 'pass', { evidence: 'sampled', values: { pValues } }),
        finding('words/differences', 'fail', { evidence: 'sampled', values: { bytes: 768 }, witness: { lag: 4 } }),
      ],
    },
    { history, changes: [{ job: 'check a', kind: 'added', regression: false, summary: 'is new' }, REGRESSION] },
  );
}

/** Reports with `text` in every place that a user's words can reach. */
export function hostileReports(text): Report[] {
  const argument = { method: text, allWidths: true, lines: [text] };
  const values = { [text]: text, bytes: 64 };
  const found = {
    ...SPLIT,
    id: text,
    summary: text,
    suggestion: text,
    replay: text,
    witness: values,
    values,
    argument,
  };
  const subject = { name: text, key: text, design: { kind: 't-function', bits: 8, update: text, description: text } };
  const shared = {
    subject,
    command: text,
    warnings: [text],
    details: [{ title: text, columns: [text], rows: [[text]] }],
  };
  const history = fullPlan().history!.map((run) => ({ ...run, batteries: [{ job: text, p: 0.1 }] }));
  const changes = [{ ...REGRESSION, job: text, finding: text, summary: text }];
  return [report([found], shared), plan({ [text]: [found] }, { ...shared, history, changes })];
}
