// Where one part falls short, finds the nearest shift or constant for which it is proved to give the most.
import type { Design } from '../../../generators/design/spec';
import { type Machine, stateBits } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { quietContext } from '../../core/context';
import { stepOf, upstreamMachine } from '../parts/components';
import { type DecidedPart, decidePeriod, type PartsPeriod } from '../parts/period';
import { byPreference, changedMachine, changesOf, type Repair, repairText, TRIAL_BUDGET } from './changes';
import { constantsOf, type DesignConstant } from './constants';

const MAX_TRIALS = 160;
/** A trial takes about the square of the part's bits, and some work for each node and character of the design. */
const TRIAL_WORK = 2 ** 21;
const NODE_WORK = 100;
const MAX_DISTANCE = 64;
const MAX_CONSTANTS = 40;

function changesFor(
  constant: DesignConstant,
  { type, cycle, step }: DecidedPart,
  better?: { from: bigint; to: bigint },
): Repair[] {
  const singleCycle = cycle.proof?.decisions.singleCycle;
  if (type === 't-function' || type === 'driven') {
    const bit = singleCycle?.verdict === 'refuted' ? singleCycle.firstBadBit : undefined;
    return constant.isCount || bit === undefined ? [] : changesOf(constant, bit, step.bits);
  }
  if (cycle.repair) return constant.value === better?.from ? [{ constant, value: better.to }] : [];
  // In a linear step, a small number that is no count is the index of a word.
  if (type === 'linear' && !constant.isCount && constant.value < step.words.length) return [];
  const values = range(2 * MAX_DISTANCE + 1).map((at) => constant.value + BigInt(at - MAX_DISTANCE));
  return values
    .filter((value) => value > 0n && value !== constant.value && (!constant.isCount || value < step.bits))
    .map((value) => ({ constant, value }));
}

/** Another mask or modulus would make another generator, so the part must keep its type and about its size. */
async function works(machine: Machine, { type, step, cycle }: DecidedPart): Promise<boolean> {
  const { exact, shortfall, parts } = await decidePeriod(machine, quietContext(), {
    budget: TRIAL_BUDGET,
    walks: false,
  });
  const mended = parts.find((part) => part.step.words.includes(step.words[0]));
  if (!exact || shortfall || mended?.type !== type) return false;
  return cycle.repair ? 2n * mended.cycle.most > cycle.most : mended.cycle.most === cycle.most;
}

/** The sentence for the first change that makes a part give the most that its type can. */
async function repairOf(design: Design, part: DecidedPart): Promise<string | undefined> {
  const names = part.step.words;
  const trialOf = (change: Repair): Machine | undefined => {
    const machine = changedMachine(change);
    return machine && upstreamMachine(machine, names);
  };
  const given = upstreamMachine(design.machine, names) as Machine;
  const imagesOf = (machine: Machine): string =>
    [1n, 5n, 7n]
      .map((odd) => stepOf(machine)(BigInt.asUintN(stateBits(machine), odd * 3n ** BigInt(stateBits(machine)))))
      .join();
  const [images, better] = [imagesOf(given), part.cycle.repair?.()];
  const reading = NODE_WORK * design.machine.graph.size + JSON.stringify(design.spec).length;
  const changes = constantsOf(design)
    .filter((constant) => changesFor(constant, part, better).length > 0)
    .slice(0, Math.min(MAX_CONSTANTS, TRIAL_WORK / reading))
    .flatMap((constant) => {
      const own = changesFor(constant, part, better).sort(byPreference);
      // A constant of the output, or of another part, would only use up the trials.
      const probe = trialOf(own[0]);
      return probe && imagesOf(probe) === images ? [] : own;
    });
  const trials = TRIAL_WORK / (stateBits(given) ** 2 + reading);
  for (const change of changes.sort(byPreference).slice(0, Math.min(MAX_TRIALS, Math.ceil(trials)))) {
    const machine = trialOf(change);
    if (machine && (await works(machine, part)))
      return repairText(change, 'that part is then proved to give the most that it can');
  }
  return undefined;
}

export async function suggestPartRepair(design: Design, { shortfall }: PartsPeriod): Promise<string | undefined> {
  const [part, other] = shortfall?.parts ?? [];
  if (!part || other || part.type === 'chaotic' || part.cycle.badStarts?.given) return undefined;
  return repairOf(design, part);
}
