// Decides whether a machine's step permutes its states, whatever its words and their widths.
import { type Bindings, evaluator } from '../../../generators/graph/evaluate';
import { type Node, variablesOf } from '../../../generators/graph/node';
import { printInteger } from '../../../generators/graph/print';
import { bindingsAt, CONTROL, joinState, type Machine, startOf, stateBits } from '../../../generators/machine';
import { Random } from '../../core/random';
import { attempt, Budget } from '../../math/budget';
import type { Decision, Holds, ProofOptions, Refuted } from '../common/decision';
import { confirm } from '../common/method';
import { costOf } from '../common/nodes';
import { type Collision, collisionAmong, type MapOfWords, nearbyCollision, peeledCollision } from './collisions';
import { confirmInverse, isInverted, peel, type PeeledFunction, randomPoint } from './inverse';
import type { Move } from './peeler';
import { movesText } from './wording';

/** In bits analysed. */
const PEELING_WORK = 1_000_000;
/** In compiled operations. */
const SEARCH_WORK = 2 ** 28;
const MAX_ENUMERATED_BITS = 22;
const BIRTHDAY = { inputs: 2 ** 19, bits: 38 };
const MAX_SEARCHED_STEPS = 4;

function invertible(machine: Machine, moves: readonly Move[]): Holds {
  const lines = [
    `The old ${machine.words.length > 1 ? 'words follow from the new ones' : 'word follows from the new one'} by ${movesText(moves)}.`,
    'A map of a finite set that can be undone is a bijection.',
  ];
  const summary = `The step can be undone, so it permutes the 2^${stateBits(machine)} states.`;
  return { verdict: 'holds', evidence: 'proved', summary, argument: { method: 'peeling', allWidths: false, lines } };
}

function collides(machine: Machine, { roots, fixed }: MapOfWords, pair: Collision, step?: number): Refuted {
  const { words, widths } = machine;
  const states = pair.map((point) =>
    joinState(
      words.map((name) => point[name]),
      widths,
    ),
  );
  const [first, second] = pair.map((point) => joinState(evaluator(roots)(point), widths));
  confirm(first === second && states[0] !== states[1], 'a collision of the step');
  const control = !words.includes(CONTROL) && variablesOf(roots).includes(CONTROL) ? String(fixed[CONTROL]) : undefined;
  const changed = words.filter((name) => pair[0][name] !== pair[1][name]);
  const changes = changed
    .slice(0, 4)
    .map((name) => `${name} = ${pair.map((point) => printInteger(point[name])).join(' or ')}`);
  const lines = ['The reference evaluator gives the two states of the witness one image.'];
  return {
    verdict: 'refuted',
    evidence: 'proved',
    summary: `Two states have the same image${step === undefined ? '' : ` in step ${step}`}: ${changes.join(', ')}${changed.length < words.length ? ', with the other words equal' : ''}.`,
    argument: { method: 'counterexample', allWidths: false, lines },
    witness: { inputs: states.map(String), image: String(first), step, control },
  };
}

/** By the birthday bound on the whole state, or else on each word with the others fixed. */
async function birthdayCollision(map: MapOfWords, affordable: number): Promise<Collision | undefined> {
  const bitsOf = (words: MapOfWords['words']): number => words.reduce((sum, { bits }) => sum + bits, 0);
  const groups = bitsOf(map.words) <= BIRTHDAY.bits ? [map.words] : map.words.map((word) => [word]);
  const fixed = { ...map.fixed, ...randomPoint(map.words, new Random('birthday')) };
  for (const words of groups.filter((group) => bitsOf(group) <= BIRTHDAY.bits)) {
    const count = Math.min(2 ** bitsOf(words), BIRTHDAY.inputs, Math.ceil(affordable / groups.length));
    const pair = await collisionAmong({ roots: map.roots, words, fixed }, count);
    if (pair) return pair;
  }
  return undefined;
}

function enumerated(bits: number): Holds {
  const argument = {
    method: 'enumeration',
    allWidths: false,
    lines: ['Every state was mapped, and no image came twice.'],
  };
  return { verdict: 'holds', evidence: 'exhaustive', summary: `The step permutes the 2^${bits} states.`, argument };
}

interface PeeledStep {
  readonly roots: readonly Node[];
  readonly step: number;
  readonly peeled?: PeeledFunction;
}

/** Peels each distinct clock function, for all control words at once. Those that it cannot undo are `open`. */
function peelSteps(machine: Machine, scale: number): { proof?: Holds; open: PeeledStep[] } {
  const { words, widths, updates } = machine;
  const budget = new Budget(scale * PEELING_WORK);
  const distinct = new Map(updates.map((roots, step) => [roots.map(({ id }) => id).join(), { roots, step }]));
  const moves: Move[] = [];
  const open: PeeledStep[] = [];
  for (const { roots, step } of distinct.values()) {
    const whole = roots.every((root, word) => root.bits === widths[word]);
    const peeled = whole ? attempt(() => peel(roots, words, budget)) : undefined;
    if (peeled?.inputs.length === words.length && isInverted(peeled, peeled.peeler)) {
      confirmInverse(peeled, []);
      moves.push(...peeled.peeler.moves);
    } else open.push({ roots, step, peeled });
  }
  return { proof: open.length === 0 ? invertible(machine, moves) : undefined, open };
}

/** The proof by peeling alone, without any search. */
export function provedBijective(machine: Machine, { proofs = true, budget = 1 }: ProofOptions = {}): Holds | undefined {
  return proofs ? peelSteps(machine, budget).proof : undefined;
}

/** Proved by peeling, or by enumeration of a small state. A collision refutes it. */
export async function decideStepBijective(
  machine: Machine,
  { budget: scale = 1 }: ProofOptions = {},
): Promise<Decision> {
  const { words, widths, updates, control } = machine;
  const { proof, open } = peelSteps(machine, scale);
  if (proof) return proof;
  const bits = stateBits(machine);
  let allMapped = open.length <= MAX_SEARCHED_STEPS;
  for (const { roots, step, peeled } of open.slice(0, MAX_SEARCHED_STEPS)) {
    const fixed: Bindings = bindingsAt(
      machine,
      control.kind === 'list' ? { state: 0n, clock: BigInt(step) } : startOf(machine),
    );
    const map = { roots, fixed, words: words.map((name, index) => ({ name, bits: widths[index] })) };
    const affordable = (scale * SEARCH_WORK) / (16 + costOf(roots)) / open.length;
    const whole = bits <= MAX_ENUMERATED_BITS && 2 ** bits <= affordable;
    const pair =
      nearbyCollision(map) ??
      (peeled && peeledCollision(map, peeled)) ??
      (await (whole ? collisionAmong(map, 2 ** bits) : birthdayCollision(map, affordable)));
    if (pair) return collides(machine, map, pair, updates.length > 1 ? step : undefined);
    allMapped &&= whole && variablesOf(roots).every((name) => words.includes(name));
  }
  if (allMapped) return enumerated(bits);
  const summary = 'Peeling does not recover the old state from the new one, and no collision was found.';
  return { verdict: 'unknown', summary, certainBits: 0 };
}
