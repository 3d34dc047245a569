// The criteria of a family whose state falls into parts. One member shows what the parts are. Each then gets a clause
// under which it gives the most that its type can: on its start, or for a T-function on its parameters.
import { variablesOf } from '../../../generators/graph/node';
import { type Bdd, FALSE, TRUE } from '../../math/bdd';
import { ALWAYS, type Estimate, exactly, NEVER, withDoubt } from '../../math/estimate';
import type { DecidedPart, PartsPeriod } from '../parts/period';
import { provedBijective } from '../peeling';
import type { Atoms } from './atoms';
import { asked, COMPATIBLE, type Criteria, type Criterion, NO_CRITERION, sufficient } from './clause';
import { unknownRound } from './controls';
import { levelsClause } from './levels';
import type { OpenParts } from './open-parts';

/** Whether a member has the most that its parts can give. */
export function isFull({ exact, shortfall }: PartsPeriod): boolean {
  return exact !== undefined && exact.length > 1n && !shortfall;
}

export class PartCriteria implements Criteria {
  readonly bijective: () => Criterion;
  private readonly parts: readonly DecidedPart[];
  private readonly clauses: ReadonlyMap<DecidedPart, () => Criterion>;

  constructor(
    private readonly atoms: Atoms,
    readonly open: OpenParts,
  ) {
    this.parts = open.proof.parts;
    this.clauses = new Map(
      this.parts.map((part, at) => [part, asked(atoms, `part ${at}`, () => this.givesMost(part))]),
    );
    this.bijective = asked(atoms, 'bijective', () => this.permutes());
  }

  get shareOneCycle(): boolean {
    const { machine } = this.open;
    const hasParameters = variablesOf(machine.outputs ?? []).some((name) => !machine.words.includes(name));
    return !hasParameters && this.open.shareOneCycle(this.parts);
  }

  /** That each of the parts gives its most, provided that those which feed it do. */
  ofParts(parts: readonly DecidedPart[]): Criterion {
    return parts.flatMap((part) => this.clauses.get(part)?.() ?? NO_CRITERION);
  }

  compatible(word?: string): Criterion {
    const part = this.tFunctionWith(word);
    return part && (this.open.openInputs(part).length === 0 || this.open.tFunctionOf(part))
      ? [COMPATIBLE]
      : NO_CRITERION;
  }

  singleCycle(word?: string): Criterion {
    const part = this.tFunctionWith(word);
    if (!part) return NO_CRITERION;
    const { space } = this.atoms;
    const fed = this.ofParts(this.open.feedersOf(part));
    const starved = fed.reduce((any, { holds }) => space.or(any, space.not(holds.surely)), FALSE);
    return [...sufficient(fed), ...this.inDoubt(this.ofParts([part]), starved)];
  }

  maximal(): Criterion {
    return this.alike();
  }

  period(): Criterion {
    const { proof } = this.open;
    if (isFull(proof)) return this.ofParts(this.parts);
    if (proof.shortfall?.parts.every((part) => this.open.isSame(part)))
      return [{ holds: NEVER, lines: ['The part that falls short is the same in every member.'] }];
    // Some other fault may be left where all the clauses hold.
    return [...this.ofParts(this.parts), ...NO_CRITERION];
  }

  alike(): Criterion {
    return sufficient(this.ofParts(this.parts));
  }

  private tFunctionWith(word?: string): DecidedPart | undefined {
    const found = this.parts.filter(({ cycle, step }) => cycle.proof && (!word || step.words.includes(word)));
    return found.length === 1 ? found[0] : undefined;
  }

  private inDoubt(criterion: Criterion, doubt: Bdd): Criterion {
    return criterion.map(({ holds, lines }) => ({ holds: withDoubt(this.atoms.space, holds, doubt), lines }));
  }

  /** The starts for which the parts may be others than those of the member at hand. */
  private unlike(): Bdd {
    const { coversAllStarts, sameFor, machine } = this.open.proof;
    if (coversAllStarts || machine.words.every(this.open.isFixed)) return FALSE;
    return sameFor ? this.atoms.space.not(this.atoms.isNonzero(sameFor)) : TRUE;
  }

  private givesMost(part: DecidedPart): Criterion {
    const { atoms, open } = this;
    const { step, cycle } = part;
    const [name, { lines }] = [step.words[0], cycle];
    const readsItself = variablesOf(open.rootsOf(step.words)).some((read) => step.words.includes(read));
    if (open.keepsValue(name)) return [];
    // A parameter of the member at hand may have hidden that it reads some word, which could close a loop.
    if (open.openInputs(part).some((input) => open.othersOf(part).includes(input))) return NO_CRITERION;
    if (!readsItself && cycle.most === 1n) return [];
    const isClosed = open.feedersOf(part).length === 0;
    const asShown = (holds: Estimate): Criterion => this.inDoubt([{ holds, lines }], this.unlike());
    if (open.openInputs(part).length === 0) {
      if (open.isSame(part)) return asShown(ALWAYS);
      if (isClosed && cycle.shortFrom) return asShown(exactly(atoms.space.not(atoms.isNonzero(cycle.shortFrom))));
      const isCycle = cycle.proof?.decisions.singleCycle.verdict === 'holds';
      if (isCycle && open.shareOneCycle(open.feedersOf(part))) return asShown(ALWAYS);
    }
    const map = open.tFunctionOf(part);
    if (!map) return NO_CRITERION;
    const clause = levelsClause(atoms, [{ map, round: open.roundOf(atoms, part) }], 'parity');
    return isClosed ? [clause] : this.inDoubt([clause], this.unlike());
  }

  private permutes(): Criterion {
    const { atoms, open } = this;
    const peeled = provedBijective(open.machine);
    if (peeled) return [{ holds: ALWAYS, lines: peeled.argument.lines }];
    const clauses = this.parts.flatMap((part): Criterion => {
      if (open.keepsValue(part.step.words[0])) return [];
      const { permutes } = part.cycle;
      if (open.openInputs(part).length === 0) {
        if (permutes === 'all') return [];
        return permutes === 'used' ? sufficient(this.ofParts([part, ...open.feedersOf(part)])) : NO_CRITERION;
      }
      const map = open.tFunctionOf(part);
      const round = unknownRound(atoms, open.othersOf(part));
      return map ? [levelsClause(atoms, [{ map, round }], 'bijective')] : NO_CRITERION;
    });
    const line = 'The step is bijective when each part is so for any values of the parts that feed it.';
    return this.inDoubt([{ holds: ALWAYS, lines: [line] }, ...clauses], this.unlike());
  }
}
