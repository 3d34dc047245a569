// The share of a setup's inputs that meet a condition. The atoms fall into groups that share no input. Within a group
// they are replaced by functions of fresh bits with the same joint distribution: by independent bits where the setup is
// balanced on them, by Gaussian elimination where it is linear, and else by their own decision diagrams.
import { type Node, variablesIn } from '../../../../generators/graph/node';
import { bitLength, bitOf } from '../../../../generators/words';
import { type Bdd, BddSpace, FALSE, TRUE } from '../../../math/bdd';
import { attempt, Budget, GiveUp, unlessGivenUp } from '../../../math/budget';
import { coneOf, translated } from '../../../math/cone';
import { gcd } from '../../../math/euclid';
import { dependenciesOf } from '../../../math/gf2/echelon';
import type { Signal } from '../../../math/sat';
import { positionsOf } from '../../common/dependence';
import { balancedForAll } from '../balance';
import type { SetupSignals } from './circuit';
import { affineForms } from './linear';

/** In steps on decision diagrams, for each group and for the whole. */
const WORK = 400_000;
/** In visits to clauses. */
const SOLVER_WORK = 3_000_000;
const MAX_LISTED = 8;

export interface Share {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export function reducedShare(count: bigint, total: bigint): Share {
  const divisor = gcd(count, total);
  return { numerator: count / divisor, denominator: total / divisor };
}

/** Signals that read a common input end in one group. */
function groupsOf({ circuit }: SetupSignals, signals: readonly Signal[]): Signal[][] {
  const either = (a: bigint, b: bigint, c = 0n): bigint => a | b | c;
  const algebra = { zero: 0n, not: (a: bigint) => a, xor: either, majority: either };
  const supports = translated<bigint>(circuit, signals, algebra, (_, place) => 1n << BigInt(place));
  let groups: { support: bigint; members: number[] }[] = [];
  supports.forEach((support, at) => {
    const met = groups.filter((group) => group.support & support);
    const members = [...met.flatMap((group) => group.members), at];
    const joined = { support: met.reduce((all, group) => all | group.support, support), members };
    groups = [...groups.filter((group) => !met.includes(group)), joined];
  });
  return groups.map(({ members }) => members.sort((left, right) => left - right).map((at) => signals[at]));
}

class Distribution {
  readonly space = new BddSpace(new Budget(WORK));
  /** For each gate that is an atom or a limit. */
  private readonly diagrams = new Map<number, Bdd>([[0, FALSE]]);
  /** How many fresh bits there are. */
  bits = 0;

  constructor(
    private readonly setup: SetupSignals,
    /** In the order in which the condition tests them, with an atom for each that is one. */
    private readonly signals: ReadonlyMap<Signal, number | undefined>,
  ) {}

  of(signal: Signal): Bdd {
    const f = this.diagrams.get(signal >> 1) as Bdd;
    return signal & 1 ? this.space.not(f) : f;
  }

  async add(group: readonly Signal[]): Promise<void> {
    this.space.budget.chargeTo(`group ${group[0]}`);
    const found =
      this.linear(group) ??
      ((await this.isBalanced(group)) ? group.map((signal) => this.fresh(signal)) : this.written(group));
    group.forEach((signal, at) => this.diagrams.set(signal >> 1, signal & 1 ? this.space.not(found[at]) : found[at]));
  }

  private fresh(signal: Signal, offset = 0): Bdd {
    this.bits++;
    return this.space.variable([...this.signals.keys()].indexOf(signal) * 2 ** 16 + offset);
  }

  private linear(group: readonly Signal[]): Bdd[] | undefined {
    const { forms } = affineForms(this.setup.circuit, group) ?? {};
    if (!forms) return undefined;
    const sums = new Map(dependenciesOf(forms.map((form) => form >> 1n)).map((sum) => [bitLength(sum) - 1, sum]));
    const found: Bdd[] = [];
    group.forEach((signal, at) => {
      const terms = positionsOf(sums.get(at) ?? 0n);
      const constant = terms.reduce((sum, term) => sum ^ bitOf(forms[term], 0), 0);
      found.push(
        sums.has(at)
          ? terms.slice(0, -1).reduce((sum, term) => this.space.xor(sum, found[term]), constant)
          : this.fresh(signal),
      );
    });
    return found;
  }

  private async isBalanced(group: readonly Signal[]): Promise<boolean> {
    const { atoms, setup } = this.setup;
    const [{ graph }, width] = [setup, group.length];
    const variables = group.map((signal) => this.signals.get(signal));
    if (!variables.every((variable) => variable !== undefined)) return false;
    const root = variables.reduce<Node>(
      (word, variable, at) => {
        const { node, position } = atoms.atomOf(variable);
        const bit = graph.binary(
          'and',
          graph.resize(graph.unary('shr', this.setup.sourceOf(node), position), width),
          graph.constant(1n, width),
        );
        return graph.binary('or', word, graph.binary('mul', bit, graph.constant(1n << BigInt(at), width)));
      },
      graph.constant(0n, width),
    );
    const inputs = variablesIn([root]);
    const shape = { root, width, inputs: inputs.map(({ name }) => name), widths: inputs.map(({ bits }) => bits) };
    return (await balancedForAll(shape)) !== undefined;
  }

  private written(group: readonly Signal[]): Bdd[] {
    return translated(this.setup.circuit, group, this.space, (_, place) => this.fresh(group[0], place));
  }
}

async function byDistribution(setup: SetupSignals, f: Bdd): Promise<Share> {
  const { atoms, limits } = setup;
  const signals = new Map<Signal, number | undefined>();
  const note = (signal: Signal, variable?: number): void => {
    if (signal > 1 && !signals.has(signal) && !signals.has(signal ^ 1)) signals.set(signal, variable);
  };
  for (const variable of atoms.space.support(f).sort((left, right) => left - right))
    note(setup.signalOf(variable), variable);
  for (const limit of limits) note(limit);
  const distribution = new Distribution(setup, signals);
  for (const group of groupsOf(setup, [...signals.keys()])) await distribution.add(group);
  const { space, bits } = distribution;
  space.budget.chargeTo('whole');
  const met = atoms.space.fold(f, FALSE, TRUE, (variable, low, high) =>
    space.ite(distribution.of(setup.signalOf(variable)), high, low),
  );
  const within = limits.reduce((all, limit) => space.and(all, distribution.of(limit)), TRUE);
  return reducedShare(space.countOf(space.and(met, within), bits), space.countOf(within, bits));
}

/** Lists the solutions, if they are few. */
function byListing(setup: SetupSignals, f: Bdd): Share {
  const { circuit } = setup;
  const goals = [setup.goalOf(f)];
  const { inputs } = coneOf(circuit, goals);
  const budget = new Budget(SOLVER_WORK);
  while (setup.limits.length === 0 && goals.length <= MAX_LISTED + 1) {
    const found = setup.satisfy(goals, budget);
    if (found === 'none') return reducedShare(BigInt(goals.length - 1), 1n << BigInt(inputs.length));
    goals.push(inputs.reduce((differs, input) => circuit.or(differs, input ^ setup.valueIn(found, input)), 0));
  }
  throw new GiveUp();
}

export async function shareOf(setup: SetupSignals, f: Bdd): Promise<Share | undefined> {
  return (await byDistribution(setup, f).catch(unlessGivenUp)) ?? attempt(() => byListing(setup, f));
}
