// Lowers a whole function, or the initialiser of a static variable.
import { refuse } from '../../refusal';
import type { CFunction, CVariable, Expression, Statement } from '../../syntax/tree';
import { pointerTo, VOID } from '../../syntax/types';
import { isObject } from '../../syntax/typing';
import { get, NULL_ADDRESS, word } from '../code/terms';
import type { Code, Local, Routine, CodeTerm } from '../code/tree';
import { assign, compute, fitted, storeInitialiser } from './expressions';
import { Frame, type Lessons, type Linker } from './frame';
import { inSequence, jumpTo, labelsIn, RESTART, withExit } from './jumps';
import { clear, write } from './memory';
import { lowerStatement, RETURN } from './statements';
import { localsFor, type Terms } from './writer';

/** The parser allows less, but for rows of `&&` or of members, which it reads in a loop. */
const MOST_NESTING = 400;

class FunctionFrame extends Frame {
  private depth = 0;

  value(expression: Expression): Terms {
    return fitted(
      this.at(expression, () => compute(this, expression)),
      isObject(expression) ? pointerTo(VOID) : expression.type,
    );
  }

  perform(expression: Expression): void {
    if (expression.kind === 'assign') this.at(expression, () => assign(this, expression, false));
    else if (expression.kind !== 'comma') this.value(expression);
    else {
      const parts: Expression[] = [];
      let rest: Expression = expression;
      for (; rest.kind === 'comma'; rest = rest.first) parts.push(rest.second);
      for (const part of [rest, ...parts.reverse()]) this.perform(part);
    }
  }

  sequence(body: readonly Statement[]): void {
    inSequence(this, body, (statement) => lowerStatement(this, statement));
  }

  private at<T>({ place }: Expression, work: () => T): T {
    const outer = this.place;
    if (++this.depth > MOST_NESTING) refuse(place, `operators nest more than ${MOST_NESTING} deep, which is the limit`);
    this.place = place;
    const result = work();
    [this.place, this.depth] = [outer, this.depth - 1];
    return result;
  }
}

/** Gives the routine its parameters and results. */
export function declareRoutine({ place, type: { returns, parameters } }: CFunction): Routine {
  const hidden: Local[] = returns.kind === 'struct' ? [{ bits: 32 }] : [];
  const results = returns.kind === 'struct' ? [] : localsFor(returns);
  return { place, parameters: [...hidden, ...parameters.flatMap(({ type }) => localsFor(type))], results, body: [] };
}

/** A function with a sought label is a loop, which a jump to such a label starts again. */
function restartable(frame: Frame, body: Statement): void {
  const names = labelsIn(body).map(({ name }) => name);
  for (const key of frame.lessons.sought) {
    if (typeof key === 'string' && !names.includes(key))
      refuse(body.place, `no goto can reach the label ${key} in this function`);
  }
  frame.set([frame.seeking], [word(32, 0)]);
  const round = frame.apart(() =>
    withExit(frame, RESTART, () => {
      frame.sequence([body]);
      jumpTo(frame, RETURN);
    }),
  );
  frame.add({ kind: 'loop', test: word(32, 1), body: round, place: frame.firstSeek ?? body.place });
}

function bodyOf(
  frame: Frame,
  { type: { returns } }: CFunction,
  parameters: readonly CVariable[],
  body: Statement,
): Code {
  const { routine } = frame;
  const given: CodeTerm[] = routine.parameters.map((local) => get(local));
  frame.result = {
    type: returns,
    home: returns.kind === 'struct' ? { address: given.shift() as CodeTerm } : { locals: routine.results },
  };
  const code = frame.apart(() => {
    if ('locals' in frame.result.home) clear(frame, frame.result.home, returns);
    for (const parameter of parameters) {
      write(frame, frame.homeOf(parameter), parameter.type, given.splice(0, localsFor(parameter.type).length));
    }
    withExit(frame, RETURN, () => (frame.lessons.sought.size > 0 ? restartable(frame, body) : frame.sequence([body])));
  });
  frame.place = routine.place;
  const borrowing = frame.apart(() => {
    for (const [pointer, size] of frame.borrowed) {
      if (size === undefined) frame.set([pointer], [word(32, NULL_ADDRESS)]);
      else frame.service('allocate', [word(32, size)], [pointer]);
    }
  });
  const freeing = frame.apart(() => frame.borrowed.forEach((_, pointer) => frame.service('free', [get(pointer)])));
  return [...borrowing, ...code, ...freeing];
}

export function lowerFunction(linker: Linker, routine: Routine, source: CFunction): Code {
  const { parameters, body } = (source.definition as NonNullable<CFunction['definition']>)();
  const lessons: Lessons = { addressed: new Set(), sought: new Set() };
  for (;;) {
    const known = lessons.addressed.size + lessons.sought.size;
    const code = bodyOf(new FunctionFrame(linker, routine, lessons), source, parameters, body);
    if (lessons.addressed.size + lessons.sought.size === known) return code;
  }
}

/** The stores that give a static variable its first value. */
export function lowerInitialiser(linker: Linker, variable: CVariable): Code {
  const routine = { place: variable.place, parameters: [], results: [], body: [] };
  const frame = new FunctionFrame(linker, routine, { addressed: new Set(), sought: new Set() });
  return frame.apart(() => storeInitialiser(frame, frame.homeOf(variable), variable));
}
