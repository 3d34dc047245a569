// From a driver to the words, parameters and formulas of its step, with their names and their start.
import { type Node, reachable } from '../../graph/node';
import type { Machine } from '../../machine';
import type { CSource } from '../reading';
import { UNKNOWN } from '../run/tables';
import { machineOf, type NamedSlot } from './machine';
import { distinctNames } from './names';
import type { Givens, Stepper, StepSetup } from './setup';
import { type Started, startOfTrace } from './start';
import { type StepTrace, traceStep } from './trace';

export interface Translation {
  readonly setup: StepSetup;
  readonly trace: StepTrace;
  readonly started: Started;
  /** Those of the words, and then of the parameters. */
  readonly names: readonly string[];
  /** A parameter is a constant, unless it is to be a word that never changes, or an open variable. */
  machineWith(roles?: { isWord?: SlotTest; isOpen?: SlotTest }): Machine;
}

export interface TranslationChoices extends Givens {
  /** Whether the parameters that the user may choose are traced as variables. */
  readonly freesChoices?: boolean;
}

type SlotTest = (parameter: NamedSlot) => boolean;

/** Keeps the words that depend on no hidden table, not even through other words. The first stands for the output. */
function withoutUnknowns(trace: StepTrace): StepTrace {
  const inputs = trace.updates.map((update) => reachable([update]).filter((node) => node.op === 'var'));
  const lost = new Set<Node>(inputs.flat().filter(({ name }) => name.startsWith(UNKNOWN)));
  for (let known = -1; known < lost.size;) {
    known = lost.size;
    trace.words.forEach(({ variable }, at) => inputs[at].some((input) => lost.has(input)) && lost.add(variable));
  }
  const isKept = (_: unknown, at: number): boolean => !lost.has(trace.words[at].variable);
  const [words, updates, read] = [
    trace.words.filter(isKept),
    trace.updates.filter(isKept),
    inputs.filter(isKept).flat(),
  ];
  const parameters = trace.parameters.filter(({ variable }) => read.some((input) => input === variable));
  return { words, updates, parameters, output: words[0]?.variable ?? trace.output, hazards: [] };
}

/** `stepBits` is the width of what one step gives. */
export function translate(stepper: Stepper, spec: CSource, stepBits: number, choices: TranslationChoices): Translation {
  const setup = stepper.setUp(choices);
  const whole = traceStep(setup, choices.freesChoices);
  const left = setup.settings.unmatched();
  if (left.length > 0 && !choices.forConstants)
    return translate(stepper, spec, stepBits, { ...choices, forConstants: left });
  // Only the trace tells parameters from words, and a seeding function may warm up with them.
  const forParameters = setup.settings.valuesOf(whole.parameters);
  if (setup.hasInit && forParameters.size > 0 && !choices.forParameters) {
    return translate(stepper, spec, stepBits, { ...choices, forParameters });
  }
  const trace = choices.hidesTables ? withoutUnknowns(whole) : whole;
  const names = distinctNames([...trace.words, ...trace.parameters]);
  // Beside a hidden table the start is that of the compiled code, which is never drawn here.
  const started = startOfTrace(trace, names, spec, {
    ...setup,
    hasInit: setup.hasInit || choices.hidesTables === true,
  });
  const { output } = trace;
  const { bitOrder = 'lsb' } = spec;
  const outputBits = choices.hidesTables ? output.bits : (spec.outputBits ?? stepBits);
  const machineWith: Translation['machineWith'] = ({ isWord = () => false, isOpen = () => false } = {}) =>
    machineOf({
      words: [...started.words, ...started.fixed.filter(isWord)],
      open: started.fixed.filter(isOpen),
      fixed: started.fixed.filter((one) => !isWord(one) && !isOpen(one)),
      ...{ output, outputBits, bitOrder, place: setup.driver.place },
    });
  return { setup, trace, started, names, machineWith };
}
