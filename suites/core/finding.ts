import type { Status } from '../../generators/design/spec';
import type { Figures } from './figures';

export type { Status };
export type Evidence = 'proved' | 'exhaustive' | 'reduced' | 'sampled';
export type Verdict = 'pass' | 'as-expected' | 'unknown' | 'fail';

/** Integers that can pass 2^53 are decimal strings. */
export type Json = string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json | undefined };
export type Values = { readonly [key: string]: Json | undefined };
export type NoValues = Readonly<Record<string, never>>;

/** A step of a proof that was a computation, with all that it takes to repeat it. Integers are decimal strings. */
export type Computation =
  /** X has the order 2^s − 1 modulo the polynomial with these exponents. `primes` are those of 2^s − 1. */
  | { readonly kind: 'primitive'; readonly exponents: readonly number[]; readonly primes: readonly string[] }
  | { readonly kind: 'prime'; readonly value: string }
  /** `base` has this order modulo `modulus`. `primes` are those of the order. */
  | {
      readonly kind: 'order';
      readonly base: string;
      readonly modulus: string;
      readonly order: string;
      readonly primes: readonly string[];
    }
  /** The keystream does not repeat after `period`/`prime` steps. `how` is a clause on the way in which that was seen. */
  | { readonly kind: 'lag'; readonly period: string; readonly prime: string; readonly how: string };

/** What a proved finding rests on. */
export interface Argument {
  readonly method: string;
  /** Whether it holds for every word size, or only for this one. */
  readonly allWidths: boolean;
  readonly lines: readonly string[];
  /** The statements of the lecture notes that it uses, such as "Theorem 7.3". */
  readonly theorems?: readonly string[];
  readonly computations?: readonly Computation[];
}

export interface Finding<Measured extends Values = Values> {
  readonly id: string;
  readonly status: Status;
  readonly evidence: Evidence;
  /** The word width that the evidence covers. */
  readonly bits?: number;
  readonly summary: string;
  readonly values: Measured;
  /** What shows a failure, in a form that can be checked by hand. */
  readonly witness?: Values;
  readonly argument?: Argument;
  /** A proved repair. */
  readonly suggestion?: string;
  /** A command that shows this finding again, where the report's own command is not the shortest. */
  readonly replay?: string;
  /** On a note: whether the measured property holds, so that `expect` can make a pass or a failure of it. */
  readonly holds?: boolean;
  /** The status that the design's `expect` asks for. */
  readonly expected?: Status;
}

export interface Table {
  readonly title: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (string | number)[])[];
}

/** What a suite returns. */
export interface Outcome {
  readonly findings: readonly Finding[];
  /** Further tables to show under the findings, such as those of `--verbose`. */
  readonly details?: readonly Table[];
  /** Data for the plots of the page. */
  readonly figures?: Figures;
}

/** What `tcheck explain` says about a finding. */
export interface Explanation {
  readonly id: string;
  readonly title: string;
  readonly text: string;
}

/** A run has the same id once for each core of a cipher, and for each T-function among a generator's parts. */
export type Owner = Readonly<{ core?: string; part?: string }>;

export function ownerOf({ values: { core, part } }: Finding): Owner {
  return { core: core?.toString(), part: part?.toString() };
}

/** A check that does not apply. The summary says why, and `evidence` what it would have rested on. */
export function skipped(id: string, summary: string, evidence: Evidence = 'proved'): Finding<NoValues> {
  return { id, status: 'skipped', evidence, summary, values: {} };
}

const CITATION = /\b(?:Theorem|Proposition|Corollary|Lemma|Note|Definition|Examples) \d+\.\d+/g;

/** The finding with all the statements that its argument cites listed in `theorems`, and each computation once. */
export function withTheorems(finding: Finding): Finding {
  if (!finding.argument) return finding;
  const { method, lines, theorems: given = [], computations: all = [] } = finding.argument;
  const theorems = [...new Set([...given, ...([method, ...lines].join('\n').match(CITATION) ?? [])])];
  const computations = [...new Map(all.map((computation) => [JSON.stringify(computation), computation])).values()];
  const listed = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined);
  return {
    ...finding,
    argument: { ...finding.argument, theorems: listed(theorems), computations: listed(computations) },
  };
}

function promote(note: Finding): Status {
  if (note.holds === false) return 'fail';
  return note.holds && note.evidence !== 'reduced' ? 'pass' : 'unknown';
}

/** Who expects a result of `predict/keystream` has also allowed for a correlation that says no worse. */
function impliedExpectation({ id, status }: Finding, expect: Readonly<Record<string, Status>>): Status | undefined {
  const ofKeystream = id === 'predict/correlation' ? (expect['predict/keystream'] as Status | undefined) : undefined;
  return ofKeystream === 'fail' || (ofKeystream && status === 'unknown') ? status : undefined;
}

export function applyExpectations(
  findings: readonly Finding[],
  expect: Readonly<Record<string, Status>> = {},
): Finding[] {
  return findings.map((finding) => {
    const expected = (expect[finding.id] as Status | undefined) ?? impliedExpectation(finding, expect);
    // What is expected of the whole is not expected of a part that is judged beside it.
    const isBeside = (other: Finding): boolean => other.id === finding.id && ownerOf(other).part === undefined;
    if (!expected || (ownerOf(finding).part !== undefined && findings.some(isBeside))) return finding;
    const promised = finding.status === 'note' && (expected === 'pass' || expected === 'fail');
    return { ...finding, status: promised ? promote(finding) : finding.status, expected };
  });
}

/** What one finding contributes to the verdict. */
export function outcomeOf({ status, expected }: Pick<Finding, 'status' | 'expected'>): Verdict {
  if (expected && status !== expected) return 'fail';
  if (status !== 'fail' && status !== 'unknown') return 'pass';
  return expected ? 'as-expected' : status;
}

/** `as-expected` is no failure, but a design with a known flaw is never reported as a plain `pass`. */
export function verdictOf(findings: readonly Finding[]): Verdict {
  const outcomes = new Set(findings.map(outcomeOf));
  return (['fail', 'unknown', 'as-expected'] as const).find((verdict) => outcomes.has(verdict)) ?? 'pass';
}
