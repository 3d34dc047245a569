// Under a round that is a single cycle, the period of x_i is 2^n times that of the clock functions. Theirs is the whole
// round if, for each odd prime p of its length m, some g_i and g_(i+m/p) differ somewhere.
import type { Node } from '../../../generators/graph/node';
import { bindingsAt, type Machine } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { type Bdd, FALSE, TRUE } from '../../math/bdd';
import { Random } from '../../core/random';
import { lfsrJump } from '../lfsr';
import { roundOf } from '../round';
import type { Atoms } from './atoms';
import { type Criterion, NO_CRITERION } from './clause';
import { argumentOfCycle, type Marks, readsMarks } from './functions';

const PAIRS = 16;
const STATES = [0n, 1n, 2n, -1n];

/** Pairs of clocks that lie `lag` steps apart. */
function pairsAt({ control }: Machine, lag: bigint): bigint[][] {
  if (control.kind === 'list') {
    const steps = BigInt(control.values.length);
    return range(Math.min(Number(steps), 16 * PAIRS)).map((step) => [BigInt(step), (BigInt(step) + lag) % steps]);
  }
  const random = new Random('clock period');
  return range(PAIRS)
    .map(() => lfsrJump(control, random.bits(control.degree)))
    .map((start) => [start, lfsrJump({ ...control, start }, lag)]);
}

/** Two values that differ exactly when these do: what is added to both, and a single cycle around both, is left out. */
function withoutCommonPart(left: Node, right: Node, marks: Marks): [Node, Node] {
  if (left.op === right.op && 'b' in left && 'b' in right && ['add', 'sub', 'xor'].includes(left.op)) {
    const calls = readsMarks(
      [left.a, left.b].filter(({ op }) => op === 'var'),
      marks,
    );
    const cancels = !calls || argumentOfCycle(left, marks) !== undefined;
    if (cancels && left.a === right.a) return withoutCommonPart(left.b, right.b, marks);
    if (cancels && left.b === right.b) return withoutCommonPart(left.a, right.a, marks);
  }
  return [left, right];
}

/** The control must be at a start of its longest cycle. */
export function fullRoundCriterion(atoms: Atoms, machine: Machine, marks: Marks): Criterion {
  const round = roundOf(machine);
  if (!round || round.tail > 0) return NO_CRITERION;
  if (round.length === 1n) return [];
  const { space, graph, own } = atoms;
  const imagesAt = (state: bigint, clock: bigint): Node[] => {
    const values = Object.entries(bindingsAt(machine, { state, clock }));
    const constants = Object.fromEntries(values.map(([name, value]) => [name, graph.constant(value)]));
    return graph.substitute(machine.updates[machine.updates.length > 1 ? Number(clock) : 0].map(own), constants);
  };
  const differ = (lag: bigint): Bdd => {
    const values = pairsAt(machine, lag).flatMap(([early, late]) =>
      STATES.flatMap((state) => {
        const later = imagesAt(state, late);
        return imagesAt(state, early).map((image, word) => withoutCommonPart(image, later[word], marks));
      }),
    );
    const distinct = values.filter((pair) => pair[0] !== pair[1] && !readsMarks(pair, marks));
    const gaps = [...new Set(distinct.map(([left, right]) => graph.binary('xor', left, right)))];
    let any = FALSE;
    for (let position = 0; position < machine.bits; position++)
      for (const gap of gaps) if ((any = space.or(any, atoms.bitOf(gap, position))) === TRUE) return TRUE;
    return any;
  };
  const primes = round.primes.filter((prime) => prime !== 2n);
  const surely = primes.reduce((all, prime) => space.and(all, differ(round.length / prime)), TRUE);
  const lines = [
    'The shortest period of x_i is 2^n times that of the clock functions g_i (Theorem 7.3).',
    'Theirs is m: the square of a map is never a single cycle, and for each odd prime p of m some g_i and g_(i+m/p) differ, at one of the states 0, 1, 2 and −1.',
  ];
  return [{ holds: { surely, possibly: TRUE }, lines }];
}
