// Smaller relatives of a design, which can be enumerated in a few milliseconds.
import { resolveDesign } from '../../../generators/design/resolve';
import type { Design, DesignSpec } from '../../../generators/design/spec';
import { atWidth, pinned } from '../../../generators/design/variants';
import { isInputError } from '../../../generators/errors';
import { print } from '../../../generators/graph/print';
import { reachable } from '../../../generators/graph/node';
import { movesBitsDown } from '../../../generators/graph/operators';
import { lowBits, type Machine, stateBits } from '../../../generators/machine';
import type { Context } from '../../core/context';
import { decideUpdate } from '../../proofs/update/decide';
import { decideMaximal } from '../../proofs/lfsr';

import { observe, positionsOf, searchSteps, stepLimit, walkMachine } from './observe';
import { type Premises, premisesOfLowBits } from '../sequence/premises';
import { type Round, roundOf } from '../../proofs/round';
import { type Sequence, sequenceOf } from '../sequence/sequence';
import type { Model } from '../sequence/trial';

/** A model has about 2^12 positions, or up to 2^15 if that is what it takes to have a few bits. */
export const MODEL_POSITION_BITS = 12;
const MAX_POSITION_BITS = 15;
const FEW_BITS = 3;
const SHORT_LFSR = { polynomial: [5, 2, 0], start: 1 };

/** The word size of a model; 0 or less if even one bit a word would be too much. */
function modelBits({ words, bits }: Machine, round: Round): number {
  const within = (positionBits: number): number =>
    Math.floor((positionBits - Math.log2(Number(round.length))) / words.length);
  return Math.min(bits, Math.max(within(MODEL_POSITION_BITS), Math.min(FEW_BITS, within(MAX_POSITION_BITS))));
}

/** A primitive LFSR that is too long to walk gives way to a short one. */
function withShortLfsr(design: Design): Design | undefined {
  const [spec, { control }] = [pinned(design), design.machine];
  if (control.kind !== 'lfsr' || control.degree <= SHORT_LFSR.polynomial[0]) return undefined;
  if (decideMaximal(control).verdict !== 'holds') return undefined;
  const changed = spec.kind === 'abc' ? { ...spec, lfsr: SHORT_LFSR } : { ...spec, control: { lfsr: SHORT_LFSR } };
  return resolveDesign(changed as DesignSpec);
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
  const limit = stepLimit(positionsOf(machine, round), stateBits(machine), searchSteps(machine));
  const walk = await walkMachine(machine, round, { limit }, context);
  const sequence = sequenceOf(name, machine, round.length);
  return walk && { ...about, bits: machine.bits, sequence, observed: observe(walk, sequence, false, context) };
}

/** The design file of a T-function that was read from C, if the language of formulas can say it. */
function asWritten({ bits, words, updates: [update], outputs, outputBits, start }: Machine): Design | undefined {
  const shared = { bits, start, ...(outputs && { output: print(outputs[0]), outputBits }) };
  try {
    const own =
      words.length === 1
        ? { kind: 't-function', update: print(update[0]) }
        : { kind: 'multiword', words, update: update.map(print) };
    return resolveDesign({ ...shared, ...own });
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}

/** The same formulas, read at a smaller width. They are proved afresh, so that the provers are still put to the test. */
async function rereadModel(design: Design, name: Sequence['name'], context: Context): Promise<Model | undefined> {
  const realRound = roundOf(design.machine);
  const standIn = realRound && modelBits(design.machine, realRound) >= FEW_BITS ? undefined : withShortLfsr(design);
  const round = standIn ? roundOf(standIn.machine) : realRound;
  const bits = round ? modelBits(design.machine, round) : 0;
  const machine = bits > 0 ? atWidth(standIn ?? design, bits)?.machine : undefined;
  if (!round || !machine || !keepsShifts(machine, design.machine)) return undefined;
  const premises = round.tail > 0 ? undefined : { ...(await decideUpdate(machine, context)), machine, round };
  const lfsrDegree = standIn && SHORT_LFSR.polynomial[0];
  return modelOf(machine, name, { round, premises, faithful: false, lfsrDegree }, context);
}

/** The true low bits of the state where the update is a T-function, and otherwise the formulas at a smaller width. */
export async function smallModel(
  design: Design,
  name: Sequence['name'],
  premises: Premises | undefined,
  context: Context,
): Promise<Model | undefined> {
  const { machine } = design;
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
  const written = design.reading ? asWritten(machine) : design;
  return written && rereadModel(written, name, context);
}
