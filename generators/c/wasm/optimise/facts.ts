// What is known of the locals at one point of the code.
import type { Local, CodeTerm, ValueRange } from '../code/tree';

/** A local that is not listed can have any value. */
export type LocalFacts = Map<Local, ValueRange>;

/** What holds on both of two paths. Undefined stands for a path that is never taken. The first is changed. */
export function joined(one: LocalFacts | undefined, other: LocalFacts | undefined): LocalFacts | undefined {
  if (!one || !other) return one ?? other;
  for (const [local, a] of one) {
    const b = other.get(local);
    if (a === b) continue;
    if (!b || a.object !== b.object) one.delete(local);
    else one.set(local, { min: a.min < b.min ? a.min : b.min, max: a.max > b.max ? a.max : b.max, object: a.object });
  }
  return one;
}

/** Adds what follows from the outcome of a test. */
export function assume(facts: LocalFacts, test: CodeTerm, holds: boolean): void {
  const narrow = (term: CodeTerm, min: bigint, max: bigint): void => {
    const range = { min: min > term.min ? min : term.min, max: max < term.max ? max : term.max, object: term.object };
    if (term.op === 'get' && range.min <= range.max) facts.set(term.local, range);
  };
  if (test.op === 'eqz') assume(facts, test.inputs[0], !holds);
  else if (test.op === 'get' && holds) narrow(test, 1n, test.max);
  else if (test.op === 'ltU') {
    const [less, greater] = holds ? test.inputs : test.inputs.toReversed();
    const gap = BigInt(holds);
    narrow(less, 0n, greater.max - gap);
    narrow(greater, less.min + gap, greater.max);
  }
}
