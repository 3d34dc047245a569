// A criterion says which members of a family have a property, in terms of their parameters and their start.
import { TRUE } from '../../math/bdd';
import { attempt } from '../../math/budget';
import { ALWAYS, type Estimate, UNDECIDED } from '../../math/estimate';
import type { Atoms } from './atoms';

export interface CriterionClause {
  /** The members for which it holds, by the atoms. */
  readonly holds: Estimate;
  /** Why that is the condition. */
  readonly lines: readonly string[];
}

/** A member has the property exactly when all the clauses hold. */
export type Criterion = readonly CriterionClause[];

/** Each is worked out when it is first asked for. `part` is the name of a word, and picks one T-function of several. */
export interface Criteria {
  compatible(part?: string): Criterion;
  bijective(): Criterion;
  singleCycle(part?: string): Criterion;
  maximal(): Criterion;
  /** That the period is the most that the design can give. */
  period(): Criterion;
  /** The members that meet it have T-functions that are single cycles, under rounds of one length. */
  alike(): Criterion;
  /** Whether those even run through one and the same cycle, so that they differ only in where they start. */
  readonly shareOneCycle: boolean;
}

export const NO_CRITERION: Criterion = [{ holds: UNDECIDED, lines: [] }];

export const COMPATIBLE: CriterionClause = {
  holds: ALWAYS,
  lines: ['Whatever the parameters are, no operation lets a bit of the state reach a lower one (Theorem 4.1).'],
};

/** The same as a criterion that is enough for a property, but may not be needed. */
export function sufficient(criterion: Criterion): Criterion {
  return criterion.map(({ holds, lines }) => ({ holds: { surely: holds.surely, possibly: TRUE }, lines }));
}

/** A criterion that is found once, with a budget of its own. */
export function asked(atoms: Atoms, account: string, find: () => Criterion): () => Criterion {
  let found: Criterion | undefined;
  return () => {
    atoms.space.budget.chargeTo(account);
    found ??= attempt(find) ?? NO_CRITERION;
    atoms.space.budget.chargeTo(`after ${account}`);
    return found;
  };
}
