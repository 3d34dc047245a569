import { createEngine } from '../../../generators/engine';
import { type Machine, type Position, referenceMachine, startOf } from '../../../generators/machine';
import type { Context } from '../../core/context';

const STEPS_BETWEEN_REPORTS = 2 ** 24;

function isAt(position: Position, target: Position): boolean {
  return position.state === target.state && position.clock === target.clock;
}

/** After how many steps the machine is back at `start`, if that is at most `limit`. */
export async function stepsToReturn(
  machine: Machine,
  limit: number,
  context: Context,
  start = startOf(machine),
): Promise<number | undefined> {
  const engine = await createEngine({ ...machine, outputs: undefined }, limit);
  engine.position = start;
  for (let steps = 0; steps < limit; context.progress('walking', steps, limit)) {
    steps += engine.advance(Math.min(STEPS_BETWEEN_REPORTS, limit - steps), start);
    if (isAt(engine.position, start)) return steps;
  }
  return undefined;
}

/** The same by the reference evaluator. */
export function referenceStepsToReturn(machine: Machine, limit: number, start: Position): number | undefined {
  const reference = referenceMachine(machine);
  let position = start;
  for (let steps = 1; steps <= limit; steps++) {
    position = reference.next(position);
    if (isAt(position, start)) return steps;
  }
  return undefined;
}
