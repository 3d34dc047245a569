// The words and the order that every format shares.
import {
  outcomeOf,
  verdictOf,
  type Argument,
  type Finding,
  type Status,
  type Verdict,
} from '../../suites/core/finding';
import { type Cause, causesOf } from './causes';
import type { Change, JobReport, Report, Result } from '../report';
import { enumerated } from './values';
import { witnessText } from './witness';

/** How a finding is shown: its status, seen in the light of what the design expects. */
export type Standing = Status | 'as-expected';

/** Most urgent first. */
export const STANDINGS: readonly Standing[] = ['fail', 'unknown', 'as-expected', 'pass', 'note', 'skipped'];

function byUrgency(a: Standing, b: Standing): number {
  return STANDINGS.indexOf(a) - STANDINGS.indexOf(b);
}

export function standingOf(finding: Finding): Standing {
  const outcome = outcomeOf(finding);
  return outcome === 'pass' ? finding.status : outcome;
}

export function needsAttention(finding: Finding): boolean {
  return ['fail', 'unknown'].includes(outcomeOf(finding));
}

export function failuresFirst(findings: readonly Finding[]): Finding[] {
  return findings.toSorted((a, b) => byUrgency(standingOf(a), standingOf(b)));
}

/** Each flaw once, and the most urgent first. */
export function urgentCausesFirst(findings: readonly Finding[]): Cause[] {
  return causesOf(findings).sort((a, b) => byUrgency(standingOf(a.finding), standingOf(b.finding)));
}

/** What follows from a finding. The period is what people ask first, so it is given in full. */
export function consequencesText(consequences: readonly Finding[]): string {
  const period = consequences.find(({ id, status }) => id === 'state/period' && status === 'fail');
  const clause = (status: Status, one: string, several: string): string | false => {
    const ids = consequences.filter((finding) => finding !== period && finding.status === status).map(({ id }) => id);
    return ids.length > 0 && `${ids.length > 1 ? several : one}: ${enumerated(ids)}.`;
  };
  const clauses = [clause('fail', 'Also fails', 'Also fail'), clause('unknown', 'Undecided', 'Undecided')];
  return [period && `${period.id} fails. ${period.summary}`, ...clauses].filter(Boolean).join(' ');
}

export function regressionsFirst(changes: readonly Change[]): Change[] {
  return changes.toSorted((a, b) => Number(b.regression) - Number(a.regression));
}

export function plural(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}

/** Such as `pass`, `fail, as expected`, or `pass, expected fail`. */
export function statusText({ status, expected }: Finding): string {
  if (expected && expected !== status) return `${status}, expected ${expected}`;
  return expected === 'fail' || expected === 'unknown' ? `${status}, as expected` : status;
}

/** A report's `evidence` is `sampled` also where there is none: in what is undecided, and in a job that broke off. */
export function evidenceText({ id, status, evidence, bits, values }: Finding): string {
  const drewNothing = (status === 'unknown' && !values.runs) || id.startsWith('job/');
  if (status === 'skipped' || (evidence === 'sampled' && drewNothing)) return '';
  return evidence === 'reduced' && bits ? `at ${bits} bits` : evidence;
}

/** Such as `fail, proved`. */
export function verdictText(finding: Finding): string {
  return [statusText(finding), evidenceText(finding)].filter(Boolean).join(', ');
}

/** What shows a failure, what follows from it, what would repair it, and how to see it again. */
export function remarksOf(finding: Finding, consequences: readonly Finding[] = []): [name: string, text: string][] {
  const { replay } = finding;
  const suggestion = [finding, ...consequences].find((one) => one.suggestion)?.suggestion;
  const remarks = {
    witness: witnessText(finding),
    hence: consequencesText(consequences),
    try: suggestion,
    replay,
  };
  return Object.entries(remarks).filter((remark): remark is [string, string] => Boolean(remark[1]));
}

export function argumentTitle({ method, allWidths }: Argument): string {
  return `${method}, for ${allWidths ? 'every' : 'this'} word size`;
}

export function readingText({ description, bits }: NonNullable<Result['input']>): string {
  return `${description} (${plural(bits, 'bit')})`;
}

/** Such as `t-function, 64 bits`, or how a file was read. */
export function subjectText({ subject, input }: Pick<Result, 'subject' | 'input'>): string {
  const { design, key, iv, reading = input && readingText(input) } = subject;
  return [
    design &&
      (design.kind === 'c'
        ? ['C', design.function && `step ${design.function}`].filter(Boolean).join(', ')
        : `${design.kind}, ${plural(design.bits, 'bit')}`),
    key && `key ${key}`,
    iv && `IV ${iv}`,
    reading,
  ]
    .filter(Boolean)
    .join(', ');
}

/** Such as `2 failed, 11 passed, 1 note`. */
function tally(all: readonly Finding[]): string {
  const findings = causesOf(all).map(({ finding }) => finding);
  const count = (standing: Standing, status?: Status): number =>
    findings.filter((finding) => standingOf(finding) === standing && (!status || finding.status === status)).length;
  const parts = [
    `${count('fail')} failed`,
    `${count('unknown')} undecided`,
    plural(all.length - findings.length, 'consequence'),
    plural(count('as-expected', 'fail'), 'known flaw'),
    `${count('as-expected', 'unknown')} known to be undecided`,
    `${count('pass')} passed`,
    plural(count('note'), 'note'),
    `${count('skipped')} skipped`,
  ];
  return parts.filter((part) => !part.startsWith('0 ')).join(', ') || 'no findings';
}

export interface Headline {
  readonly standing: Standing;
  readonly word: string;
  readonly detail: string;
}

const VERDICT_WORDS: Readonly<Record<Verdict, string>> = {
  pass: 'Pass',
  'as-expected': 'As expected',
  unknown: 'Unknown',
  fail: 'Fail',
};

/** A verdict in words. Notes and skipped findings fail nothing, but they show nothing to pass either. */
export function headline(verdict: Verdict, findings: readonly Finding[]): Headline {
  const detail = tally(findings);
  if (verdict !== 'pass' || findings.some(({ status }) => status === 'pass')) {
    return { standing: verdict, word: VERDICT_WORDS[verdict], detail };
  }
  return findings.some(({ status }) => status === 'note')
    ? { standing: 'note', word: 'Measured', detail: `${detail}; nothing was judged` }
    : { standing: 'skipped', word: 'Nothing tested', detail };
}

export function reportHeadline({ verdict, findings, jobs, changes = [] }: Report): Headline {
  const { detail, ...rest } = headline(verdict, findings);
  const regressions = changes.filter(({ regression }) => regression).length;
  const against = regressions > 0 ? `${plural(regressions, 'regression')}; ` : '';
  return { ...rest, detail: `${against}${detail}${jobs ? `, in ${plural(jobs.length, 'job')}` : ''}` };
}

/** A job of a plan, or the whole of any other report, with its findings. */
export interface Section extends Omit<JobReport, 'kind' | 'seconds'>, Partial<Pick<JobReport, 'kind' | 'seconds'>> {
  readonly findings: readonly Finding[];
}

/** In the plan's order. Findings of the plan itself, which belong to no job, come last. */
export function sectionsOf(report: Report): Section[] {
  const { subject, input, details, figures, command, verdict, findings, jobs } = report;
  const whole = { id: subject.name, subject, input, details, figures, command };
  if (!jobs) return [{ ...whole, verdict, findings }];
  const byJob = new Map<string | undefined, Finding[]>(jobs.map(({ id }) => [id, []]));
  const own: Finding[] = [];
  for (const finding of findings) (byJob.get(finding.job) ?? own).push(finding);
  const sections: Section[] = jobs.map((job) => ({ ...job, findings: byJob.get(job.id) ?? [] }));
  return own.length > 0 ? [...sections, { ...whole, verdict: verdictOf(own), findings: own }] : sections;
}

export function urgentSectionsFirst(sections: readonly Section[]): Section[] {
  return sections.toSorted((a, b) => byUrgency(a.verdict, b.verdict));
}

export interface Trouble extends Cause {
  readonly section: Section;
}

/** The findings that need attention: every failure, then everything undecided. */
export function troublesOf(sections: readonly Section[]): Trouble[] {
  return sections
    .flatMap((section) => causesOf(section.findings.filter(needsAttention)).map((cause) => ({ section, ...cause })))
    .sort((a, b) => byUrgency(standingOf(a.finding), standingOf(b.finding)));
}
