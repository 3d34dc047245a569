// Smaller relatives of a design, which can be enumerated in a few milliseconds.
import { reachable } from '../../../generators/graph/node';
import { movesBitsDown } from '../../../generators/graph/operators';
import { hasOneWidth, type Lfsr, lowBits, type Machine } from '../../../generators/machine';
import type { Context } from '../../core/context';
import { decideUpdate } from '../../proofs/update/decide';
import { decideMaximal } from '../../proofs/lfsr';
import { stepWork, walkLimit } from '../../proofs/common/walks';
import { MEASURED_BITS, observe, positionsOf, walkMachine } from './observe';
import { scaledTo } from './scaled';
import { type Premises, premisesOfLowBits } from '../sequence/premises';
import { type Round, roundOf } from '../../proofs/round';
import { isBlock, type Sequence, sequenceOf } from '../sequence/sequence';
import type { Model } from '../sequence/trial';

/** A model has about 2^12 positions, or up to 2^15 if that is what it takes to have a few bits. */
export const MODEL_POSITION_BITS = 12;
const MAX_POSITION_BITS = 15;
const FEW_BITS = 3;
const SHORT_LFSR: Lfsr = { kind: 'lfsr', polynomial: 0b100101n, degree: 5, start: 1n };

export interface Scalable {
  readonly machine: Machine;
  /** Its formulas at another width, which keeps the meaning of `n` in them. Without that, its graph is scaled. */
  atWidth?(bits: number): Machine | undefined;
}

/** The word size of a model; 0 or less if even one bit a word would be too much. */
function modelBits({ words, bits }: Machine, round: Round): number {
  const within = (positionBits: number): number =>
    Math.floor((positionBits - Math.log2(Number(round.length))) / words.length);
  return Math.min(bits, Math.max(within(MODEL_POSITION_BITS), Math.min(FEW_BITS, within(MAX_POSITION_BITS))));
}

/** A primitive LFSR that is too long to walk gives way to a short one. */
function hasStandIn(machine: Machine): boolean {
  const [{ control }, round] = [machine, roundOf(machine)];
  if (control.kind !== 'lfsr' || control.degree <= SHORT_LFSR.degree) return false;
  return !(round && modelBits(machine, round) >= FEW_BITS) && decideMaximal(control).verdict === 'holds';
}

/** False if a shift in the update is so long that the narrow formula has lost it. */
function keepsShifts(narrow: Machine, wide: Machine): boolean {
  const [kept, written] = [narrow, wide].map(({ updates }) => reachable(updates.flat()).some(movesBitsDown));
  return kept || !written;
}

async function modelOf(
  machine: Machine,
  name: Sequence['name'],
  { round, ...about }: Pick<Model, 'premises' | 'faithful' | 'lfsrDegree'> & { round: Round },
  context: Context,
): Promise<Model | undefined> {
  const limit = walkLimit(stepWork(machine), positionsOf(machine, round), { walkBits: MEASURED_BITS });
  const walk = await walkMachine(machine, round, { limit }, context);
  const sequence = sequenceOf(name, machine, round.length);
  return walk && { ...about, bits: machine.bits, sequence, observed: observe(walk, sequence, false, context) };
}

/** The same generator at a smaller width. It is proved afresh, so that the provers are still put to the test. */
async function narrowModel(source: Scalable, name: Sequence['name'], context: Context): Promise<Model | undefined> {
  const wide = source.machine;
  const standIn = hasStandIn(wide) ? { control: SHORT_LFSR } : undefined;
  const round = roundOf({ ...wide, ...standIn });
  const bits = round ? modelBits(wide, round) : 0;
  if (!round || bits <= 0) return undefined;
  const machine = { ...(source.atWidth?.(bits) ?? scaledTo(wide, bits)), ...standIn };
  if (!keepsShifts(machine, wide)) return undefined;
  const isProvable = round.tail === 0 && hasOneWidth({ ...machine, outputs: undefined });
  const premises = isProvable ? { ...(await decideUpdate(machine, context)), machine, round } : undefined;
  return modelOf(machine, name, { round, premises, faithful: false, lfsrDegree: standIn?.control.degree }, context);
}

/** The true low bits of the state where the update is a T-function, and otherwise the formulas at a smaller width. */
export async function smallModel(
  source: Scalable,
  name: Sequence['name'],
  premises: Premises | undefined,
  context: Context,
): Promise<Model | undefined> {
  const { machine } = source;
  if (name === 'state' && premises?.compatible.verdict === 'holds') {
    const { round } = premises;
    const bits = modelBits(machine, round);
    if (bits > 0) {
      const low = lowBits(machine, bits);
      // With several words the bits of the state, as one number, are numbered differently.
      const faithful = machine.words.length === 1;

      return modelOf(low, name, { round, premises: premisesOfLowBits(premises, low), faithful }, context);
    }
  }
  // A block that is computed from a short counter has nothing in common with a smaller one.
  return name === 'output' && isBlock(machine) ? undefined : narrowModel(source, name, context);
}
