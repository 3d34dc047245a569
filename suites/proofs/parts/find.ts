// Splits a generator into its parts, and tells the type of each.
import type { Machine } from '../../../generators/machine';
import { componentsOf, machineOf, upstreamOf, wordsRead } from './components';
import type { Component, PartType } from './part';
import { PART_TYPES, type PartShape } from './types';
import { wideWordOf } from './words/joined';

export type StatePart = Component &
  PartShape & {
    /** Its words, by their places in the machine. */
    readonly words: readonly number[];
    /** The earlier parts that it reads, and all that feed it, by their places in the list. */
    readonly reads: readonly number[];
    readonly feeders: readonly number[];
    readonly row: PartType<PartShape>;
  };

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

/** Each part comes after those that feed it. The machine must have no control. */
export function findParts(machine: Machine): StatePart[] {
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
    const closure =
      feeders.length > 0 ? machineOf(machine, [...feeders.flatMap((feeder) => groups[feeder]), ...words]) : step;
    for (const row of PART_TYPES) {
      const shape = row.recognise({ step, closure });
      if (shape) return { ...shape, step, closure, words, reads: reads[part], feeders, row };
    }
    throw new Error('no type took a part');
  });
}
