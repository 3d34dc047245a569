import { promisesOf } from '../../../generators/design/promises';
import type { Design } from '../../../generators/design/spec';
import { InputError } from '../../../generators/errors';
import type { Subject } from '../../../generators/subject';
import { wants } from '../../core/context';
import { EXPLANATIONS as DECLARED } from '../../battery/components/explain';
import { EXPLANATIONS as EXACT } from '../../exact/explain';

const UPDATE = ['update/compatible', 'update/bijective', 'update/single-cycle'];

/** The premises that the provers decide at the full width. Most other findings follow from them. */
function premisesOf(design: Design): string[] {
  const [{ control, outputs }, { step, minPeriod }] = [design.machine, promisesOf(design)];
  return [
    ...UPDATE,
    // A control list that repeats itself shortens the period of a round that is a single cycle.
    ...(control.kind === 'list' && control.values.length > 1 ? ['state/period'] : []),
    // Code is seldom one T-function, and its period is what its author cares for.
    ...(step === 'parts' || minPeriod !== undefined ? ['state/period'] : []),
    ...(outputs ? ['output/balanced'] : []),
  ];
}

/** A design's output needs no count of collisions, because it is proved balanced or not. */
function declaredOf({ design, lfsr, outputFunction }: Subject): string[] {
  const filtersLfsr = design?.machine.control.kind === 'lfsr' && design.machine.outputs;
  return [
    ...(lfsr || filtersLfsr ? ['declared/lfsr-leak'] : []),
    ...(outputFunction ? ['declared/output-collisions'] : []),
  ];
}

/** The findings that fuzzing tries to break: those of `only`, or else the quick ones and those that `expect` promises. */
export function watchedIds(subject: Subject, only: readonly string[]): string[] {
  const known = [...EXACT, ...DECLARED].map(({ id }) => id);
  if (only.length > 0) return known.filter((id) => wants({ only }, id));
  const expect = subject.design?.spec.expect ?? {};
  const { design, cores = design ? [design] : [] } = subject;
  const quick = [...cores.flatMap(premisesOf), ...declaredOf(subject)];
  const ids = known.filter((id) => (id in expect ? expect[id] === 'pass' : quick.includes(id)));
  if (ids.length > 0) return ids;
  const remedy = subject.design ? 'name some with --only' : 'it needs cores, an lfsr or an outputFunction';
  throw new InputError(`${subject.name} has no finding that its parameters could break: ${remedy}`);
}
