import { z } from 'zod';
import { parseInteger } from '../../generators/design/integer';
import type { DesignSpec, Integer } from '../../generators/design/spec';
import { validate } from '../../generators/validate';
import { printable } from '../../reports/text/printable';
import { renderFindings } from '../../reports/formats/terminal';
import { needsAttention } from '../../reports/wording';
import type { Finding } from '../../suites/core/finding';
import type { CompareOptions, CompareTarget, SubjectOptions } from '../library';
import { idsOption, subjectOptions } from '../options/library';
import { checkSync } from './bridge';
import type { Question } from './thread';
import { hasPeriod, hasSpan, holds, isKDistributed, isOfPart, passes, type Answer } from './claims';

export interface MatcherOptions extends SubjectOptions {
  /** In milliseconds; 120,000 by default. Jest's own timeout cannot stop a synchronous matcher. */
  readonly timeout?: number;
}

export interface SequenceOptions extends MatcherOptions {
  /** The sequence that the claim is about; the states by default. */
  readonly of?: 'state' | 'output';
}

export type KeystreamOptions = MatcherOptions & Pick<CompareOptions, 'maxBytes' | 'format' | 'column' | 'wordBits'>;

/** Each takes a design, a name in the catalogue, or the path of a design file, a C file or a plug-in. */
export interface TcheckMatchers<R> {
  /** One round of the update is a single cycle through all words. */
  toBeSingleCycle(options?: MatcherOptions): R;
  /** The shortest period is exactly `period`. */
  toHavePeriod(period: Integer, options?: SequenceOptions): R;
  /** All k-bit windows occur equally often around the period; k is the word width by default. */
  toBeStrictlyKDistributed(k?: number, options?: SequenceOptions): R;
  /** The period, as bits, meets Knuth's criterion Q1. */
  toSatisfyKnuthQ1(options?: SequenceOptions): R;
  /** The second half of each bit's period is the negation of the first. */
  toNegateAtHalfPeriod(options?: SequenceOptions): R;
  /** An FCSR for the sequence of some bit, or of bit `bit`, needs at least `cells` cells. */
  toHaveTwoAdicSpanAtLeast(cells: number, options?: SequenceOptions & { readonly bit?: number }): R;
  /** `tcheck compare` would pass: against another subject, a file of test vectors or of keystream, or a compiler. */
  toMatchKeystream(other: CompareTarget, options?: KeystreamOptions): R;
  /** `tcheck check` would exit with 0. `only` is as `--only`. */
  toPassChecks(options?: MatcherOptions & { readonly only?: readonly string[] }): R;
}

interface MatcherResult {
  readonly pass: boolean;
  message(): string;
}

type Implementations = {
  [Name in keyof TcheckMatchers<void>]: (
    this: { readonly isNot?: boolean },
    subject: unknown,
    ...rest: Parameters<TcheckMatchers<void>[Name]>
  ) => MatcherResult;
};

interface MatcherClaim extends Pick<Question, 'against'> {
  /** Completes "Expected … to". */
  readonly text: string;
  readonly only: readonly string[];
  judge(findings: readonly Finding[]): Answer;
}

const DEFAULT_TIMEOUT = 120_000;
const count = z.unknown().optional();
const optionsSchema = subjectOptions.extend({
  of: z.enum(['state', 'output']).optional(),
  only: idsOption,
  bit: count,
  timeout: count,
});

function wholeNumber(name: string, value: unknown, least: number): bigint {
  const exact = parseInteger(value);
  if (exact !== undefined && exact >= least) return exact;
  const hint =
    Number(value) > Number.MAX_SAFE_INTEGER || String(value).includes('^') ? '; write a bigint, as in 2n ** 64n' : '';
  throw new TypeError(`tcheck: ${name} must be a whole number of at least ${least}, not ${String(value)}${hint}`);
}

function sequenceClaim(text: string, name: string, options: SequenceOptions = {}, judge = holds): MatcherClaim {
  const { of = 'state' } = options;
  return { text, only: [`${of}/${name}`], judge: (findings) => ofAll(findings.map(judge)) };
}

/** A cipher has a finding for each of its cores. */
function ofAll(answers: readonly Answer[]): Answer {
  if (answers.includes(false)) return false;
  return answers.length > 0 && answers.every(Boolean) ? true : undefined;
}

function settle(subject: unknown, claim: MatcherClaim, options: MatcherOptions = {}, isNot = false): MatcherResult {
  if (typeof subject !== 'string' && (typeof subject !== 'object' || subject === null)) {
    throw new TypeError(`tcheck: expect() takes a design, a name in the catalogue or a path, not ${String(subject)}`);
  }
  if (typeof subject === 'object' && ('keystream' in subject || 'state' in subject)) {
    throw new TypeError('tcheck: code cannot cross to the thread that checks it: give the path of the plug-in');
  }
  const { timeout = DEFAULT_TIMEOUT, ...flags } = validate(optionsSchema, options, ['options']);
  const ask = (only: readonly string[]): ReturnType<typeof checkSync> =>
    checkSync(
      { subject: subject as DesignSpec | string, flags, only, against: claim.against },
      Number(wholeNumber('timeout', timeout, 1)),
    );
  const { subject: checked, findings: asked } = ask(claim.only);
  const own = claim.judge(asked);
  // What holds of one part must not keep a test green while another part is broken.
  const ofWhole = own && claim.judge !== passes && asked.some(isOfPart) ? ask(['state/period']).findings : [];
  const [answer, findings] = [ofWhole.every(holds) ? own : undefined, [...asked, ...ofWhole]];
  const troubles = findings.filter(needsAttention);
  const applicable = asked.filter(({ status }) => status !== 'skipped');
  const cores = applicable.length > 0 && applicable.every(({ values }) => values.core) ? 'the cores of ' : '';
  const expectation = `Expected ${cores}${printable(checked.name)} ${isNot ? 'not ' : ''}to ${claim.text}`;
  const shown = renderFindings(troubles.length > 0 ? troubles : findings);
  // Thrown, because whichever `pass` were returned, either the matcher or its `.not` would accept it.
  if (answer === undefined) throw new Error(`${expectation}, but that could not be decided.\n\n${shown}`);
  return { pass: answer, message: () => `${expectation}.\n\n${shown}` };
}

/** For `expect.extend`. Importing `tcheck/jest` adds them to a global `expect`. */
export const matchers: Implementations = {
  toBeSingleCycle(subject, options) {
    const judge = (findings: readonly Finding[]): Answer => ofAll(findings.map(holds));
    return settle(subject, { text: 'be a single cycle', only: ['update/single-cycle'], judge }, options, this.isNot);
  },
  toHavePeriod(subject, period, options) {
    const exact = wholeNumber('the period', period, 1);
    const claim = sequenceClaim(`have period ${exact}`, 'period', options, (found) => hasPeriod(found, exact));
    return settle(subject, claim, options, this.isNot);
  },
  toBeStrictlyKDistributed(subject, k, options) {
    const length = k === undefined ? undefined : Number(wholeNumber('k', k, 1));
    const judge = length === undefined ? holds : (found: Finding) => isKDistributed(found, length);
    const claim = sequenceClaim(`be strictly ${k ?? 'k'}-distributed`, 'k-distribution', options, judge);
    return settle(subject, claim, options, this.isNot);
  },
  toSatisfyKnuthQ1(subject, options) {
    return settle(subject, sequenceClaim("satisfy Knuth's Q1", 'knuth-q1', options), options, this.isNot);
  },
  toNegateAtHalfPeriod(subject, options) {
    return settle(subject, sequenceClaim('negate at half its period', 'half-period', options), options, this.isNot);
  },
  toHaveTwoAdicSpanAtLeast(subject, cells, options) {
    const least = Number(wholeNumber('the span', cells, 0));
    const bit = options?.bit === undefined ? undefined : Number(wholeNumber('bit', options.bit, 0));
    const text = `have a 2-adic span of at least ${least} in ${bit === undefined ? 'some bit' : `bit ${bit}`}`;
    const claim = sequenceClaim(text, 'two-adic-span', options, (found) => hasSpan(found, least, bit));
    return settle(subject, claim, options, this.isNot);
  },
  toMatchKeystream(subject, other, { maxBytes, format, column, wordBits, ...options } = {}) {
    if (typeof other !== 'string' && (typeof other !== 'object' || other === null)) {
      throw new TypeError(
        `tcheck: toMatchKeystream takes a design, a name, a path or { compiler }, not ${String(other)}`,
      );
    }
    const name = typeof other === 'string' ? other : 'compiler' in other ? other.compiler : other.name;
    const claim: MatcherClaim = {
      text: `match the keystream of ${printable(name ?? 'the other design')}`,
      only: [],
      against: { other, options: { maxBytes, format, column, wordBits } },
      judge: ([{ status }]) => (status === 'unknown' ? undefined : status === 'pass'),
    };
    return settle(subject, claim, options, this.isNot);
  },
  toPassChecks(subject, options) {
    return settle(subject, { text: 'pass its checks', only: options?.only ?? [], judge: passes }, options, this.isNot);
  },
};
