// Where one constant is to blame for a short cycle, finds the nearest value that is proved to work.
import type { Design } from '../../../generators/design/spec';
import { atWidth } from '../../../generators/design/variants';
import { hasOneWidth, type Machine } from '../../../generators/machine';
import { bitLength, mask } from '../../../generators/words';
import { quietContext } from '../../core/context';
import type { UpdateDecisions } from '../common/decision';
import { decidePeriod } from '../parts/period';
import { isProvedSound } from '../update/decide';
import {
  byPreference,
  changedMachine,
  changesOf,
  keepsBalance,
  type Repair,
  repairText,
  TRIAL_BUDGET,
} from './changes';

const MAX_TRIALS = 96;
/** Operations and control words in all the trial designs together. */
const TRIAL_WORK = 12_000;

/** `given` is the design as a formula, which may lack some bits of the words as they are written. */
async function works(change: Repair, given: Machine): Promise<boolean> {
  const [machine, options] = [changedMachine(change), { budget: TRIAL_BUDGET, walks: false }];
  if (!machine) return false;
  if (machine.bits === given.bits && hasOneWidth({ ...machine, outputs: undefined }))
    return (await isProvedSound(machine, options)) && keepsBalance(given, machine);
  const [part, other] = (await decidePeriod(machine, quietContext(), options)).parts;
  const { machine: formula, decisions } = part.cycle.proof ?? {};
  const isSound = !other && formula?.bits === given.bits && decisions?.singleCycle.verdict === 'holds';
  return isSound && !part.cycle.cause && keepsBalance(given, machine);
}

/** A mask such as `& 0x7fffffff` is no slip: it says how wide the state is. Widening it would be another generator. */
async function narrowerWord(design: Design): Promise<string | undefined> {
  const { updates, bits } = design.machine;
  const masks = updates.flat().map((root) => (root.op === 'and' && root.b.op === 'const' ? root.b.value : mask(bits)));
  const width = bitLength(masks[0]);
  if (width === bits || masks.some((kept) => kept !== mask(width))) return undefined;
  const narrow = atWidth(design, width)?.machine;
  if (!narrow) return undefined;
  const there = (await isProvedSound(narrow, {})) ? ' At that width it is proved a single cycle.' : '';
  return `The update keeps only ${width} bits, so that is the size of the state: try --bits ${width}.${there}`;
}

/** A sentence that names one constant and a value for which the update is proved a single cycle. */
export async function suggestRepair(design: Design, { singleCycle }: UpdateDecisions): Promise<string | undefined> {
  if (singleCycle.verdict !== 'refuted') return undefined;
  const narrower = await narrowerWord(design);
  if (narrower || singleCycle.firstBadBit === undefined) return narrower;
  const { machine } = design;
  const { firstBadBit } = singleCycle;
  const size = machine.graph.size + (machine.control.kind === 'list' ? machine.control.values.length / 8 : 0);
  const changes = design
    .constants()
    .filter(({ isCount }) => !isCount)
    .flatMap((constant) => changesOf(constant, firstBadBit, machine.bits))
    .sort(byPreference)
    .slice(0, Math.min(MAX_TRIALS, Math.ceil(TRIAL_WORK / size)));
  const outcome = `the update is then proved a single cycle at ${machine.bits} bits`;
  for (const change of changes) if (await works(change, machine)) return repairText(change, outcome);
  return undefined;
}
