// The graph back end as a whole: the machine of a driver, its family, and what can be changed in it.
import { isInputError } from '../../errors';
import { typeWidth } from '../../graph/simplify/narrow';
import { type Machine, splitState, stateBits } from '../../machine';
import { type Family, familyOfOne, memberOf, type NoFamily } from '../../machine/family';
import type { Keying } from '../../machine/keying';
import { bitLength } from '../../words';
import type { CGraph, CSource } from '../reading';
import { settingsOf } from '../sources';
import { sourceConstants } from './constants';
import { familyOf } from './family';
import { unknownName } from './names';
import type { Stepper } from './setup';
import { isChoice } from './trace';
import { translate, type Translation, type TranslationChoices } from './translate';

export interface GraphRequest {
  readonly stepper: Stepper;
  readonly keying: Keying;
  /** The width of what one step gives. */
  readonly stepBits: number;
  readonly hidesTables?: boolean;
}

export function translated(
  spec: CSource,
  { stepper, stepBits, ...usual }: GraphRequest,
  choices: TranslationChoices = {},
): Translation {
  return translate(stepper, spec, stepBits, { values: settingsOf(spec), ...usual, ...choices });
}

/** The setup was unrolled once for every key, and run once for this one. A difference is a fault of tcheck. */
function refuseOtherStart(family: Family | NoFamily, machine: Machine, keying: Keying): void {
  if ('reason' in family || family.machine === machine) return;
  const member = memberOf(family, keying);
  const [expected, found] = [machine, member].map((one) => splitState(one, one.start));
  const other = machine.words.find(
    (name, at) => member.words.includes(name) && found[member.words.indexOf(name)] !== expected[at],
  );
  if (other !== undefined) throw new Error(`the graph of the setup and its run give different values to ${other}`);
}

/** `spec` gives the design as it is finally written, which is what a changed constant is put into. */
export function graphOf<Spec extends CSource>(
  spec: () => Spec,
  request: GraphRequest,
  translation: Translation,
): CGraph<Spec> {
  const { setup, started, names, machineWith } = translation;
  const { project, keyBytes, ivBytes } = setup.driver;
  const machine = machineWith();
  const constants: CGraph<Spec>['constants'] = () =>
    sourceConstants(spec(), project.name, setup.run.reached, started.fixed);
  const familyWith = (free: readonly string[]): Family | NoFamily =>
    keyBytes + ivBytes + free.length === 0
      ? familyOfOne(machine)
      : familyOf((choices) => translated(spec(), request, choices), settingsOf(spec()), names, free);
  return {
    machine,
    constants,
    parameters: started.fixed.filter(isChoice).map(({ name, variable, start, value }) => ({
      name,
      bits: variable.bits,
      value: start,
      given: value !== undefined,
    })),
    family(free = []) {
      const family = familyWith(free);
      if (free.length === 0) refuseOtherStart(family, machine, request.keying);
      return family;
    },
    widthOf(name) {
      const slot = [...started.words, ...started.fixed].find((one) => one.name === name);
      if (slot) return slot.variable.bits;
      if (name === 'start') return stateBits(machine);
      if (!project.settable.has(name)) throw unknownName(name, [...started.words, ...started.fixed], project.settable);
      // A macro has no type.
      const { value = 0n } = constants().find((one) => one.name === name) ?? {};
      return Math.max(machine.bits, typeWidth(bitLength(value < 0n ? -value : value)));
    },
    withParameterWords(which) {
      try {
        if (which === 'all')
          return translated(spec(), request, { freesChoices: true }).machineWith({ isWord: isChoice });
      } catch (error) {
        // One of them bounds a loop, say, and has to stay a constant.
        if (!isInputError(error)) throw error;
      }
      return machineWith({ isWord: ({ value }) => value === undefined });
    },
  };
}
