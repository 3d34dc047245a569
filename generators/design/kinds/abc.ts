// The ABC template: section 9 of the lecture notes.
import { PlacedError } from '../../errors';
import type { Node } from '../../graph/node';
import { bitAt } from '../../graph/shifts';
import { CONTROL, CONTROL_TOP } from '../../machine';
import type { AbcSpec, Integer } from '../spec';
import type { Adapter } from './adapter';
import { lfsrOf } from './lfsr';

export const abc: Adapter<AbcSpec> = {
  variables: () => [],
  build({ bits, lfsr, a, b, d, weights }, { graph }) {
    if (weights.length !== bits) {
      throw new PlacedError(['weights'], `needs one weight for each of the ${bits} bits, not ${weights.length}`);
    }
    const x = graph.variable('x');
    const constant = (value: Integer): Node => graph.constant(BigInt(value));
    const add = (left: Node, right: Node): Node => graph.binary('add', left, right);
    const chain = b.reduce((v, mask, i) => graph.binary('xor', add(v, constant(a[i])), constant(mask)), x);
    const update = add(graph.variable(CONTROL), add(chain, constant(a[2])));
    const term = (weight: Integer, j: number): Node =>
      graph.binary('mul', bitAt(graph, x, BigInt(bits - 1 - j)), constant(weight));
    const outputs = (): Node[] => [add(graph.variable(CONTROL_TOP), add(weights.map(term).reduce(add), constant(d)))];
    return { control: lfsrOf(lfsr, ['lfsr']), updates: [[update]], outputs };
  },
};
