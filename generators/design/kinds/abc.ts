// The ABC template: section 9 of the lecture notes.
import { PlacedError } from '../../errors';
import type { Node } from '../../graph/node';
import { bitAt } from '../../graph/shifts';
import { CONTROL, CONTROL_TOP } from '../../machine';
import type { AbcSpec, Integer } from '../spec';
import type { Adapter } from './adapter';
import { lfsrOf } from './control';

function numbered(prefix: string, list: readonly Integer[]): Record<string, Integer> {
  return Object.fromEntries(list.map((value, index) => [`${prefix}${index}`, value]));
}

export const abc: Adapter<AbcSpec> = {
  variables: () => [],
  constants: ({ a, b, d, weights }) => ({ ...numbered('a', a), ...numbered('b', b), d, ...numbered('d_', weights) }),
  build({ bits, lfsr, a, b, d, weights }, formulas) {
    const { graph } = formulas;
    if (weights.length !== bits) {
      throw new PlacedError(['weights'], `needs one weight for each of the ${bits} bits, not ${weights.length}`);
    }
    const x = graph.variable('x');
    const constant = (name: string, value: Integer): Node => formulas.parameter(name, BigInt(value));
    const add = (left: Node, right: Node): Node => graph.binary('add', left, right);
    const chain = b.reduce(
      (v, mask, i) => graph.binary('xor', add(v, constant(`a${i}`, a[i])), constant(`b${i}`, mask)),
      x,
    );
    const update = add(graph.variable(CONTROL), add(chain, constant('a2', a[2])));
    const term = (weight: Integer, j: number): Node =>
      graph.binary('mul', bitAt(graph, x, BigInt(bits - 1 - j)), constant(`d_${j}`, weight));
    const outputs = (): Node[] => [
      add(graph.variable(CONTROL_TOP), add(weights.map(term).reduce(add), constant('d', d))),
    ];
    return { control: lfsrOf(lfsr, ['lfsr']), updates: [[update]], outputs };
  },
};
