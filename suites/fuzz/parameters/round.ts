import fc from 'fast-check';
import { Structural } from '../arbitraries/structural';
import type { Finding } from '../../core/finding';
import { type Batch, runBatch, type SearchTally } from '../laws/search';
import { drawWords, enumeratedWords, formulas } from './draw';
import { type Assignment, assignmentOf, type Space, type Words } from './space';

const FORMULA_SHRINKS = 500;

/** Values for everything that is free. */
export interface Candidate {
  readonly words: Words;
  readonly formulas: Assignment;
}

export interface Breach extends Candidate {
  readonly finding: Finding;
}

/** The findings with these ids under some values; undefined if the values do not make a valid design. */
export type Examine = (values: Assignment, ids: readonly string[]) => Promise<readonly Finding[] | undefined>;

/** A search for the next finding to break. Can be sent to another thread. */
export interface HuntRound {
  readonly space: Space;
  readonly ids: readonly string[];
  readonly seed: number;
  /** Whether to list the space in order, instead of drawing from it. */
  readonly enumerate: boolean;
  /** The number of a batch's first candidate. */
  readonly first: number;
}

/** Tags count each finding's statuses, and the candidates that were refused. */
export const REFUSED = 'refused';
export const tagOf = (id: string, status: Finding['status']): string => `${id} ${status}`;

export function valuesOf(space: Space, candidate: Candidate): Assignment {
  return { ...assignmentOf(space, candidate.words), ...candidate.formulas };
}

/** Runs a batch up to its first breach, whose formulas come back shrunk. */
export function runRound(examine: Examine, round: HuntRound, batch: Batch): Promise<SearchTally<Breach>> {
  const { space, seed, enumerate } = round;
  let { first: index, ids } = round;
  const next = (): Words => (enumerate ? enumeratedWords(space, index++) : drawWords(space, seed, index++));
  const candidates = fc.record({ words: new Structural(next, () => []), formulas: formulas(space) });
  return runBatch<Candidate, Breach>(
    candidates,
    async (candidate) => {
      const findings = await examine(valuesOf(space, candidate), ids);
      if (!findings) return { tags: [REFUSED] };
      const finding = findings.find(({ status }) => status === 'fail');
      if (!finding) return { tags: [...new Set(findings.map(({ id, status }) => tagOf(id, status)))] };
      // Shrinking must not drift to another finding.
      ids = [finding.id];
      return { failure: { ...candidate, finding } };
    },
    batch,
    FORMULA_SHRINKS,
  );
}
