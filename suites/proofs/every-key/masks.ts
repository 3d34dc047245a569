// A repair of the setup: bits of the parameters and of the start that, once forced, make a condition hold.
import type { Node } from '../../../generators/graph/node';
import type { Bdd } from '../../math/bdd';
import type { Atoms } from './atoms';
import type { OpenSetup } from './setup/inputs';

export interface ForcedBits {
  readonly bits: number;
  readonly set: bigint;
  readonly cleared: bigint;
}

/** By the name of a parameter, a word or the LFSR. */
export type Masks = ReadonlyMap<string, ForcedBits>;

interface Literals {
  readonly count: number;
  readonly first?: { readonly variable: number; readonly isSet: boolean; readonly rest: Literals };
}

/** The fewest bits on any path of the diagram. Undefined if no bits of the named values make f true. */
export function masksFor(atoms: Atoms, f: Bdd): Masks | undefined {
  const { space } = atoms;
  const unnamed = space.support(f).filter((variable) => atoms.atomOf(variable).node.op !== 'var');
  const shortest = space.fold<Literals>(
    space.forAll(f, unnamed),
    { count: Infinity },
    { count: 0 },
    (variable, low, high) => {
      const rest = high.count <= low.count ? high : low;
      return { count: rest.count + 1, first: { variable, isSet: rest === high, rest } };
    },
  );
  if (shortest.count === Infinity) return undefined;
  const masks = new Map<string, ForcedBits>();
  for (let literal = shortest.first; literal; literal = literal.rest.first) {
    const { node, position } = atoms.atomOf(literal.variable);
    const [name, bit] = [node.op === 'var' ? node.name : '', 1n << BigInt(position)];
    const { set = 0n, cleared = 0n } = masks.get(name) ?? {};
    masks.set(name, {
      bits: node.bits,
      set: literal.isSet ? set | bit : set,
      cleared: literal.isSet ? cleared : cleared | bit,
    });
  }
  return masks;
}

export function withMasks(setup: OpenSetup, masks: Masks): OpenSetup {
  const { graph } = setup;
  const masked = (name: string, value: Node): Node => {
    const { set = 0n, cleared = 0n } = masks.get(name) ?? {};
    const kept = graph.binary('and', value, graph.constant(~cleared, value.bits));
    return graph.binary('or', kept, graph.constant(set, value.bits));
  };
  return { ...setup, values: new Map([...setup.values].map(([name, value]) => [name, masked(name, value)])) };
}
