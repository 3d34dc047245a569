// Counts the rounds of loops. A counter is a local to which each round adds a constant, once. If the test is certain to
// fail at some value that a counter will reach, the loop takes no more rounds than lead there.
import { isZero, rebuilt } from '../code/build';
import { ALL_ONES, get, withConstant, word } from '../code/terms';
import {
  type Code,
  eachInstruction,
  eachPart,
  type Local,
  localsSetBy,
  type CodeTerm,
  type ValueRange,
} from '../code/tree';

/** How often each local is set in the code. */
export function setCounts(code: Code): Map<Local, number> {
  const counts = new Map<Local, number>();
  eachInstruction(code, (one) => localsSetBy(one).forEach((local) => counts.set(local, 1 + (counts.get(local) ?? 0))));
  return counts;
}

/** The locals that the code sets in any other way than by a step from their old value. */
export function repointedIn(code: Code): Set<Local> {
  const isMoved = (value: CodeTerm, local: Local): boolean =>
    value.op === 'add' || value.op === 'sub'
      ? isMoved(value.inputs[0], local)
      : value.op === 'get' && value.local === local;
  const found = new Set<Local>();
  eachInstruction(code, (one) => {
    if (one.kind !== 'set' || !isMoved(one.value, one.local)) for (const local of localsSetBy(one)) found.add(local);
  });
  return found;
}

export interface LoopCounter {
  readonly local: Local;
  readonly start: ValueRange;
  readonly step: bigint;
}

export function countersOf(
  body: Code,
  counts: ReadonlyMap<Local, number>,
  before: ReadonlyMap<Local, ValueRange>,
): LoopCounter[] {
  return body.flatMap((instruction) => {
    if (instruction.kind !== 'set' || counts.get(instruction.local) !== 1) return [];
    const { local, value } = instruction;
    const [operand, step = 0n] = withConstant(value, 'add') ?? [];
    const isCounter = operand?.op === 'get' && operand.local === local && step !== 0n;
    return isCounter ? [{ local, start: get(local, before.get(local)), step: BigInt.asIntN(local.bits, step) }] : [];
  });
}

function roundsBy(test: CodeTerm, { local, start, step }: LoopCounter): bigint[] {
  if (start.min !== start.max) return [];
  const ends = new Set([0n]);
  eachPart(test, ({ min, max }) => ends.add(min).add(max));
  const failsAfter = (rounds: bigint): boolean => {
    const value = word(local.bits, start.min + rounds * step, start.object);
    const replaced = (term: CodeTerm): CodeTerm =>
      term.op === 'get' && term.local === local ? value : rebuilt(term, replaced);
    return isZero(replaced(test));
  };
  const near = [...ends].flatMap((end) => [0n, 1n].map((more) => (end - start.min) / step + more));
  return [0n, ...near].filter((rounds) => rounds >= 0n && rounds < 2n ** 31n && failsAfter(rounds));
}

/** The most rounds that a loop can take, if its counters show that. */
export function mostRounds(test: CodeTerm, counters: readonly LoopCounter[]): number | undefined {
  const bounds = counters.flatMap((counter) => roundsBy(test, counter)).map(Number);
  return bounds.length > 0 ? Math.min(...bounds) : undefined;
}

/** The values that a counter has at the start of a round. */
export function rangeOver({ local, start, step }: LoopCounter, rounds: number): ValueRange {
  const span = BigInt(rounds - 1) * step;
  const [min, max] = step < 0n ? [start.min + span, start.max] : [start.min, start.max + span];
  const all = ALL_ONES[local.bits];
  return { ...(min >= 0n && max <= all ? { min, max } : { min: 0n, max: all }), object: start.object };
}
