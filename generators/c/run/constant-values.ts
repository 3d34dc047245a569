import { refuse } from '../refusal';
import type { Expression } from '../syntax/tree';
import { Evaluator } from './evaluator';

const COST_OF_STARTING = 20;

/** A function that gives the values of integer constant expressions, with one limit for all its work. */
export function constantValues(): (expression: Expression) => bigint {
  let spent = 0;
  return (expression) => {
    if (expression.kind === 'constant') return expression.value;
    const { type, place } = expression;
    const run = new Evaluator();
    const varies = (): never => refuse(place, 'a constant is needed here');
    run.memory.outside = {
      read: (region, cell) => (region.isConst && run.stored(region, cell)) || varies(),
      wrote: varies,
    };
    run.log.exhausted = 'the constants of this file take too long to compute';
    run.log.spent = spent + COST_OF_STARTING;
    try {
      const value = run.value(expression);
      if (value.op !== 'const' || type.kind !== 'integer') return varies();
      return type.signed ? BigInt.asIntN(type.bits, value.value) : value.value;
    } finally {
      ({ spent } = run.log);
    }
  };
}
