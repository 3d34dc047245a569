// Splits a generator into its parts, and tells the type of each.
import type { Machine } from '../../../generators/machine';
import { componentsOf, machineOf, upstreamOf, wordsRead } from './components';
import type { Component, PartTraits, PartType, Recognised } from './part';
import { PART_TYPES, type PartShape } from './types';
import { wideWordOf } from './words/joined';

export type StatePart = Component &
  PartTraits &
  Recognised &
  PartShape & {
    /** Its words, by their places in the machine. */
    readonly words: readonly number[];
    /** The earlier parts that it reads, and all that feed it, by their places in the list. */
    readonly reads: readonly number[];
    readonly feeders: readonly number[];
    readonly row: PartType<PartShape>;
  };

const USUAL_TRAITS: PartTraits = { hasMemory: true, hasTheory: true, neverFull: false, keepsPlace: false };

/** A component and all that feed it become one if they are the digits of a wide word. */
function joinDigits(machine: Machine, components: readonly number[][], reads: readonly number[][]): number[][] {
  let groups: number[][] = [];
  for (const component of components) {
    const upstream = upstreamOf(component, reads);
    const words = [...upstream].sort((left, right) => left - right);
    const cutsGroup = groups.some((group) => group.some((word) => upstream.has(word) !== upstream.has(group[0])));
    const mayJoin =
      words.length > component.length && !cutsGroup && reads[component[0]].some((word) => component.includes(word));
    if (!mayJoin || !wideWordOf(machineOf(machine, words))) groups.push(component);
    else groups = [words, ...groups.filter(([word]) => !upstream.has(word))];
  }
  return groups;
}

/** The words under the control of `controlled`, if that is all that feeds them. The control is the word after its own. */
function wreathOf(controlled: Machine, words: readonly number[], feeding: readonly number[]): Machine | undefined {
  if (feeding.length !== 1 || feeding[0] !== controlled.words.length) return undefined;
  return words.length === controlled.words.length ? controlled : machineOf(controlled, words);
}

/**
 * Each part comes after those that feed it. The machine must have no control. If its last word stands for one,
 * `controlled` is the machine that had it.
 */
export function findParts(machine: Machine, controlled?: Machine): StatePart[] {
  const wordReads = wordsRead(machine);
  const groups = joinDigits(machine, componentsOf(wordReads), wordReads);
  const owners: number[] = [];
  groups.forEach((words, part) => words.forEach((word) => (owners[word] = part)));
  const reads = groups.map((words, part) =>
    [...new Set(words.flatMap((word) => wordReads[word]).map((word) => owners[word]))].filter(
      (other) => other !== part,
    ),
  );
  return groups.map((words, part) => {
    const feeders = [...upstreamOf(reads[part], reads)].sort((left, right) => left - right);
    const step = machineOf(machine, words);
    const feeding = feeders.flatMap((feeder) => groups[feeder]);
    const closure = feeding.length > 0 ? machineOf(machine, [...feeding, ...words]) : step;
    const component = { step, closure, wreath: controlled && wreathOf(controlled, words, feeding) };
    for (const row of PART_TYPES) {
      const shape = row.recognise(component);
      if (shape)
        return { ...USUAL_TRAITS, ...row.traits, ...shape, ...component, words, reads: reads[part], feeders, row };
    }
    throw new Error('no type took a part');
  });
}
