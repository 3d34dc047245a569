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
import { type CriterionClause, type Criteria, type Criterion, NO_CRITERION, sufficient } from './clause';
import { unknownRound } from './controls';
import { type Marks, readsMarks } from './functions';
import { masksFor, withMasks } from './masks';
import { OpenParts } from './open-parts';
import { DrivenKeystream } from './output-period';
import { isFull, PartCriteria } from './parts';
import { clockedRoots, registerName, stepOfFamily } from './rounds';
import { Pullback } from './setup';
import { type OpenSetup, valuesAt } from './setup/inputs';
import { type RegisterStarts, wholeCriteria } from './whole';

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

export class FamilyProver {
  private balance?: Promise<Criterion>;
  private keystream?: Promise<DrivenKeystream | undefined>;

  private constructor(
    readonly open: OpenFamily,
    readonly atoms: Atoms,
    readonly pullback: Pullback,
    private readonly starts: RegisterStarts,
    /** Absent if no method applies. */
    readonly criteria: Criteria | undefined,
  ) {}

  static async of(open: OpenFamily): Promise<FamilyProver> {
    const { family, setup, marks } = open;
    const atoms = new Atoms(family.machine.graph.bits);
    const pullback = new Pullback(atoms, setup);
    const name = registerName(family.machine);
    const register = setup.values.get(name);
    const fixed = register?.op === 'const' ? register.value : undefined;
    const isKeyed = register !== undefined && fixed === undefined;
    const isZero = isKeyed ? attempt(() => atoms.matches(atoms.graph.variable(name, register.bits), 0n)) : FALSE;
    const starts = { fixed, mayBeZero: isZero === undefined || !(await pullback.isImpossible(isZero)) };
    const whole = open.isWhole ? attempt(() => wholeCriteria(atoms, family, marks, starts)) : undefined;
    const criteria = whole ?? (marks.size === 0 ? await partCriteria(atoms, open) : undefined);
    return new FamilyProver(open, atoms, pullback, starts, criteria);
  }

  /** Whether the criteria speak of the whole update as one T-function, and not of parts. */
  get isWhole(): boolean {
    return this.criteria !== undefined && !(this.criteria instanceof PartCriteria);
  }

  /** The width n of the word of which `longBits` speaks. */
  get drivenBits(): number {
    const { words, widths, bits } = this.open.family.machine;
    return widths[words.indexOf(this.drivenWord() ?? '')] ?? bits;
  }

  /** That every output function is balanced. */
  balanced(): Promise<Criterion> {
    return (this.balance ??= this.balancedIn(this.open.family.machine.words));
  }

  /** That the keystream is uniform. Like the next two, it is about the members that are `alike`. */
  async uniform(): Promise<Criterion> {
    if (this.isWhole) return this.balanced();
    const word = this.drivenWord();
    return word ? this.balancedIn([word]) : NO_CRITERION;
  }

  /** That it has the period of the state with its control. */
  async fullPeriod(): Promise<Criterion> {
    return (await this.driven())?.fullPeriod() ?? NO_CRITERION;
  }

  /** That 2^n divides the period of each of its bits. */
  async longBits(): Promise<Criterion> {
    const { family, marks } = this.open;
    const keystream = readsMarks(family.machine.outputs ?? [], marks) ? undefined : await this.driven();
    return attempt(() => keystream?.longBits(this.atoms)) ?? NO_CRITERION;
  }

  private drivenWord(): string | undefined {
    const { words } = this.open.family.machine;
    if (this.criteria instanceof PartCriteria) return this.criteria.open.drivenWord();
    return this.isWhole && words.length === 1 ? words[0] : undefined;
  }

  private driven(): Promise<DrivenKeystream | undefined> {
    const find = async (): Promise<DrivenKeystream | undefined> => {
      const word = this.drivenWord();
      if (word === undefined) return undefined;
      const { open } =
        this.criteria instanceof PartCriteria ? this.criteria : await partCriteria(this.atoms, this.open);
      return DrivenKeystream.of(open, word);
    };
    return (this.keystream ??= find());
  }

  private async balancedIn(words: readonly string[]): Promise<Criterion> {
    const {
      atoms,
      starts,
      open: { family, setup, marks, sample },
    } = this;
    const { machine } = family;
    if (!machine.outputs) return [{ holds: ALWAYS, lines: ['The output is the state itself.'] }];
    atoms.space.budget.chargeTo('balanced');
    const outputs = new OutputCriteria(atoms, machine, marks, valuesAt(setup, sample));
    // The other words, and a register that may stand still, count as able to hold anything.
    const others = unknownRound(atoms, [...machine.words, ...(starts.mayBeZero ? [registerName(machine)] : [])]);
    const [functions, clauses] = [machine.outputs.map((root) => [root]), [] as CriterionClause[]];
    for (const { roots, round } of clockedRoots(atoms, family, functions, starts.fixed)) {
      const holdsThroughout = (f: Estimate): Estimate => round.holdsThroughout(others.holdsThroughout(f));
      const found = await outputs.balanced(roots[0], { ...round, holdsThroughout }, words).catch(unlessGivenUp);
      clauses.push(...(found ?? NO_CRITERION));
    }
    // Of several parts, only the states that they reach count.
    return this.isWhole || machine.words.length === 1 ? clauses : sufficient(clauses);
  }
}
