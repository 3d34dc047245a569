// All that can be established of a machine, whatever language it came in and whatever was promised of it. Each fact is
// worked out when it is first asked for, so a run pays only for the findings that it wants.
import type { Machine } from '../../../generators/machine';
import { once } from '../../../generators/once';
import { type Context, wants } from '../../core/context';
import { decideBalance } from '../../proofs/balance';
import type { UpdateDecisions } from '../../proofs/common/decision';
import { QUICK_WALK_BITS } from '../../proofs/common/walks';
import { type DecidedPart, decidePeriod, type PartsPeriod } from '../../proofs/parts/period';
import { roundOf } from '../../proofs/round';
import { decideUpdate } from '../../proofs/update/decide';
import { wantedChecks } from '../judge';
import { UPDATE_IDS } from '../judge/decisions';
import type { ExactOptions } from '../options';
import { type Formula, formulaOfPart, proofOf, withParts, withWalk } from './formula';
import { balanceInReach, bijectiveInReach, type DecisionInReach } from './reach';
import { type Effort, type SequenceFacts, sequenceOfFormula, sequenceOfParts } from './sequences';

/** These choose where the work begins and how far it goes. They never change what is true. */
export interface Approach {
  /** Whether to give the whole update to the provers at once. Otherwise that is done if it proves to be one T-function. */
  readonly asOneFormula: boolean;
  /** Whether the period of the output is worth a search as long as the longest walk. */
  readonly isThorough: boolean;
  /** The same generator with words of another width, if its source says what that means. */
  atWidth(bits: number): Machine | undefined;
}

export class Facts {
  /** Set once some fact has needed the parts. */
  knownParts?: PartsPeriod;
  private readonly wantsSequences: boolean;
  private readonly effort: Effort;

  constructor(
    readonly machine: Machine,
    private readonly approach: Approach,
    private readonly context: Context,
    private readonly options: ExactOptions,
  ) {
    this.wantsSequences = wantedChecks('state', context).length + wantedChecks('output', context).length > 0;
    const quick = Math.min(QUICK_WALK_BITS, options.walkBits ?? QUICK_WALK_BITS);
    this.effort = {
      context,
      options: { ...options, walkBits: quick },
      searchBits: approach.isThorough ? options.walkBits : quick,
    };
  }

  private readonly proved = once((): Promise<UpdateDecisions> => {
    const stopAtSplit = !this.wantsSequences && !wants(this.context, UPDATE_IDS.bijective);
    return decideUpdate(this.machine, this.context, { ...this.options, stopAtSplit });
  });

  readonly parts = once(async (): Promise<PartsPeriod> => {
    const { machine, approach, context, options } = this;
    const walks = this.wantsSequences || wants(context, 'state') || wants(context, UPDATE_IDS.singleCycle);
    // A whole T-function has had its verdict or its long walk by now, and so has any formula under --no-proofs.
    const isDecided = approach.asOneFormula && (await this.proved()).compatible.verdict === 'holds';
    const budget = { ...(isDecided ? this.effort.options : options), ...(approach.asOneFormula && { proofs: true }) };
    return (this.knownParts = await decidePeriod(machine, context, { ...budget, walks }));
  });

  /** The machine as one formula, with the decisions on its whole update. */
  readonly formula = once(async (): Promise<Formula | undefined> => {
    const { machine, context, options } = this;
    const isWanted = ({ decisions }: Formula): boolean =>
      this.wantsSequences || (decisions.singleCycle.verdict === 'unknown' && wants(context, UPDATE_IDS.singleCycle));
    const walked = async (formula: Formula): Promise<Formula> =>
      isWanted(formula) ? withWalk(formula, context, options) : formula;
    if (!this.approach.asOneFormula) {
      const proof = await this.parts();
      const formula = proof.parts.length === 1 ? formulaOfPart(machine, proof.parts[0]) : undefined;
      return formula && walked(withParts(formula, proof));
    }
    const formula = await walked({ machine, decisions: await this.proved(), round: roundOf(machine) });
    const isOpen = formula.decisions.singleCycle.verdict === 'unknown' && isWanted(formula);
    return isOpen && this.mayLearnFromParts(formula) ? withParts(formula, await this.parts()) : formula;
  });

  /** Of a step that is no formula. */
  readonly bijective = once(async () => bijectiveInReach(this.machine, await this.parts(), this.options));

  readonly balance = once(async (): Promise<DecisionInReach> => {
    const machine = this.approach.asOneFormula ? this.machine : (await this.formula())?.machine;
    if (machine) return { decision: await decideBalance(machine, this.options) };
    return balanceInReach(this.machine, await this.parts(), this.bijective, this.options);
  });

  /** The sequence of the states. Of several parts that are no formula, only its period is asked for. */
  readonly state = once(() => this.sequence('state'));
  readonly output = once(() => this.sequence('output'));

  /** The decisions on a T-function among several parts, and the sequence of its own words. */
  async ofPart(part: DecidedPart): Promise<{ formula: Formula; state: SequenceFacts } | undefined> {
    const proof = proofOf(part);
    if (!proof) return undefined;
    const { machine, decisions } = proof;
    const alone = { machine, decisions, round: roundOf(machine) };
    if (part.feeders.length > 0)
      return { formula: alone, state: sequenceOfParts(await this.parts(), part, this.effort) };
    const formula = this.wantsSequences ? await withWalk(alone, this.context, this.effort.options) : alone;
    return { formula, state: sequenceOfFormula(formula, 'state', {}, this.effort) };
  }

  /** The parts of a T-function of one word are that word, and the provers have said all they can of it. */
  private mayLearnFromParts({ machine, decisions: { compatible, singleCycle } }: Formula): boolean {
    return compatible.verdict !== 'holds' || machine.words.length > 1 || singleCycle.verdict === 'refuted';
  }

  private async sequence(name: 'state' | 'output'): Promise<SequenceFacts> {
    const formula = await this.formula();
    if (!formula) return sequenceOfParts(await this.parts(), name, this.effort, this.machine);
    const sources = {
      atWidth: this.approach.atWidth,
      parts: this.knownParts || this.mayLearnFromParts(formula) ? this.parts : undefined,
      ...(name === 'output' && { state: await this.state(), balanced: (await this.balance()).decision }),
    };
    return sequenceOfFormula(formula, name, sources, this.effort);
  }
}
