// Where one part falls short, finds the nearest shift or constant for which it is proved to give the most. A constant
// may stand in several parts, and a new period may share a factor with another, so the whole generator is proved anew.
import type { Design, DesignConstant } from '../../../generators/design/spec';
import { Graph } from '../../../generators/graph/graph';
import { type Machine, stateBits } from '../../../generators/machine';
import { withControlAsWord } from '../../../generators/machine/controls';
import { range } from '../../../generators/range';
import { quietContext } from '../../core/context';
import { stepOf, upstreamMachine } from '../parts/components';
import type { BetterValues } from '../parts/part';
import { type DecidedPart, decidePeriod, type PartsPeriod } from '../parts/period';
import {
  byPreference,
  changedMachine,
  changesOf,
  keepsBalance,
  type Repair,
  repairText,
  TRIAL_BUDGET,
} from './changes';

const MAX_TRIALS = 160;
const MAX_WHOLE_TRIALS = 12;
/** A trial takes about the square of the part's bits, and some work for each node and character of the design. */
const TRIAL_WORK = 2 ** 21;
const NODE_WORK = 100;
const MAX_DISTANCE = 64;
const MAX_CONSTANTS = 40;

function changesFor(constant: DesignConstant, { cycle, step }: DecidedPart, better?: BetterValues): Repair[] {
  const singleCycle = cycle.proof?.decisions.singleCycle;
  if (singleCycle) {
    const bit = singleCycle.verdict === 'refuted' ? singleCycle.firstBadBit : undefined;
    return constant.isCount || bit === undefined ? [] : changesOf(constant, bit, step.bits);
  }
  if (better) return constant.value === better.from ? better.to.map((value) => ({ constant, value })) : [];
  // Among several words, a small number that is no count is the index of a word.
  if (!constant.isCount && constant.value < step.words.length) return [];
  const values = range(2 * MAX_DISTANCE + 1).map((at) => constant.value + BigInt(at - MAX_DISTANCE));
  return values
    .filter((value) => value > 0n && value !== constant.value && (!constant.isCount || value < step.bits))
    .map((value) => ({ constant, value }));
}

function decided(machine: Machine): Promise<PartsPeriod> {
  return decidePeriod(machine, quietContext(), { budget: TRIAL_BUDGET, walks: false });
}

/** Another mask or modulus would make another generator, so each part must keep its type and about its size. */
function keepsParts(before: readonly DecidedPart[], after: readonly DecidedPart[]): boolean {
  return before.every(({ type, step, cycle }) => {
    const now = after.find((part) => part.step.words.join() === step.words.join());
    if (now?.type !== type) return false;
    const { most } = now.cycle;
    return most === cycle.most || (cycle.repair !== undefined && 8n * most > 7n * cycle.most);
  });
}

/** The steps of some states, which tell whether a change has touched these words. */
function imagesOf(machine: Machine): string {
  const [next, bits] = [stepOf(machine), stateBits(machine)];
  return [1n, 5n, 7n].map((odd) => next(BigInt.asUintN(bits, odd * 3n ** BigInt(bits)))).join();
}

/** Nothing can be proved of a part whose period is not known, so its step must stay as it is. */
function keepsOpenParts({ parts }: PartsPeriod, after: PartsPeriod): boolean {
  return after.parts.every(({ cycle, step, hasMemory }) => {
    if (cycle.exact || !hasMemory) return true;
    const before = parts.find((part) => part.step.words.join() === step.words.join());
    const graph = new Graph(step.graph.bits);
    const [old, now] = [before?.step ?? step, step].map(({ updates }) => graph.substitute(updates[0]));
    return before !== undefined && now.every((root, word) => root === old[word]);
  });
}

/** What is then proved, if the changed generator has a longer period and nothing in it falls short. */
async function outcomeOf(machine: Machine, given: Machine, before: PartsPeriod): Promise<string | undefined> {
  const after = await decided(machine);
  if (after.shortfall || after.stride !== before.stride || (after.exact && after.multipleOf <= before.multipleOf))
    return undefined;
  if (!keepsParts(before.parts, after.parts) || !keepsOpenParts(before, after)) return undefined;
  if (!(await keepsBalance(given, machine))) return undefined;
  if (!after.exact) return 'that part is then proved to give the most that it can, and no other loses by it';
  return `the ${after.parts.length > 1 ? 'whole generator' : 'step'} is then proved to give the most that it can`;
}

/** The changes that touch the part, the likeliest first, and as many as the work allows. */
function changesTo(design: Design, part: DecidedPart, aloneOf: (machine?: Machine) => Machine | undefined): Repair[] {
  const given = aloneOf(design.machine) as Machine;
  const [images, better] = [imagesOf(given), part.cycle.repair?.()];
  const reading = NODE_WORK * design.machine.graph.size + JSON.stringify(design.spec).length;
  const changes = design
    .constants()
    .filter((constant) => changesFor(constant, part, better).length > 0)
    .slice(0, Math.min(MAX_CONSTANTS, TRIAL_WORK / reading))
    .flatMap((constant) => {
      const own = changesFor(constant, part, better).sort(byPreference);
      // A constant of the output, or of another part, would only use up the trials.
      const probe = aloneOf(changedMachine(own[0]));
      return probe && imagesOf(probe) === images ? [] : own;
    });
  const trials = TRIAL_WORK / (stateBits(given) ** 2 + reading);
  return changes.sort(byPreference).slice(0, Math.min(MAX_TRIALS, Math.ceil(trials)));
}

/** The sentence for the nearest change of one constant after which no part falls short. */
export async function suggestPartRepair(design: Design, proof: PartsPeriod): Promise<string | undefined> {
  const [part, other] = proof.shortfall?.parts ?? [];
  if (!part || other || !part.hasTheory || part.cycle.badStarts?.given) return undefined;
  const aloneOf = (machine?: Machine): Machine | undefined =>
    machine && upstreamMachine(withControlAsWord(machine), part.step.words);
  let wholeTrials = MAX_WHOLE_TRIALS;
  for (const change of changesTo(design, part, aloneOf)) {
    const machine = changedMachine(change);
    const alone = aloneOf(machine);
    // Most changes fail on the part itself, which is the cheaper test.
    const { exact, shortfall, parts = [] } = alone ? await decided(alone) : {};
    if (!machine || !exact || shortfall || !keepsParts([part], parts)) continue;
    const outcome = await outcomeOf(machine, design.machine, proof);
    if (outcome) return repairText(change, outcome);
    if (--wholeTrials === 0) break;
  }
  return undefined;
}
