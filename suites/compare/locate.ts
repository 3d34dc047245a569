// Finds the word in which two graphs first part, under a key for which their keystreams differ. Words are paired if they
// are equal under many other keys, or else have the same name.
import { type Bindings, evaluator } from '../../generators/graph/evaluate';
import { variablesOf } from '../../generators/graph/node';
import { type Keying, keyingBindings } from '../../generators/machine/keying';
import { costOf } from '../proofs/common/nodes';
import { warmUpOf } from './proof/start';
import { type Both, onBoth, type StepSystem, stridesOf, type SystemWord } from './proof/system';

export type FaultSite =
  | { readonly stage: 'setup' | 'step'; readonly words: Both<SystemWord> }
  /** All words are paired, and equal up to the byte that differs. */
  | { readonly stage: 'output' };

/** Operations of the reference evaluator. */
const MAX_WORK = 3_000_000;

class SystemRunner {
  readonly cost: number;
  private readonly setup;
  private readonly step;

  constructor(readonly system: StepSystem) {
    const updates = system.words.map(({ update }) => update);
    this.setup = evaluator(system.words.map(({ start }) => start));
    this.step = evaluator(updates);
    this.cost = 1 + costOf(updates);
  }

  start(keying: Keying, steps: number): Bindings {
    return this.after(this.named(this.setup(keyingBindings(keying))), steps);
  }

  after(state: Bindings, steps: number): Bindings {
    let reached = state;
    for (let step = 0; step < steps; step++) reached = this.named(this.step(reached));
    return reached;
  }

  private named(values: readonly bigint[]): Bindings {
    return Object.fromEntries(this.system.words.map(({ name, bits }, at) => [name, BigInt.asUintN(bits, values[at])]));
  }
}

/** `samples` are states of both at the same moment. */
function pairedWords([left, right]: Both<StepSystem>, samples: readonly Both<Bindings>[]): Both<SystemWord>[] {
  const scored = left.words.flatMap((a) =>
    right.words.map((b) => {
      const equal = samples.filter(([l, r]) => l[a.name] === r[b.name]).map(([l]) => l[a.name]);
      // Many equal values say more than one value many times, and a name breaks a tie.
      return { pair: [a, b] as const, score: 2 * new Set(equal).size + (a.name === b.name ? 3 : 0) };
    }),
  );
  const taken = new Set<SystemWord>();
  return scored
    .filter(({ score }) => score >= 3)
    .sort((a, b) => b.score - a.score)
    .flatMap(({ pair }) => (pair.some((word) => taken.has(word)) ? [] : (taken.add(pair[0]).add(pair[1]), [pair])));
}

/** `byte` is the first that differs under `keying`. */
export function locateFault(
  systems: Both<StepSystem>,
  keying: Keying,
  byte: number,
  others: readonly Keying[],
): FaultSite | undefined {
  const runners = onBoth((side) => new SystemRunner(systems[side]));
  const [strides, { common, steps }] = [stridesOf(systems), warmUpOf(systems)];
  const affordable = MAX_WORK / (runners[0].cost * strides[0] + runners[1].cost * strides[1]);
  if (others.length * Math.max(...steps) > affordable) return undefined;
  const start = (under: Keying): Both<Bindings> => onBoth((side) => runners[side].start(under, steps[side]));
  const next = (states: Both<Bindings>): Both<Bindings> =>
    onBoth((side) => runners[side].after(states[side], strides[side]));
  const pairs = pairedWords(
    systems,
    others.map(start).flatMap((states) => [states, next(states), next(next(states))]),
  );
  const firstUnequal = ([left, right]: Both<Bindings>, among = pairs): Both<SystemWord> | undefined =>
    among.find(([a, b]) => left[a.name] !== right[b.name]);

  let states = start(keying);
  const unequal = firstUnequal(states);
  if (unequal) {
    // A setup that runs the step inherits its faults, so the step is first tried from one state on both sides.
    const paired = new Set(pairs.flat().map(({ name }) => name));
    const covered = pairs.filter((pair) =>
      variablesOf(pair.map(({ update }) => update)).every((name) => paired.has(name)),
    );
    const copied = Object.fromEntries(pairs.map(([a, b]) => [b.name, BigInt.asUintN(b.bits, states[0][a.name])]));
    const stepped = firstUnequal(next([states[0], { ...states[1], ...copied }]), covered);
    return stepped ? { stage: 'step', words: stepped } : { stage: 'setup', words: unequal };
  }
  const last = common + Math.floor((8 * byte + 7) / (strides[0] * systems[0].outputBits));
  // What one stride writes may be part of its own output.
  for (let stride = 0; stride <= last; stride++) {
    if (stride > affordable) return undefined;
    const words = firstUnequal((states = next(states)));
    if (words) return { stage: 'step', words };
  }
  return systems.every(({ words }) => words.length === pairs.length) ? { stage: 'output' } : undefined;
}
