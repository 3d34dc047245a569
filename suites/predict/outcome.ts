// How an attack on one form of a machine can end.
import type { Attack } from './planning/attack';
import type { Solution, Target } from './solve';

export type AttackOutcome = { readonly target: Target } & (
  | {
      /** Every start that fits gives `next`. `source` says from what, as in "17 bytes of it". */
      readonly kind: 'predicted';
      readonly solution: Solution;
      readonly next: Uint8Array;
      readonly bytesUsed: number;
      readonly source: string;
    }
  /** Several starts fit. Either two `differ` on what follows, or not all could be tried. */
  | { readonly kind: 'ambiguous'; readonly solution: Solution; readonly moreBytes: number; readonly differ: boolean }
  /** The attack looked at some starts only, and the input is so short that another may fit by luck. */
  | { readonly kind: 'partial'; readonly solution: Solution; readonly moreBytes: number }
  /** No start fits. With `isOwn`, the keystream is the design's own, so the form's assumption is wrong. */
  | { readonly kind: 'foreign'; readonly attack: Attack; readonly fromFirstClock?: boolean; readonly isOwn?: true }
  /** The attack would be affordable on a longer input than its `length` bytes. */
  | { readonly kind: 'short'; readonly attack: Attack; readonly length: number }
  /** It was run, and belied its estimate. */
  | { readonly kind: 'abandoned'; readonly attack: Attack }
  /** Without an attack, none was cheaper than trying every start. */
  | { readonly kind: 'dear'; readonly attack?: Attack }
);

export type OutcomeOfKind<Kind extends AttackOutcome['kind']> = Extract<AttackOutcome, { readonly kind: Kind }>;

/** Whether it says all that an attack on the state can say, so that no other form of it need be tried. */
export function isConclusive(outcome: AttackOutcome): boolean {
  if (outcome.kind === 'ambiguous') return outcome.differ;
  return outcome.kind === 'predicted' || (outcome.kind === 'foreign' && !outcome.target.restriction);
}
