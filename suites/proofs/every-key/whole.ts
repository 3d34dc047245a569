// The criteria of a family whose whole update is a T-function under its control, as the lecture notes have it.
import type { Family } from '../../../generators/machine/family';
import { FALSE } from '../../math/bdd';
import { choiceOf, exactly, NEVER } from '../../math/estimate';
import type { LevelQuestion } from '../common/method';
import type { Atoms } from './atoms';
import { asked, COMPATIBLE, type Criteria, type Criterion, NO_CRITERION, sufficient } from './clause';
import { fullRoundCriterion } from './clock-period';
import type { Marks } from './functions';
import { levelsClause, type OpenStep } from './levels';
import { asOpenTFunction } from './prepare';
import { clockedRoots, isPrimitive, registerName } from './rounds';

export interface RegisterStarts {
  /** Set if the setup leaves the LFSR's start alone. */
  readonly fixed?: bigint;
  readonly mayBeZero: boolean;
}

function stepsOf(atoms: Atoms, family: Family, marks: Marks, start?: bigint): OpenStep[] | undefined {
  const { updates, words, bits } = family.machine;
  const clocked = clockedRoots(atoms, family, updates, start);
  const steps = clocked.flatMap(({ roots, round }) => {
    const map = asOpenTFunction({ roots, words, bits }, marks);
    return map ? [{ map, round }] : [];
  });
  return steps.length === clocked.length ? steps : undefined;
}

function maximalCriterion(atoms: Atoms, { machine }: Family): Criterion {
  const { control } = machine;
  if (control.kind === 'list') return [];
  const primitive = isPrimitive(control);
  if (primitive === undefined) return NO_CRITERION;
  if (!primitive) return [{ holds: NEVER, lines: ['The polynomial of the LFSR is not primitive.'] }];
  const isZero = atoms.matches(atoms.graph.variable(registerName(machine), control.degree), 0n);
  const line = `The polynomial of the LFSR is primitive, so every start but 0 has the period m = 2^${control.degree} − 1.`;
  return [{ holds: exactly(atoms.space.not(isZero)), lines: [line] }];
}

/** Undefined unless the update is a T-function for all values of the parameters. */
export function wholeCriteria(
  atoms: Atoms,
  family: Family,
  marks: Marks,
  starts: RegisterStarts,
): Criteria | undefined {
  const { machine } = family;
  const { control } = machine;
  const steps = stepsOf(atoms, family, marks, starts.fixed);
  if (!steps) return undefined;
  const byLevels = (question: LevelQuestion): Criterion => {
    const clause = levelsClause(atoms, steps, question);
    const stalled = starts.mayBeZero && control.kind === 'lfsr' && stepsOf(atoms, family, marks, 0n);
    if (!stalled) return [clause];
    const isZero = atoms.matches(atoms.graph.variable(registerName(machine), control.degree), 0n);
    return [
      { ...clause, holds: choiceOf(atoms.space, isZero, levelsClause(atoms, stalled, question).holds, clause.holds) },
    ];
  };
  const maximal = asked(atoms, 'maximal', () => maximalCriterion(atoms, family));
  const running = asked(atoms, 'running', () => [levelsClause(atoms, steps, 'parity')]);
  const singleCycle = starts.mayBeZero ? asked(atoms, 'single cycle', () => byLevels('parity')) : running;
  // A start that the author chose has its own round, be it maximal or not.
  const sameRound = (): Criterion => (starts.fixed === undefined ? maximal() : []);
  const onCycle =
    control.kind === 'lfsr' ? { ...machine, control: { ...control, start: starts.fixed ?? 1n } } : machine;
  const fullRound = asked(atoms, 'round', () => fullRoundCriterion(atoms, onCycle, marks));
  const isStuck = (): boolean =>
    starts.fixed === 0n || (starts.fixed === undefined && maximal().some(({ holds }) => holds.possibly === FALSE));
  const period = (): Criterion => (isStuck() ? NO_CRITERION : [...running(), ...sameRound(), ...fullRound()]);
  return {
    compatible: () => [COMPATIBLE],
    bijective: asked(atoms, 'bijective', () => byLevels('bijective')),
    singleCycle,
    maximal,
    period,
    shareOneCycle: family.parameters.length === 0,
    alike: () => sufficient([...running(), ...sameRound()]),
  };
}
