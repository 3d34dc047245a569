// Where one constant is to blame for a short cycle, finds the nearest value that is proved to work.
import { resolveDesign } from '../../../generators/design/resolve';
import type { Design } from '../../../generators/design/spec';
import { atWidth } from '../../../generators/design/variants';
import { isInputError } from '../../../generators/errors';
import { printInteger } from '../../../generators/graph/print';
import { bitLength, mask } from '../../../generators/words';
import { constantsOf, type DesignConstant } from './constants';
import { isProvedSound } from '../update/decide';
import type { UpdateDecisions } from '../common/decision';

const MAX_TRIALS = 96;
/** Operations and control words in all the trial designs together. */
const TRIAL_WORK = 12_000;
const TRIAL_BUDGET = 0.05;
/** The classical conditions are on residues modulo 8, so one of these steps meets them if any value does. */
const STEPS = [1n, -1n, 2n, -2n, 3n, -3n, 4n, -4n, 5n, -5n, 6n, -6n, 7n, -7n];
const LAST_LOW_BIT = 3;

interface Repair {
  readonly constant: DesignConstant;
  readonly value: bigint;
  /** The bit that is flipped, unless the value is one of the nearest. */
  readonly bit?: number;
}

/** A fault in the low bits calls for a nearby value, and a higher one for a flip of the bits at or just below it. */
function changesOf(constant: DesignConstant, badBit: number, bits: number): Repair[] {
  const changes: Repair[] =
    badBit <= LAST_LOW_BIT
      ? STEPS.map((step) => ({ constant, value: constant.value + step }))
      : [badBit - 2, badBit - 1, badBit].map((bit) => ({ constant, bit, value: constant.value ^ (1n << BigInt(bit)) }));
  return changes.filter(({ value }) => constant.value < 0n || value === BigInt.asUintN(bits, value));
}

function distance({ constant, value }: Repair): bigint {
  return value > constant.value ? value - constant.value : constant.value - value;
}

/** Named parameters first, since they are meant to be changed; then the nearest values. */
function byPreference(left: Repair, right: Repair): number {
  return Number(!left.constant.name) - Number(!right.constant.name) || Number(distance(left) - distance(right));
}

async function works({ constant, value }: Repair): Promise<boolean> {
  try {
    const { machine } = resolveDesign(constant.changedTo(value));
    return await isProvedSound(machine, { budget: TRIAL_BUDGET });
  } catch (error) {
    // The change made the design invalid, with an even divisor, say.
    if (isInputError(error)) return false;
    throw error;
  }
}

function sentence({ constant, value, bit }: Repair, bits: number): string {
  const { name, label } = constant;
  const change = name ? `${name} from ${printInteger(constant.value)}` : label;
  const how = bit === undefined ? 'the nearest value that works' : `which flips its bit ${bit}`;
  const flag = name ? ` Try --set ${name}=${printInteger(value)}.` : '';
  return `Change ${change} to ${printInteger(value)}, ${how}: the update is then proved a single cycle at ${bits} bits.${flag}`;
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
  const narrower = await narrowerWord(design);
  if (narrower || singleCycle.firstBadBit === undefined) return narrower;
  const { spec, machine } = design;
  const { firstBadBit } = singleCycle;
  const size = machine.graph.size + (machine.control.kind === 'list' ? machine.control.values.length / 8 : 0);
  const changes = constantsOf(spec)
    .flatMap((constant) => changesOf(constant, firstBadBit, machine.bits))
    .sort(byPreference)
    .slice(0, Math.min(MAX_TRIALS, Math.ceil(TRIAL_WORK / size)));
  for (const change of changes) if (await works(change)) return sentence(change, machine.bits);
  return undefined;
}
