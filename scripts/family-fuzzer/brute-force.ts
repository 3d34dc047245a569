// The properties of one member of a small family, by their definitions.
import type { SmallFamily, SmallValues } from './families';

function controlWords({ control, bits }: SmallFamily, start: number): number[] {
  if ('list' in control) return [...control.list];
  const words: number[] = [];
  let state = start;
  do {
    words.push(state % 2 ** bits);
    state = state >> (control.degree - 1) ? (state << 1) ^ control.polynomial : state << 1;
  } while (state !== start);
  return words;
}

/** For each step of a round, the value of some formulas at every state. */
function tablesOf(
  family: SmallFamily,
  member: SmallValues,
  formulas: SmallFamily['update'],
  width: number,
): number[][] {
  const { bits, words } = family;
  const { A, B, C } = member;
  const values = { x: 0, y: 0, c: 0, A, B, C };
  const [states, wordMask, kept] = [1 << (bits * words.length), (1 << bits) - 1, (1 << width) - 1];
  return controlWords(family, member.lfsr).map((c) => {
    const table: number[] = [];
    values.c = c;
    for (let state = 0; state < states; state++) {
      values.x = state & wordMask;
      values.y = state >> bits;
      table.push((formulas[0].at(values) & kept) | (formulas.length > 1 ? (formulas[1].at(values) & kept) << bits : 0));
    }
    return table;
  });
}

function stepsOf(family: SmallFamily, member: SmallValues): number[][] {
  return tablesOf(family, member, family.update, family.bits);
}

function isSingleCycle(steps: readonly number[][]): boolean {
  let state = 0;
  for (let rounds = 1; rounds <= steps[0].length; rounds++) {
    for (const table of steps) state = table[state];
    if (state === 0) return rounds === steps[0].length;
  }
  return false;
}

/** Of the states, or of what `outputs` has for them at each step. */
function hasFullPeriod(family: SmallFamily, member: SmallValues, outputs?: readonly number[][]): boolean {
  const steps = stepsOf(family, member);
  if (!isSingleCycle(steps)) return false;
  const states = [0];
  while (states.length < steps.length * steps[0].length)
    states.push(steps[(states.length - 1) % steps.length][states[states.length - 1]]);
  const shown = outputs ? states.map((state, at) => outputs[at % outputs.length][state]) : states;
  const repeats = (lag: number): boolean => shown.every((value, at) => value === shown[(at + lag) % shown.length]);
  const isStalled = 'degree' in family.control && member.lfsr === 0;
  return !isStalled && [2, 3, 5, 7].every((prime) => states.length % prime !== 0 || !repeats(states.length / prime));
}

function isBalanced(family: SmallFamily, member: SmallValues): boolean {
  const { output, outputBits } = family;
  return tablesOf(family, member, [output], outputBits).every((table) => {
    const counts = new Uint16Array(2 ** outputBits);
    for (const value of table) counts[value]++;
    return counts.every((count) => count === counts[0]);
  });
}

export const PROPERTIES: Readonly<Record<string, (family: SmallFamily, member: SmallValues) => boolean>> = {
  'update/bijective': (family, member) =>
    stepsOf(family, member).every((table) => new Set(table).size === table.length),
  'update/single-cycle': (family, member) => isSingleCycle(stepsOf(family, member)),
  'state/period': hasFullPeriod,
  'output/period': (family, member) =>
    hasFullPeriod(family, member, tablesOf(family, member, [family.output], family.outputBits)),
  'output/balanced': isBalanced,
};
