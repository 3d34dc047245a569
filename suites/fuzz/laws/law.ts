import type fc from 'fast-check';
import type { Values } from '../../core/finding';

/** The two sides of a claim, computed apart. */
export interface Sides {
  /** What the theory's criterion says. Left out where the case was built to meet it. */
  readonly criterion?: boolean;
  /** What brute force found. */
  readonly observed: boolean;
  /** The figures behind `observed`, shown with a counterexample. */
  readonly measured?: Values;
  /** Figures to count over all runs and show with the spread, by name. */
  readonly tally?: Readonly<Record<string, string>>;
}

/** `if`: the property holds wherever the criterion does. `iff`: and nowhere else. */
export type Logic = 'if' | 'iff';

/** A case need not bear on every claim of its law. */
export type LawExamination<Claim extends string> = Partial<Record<Claim, Sides>>;

export interface Law<Case extends object = object, Claim extends string = string> {
  readonly id: string;
  readonly title: string;
  /** Where the notes state it. */
  readonly source: string;
  readonly statement: string;
  /** The properties that the law speaks of, by name. */
  readonly claims: Readonly<Record<Claim, Logic>>;
  readonly cases: fc.Arbitrary<Case>;
  examine(drawn: Case): LawExamination<NoInfer<Claim>> | Promise<LawExamination<NoInfer<Claim>>>;
  /** The case as a counterexample shows it, where its own fields would not do. */
  show?(drawn: Case): object;
  /** The misprinted form. It draws the same cases. */
  readonly printed?: {
    readonly statement: string;
    readonly claims?: Readonly<Record<NoInfer<Claim>, Logic>>;
    examine(drawn: Case): LawExamination<NoInfer<Claim>> | Promise<LawExamination<NoInfer<Claim>>>;
  };
}

/** Checks a law's types, then forgets them, so that all laws fit in one table. */
export function law<Case extends object, Claim extends string>(definition: Law<Case, Claim>): Law {
  return definition as Law;
}
