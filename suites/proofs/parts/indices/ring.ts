// An array with a rotating index is a shift register whose words stay where they are. This makes it that register.
import { evaluator } from '../../../../generators/graph/evaluate';

import { Graph } from '../../../../generators/graph/graph';
import { type Node, reachable } from '../../../../generators/graph/node';
import { type Machine, splitState } from '../../../../generators/machine';
import { range } from '../../../../generators/range';
import { cached } from '../../common/nodes';
import { wordsRead } from '../components';
import { lowBitsRead } from '../words/low-bits';

const MAX_LAP = 1024;
/** In nodes that are copied. */
const WORK = 2_000_000;

export interface Unwound {
  /** Word j of an array is the one that lies j places from where the index has moved to. The periods are the same. */
  readonly machine: Machine;
  /** The indices, which nothing else reads any more. */
  readonly indices: readonly number[];
}

/** The values that the other words see of one that reads only itself, until they repeat. */
function lapOf(machine: Machine, word: number): bigint[] | undefined {
  const { words, updates, outputs = [] } = machine;
  const [name, own] = [words[word], updates[0][word]];
  const others = [...updates[0].filter((_, other) => other !== word), ...outputs];
  let bits = lowBitsRead(new Map(others.map((root) => [root, root.bits])), name);
  if (lowBitsRead(new Map([[own, bits]]), name) > bits) bits = own.bits;
  const next = evaluator([own]);
  const lap = [BigInt.asUintN(bits, splitState(machine, machine.start)[word])];
  while (lap.length <= MAX_LAP) {
    const value = BigInt.asUintN(bits, next({ [name]: lap[lap.length - 1] })[0]);
    if (value === lap[0]) return lap;
    lap.push(value);
  }
  return undefined;
}

/** `laps` are equally long. Names only suggest which words rotate: every step of the lap must then be the same. */
function unwound(machine: Machine, laps: ReadonlyMap<number, readonly bigint[]>, length: number): Machine | undefined {
  const { words, widths, updates, outputs = [] } = machine;
  const roots = [...updates[0], ...outputs];
  if (length * reachable(roots).length > WORK) return undefined;
  const graph = new Graph(machine.graph.bits);
  const variable = (word: number): Node => graph.variable(words[word], widths[word]);
  const steps = range(length).map((time) => {
    const values = [...laps].map(([word, lap]) => [words[word], graph.constant(lap[time], widths[word])]);
    return graph.substitute(roots, Object.fromEntries(values));
  });
  const arrays = new Map<string, number[]>();
  words.forEach((name, word) => {
    const changes = steps.some((step) => step[word] !== variable(word));
    if (changes && !laps.has(word)) cached(arrays, `${name.replace(/\d+$/, '')} ${widths[word]}`, () => []).push(word);
  });
  const rings = [...arrays.values()].filter((ring) => ring.length > 1 && length % ring.length === 0);
  if (rings.length === 0) return undefined;

  const own = graph.substitute(updates[0]);
  const seenAt = (time: number, direction: number): Node[] => {
    const place = (ring: readonly number[], at: number): number => ring[(at + length) % ring.length];
    const [renamed, moved]: [Record<string, Node>, Node[]] = [{}, [...steps[time]]];
    for (const ring of rings) {
      ring.forEach((word, at) => {
        renamed[words[place(ring, at + direction * time)]] = variable(word);
        moved[word] = steps[time][place(ring, at + direction * (time + 1))];
      });
    }
    return graph.substitute(moved, renamed).map((root, word) => (laps.has(word) ? own[word] : root));
  };
  for (const direction of [1, -1]) {
    const first = seenAt(0, direction);
    if (!steps.every((_, time) => seenAt(time, direction).every((root, word) => root === first[word]))) continue;
    return {
      ...machine,
      graph,
      updates: [first.slice(0, words.length)],
      outputs: machine.outputs && first.slice(words.length),
    };
  }
  return undefined;
}

/** For a start at which the indices are on their cycles. */
export function unwind(given: Machine): Unwound {
  const reads = wordsRead(given);
  const byLength = new Map<number, Map<number, bigint[]>>();
  reads.forEach((read, word) => {
    const mayIndex = read.length === 1 && read[0] === word && reads.filter((other) => other.includes(word)).length > 2;
    const lap = mayIndex ? lapOf(given, word) : undefined;
    if (lap && lap.length > 1) cached(byLength, lap.length, () => new Map()).set(word, lap);
  });
  let result: Unwound = { machine: given, indices: [] };
  for (const [length, laps] of byLength) {
    const machine = unwound(result.machine, laps, length);
    if (machine) result = { machine, indices: [...result.indices, ...laps.keys()] };
  }
  return result;
}
