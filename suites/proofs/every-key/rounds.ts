// The clock functions of a machine with a control, each with the steps of a round at which it runs.
import type { Node } from '../../../generators/graph/node';
import { CONTROL, type Lfsr, type Machine } from '../../../generators/machine';
import { REGISTER_WORD, registerStep, withControlAsWord } from '../../../generators/machine/controls';
import type { Family } from '../../../generators/machine/family';
import { range } from '../../../generators/range';
import { bitOf, mask } from '../../../generators/words';
import type { ControlCase } from '../common/clock-function';
import { listOf } from '../common/controls';
import { cached } from '../common/nodes';
import { lfsrOrbit } from '../lfsr';
import type { Atoms } from './atoms';
import { affineRound, type ControlRound, listedRound, registerRound, unknownRound } from './controls';

export interface ClockedRoots {
  readonly roots: readonly Node[];
  readonly round: ControlRound;
}

/** The name of the variable for the state of an LFSR control. */
export function registerName({ words }: Machine): string {
  return words.includes(REGISTER_WORD) ? `${REGISTER_WORD}′` : REGISTER_WORD;
}

/** Without a control, a word or a parameter may have the name of the control word. */
function readsControl({ machine, parameters }: Family): boolean {
  return !machine.words.includes(CONTROL) && !parameters.some(({ name }) => name === CONTROL);
}

/** The step of a family without a control. One that changes becomes its last word. */
export function stepOfFamily(family: Family): Machine {
  return readsControl(family) ? withControlAsWord(family.machine) : family.machine;
}

/** Undefined if the order of its polynomial is out of reach. */
export function isPrimitive(lfsr: Lfsr): boolean | undefined {
  const orbit = lfsrOrbit({ ...lfsr, start: 1n });
  return orbit && orbit.period === mask(lfsr.degree) && orbit.tail === 0;
}

/** Without `start` it is the round of any start but 0. */
function lfsrRound(atoms: Atoms, lfsr: Lfsr, name: string, start?: bigint): ControlRound {
  if (start === 0n) return listedRound(atoms, [{ bindings: { [name]: 0n }, odd: true }]);
  const words = [name];
  if (isPrimitive(lfsr)) {
    const basis = range(lfsr.degree).map((position) => 1n << BigInt(position));
    return registerRound(atoms, { words, basis, missing: 0n, placeOf: ({ position }) => position });
  }
  const orbit = start === undefined ? undefined : lfsrOrbit({ ...lfsr, start });
  if (!orbit || orbit.tail > 0) return unknownRound(atoms, words);
  const isOddLength = orbit.period % 2n === 1n;
  return affineRound(atoms, { words, isOddLength, isOftenOdd: ({ position }) => bitOf(orbit.xorSum, position) === 1 });
}

/** `functions` are the machine's updates or its outputs. `start` is that of an LFSR, if it is the same for all keys. */
export function clockedRoots(
  atoms: Atoms,
  family: Family,
  functions: readonly (readonly Node[])[],
  start?: bigint,
): ClockedRoots[] {
  const { machine } = family;
  const { control } = machine;
  const { graph, own } = atoms;
  if (control.kind === 'lfsr') {
    const name = registerName(machine);
    const roots = graph.substitute(functions[0].map(own), registerStep(graph, control, name).controls);
    return [{ roots, round: lfsrRound(atoms, control, name, start) }];
  }
  const isRead = readsControl(family);
  const steps = new Map<string, { roots: readonly Node[]; cases: ControlCase[] }>();
  control.values.forEach((value, step) => {
    const roots = functions[functions.length > 1 ? step : 0];
    const { cases } = cached(steps, roots.map(({ id }) => id).join(), () => ({ roots, cases: [] }));
    cases.push({ bindings: isRead ? { [CONTROL]: value } : {}, odd: true });
  });
  return [...steps.values()].map(({ roots, cases }) => ({
    roots,
    round: listedRound(atoms, listOf(cases, machine.bits)),
  }));
}
