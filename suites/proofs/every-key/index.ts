// Theorems for every member of a family. The provers first find, for each property, a criterion on the parameters and
// the start. That is then pulled back through the setup: the property holds for every key if no key misses the criterion.
import type { Bindings } from '../../../generators/graph/evaluate';
import { joinState, type Machine } from '../../../generators/machine';
import { withControlAsWord } from '../../../generators/machine/controls';
import { type Family, withValues } from '../../../generators/machine/family';
import { quietContext } from '../../core/context';
import { FALSE } from '../../math/bdd';
import { attempt, unlessGivenUp } from '../../math/budget';
import { allOf, ALWAYS, type Estimate } from '../../math/estimate';
import { decidePeriod, type PartsPeriod } from '../parts/period';
import { Atoms } from './atoms';
import { OutputCriteria } from './balance';
import { type Clause, type Criteria, type Criterion, NO_CRITERION, sufficient } from './clause';
import { unknownRound } from './controls';
import type { Marks } from './functions';
import { masksFor, withMasks } from './masks';
import { OpenParts } from './open-parts';
import { keystreamCriterion } from './output-period';
import { isFull, PartCriteria } from './parts';
import { clockedRoots, registerName, stepOfFamily } from './rounds';
import { Pullback } from './setup';
import { type OpenSetup, valuesAt } from './setup/inputs';
import { wholeCriteria } from './whole';

/** How often the member that shows the parts is repaired, so that a part further down gets a sound control. */
const REPAIRS = 3;

export interface OpenFamily {
  readonly family: Family;
  readonly setup: OpenSetup;
  readonly marks: Marks;
  /** Random inputs. */
  readonly sample: Bindings;
  /** Whether the whole update is meant to be one T-function. */
  readonly isWhole: boolean;
}

export interface FamilyProver {
  readonly atoms: Atoms;
  readonly pullback: Pullback;
  /** Absent if no method applies. */
  readonly criteria?: Criteria;
  /** Whether they speak of the whole update as one T-function, and not of parts. */
  readonly isWhole: boolean;
  /** That every output function is balanced. */
  balanced(): Promise<Criterion>;
  /** That the keystream is uniform, in the members that are `alike`. */
  keepsUniform(): Promise<Criterion>;
  /** That the keystream has the period of the state and its control, in the members that are `alike`. */
  keepsPeriod(): Promise<Criterion>;
}

function memberWith({ machine, parameters }: Family, values: Bindings): Machine {
  const { control, words, widths } = machine;
  return {
    ...withValues(machine, new Map(parameters.map(({ name }) => [name, values[name]]))),
    start: joinState(
      words.map((word) => values[word]),
      widths,
    ),
    control: control.kind === 'lfsr' ? { ...control, start: values[registerName(machine)] } : control,
  };
}

async function partCriteria(atoms: Atoms, { family, setup, sample }: OpenFamily): Promise<PartCriteria> {
  const machine = stepOfFamily(family);
  const isFixed = (word: string): boolean => (setup.values.get(word)?.op ?? 'const') === 'const';
  const partsOf = (given: OpenSetup): Promise<PartsPeriod> =>
    decidePeriod(withControlAsWord(memberWith(family, valuesAt(given, sample))), quietContext(), { walks: false });
  let [shown, proof] = [setup, await partsOf(setup)];
  for (let repair = 0; ; repair++) {
    const criteria = new PartCriteria(atoms, new OpenParts(machine, proof, isFixed));
    if (isFull(proof) || repair === REPAIRS) return criteria;
    const known = criteria.ofParts(proof.parts).flatMap(({ holds }) => (holds.surely === FALSE ? [] : [holds]));
    const masks = attempt(() => masksFor(atoms, allOf(atoms.space, known).surely));
    const repaired = masks && withMasks(shown, masks);
    const valuesOf = (given: OpenSetup): string => Object.values(valuesAt(given, sample)).join();
    if (!repaired || valuesOf(repaired) === valuesOf(shown)) return criteria;
    [shown, proof] = [repaired, await partsOf(repaired)];
  }
}

export async function proverOf(open: OpenFamily): Promise<FamilyProver> {
  const { family, setup, marks, sample } = open;
  const { machine } = family;
  const atoms = new Atoms(machine.graph.bits);
  const pullback = new Pullback(atoms, setup);
  const register = setup.values.get(registerName(machine));
  const fixed = register?.op === 'const' ? register.value : undefined;
  const isZero =
    register && !fixed && attempt(() => atoms.matches(atoms.graph.variable(registerName(machine), register.bits), 0n));
  const mayBeZero = register !== undefined && fixed === undefined && !(isZero && (await pullback.isImpossible(isZero)));
  const whole = open.isWhole ? attempt(() => wholeCriteria(atoms, family, marks, { fixed, mayBeZero })) : undefined;
  const criteria = whole ?? (marks.size === 0 ? await partCriteria(atoms, open) : undefined);

  const balanced = async (words = machine.words): Promise<Criterion> => {
    if (!machine.outputs) return [{ holds: ALWAYS, lines: ['The output is the state itself.'] }];
    atoms.space.budget.chargeTo('balanced');
    const outputs = new OutputCriteria(atoms, machine, marks, valuesAt(setup, sample));
    // The other words, and a register that may stand still, count as able to hold anything.
    const others = unknownRound(atoms, [...machine.words, ...(mayBeZero ? [registerName(machine)] : [])]);
    const clauses: Clause[] = [];
    for (const { roots, round } of clockedRoots(
      atoms,
      family,
      machine.outputs.map((root) => [root]),
      fixed,
    )) {
      const holdsThroughout = (f: Estimate): Estimate => round.holdsThroughout(others.holdsThroughout(f));
      clauses.push(...(await outputs.balanced(roots[0], { ...round, holdsThroughout }, words)));
    }
    // Of several parts, only the states that they reach count.
    return whole || machine.words.length === 1 ? clauses : sufficient(clauses);
  };
  const keepsPeriod = async (): Promise<Criterion> => {
    const { open: parts } = criteria instanceof PartCriteria ? criteria : await partCriteria(atoms, open);
    const word = whole ? machine.words.join() : parts.drivenWord();
    return word && machine.words.includes(word) ? keystreamCriterion(parts, word) : NO_CRITERION;
  };
  let found: Promise<Criterion> | undefined;
  const inAllWords = (): Promise<Criterion> =>
    (found ??= balanced().catch((error) => unlessGivenUp(error) ?? NO_CRITERION));
  const keepsUniform = async (): Promise<Criterion> => {
    if (!(criteria instanceof PartCriteria)) return inAllWords();
    const word = criteria.open.drivenWord();
    return word ? balanced([word]) : NO_CRITERION;
  };
  return {
    atoms,
    pullback,
    criteria,
    isWhole: whole !== undefined,
    keepsPeriod,
    keepsUniform,
    balanced: inAllWords,
  };
}
