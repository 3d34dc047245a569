// Reads a generator from C: text/ preprocesses, syntax/ parses, run/ executes on nodes, step/ assembles.
import type { CReading, CSource } from './reading';
import { isInputError, PlacedError } from '../errors';
import { type Machine, stateBits } from '../machine';
import { bitLength } from '../words';
import { typeWidth } from '../graph/simplify/narrow';
import { refuse } from './refusal';
import { mainName, settingsOf, unitOf } from './sources';
import { chooseStep } from './step/choose';
import { sourceConstants } from './step/constants';
import { machineOf, type NamedSlot } from './step/machine';
import { distinctNames, unknownName } from './step/names';
import { type Givens, setUp, type StepSetup } from './step/setup';
import { type Started, startOfTrace } from './step/start';
import { isChoice, type StepTrace, traceStep } from './step/trace';
import { valueWarningsOf, warningsOf } from './step/warnings';

interface Translation {
  readonly setup: StepSetup;
  readonly trace: StepTrace;
  readonly started: Started;
  /** Warnings of values that were given in vain. */
  readonly unused: readonly string[];
  machineWith(isWord: (parameter: NamedSlot) => boolean): Machine;
}

export function readC<Spec extends CSource>(
  given: Spec,
): { spec: Spec; machine: Machine; warnings: string[]; reading: CReading<Spec> } {
  const [unit, main] = [unitOf(given), mainName(given)];
  const { step, warnings: ofChoice } = chooseStep(unit, main, given.function);
  const { place } = step;

  const translate = (freesChoices: boolean, learnt: Givens = {}): Translation => {
    const setup = setUp(unit, step, { values: settingsOf(given), init: given.init, ...learnt });
    const trace = traceStep(setup, freesChoices);
    const left = setup.settings.unmatched();
    if (left.length > 0 && !learnt.forConstants) return translate(freesChoices, { forConstants: left });
    // Only the trace tells parameters from words, and a seeding function may warm up with them.
    const forParameters = setup.settings.valuesOf(trace.parameters);
    if (given.init !== undefined && forParameters.size > 0 && !learnt.forParameters) {
      return translate(freesChoices, { ...learnt, forParameters });
    }
    if (trace.words.length === 0) {
      refuse(place, `${step.name} changes nothing that outlives it, so it is no step. --function names another.`);
    }
    const slots = [...trace.words, ...trace.parameters];
    const names = distinctNames(slots);
    const unused = setup.settings.check(slots, names, new Set(unit.globals.keys()));
    const { output } = trace;
    const { outputBits = output.bits, bitOrder = 'lsb' } = given;
    if (outputBits > output.bits) {
      throw new PlacedError(['outputBits'], `cannot exceed the ${output.bits} bits that ${step.name} returns`);
    }
    const started = startOfTrace(trace, names, given, setup.settings);
    const machineWith = (isWord: (parameter: NamedSlot) => boolean): Machine => {
      const [words, fixed] = [
        [...started.words, ...started.fixed.filter(isWord)],
        started.fixed.filter((one) => !isWord(one)),
      ];
      return machineOf({ words, fixed, output, outputBits, bitOrder, place });
    };
    return { setup, trace, started, unused, machineWith };
  };

  const { setup, trace, started, unused, machineWith } = translate(false);
  const machine = machineWith(() => false);
  if ((given.bits ?? machine.bits) !== machine.bits) {
    throw new PlacedError(['bits'], `in C the types give the widths, and the widest word has ${machine.bits} bits`);
  }
  const spec: Spec = { ...given, bits: machine.bits, function: step.name, seed: given.seed ?? 1 };
  if (!started.usesSeed) delete spec.seed;
  const reading: CReading<Spec> = {
    step: step.name,
    startDrawn: started.startDrawn,
    parametersDrawn: started.usesSeed,
    valueWarnings: valueWarningsOf(started, spec.seed),
    parameters: started.fixed.filter(isChoice).map(({ name, variable, start, value }) => ({
      name,
      bits: variable.bits,
      value: start,
      given: value !== undefined,
    })),
    constants: () => sourceConstants(spec, main, setup.run.reached, started.fixed),
    widthOf(name) {
      const slots = [...started.words, ...started.fixed];
      const slot = slots.find((one) => one.name === name);
      if (slot) return slot.variable.bits;
      if (name === 'start') return stateBits(machine);
      if (!unit.settable.has(name)) throw unknownName(name, slots, unit.settable);
      // A macro has no type.
      const { value = 0n } = reading.constants().find((one) => one.name === name) ?? {};
      return Math.max(machine.bits, typeWidth(bitLength(value < 0n ? -value : value)));
    },
    withParameterWords(which) {
      try {
        if (which === 'all') return translate(true).machineWith(isChoice);
      } catch (error) {
        // One of them bounds a loop, say, and has to stay a constant.
        if (!isInputError(error)) throw error;
      }
      return machineWith(({ value }) => value === undefined);
    },
  };
  const ofRun = warningsOf(trace, started, { outputBits: machine.outputBits, place });
  const warnings = [
    ...new Set([...unit.warnings, ...ofChoice, ...unused, ...setup.warnings, ...reading.valueWarnings, ...ofRun]),
  ];
  return { spec, machine, warnings, reading };
}
