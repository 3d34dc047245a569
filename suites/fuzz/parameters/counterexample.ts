import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Context } from '../../core/context';
import type { Finding } from '../../core/finding';
import { Random } from '../../core/random';
import { type Breach, type Examine, valuesOf } from './round';
import { type Fails, shrinkWords } from './shrink';
import type { Assignment, Space, Words } from './space';
import { describeClass, drawMember, generalise } from './weak-class';

const TRIALS_PER_STAGE = 1000;
const CONFIRMATIONS = 16;
/** The most values that a summary lists. */
export const MAX_NAMED = 4;

export interface Counterexample {
  readonly values: Assignment;
  /** The failed finding under these values. */
  readonly finding: Finding;
  /** What the failing values have in common, and how fresh draws from that class fared. */
  readonly weakClass?: { readonly conditions: readonly string[]; readonly drawn: number; readonly failed: number };
}

/** Shrinks a breach, and widens it to a class. After an interrupt it returns what it has. */
export async function reduce(
  space: Space,
  breach: Breach,
  examine: Examine,
  context: Context,
): Promise<Counterexample> {
  const { id } = breach.finding;
  let latest = breach;
  const trials = (): Fails => {
    let left = TRIALS_PER_STAGE;
    return async (words) => {
      if (left-- <= 0 || context.signal?.aborted) return false;
      context.progress(`shrinking ${id}`, TRIALS_PER_STAGE - left);
      await nextTurn();
      const findings = await examine(valuesOf(space, { ...breach, words }), [id]);
      const finding = findings?.find(({ status }) => status === 'fail');
      if (finding) latest = { ...breach, words, finding };
      return finding !== undefined;
    };
  };
  const counterexample = (chosen: Breach): Counterexample => ({
    values: valuesOf(space, chosen),
    finding: chosen.finding,
  });

  const words = await shrinkWords(space, breach.words, trials());
  const least = latest;
  if (words.length === 0) return counterexample(least);
  const random = new Random(`class ${context.seed} ${id}`);
  const weak = await generalise(space, words, trials(), random);
  const members = new Map<string, Words>();
  for (let draw = 0; draw < CONFIRMATIONS; draw++) {
    const member = drawMember(space, weak, random);
    members.set(member.join(), member);
  }
  if (members.size === 1) return counterexample(least);
  const fails = trials();
  let failed = 0;
  for (const member of members.values()) if (await fails(member)) failed++;
  if (context.signal?.aborted || failed === 0) return counterexample(least);
  const weakClass = { conditions: describeClass(space, weak), drawn: members.size, failed };
  // Where no value is to blame, the subject as it stands is a better example than a long list of values.
  const blameless = weakClass.conditions.length === 0 && words.length > MAX_NAMED;
  const own = blameless && (await examine(breach.formulas, [id]))?.find(({ status }) => status === 'fail');
  if (own) return { values: breach.formulas, finding: own, weakClass };
  // A statistic is shown for a typical member of its class: at the least values it is degenerate.
  return { ...counterexample(breach.finding.evidence === 'sampled' ? latest : least), weakClass };
}
