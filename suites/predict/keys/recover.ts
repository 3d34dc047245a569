// From a state at the first output back to a key. The setup is undone by peeling, and failing that by a SAT solver.
import { bitsOfNodes, wordOf } from '../../../generators/graph/bits';
import { type Bindings, evaluator } from '../../../generators/graph/evaluate';
import { Graph } from '../../../generators/graph/graph';
import { type Node, variablesOf } from '../../../generators/graph/node';
import { joinState, splitState } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { bitOf } from '../../../generators/words';
import { attempt, Budget } from '../../math/budget';
import { Circuit, CircuitSolver } from '../../math/sat';
import { positionsOf } from '../../proofs/common/dependence';
import { cached } from '../../proofs/common/nodes';
import { normalised } from '../../proofs/peeling/normalise';
import { Recovery } from '../../proofs/peeling/recovery';
import { BitView } from '../../proofs/peeling/view';
import { type Secrets, secretsOf, stepped } from '../planning/secrets';
import { maskedWords, type UnrollingStart } from '../planning/unrolling';
import { afterSetup, type KeyedMachine, keyOfWords } from './keyed';

/** In bits of all values together: of a setup that is solved at once, with the steps after it and without them. */
const MAX_BITS = { withSteps: 12_000, alone: 60_000 };
const MAX_STEPS_BACK = 2 ** 14;
const WORK = { peeling: 2e9, solver: 2e7 };

type Inverse = (values: readonly bigint[]) => bigint[];

const bindingsOf = (unknowns: readonly Node[], values: readonly bigint[]): Bindings =>
  Object.fromEntries(unknowns.flatMap((node, at) => variablesOf([node]).map((name) => [name, values[at]])));

/** From the bits of the words under the masks to the unknowns. Bits that do not follow are 0, which may be wrong. */
function peeledInverse({ unknowns: given, start }: UnrollingStart, masks: readonly bigint[]): Inverse {
  const nodes = normalised(new Graph(32), [...given, ...start]);
  const [unknowns, roots] = [nodes.slice(0, given.length), nodes.slice(given.length)];
  const recovery = new Recovery(new BitView(nodes));
  const { graph, peeler } = recovery;
  peeler.span.budget = new Budget(WORK.peeling);
  roots.forEach((root, word) => recovery.give(root, masks[word], graph.variable(`${word}`, root.bits)));
  for (const node of unknowns) {
    for (let open; (open = peeler.close().unknownOf(node)) !== 0n;)
      recovery.give(node, open & -open, graph.constant(0n, node.bits));
  }
  const evaluate = evaluator(unknowns.map((node) => recovery.valueOf(node)));
  return (values) => evaluate(Object.fromEntries(values.entries()));
}

function bySolver(
  { unknowns, start }: UnrollingStart,
  masks: readonly bigint[],
  values: readonly bigint[],
): bigint[] | undefined {
  const budget = new Budget(WORK.solver);
  const circuit = new Circuit(budget);
  const bitsOf = bitsOfNodes(circuit, ({ bits }) => wordOf(bits, () => circuit.input()));
  const goals = start.flatMap((root, word) =>
    positionsOf(masks[word]).map((k) => (bitOf(values[word], k) ? bitsOf(root)[k] : circuit.not(bitsOf(root)[k]))),
  );
  const inputs = unknowns.map(bitsOf);
  const model = new CircuitSolver(circuit).satisfy(goals, budget);
  return model === 'none' ? undefined : inputs.map((bits) => joinState(bits.map(model).map(BigInt), 1));
}

/** Undoes `count` steps, the last of which has the clock `clock − 1`. */
function stepsBack(secrets: Secrets, words: readonly bigint[], clock: number, count: number): bigint[] {
  const inverses = new Map<number, Inverse>();
  return range(count, 1).reduce(
    (later, back) => {
      const now = (clock - back) % secrets.clocks;
      const inverse = cached(inverses, now, () => {
        const graph = new Graph(32);
        const unknowns = maskedWords(graph, secrets, secrets.relevant);
        return peeledInverse({ graph, unknowns, start: stepped(secrets, graph, unknowns, now) }, secrets.relevant);
      });
      return inverse(later);
    },
    [...words],
  );
}

export interface FoundKey {
  readonly key: Uint8Array;
  /** How many of its bits can each be flipped without a change to the state. */
  readonly idleBits: number;
}

/**
 * A key that leads to the state, in its bits under `masks`. It is the state at the first output, or `later` steps on.
 * The caller must still run the cipher on it.
 */
export function keyOfState(
  keyed: KeyedMachine,
  state: bigint,
  masks: readonly bigint[],
  later: number,
): FoundKey | undefined {
  const secrets = secretsOf(keyed.machine);
  const steps = keyed.discard + later;
  if (!secrets || steps > MAX_STEPS_BACK) return undefined;
  const whole = afterSetup(keyed, secrets, steps, steps > 0 ? MAX_BITS.withSteps : MAX_BITS.alone);
  const setup = whole ?? afterSetup(keyed, secrets, 0, MAX_BITS.alone);
  const seen = splitState(secrets, state);
  const values = whole ? seen : attempt(() => stepsBack(secrets, seen, later, steps));
  if (!setup || !values) return undefined;
  const [known, evaluate] = [whole ? masks : secrets.relevant, evaluator(setup.start)];
  const fits = (key: readonly bigint[]): boolean =>
    evaluate(bindingsOf(setup.unknowns, key)).every((word, at) => ((word ^ values[at]) & known[at]) === 0n);
  const peeled = attempt(() => peeledInverse(setup, known)(values));
  const words = peeled && fits(peeled) ? peeled : attempt(() => bySolver(setup, known, values));
  if (!words) return undefined;
  const idle = setup.unknowns.flatMap(({ bits }, at) =>
    range(bits).filter((k) => fits(words.with(at, words[at] ^ (1n << BigInt(k))))),
  );
  return { key: keyOfWords(words, keyed.keyBytes), idleBits: idle.length };
}
