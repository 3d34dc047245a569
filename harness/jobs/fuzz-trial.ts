// One trial of `fuzz DESIGN`: the subject under some values, through the same suites as `check` and `battery`.
import { isInputError } from '../../generators/errors';
import type { Subject } from '../../generators/subject';
import { quietContext, type Task } from '../../suites/core/context';
import { declaredTests, isDeclared } from '../../suites/battery/components';
import { checkSubject } from '../../suites/exact';
import type { Batch, SearchTally } from '../../suites/fuzz/laws/search';
import { type Breach, type Examine, type HuntRound, runRound } from '../../suites/fuzz/parameters/round';
import type { Assignment } from '../../suites/fuzz/parameters/space';
import { passingOf } from '../../suites/fuzz/parameters/survey';
import { openSubject, type SubjectRef } from '../load/subjects';

/** Bytes enough for a bias of 2%, and an alpha at which 10^9 trials of a sound subject fail less than once in 10^6. */
export const TRIAL = { maxBytes: 1 << 18, alpha: 1e-15 };

export function withValues(ref: SubjectRef, values: Assignment): SubjectRef {
  return { ...ref, set: { ...ref.set, ...values } };
}

/** Some values make no design, as when a divisor comes out even. What a plug-in throws is always its fault. */
async function openIfValid(ref: SubjectRef): Promise<Subject | undefined> {
  try {
    return await openSubject(ref);
  } catch (error) {
    if (isInputError(error) && 'design' in ref.source) return undefined;
    throw error;
  }
}

export function examiner(base: SubjectRef): Examine {
  return async (values, ids) => {
    const subject = await openIfValid(withValues(base, values));
    if (!subject) return undefined;
    const [declared, exact] = [ids.filter(isDeclared), ids.filter((id) => !isDeclared(id))];
    const outcomes = [];
    if (exact.length > 0) outcomes.push(await checkSubject(subject, quietContext({ only: exact })));
    if (declared.length > 0) outcomes.push(await declaredTests(subject, TRIAL, quietContext({ only: declared })));
    return outcomes.flatMap(({ findings }) => findings).filter(({ id }) => ids.includes(id));
  };
}

export const roundTask: Task<{ ref: SubjectRef; round: HuntRound; batch: Batch }, SearchTally<Breach>> = {
  module: __filename,
  name: 'roundTask',
  run: ({ ref, round, batch }) => runRound(examiner(ref), round, batch),
};

export const siftTask: Task<{ ref: SubjectRef; tried: readonly Assignment[]; id: string }, Assignment[]> = {
  module: __filename,
  name: 'siftTask',
  run: ({ ref, tried, id }) => passingOf(examiner(ref), tried, id),
};
