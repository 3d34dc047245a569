// The facts about one sequence of words: the states or the outputs of a formula, or what is read from some parts.
import { variablesOf } from '../../../generators/graph/node';
import { type Machine, stateBits } from '../../../generators/machine';
import { hasControl } from '../../../generators/machine/controls';
import { once } from '../../../generators/once';
import { mask } from '../../../generators/words';
import type { Decision } from '../../proofs/common/decision';
import { stepWork, walkLimit } from '../../proofs/common/walks';
import { type DecidedPart, type PartsPeriod, periodOf } from '../../proofs/parts/period';
import { ignoresControl } from '../derived/output-form';
import { smallModel } from '../measured/models';
import { MEASURED_BITS, NO_ROUND, observe, walkMachine } from '../measured/observe';
import { wreathOfParts } from '../measured/scaled';
import { exactPeriod, type PeriodFact, periodOfWalk, type SequenceBounds } from '../sequence/bounds';
import type { Premises } from '../sequence/premises';
import { fullPeriod, lowestBitShown, type Sequence, sequenceOf } from '../sequence/sequence';
import type { Model, Trial } from '../sequence/trial';
import { cycleOfFormula, cycleOfParts, freePart, partsBehind, type WordWidths, wordsOnCycle } from './cycle';
import { type Formula, premisesOf } from './formula';
import { type Effort, OnCycle } from './on-cycle';
import { boundFrom, nothingKnown, periodOfParts, periodOfUpdate, together } from './periods';

export type { Effort };

export interface SequenceFacts extends SequenceBounds {
  /** The width of the generator's words. */
  readonly bits: number;
  readonly sequence: Sequence;
  /** The machine that gives the sequence. */
  readonly machine: Machine;
  readonly premises?: Premises;
  observed(): Promise<Trial['observed']>;
  model(): Promise<Model | undefined>;
}

/** What the rest of the generator adds. The last two are given for an output. */
interface SequenceSources {
  atWidth?(bits: number): Machine | undefined;
  parts?(): Promise<PartsPeriod>;
  readonly state?: SequenceFacts;
  readonly balanced?: Decision;
}

/** What the parts prove of the output, or of the words that are shown. */
function readFromParts(proof: PartsPeriod, shown: WordWidths | undefined, effort: Effort): OnCycle {
  const { outputs, words } = proof.machine;
  const parts = partsBehind(proof, shown?.words ?? (outputs ? variablesOf(outputs) : words));
  return new OnCycle(cycleOfParts(proof, shown), periodOfParts(proof, parts), effort);
}

/** m. An LFSR whose period is out of reach is taken at its word, since nothing will be derived from it. */
function roundLength({ machine: { control }, round }: Formula): bigint {
  return round?.length ?? (control.kind === 'lfsr' ? mask(control.degree) : 1n);
}

export function sequenceOfFormula(
  formula: Formula,
  name: Sequence['name'],
  { atWidth, parts, state, balanced }: SequenceSources,
  effort: Effort,
): SequenceFacts {
  const { machine, walk } = formula;
  const { context, options } = effort;
  const sequence = sequenceOf(name, machine, roundLength(formula));
  const known = premisesOf(formula);
  const premises = known && { ...known, balanced };
  const observed = once(async () => walk && observe(walk, sequence, options.proofs === false, context));
  const ofUpdate = once(() => (premises ? periodOfUpdate(premises) : nothingKnown(fullPeriod(sequence))));
  const cycle = premises && cycleOfFormula(premises, name);
  const own =
    cycle && once(() => new OnCycle(cycle, { ...ofUpdate(), atMost: cycle.length }, effort, machine, balanced));
  const ofParts = once(async () => {
    const proof = premises && (await parts?.());
    // The words of an array that rotates are not those of the state, in their order.
    const isOfState = name === 'state' && !proof?.parts.some(({ isIndex, hasMemory }) => isIndex && hasMemory);
    return proof && (isOfState || name === 'output')
      ? readFromParts(proof, isOfState ? machine : undefined, effort)
      : undefined;
  });

  const statePeriod = async (): Promise<PeriodFact> => {
    const lengths = await observed();
    const fact = lengths ? together(periodOfWalk(lengths), ofUpdate()) : ofUpdate();
    if (exactPeriod(fact) || cycle || !premises || !parts) return fact;
    // The parts count the control, and the sequence of the states does not.
    const more = hasControl(machine) ? await (await ofParts())?.period() : periodOfParts(await parts());
    return more ? together(fact, more) : fact;
  };
  const outputPeriod = async (): Promise<PeriodFact> => {
    const lengths = await observed();
    if (lengths) return periodOfWalk(lengths);
    const ofState = ignoresControl(machine) || !hasControl(machine) ? await state?.period() : undefined;
    if (ofState && balanced?.verdict === 'holds' && sequence.bits === sequence.stateBits) {
      const lines = [...(ofState.argument?.lines ?? []), 'The output is a bijection of the state (output/balanced).'];
      const same = { ...ofState, argument: ofState.argument && { ...ofState.argument, allWidths: false, lines } };
      if (exactPeriod(same) || !cycle) return same;
    }
    const bound = boundFrom(ofState ?? (cycle ? nothingKnown(cycle.length) : ofUpdate()));
    const more = await (own?.() ?? (await ofParts()))?.period();
    return more ? (own ? together(more, bound) : together(bound, more)) : bound;
  };
  const period = once(name === 'state' ? statePeriod : outputPeriod);
  const onCycle = async (): Promise<OnCycle | undefined> => own?.() ?? (name === 'output' ? ofParts() : undefined);
  return {
    bits: machine.bits,
    sequence,
    machine,
    premises,
    observed,
    model: () => smallModel({ machine, atWidth }, name, premises, context),
    period,
    bitPeriods: once(async () => OnCycle.bitPeriods(await onCycle(), await period(), sequence, premises)),
    patterns: once(async () => (await onCycle())?.patterns()),
  };
}

/** The theorems on a T-function hold for a driven part as they do for the wreath product that stands for it. */
function premisesOfPart({ parts }: PartsPeriod, { cycle: { proof }, feeders }: DecidedPart): Premises | undefined {
  const { exact } = periodOf(feeders.map((feeder) => parts[feeder]));
  return proof && exact && { ...proof.decisions, machine: proof.machine, round: { ...exact, tail: 0 } };
}

/** The outputs or the states of several parts, or the states of one that is driven. */
export function sequenceOfParts(
  proof: PartsPeriod,
  shown: Sequence['name'] | DecidedPart,
  effort: Effort,
  machine = proof.machine,
): SequenceFacts {
  const { context, options } = effort;
  const [part, name] = typeof shown === 'string' ? [undefined, shown] : [shown, 'state' as const];
  const read = once(() => readFromParts(proof, part && wordsOnCycle([part]), effort));
  const behind = partsBehind(proof, part?.step.words ?? variablesOf(proof.machine.outputs ?? []));
  const leading = part ?? (name === 'output' ? freePart(proof, behind) : undefined);
  const lowestBit = part
    ? 0
    : leading && lowestBitShown(proof.machine, wordsOnCycle([leading]), proof.machine.updates[0][leading.words[0]]);
  const premises = leading && lowestBit !== undefined ? premisesOfPart(proof, leading) : undefined;
  const bits = leading ? stateBits(wordsOnCycle([leading])) : stateBits(machine);
  const others = leading && periodOf(behind.filter((other) => other !== leading)).exact;
  const sequence = {
    name,
    bits: name === 'output' ? machine.outputBits : bits,
    stateBits: bits,
    round: others?.length ?? 1n,
    bitOrder: machine.bitOrder,
    lowestBit,
  };
  const observed = async (): Promise<Trial['observed']> => {
    const length = Number(proof.exact?.length ?? Infinity);
    const budget = { proofs: options.proofs, walkBits: MEASURED_BITS };
    if (name === 'state' || length === Infinity || walkLimit(stepWork(machine), length, budget) < Infinity)
      return undefined;
    const walk = await walkMachine(machine, NO_ROUND, { limit: Infinity }, context);
    return walk && observe(walk, sequence, options.proofs === false, context);
  };
  const period = once(async () => (shown === 'state' ? periodOfParts(proof) : read().period()));
  return {
    bits: part ? bits : machine.bits,
    sequence,
    machine,
    premises,
    observed,
    async model() {
      const wreath = wreathOfParts(proof, behind, name === 'output');
      const isOwn = name === 'output' || wreath?.words.length === 1;
      return wreath && isOwn ? smallModel({ machine: wreath }, name, undefined, context) : undefined;
    },
    period,
    bitPeriods: once(async () => OnCycle.bitPeriods(read(), await period(), sequence, premises)),
    patterns: () => read().patterns(),
  };
}
