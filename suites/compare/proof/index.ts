// Tries the ways in which two systems can be lined up, the plainest first, until one gives a proof.
import { range } from '../../../generators/range';
import { attempt, Budget } from '../../math/budget';
import type { Signal } from '../../math/sat';
import { Induction, type InductionResult } from './induction';
import type { BitMatching } from './matching';
import { type Alignment, ProductSystem, type States } from './product';
import { MAX_GATES, SetupCircuit } from './start';
import { Sweeper } from './sweeper';
import { type Both, onBoth, type StepSystem, stridesOf, wordsOfState } from './system';

export interface EquivalenceProof {
  readonly kind: 'proved';
  readonly strides: Both<number>;
  /** The names of a left and a right word that have matched bits. */
  readonly matched: readonly Both<string>[];
}

export type ProofResult = EquivalenceProof | Exclude<InductionResult, { kind: 'proved' }>;

/** For all the proofs of one attempt at effort 1, and the most at any: about 2 and 6 seconds. */
const WORK = { least: 100_000_000, most: 300_000_000 };
/** The longest round of an index, such as that of a ring buffer, that is unrolled. */
const MAX_ROUND = 64;

/** The periods of the bits that are the same under all keys. */
function roundsOf(product: ProductSystem, start: States): number[] {
  const history: number[][] = [];
  for (let states = start; history.length < 3 * MAX_ROUND; states = product.simulate(states).next) {
    history.push(states.flat());
  }
  const periodOf = (bit: number): number | undefined => {
    if (history.some((row) => row[bit] !== 0 && row[bit] !== -1)) return undefined;
    return range(MAX_ROUND, 1).find((lag) =>
      history.every((row, at) => at < lag || row[bit] === history[at - lag][bit]),
    );
  };
  const periods = new Set(history[0].map((_, bit) => periodOf(bit)));
  return range(MAX_ROUND - 1, 2).filter((period) => periods.has(period));
}

function matchedWords({ alignment, positions }: ProductSystem, matching: BitMatching): Both<string>[] {
  const [left, right] = alignment.systems.map((system, side) =>
    wordsOfState(system, positions[side]).map((word, at) => ({
      name: system.words[at].name,
      leaders: new Set(word.map((position) => matching.leaderOf(position).leader).filter((leader) => leader > 0)),
    })),
  );
  return left.flatMap(({ name, leaders }) =>
    right.flatMap((other) => ([...other.leaders].some((one) => leaders.has(one)) ? [[name, other.name] as const] : [])),
  );
}

function swapped<T>([left, right]: Both<T>): Both<T> {
  return [right, left];
}

/** `effort` scales the work that each single proof may take. */
export function proveEqual(systems: Both<StepSystem>, effort: number): ProofResult {
  const work = new Budget(Math.min(WORK.most, WORK.least * effort));
  const setups = new SetupCircuit(new Sweeper(new Budget(MAX_GATES), work, effort));
  const starts = attempt(() => setups.starts(systems));
  if (!starts) return { kind: 'too hard' };

  const gates = new Budget(MAX_GATES);
  const tryWith = (alignment: Alignment, from: Both<readonly Signal[]>): ProofResult => {
    const product = new ProductSystem(alignment, gates);
    const result = new Induction(product, setups.sweeper, from, work, effort).run();
    if (result.kind !== 'proved') return result;
    return { kind: 'proved', strides: alignment.strides, matched: matchedWords(product, result.matching) };
  };
  const plain = { systems, strides: stridesOf(systems), looksAhead: false };
  function* results(from: Both<readonly Signal[]>): Generator<ProofResult> {
    const first = tryWith(plain, from);
    yield first;
    yield tryWith({ ...plain, looksAhead: true }, from);
    const mirror = tryWith(
      { systems: swapped(systems), strides: swapped(plain.strides), looksAhead: true },
      swapped(from),
    );
    yield mirror.kind === 'proved'
      ? { ...mirror, strides: plain.strides, matched: mirror.matched.map(swapped) }
      : mirror;
    if (first.kind !== 'unmatched') return;
    const [lanes] = setups.sweeper.signatures.sets();
    const values = onBoth((side) => from[side].map(lanes));
    for (const round of roundsOf(new ProductSystem(plain, gates), values)) {
      yield tryWith({ ...plain, strides: onBoth((side) => round * plain.strides[side]) }, from);
    }
  }

  const seen: ProofResult[] = [];
  attempt(() => {
    for (const result of results(starts)) {
      seen.push(result);
      // Other alignments are for states that do not match, and only make a hard proof harder.
      if (result.kind === 'proved' || result.kind === 'too hard') break;
    }
  });
  const last = seen.at(-1) ?? { kind: 'too hard' };
  return last.kind === 'proved' || last.kind === 'too hard' ? last : seen[0];
}
