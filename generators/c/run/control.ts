// Statements. Loops are unrolled, and a jump leaves its path waiting at the place that it jumps to.
import type { Node } from '../../graph/node';
import { FLAG_BITS } from '../../graph/simplify/builder';
import { canBeSet } from '../../graph/simplify/cases';
import { C_LIMITS, notAGraph, refuse } from '../refusal';
import type { Statement } from '../syntax/tree';
import type { IntegerType } from '../syntax/types';
import type { CodePath } from './paths';
import type { Runtime } from './runtime';

type StatementOf<Kind extends Statement['kind']> = Statement & { kind: Kind };

const INTO_BLOCK = notAGraph('a goto into a block, or to no label,');

function jump(run: Runtime, statement: Statement, target: string): void {
  const waiting = run.frame.jumps.get(target) ?? [];
  waiting.push({ path: run.paths.live, statement, time: run.log.spent });
  run.frame.jumps.set(target, waiting);
  run.paths.current = undefined;
}

/** Goes on with the paths that jumped here, too. */
export function land({ frame, paths }: Runtime, target: string): void {
  paths.join(frame.jumps.get(target)?.map(({ path }) => path) ?? []);
  frame.jumps.delete(target);
}

/** Does work in which `break` or `continue` has another target. */
function landing(run: Runtime, target: string, work: () => void): void {
  const { jumps } = run.frame;
  const outer = jumps.get(target);
  jumps.delete(target);
  work();
  land(run, target);
  if (outer) jumps.set(target, outer);
}

export function refuseStrayJumps({ frame }: Runtime, reason?: string): void {
  for (const [{ statement }] of frame.jumps.values()) {
    refuse(
      statement.place,
      reason ?? (statement.kind === 'goto' ? INTO_BLOCK : `this "${statement.kind}" is in no loop`),
    );
  }
}

function loop(run: Runtime, statement: StatementOf<'loop'>): void {
  const { test, body, next, testsLast, place } = statement;
  const { builder, paths } = run;
  let [{ guard }, varying, passedAll] = [paths.live, 0, builder.constant(1n, FLAG_BITS)];
  for (let round = 0; paths.current; round++) {
    run.onRound?.();
    if (test && (round > 0 || !testsLast)) {
      const flag = builder.flag(run.test(test));
      // Apart from the outer branches, which may be too many to decide.
      passedAll = builder.binary('and', passedAll, flag);
      const [stays, leaves] = paths.split(canBeSet(passedAll) ? flag : builder.constant(0n, FLAG_BITS));
      if ((paths.current = leaves)) jump(run, statement, 'break');
      if (!(paths.current = stays)) return;
    }
    if (paths.live.guard !== guard) [guard, varying] = [paths.live.guard, varying + 1];
    if (varying > C_LIMITS.varyingRounds) {
      const loopText = `a loop whose end depends on the state, without a bound of ${C_LIMITS.varyingRounds} rounds,`;
      refuse(place, notAGraph(loopText));
    }
    if (round >= run.roundLimit) {
      refuse(place, notAGraph(`a loop without a bound of ${run.roundLimit} rounds`));
    }
    landing(run, 'continue', () => execute(run, body));
    if (next && paths.current) run.value(next);
  }
}

function switchOn(run: Runtime, { value, body, hasNestedCases, place }: StatementOf<'switch'>): void {
  if (hasNestedCases) refuse(place, notAGraph('a case inside another statement'));
  const { builder, paths } = run;
  const word = run.node(value);
  const entries = new Map<Statement, CodePath | undefined>();
  const matches = (low: bigint, high = low): Node => {
    if (low === high) return builder.binary('eq', word, low);
    const type = { ...(value.type as IntegerType), signed: false };
    const span = builder.constant(high - low, word.bits);
    return run.integers.binary('<=', builder.binary('sub', word, low), span, type);
  };
  for (const label of body) {
    if (label.kind !== 'label' || label.low === undefined || !paths.current) continue;
    run.log.spend(1);
    const [taken, passed] = paths.split(matches(label.low, label.high));
    entries.set(label, taken);
    paths.current = passed;
  }
  const fallback = body.find((one) => one.kind === 'label' && one.low === undefined && !one.name);
  const unmatched = paths.current;
  if (fallback) entries.set(fallback, unmatched);
  paths.current = undefined;
  landing(run, 'break', () => {
    run.scoped(() => sequence(run, body, entries));
    if (!fallback) paths.join([unmatched]);
  });
}

export function sequence(
  run: Runtime,
  body: readonly Statement[],
  entries?: ReadonlyMap<Statement, CodePath | undefined>,
): void {
  run.log.spend(body.length / 8);
  for (const statement of body) {
    if (statement.kind !== 'label') {
      if (run.paths.current) execute(run, statement);
    } else if (statement.name) {
      const early = run.frame.jumps.get(`label ${statement.name}`)?.find(({ time }) => time <= run.scope.since);
      if (early) refuse(early.statement.place, INTO_BLOCK);
      land(run, `label ${statement.name}`);
    } else if (entries) run.paths.join([entries.get(statement)]);
    else refuse(statement.place, 'this case is in no "switch"');
  }
}

function declare(run: Runtime, { variable }: StatementOf<'declare'>): void {
  if (variable.isStatic) return;
  const address = run.create(variable);
  if (variable.type.kind !== 'pointer' || !variable.initializer) return;
  // What a void * points to is called as the first typed pointer to it is.
  const pointer = run.memory.load(address, variable.type);
  const region = pointer.op === 'address' && pointer.offset === 0 && !pointer.index ? pointer.region : undefined;
  if (region?.formerName === region?.name && region?.type) region.name = variable.name;
}

function perform(run: Runtime, statement: Statement): void {
  const { paths } = run;
  switch (statement.kind) {
    case 'expression':
      return void run.value(statement.expression);
    case 'declare':
      return declare(run, statement);
    case 'block':
      return run.scoped(() => sequence(run, statement.body));
    case 'label':
      return sequence(run, [statement]);
    case 'if': {
      const [yes, no] = paths.split(run.test(statement.test));
      if ((paths.current = yes)) execute(run, statement.yes);
      const afterYes = paths.current;
      if ((paths.current = no) && statement.no) execute(run, statement.no);
      return paths.join([afterYes]);
    }
    case 'loop':
      return landing(run, 'break', () => loop(run, statement));
    case 'switch':
      return switchOn(run, statement);
    case 'return': {
      const [value, { result }] = [statement.value && run.value(statement.value), run.frame];
      if (value && result) run.put(result.address, result.type, value);
      return jump(run, statement, 'return');
    }
    case 'goto':
      if (statement.isBackward) refuse(statement.place, notAGraph('a goto that jumps back'));
      return jump(run, statement, `label ${statement.label}`);
    case 'break':
    case 'continue':
      return jump(run, statement, statement.kind);
  }
}

export function execute(run: Runtime, statement: Statement): void {
  run.log.enter(statement.place);
  perform(run, statement);
  run.log.leave();
}
