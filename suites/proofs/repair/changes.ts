// Changes to one constant of a design, which are tried as repairs.
import { resolveDesign } from '../../../generators/design/resolve';
import type { DesignConstant } from '../../../generators/design/spec';
import { isInputError } from '../../../generators/errors';
import { printInteger } from '../../../generators/graph/print';
import type { Machine } from '../../../generators/machine';
import { decideBalance } from '../balance';

export const TRIAL_BUDGET = 0.05;
const BALANCE_BUDGET = 0.25;
/** The classical conditions are on residues modulo 8, so one of these steps meets them if any value does. */
const STEPS = [1n, -1n, 2n, -2n, 3n, -3n, 4n, -4n, 5n, -5n, 6n, -6n, 7n, -7n];
const LAST_LOW_BIT = 3;

export interface Repair {
  readonly constant: DesignConstant;
  readonly value: bigint;
  /** The bit that is flipped, unless the value is one of the nearest. */
  readonly bit?: number;
}

/** A fault in the low bits calls for a nearby value, and a higher one for a flip of the bits at or just below it. */
export function changesOf(constant: DesignConstant, badBit: number, bits: number): Repair[] {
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
export function byPreference(left: Repair, right: Repair): number {
  return Number(!left.constant.name) - Number(!right.constant.name) || Number(distance(left) - distance(right));
}

/** Undefined if the change makes the design invalid, with an even divisor, say. */
export function changedMachine({ constant, value }: Repair): Machine | undefined {
  try {
    return resolveDesign(constant.changedTo(value)).machine;
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}

/** A constant may also stand in the output function, and what mends the step must not unbalance that. */
export async function keepsBalance(given: Machine, changed: Machine): Promise<boolean> {
  const isBalanced = async (machine: Machine): Promise<boolean> =>
    (await decideBalance(machine, { budget: BALANCE_BUDGET })).verdict === 'holds';
  return (await isBalanced(changed)) || !(await isBalanced(given));
}

export function repairText({ constant, value, bit }: Repair, outcome: string): string {
  const { name, label } = constant;
  const change = name ? `${name} from ${printInteger(constant.value)}` : label;
  const how = bit === undefined ? 'the nearest value that works' : `which flips its bit ${bit}`;
  const flag = name ? ` Try --set ${name}=${printInteger(value)}.` : '';
  return `Change ${change} to ${printInteger(value)}, ${how}: ${outcome}.${flag}`;
}
