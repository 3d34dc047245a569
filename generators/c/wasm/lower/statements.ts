// Lowers statements.
import type { Expression, Label, Statement } from '../../syntax/tree';
import type { IntegerType } from '../../syntax/types';
import { apply, not, truth } from '../code/build';
import { get, word } from '../code/terms';
import type { CodeTerm } from '../code/tree';
import { initialise, testOf, valueAs } from './expressions';
import type { Frame } from './frame';
import { compare } from './integers';
import { inSequence, isSeekingIn, jumpTo, labelsIn, unlessSeekingIn, withExit } from './jumps';
import { write } from './memory';
import { type Terms, widthsOf } from './writer';

/** The keys of exits. Each is a keyword, and so the name of no label. */
export const [BREAK, CONTINUE, RETURN] = ['break', 'continue', 'return'];
const CASES_IN_A_ROW = 4;

function branch(frame: Frame, statement: Statement & { kind: 'if' }): void {
  const { test, yes, no } = statement;
  let flag: CodeTerm;
  if (isSeekingIn(frame, statement)) {
    const local = { bits: 32 } as const;
    frame.set([local], [isSeekingIn(frame, yes) ?? word(32, 0)]);
    unlessSeekingIn(frame, statement, () => frame.set([local], [truth(testOf(frame, test))]));
    flag = get(local);
  } else flag = testOf(frame, test);
  frame.when(
    flag,
    () => frame.sequence([yes]),
    () => frame.sequence(no ? [no] : []),
  );
}

function loop(frame: Frame, statement: Statement & { kind: 'loop' }): void {
  const { test, body, next, testsLast, place } = statement;
  let flag = word(32, 1);
  const leaveUnless = (condition: Expression): void =>
    frame.when(not(testOf(frame, condition)), () => jumpTo(frame, BREAK));
  const code = frame.apart(() => {
    if (test && !testsLast) {
      // A test without effects stays with the loop, where its rounds can be counted.
      const effects = frame.apart(() => (flag = testOf(frame, test)));
      if (effects.length > 0 || isSeekingIn(frame, body)) {
        const leaving = not(flag);
        flag = word(32, 1);
        unlessSeekingIn(frame, body, () => {
          for (const effect of effects) frame.add(effect);
          frame.when(leaving, () => jumpTo(frame, BREAK));
        });
      }
    }
    withExit(frame, CONTINUE, () => frame.sequence([body]));
    if (next) frame.perform(next);
    if (test && testsLast) leaveUnless(test);
  });
  frame.add({ kind: 'loop', test: flag, body: code, place });
}

/** Jumps to the case of a value by halving the cases, and falls through if it has none. */
function chooseCase(frame: Frame, value: Terms, type: IntegerType, labels: readonly Label[]): void {
  const inType = (number = 0n): bigint => (type.signed ? BigInt.asIntN : BigInt.asUintN)(type.bits, number);
  const holds = (op: '<' | '==' | '>=' | '<=', number?: bigint): CodeTerm => {
    const terms = widthsOf(type).map((bits, at) => word(bits, inType(number) >> BigInt(64 * at)));
    return compare(frame, op, value, terms, type.signed);
  };
  const among = (cases: readonly Label[]): void => {
    if (cases.length > CASES_IN_A_ROW) {
      const [below, above] = [cases.slice(0, cases.length >> 1), cases.slice(cases.length >> 1)];
      return frame.when(
        holds('<', above[0].low),
        () => among(below),
        () => among(above),
      );
    }
    for (const label of cases) {
      const { low, high } = label;
      frame.when(low === high ? holds('==', low) : apply('and', holds('>=', low), holds('<=', high)), () =>
        jumpTo(frame, label),
      );
    }
  };
  among(labels.toSorted((a, b) => Number(inType(a.low) - inType(b.low))));
}

function switchOn(frame: Frame, statement: Statement & { kind: 'switch' }): void {
  const { value, body } = statement;
  const labels = body.flatMap((part) => labelsIn(part, true)).filter(({ name }) => name === undefined);
  inSequence(
    frame,
    body,
    (part) => lowerStatement(frame, part),
    () => {
      const terms = frame.value(value).map((term) => frame.shared(term));
      if (value.type.kind === 'integer')
        chooseCase(
          frame,
          terms,
          value.type,
          labels.filter(({ low }) => low !== undefined),
        );
      jumpTo(frame, labels.find(({ low }) => low === undefined) ?? BREAK);
    },
  );
}

export function lowerStatement(frame: Frame, statement: Statement): void {
  frame.place = statement.place;
  switch (statement.kind) {
    case 'expression':
      return frame.perform(statement.expression);
    case 'declare':
      return statement.variable.isStatic ? undefined : initialise(frame, statement.variable);
    case 'label':
      return frame.sequence([statement]);
    case 'block':
      return frame.sequence(statement.body);
    case 'if':
      return branch(frame, statement);
    case 'loop':
      return withExit(frame, BREAK, () => loop(frame, statement));
    case 'switch':
      return withExit(frame, BREAK, () => switchOn(frame, statement));
    case 'return': {
      const { home, type } = frame.result;
      if (statement.value && type.kind === 'void') frame.perform(statement.value);
      else if (statement.value) write(frame, home, type, valueAs(frame, statement.value, type));
      return jumpTo(frame, RETURN);
    }
    case 'goto':
      return jumpTo(frame, statement.label);
    case 'break':
    case 'continue':
      if (frame.exits.has(statement.kind)) jumpTo(frame, statement.kind);
      else frame.refuse(`this "${statement.kind}" is in no loop`, frame.result.type);
  }
}
