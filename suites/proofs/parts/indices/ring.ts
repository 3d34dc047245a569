// An array with a rotating index is a shift register whose words stay where they are. This makes it that register.
import type { Node } from '../../../../generators/graph/node';
import type { Machine } from '../../../../generators/machine';
import { cached } from '../../common/nodes';
import { type Lap, lapsOf, stepsOf } from './laps';

export interface Unwound {
  /** Word j of an array is the one that lies j places from where the index has moved to. The periods are the same. */
  readonly machine: Machine;
  /** The indices, which nothing else reads any more. */
  readonly indices: readonly number[];
}

/** Names only suggest which words rotate: every step of the lap must then be the same. */
function unwound(machine: Machine, lap: Lap): Machine | undefined {
  const { words, widths, updates } = machine;
  const { graph, steps } = stepsOf(machine, lap) ?? {};
  if (!graph || !steps) return undefined;
  const variable = (word: number): Node => graph.variable(words[word], widths[word]);
  const arrays = new Map<string, number[]>();
  words.forEach((name, word) => {
    const changes = steps.some((step) => step[word] !== variable(word));
    if (changes && !lap.values.has(word))
      cached(arrays, `${name.replace(/\d+$/, '')} ${widths[word]}`, () => []).push(word);
  });

  const own = graph.substitute(updates[0]);
  const [[first, second, third = first]] = lap.values.values();
  const strides = [1n, second - first, third - second].flatMap((stride) => [Number(stride), -Number(stride)]);
  for (const stride of new Set(strides.filter((places) => Math.abs(places) < words.length))) {
    const rings = [...arrays.values()].filter(
      ({ length }) => length > Math.abs(stride) && (lap.length * stride) % length === 0,
    );
    const place = (ring: readonly number[], at: number): number => ring.at(at % ring.length) as number;
    const seenAt = (time: number): Node[] => {
      const [renamed, moved]: [Record<string, Node>, Node[]] = [{}, [...steps[time]]];
      for (const ring of rings) {
        ring.forEach((word, at) => {
          renamed[words[place(ring, at + stride * time)]] = variable(word);
          moved[word] = steps[time][place(ring, at + stride * (time + 1))];
        });
      }
      return graph.substitute(moved, renamed).map((root, word) => (lap.values.has(word) ? own[word] : root));
    };
    const roots = seenAt(0);
    if (rings.length === 0 || !steps.every((_, time) => seenAt(time).every((root, word) => root === roots[word])))
      continue;
    return {
      ...machine,
      graph,
      updates: [roots.slice(0, words.length)],
      outputs: machine.outputs && roots.slice(words.length),
    };
  }
  return undefined;
}

export function unwind(given: Machine): Unwound {
  let result: Unwound = { machine: given, indices: [] };
  for (const lap of lapsOf(given)) {
    const machine = unwound(result.machine, lap);
    if (machine) result = { machine, indices: [...result.indices, ...lap.values.keys()] };
  }
  return result;
}
