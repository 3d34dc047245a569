// Where one constant is to blame for a short cycle, finds the nearest value that is proved to work.
import type { Design } from '../../../generators/design/spec';
import { atWidth } from '../../../generators/design/variants';
import { bitLength, mask } from '../../../generators/words';
import type { UpdateDecisions } from '../common/decision';
import { findParts } from '../parts/find';
import { isProvedSound } from '../update/decide';
import { byPreference, changedMachine, changesOf, type Repair, repairText, TRIAL_BUDGET } from './changes';
import { constantsOf } from './constants';

const MAX_TRIALS = 96;
/** Operations and control words in all the trial designs together. */
const TRIAL_WORK = 12_000;

async function works(change: Repair, { reading, machine: { bits } }: Design): Promise<boolean> {
  const machine = changedMachine(change);
  if (!machine || !reading) return machine !== undefined && (await isProvedSound(machine, { budget: TRIAL_BUDGET }));
  const [part, other] = findParts(machine);
  return (
    !other &&
    part.type === 't-function' &&
    part.formula.bits === bits &&
    (await isProvedSound(part.formula, { budget: TRIAL_BUDGET }))
  );
}

/** A mask such as `& 0x7fffffff` is no slip: it says how wide the state is. Widening it would be another generator. */
async function narrowerWord(design: Design): Promise<string | undefined> {
  const { updates, bits } = design.machine;
  const masks = updates.flat().map((root) => (root.op === 'and' && root.b.op === 'const' ? root.b.value : mask(bits)));
  const width = bitLength(masks[0]);
  if (width === bits || masks.some((kept) => kept !== mask(width))) return undefined;
  const narrow = atWidth(design, width)?.machine;
  const there = narrow && (await isProvedSound(narrow, {})) ? ' At that width it is proved a single cycle.' : '';
  return `The update keeps only ${width} bits, so that is the size of the state: try --bits ${width}.${there}`;
}

/** A sentence that names one constant and a value for which the update is proved a single cycle. */
export async function suggestRepair(design: Design, { singleCycle }: UpdateDecisions): Promise<string | undefined> {
  if (singleCycle.verdict !== 'refuted') return undefined;
  const narrower = design.reading ? undefined : await narrowerWord(design);
  if (narrower || singleCycle.firstBadBit === undefined) return narrower;
  const { machine } = design;
  const { firstBadBit } = singleCycle;
  const size = machine.graph.size + (machine.control.kind === 'list' ? machine.control.values.length / 8 : 0);
  const changes = constantsOf(design)
    .filter(({ isCount }) => !isCount)
    .flatMap((constant) => changesOf(constant, firstBadBit, machine.bits))
    .sort(byPreference)
    .slice(0, Math.min(MAX_TRIALS, Math.ceil(TRIAL_WORK / size)));
  const outcome = `the update is then proved a single cycle at ${machine.bits} bits`;
  for (const change of changes) if (await works(change, design)) return repairText(change, outcome);
  return undefined;
}
