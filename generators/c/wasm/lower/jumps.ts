// Wasm can only jump to the end of a block around it. That serves for `break`, for the cases of a `switch` and for a
// `goto` to a later label. Any other label is sought: the jump notes its number and starts the function again, and each
// statement on the way then passes control straight to the part of it that holds the label.
import type { Label, Statement } from '../../syntax/tree';
import { apply, not } from '../code/build';
import { get, word } from '../code/terms';
import type { BlockLabel, CodeTerm } from '../code/tree';
import type { Frame } from './frame';

/** The exit that starts the function again. No label has a space in its name. */
export const RESTART = ' restart';

const keyOf = (label: Label): Label | string => label.name ?? label;

function numberOf(frame: Frame, key: Label | string): number {
  return [...frame.lessons.sought].indexOf(key) + 1;
}

function partsOf(statement: Statement): readonly Statement[] {
  if (statement.kind === 'if') return statement.no ? [statement.yes, statement.no] : [statement.yes];
  return statement.kind === 'loop' ? [statement.body] : 'body' in statement ? statement.body : [];
}

/** The labels in a statement. `ofOneSwitch` leaves out those inside a further `switch`. */
export function labelsIn(statement: Statement, ofOneSwitch = false): Label[] {
  if (statement.kind === 'label') return [statement];
  return ofOneSwitch && statement.kind === 'switch'
    ? []
    : partsOf(statement).flatMap((part) => labelsIn(part, ofOneSwitch));
}

/** Whether control is on its way to a label in the statement. Undefined if it never can be. */
export function isSeekingIn(frame: Frame, statement: Statement): CodeTerm | undefined {
  if (frame.lessons.sought.size === 0) return undefined;
  const numbers = labelsIn(statement).map((label) => numberOf(frame, keyOf(label)));
  const tests = numbers.filter((number) => number > 0).map((number) => apply('eq', get(frame.seeking), number));
  return tests.length > 0 ? tests.reduce((any, test) => apply('or', any, test)) : undefined;
}

/** Does work that is passed over while a label in the statement is sought. */
export function unlessSeekingIn(frame: Frame, statement: Statement, work: () => void): void {
  const isSeeking = isSeekingIn(frame, statement);
  if (isSeeking) frame.when(not(isSeeking), work);
  else work();
}

/** Does work in a block whose end is what the key stands for. */
export function withExit(frame: Frame, key: string, work: () => void): void {
  const outer = frame.exits.get(key);
  frame.block((label) => {
    frame.exits.set(key, label);
    work();
  });
  if (outer) frame.exits.set(key, outer);
  else frame.exits.delete(key);
}

export function jumpTo(frame: Frame, key: Label | string): void {
  const label = frame.exits.get(key);
  if (label) return frame.add({ kind: 'jump', label });
  frame.lessons.sought.add(key);
  frame.firstSeek ??= frame.place;
  frame.set([frame.seeking], [word(32, numberOf(frame, key))]);
  // Without that exit, this is the first sought label, and the function is about to be lowered again.
  frame.add({ kind: 'jump', label: frame.exits.get(RESTART) ?? {} });
}

/** Lowers statements in a row. Each place that a jump can enter ends a block which began before them all. */
export function inSequence(
  frame: Frame,
  body: readonly Statement[],
  lower: (one: Statement) => void,
  head?: () => void,
): void {
  const entrances = new Map<Statement, BlockLabel>();
  const first = frame.apart(() => {
    for (const statement of body) {
      const [isSeeking, label] = [isSeekingIn(frame, statement), {}];
      if (isSeeking) frame.when(isSeeking, () => frame.add({ kind: 'jump', label }));
      if (statement.kind === 'label') frame.exits.set(keyOf(statement), label);
      if (isSeeking || statement.kind === 'label') entrances.set(statement, label);
    }
    head?.();
  });
  let code = [...first];
  for (const statement of body) {
    const label = entrances.get(statement);
    if (label) code = [{ kind: 'block', label, body: code }];
    const own = frame.apart(() => {
      if (statement.kind !== 'label') return lower(statement);
      frame.exits.delete(keyOf(statement));
      if (frame.lessons.sought.has(keyOf(statement))) frame.set([frame.seeking], [word(32, 0)]);
    });
    for (const instruction of own) code.push(instruction);
  }
  for (const instruction of code) frame.add(instruction);
}
