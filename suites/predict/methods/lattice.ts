// Finds the unseen bits of values that are linear in each other, modulo 2^n or any other number, by lattice reduction.
import { joinState } from '../../../generators/machine';
import { bitLength, mask } from '../../../generators/words';
import { magnitude } from '../../math/primes/modular';
import { BoxSearch, type LatticeLine } from '../lattice/box';
import { type Congruence, congruencesOf, type Field, isAffine } from '../lattice/congruences';
import { bestSystem, boundedFields, type SolutionLattice, solutionLattice } from '../lattice/systems';
import { isComplete, type PredictionMethod, type Stage, survivorsAfter, type StageRun } from '../planning/attack';
import { placesText } from '../planning/wording';

/** Entries beyond this leave the reduction no room. */
const MAX_ENTRY_BITS = 900;
/** So many partial points of a search take as long as one slow trial. */
const POINTS_A_TRIAL = 16;
const MAX_LISTED_POINTS = 16n;
/** A search of more points than this is worth the reduction of a longer system, and so many are tried. */
const FEW_POINTS = 2 ** 10;
const MAX_SYSTEMS = 3;

/**
 * On a line of states that differ by a constant, as under a secret increment, those that give back any one output
 * word are an interval. Its ends are found by bisection, and the states between them follow the ends.
 */
async function visitEnds(trial: StageRun, last: bigint, visit: (index: bigint) => Promise<number>): Promise<void> {
  trial.skipped();
  let [low, high] = [0n, last];
  for (let [below, above] = [await visit(low), await visit(high)]; below !== above;) {
    const worst = Math.min(below, above);
    let [bad, good, reached] = below < above ? [low, high, above] : [high, low, below];
    while (good - bad > 1n || bad - good > 1n) {
      const middle = (good + bad) / 2n;
      const matched = await visit(middle);
      if (matched > worst) [good, reached] = [middle, matched];
      else bad = middle;
    }
    if (below < above) [low, below] = [good, reached];
    else [high, above] = [good, reached];
  }
}

/** Whether the vector moves several values by the same unit. */
function isDiagonal(step: readonly bigint[]): boolean {
  return step.length > 1 && step.every((entry) => entry * step[0] === 1n);
}

function moduliText(system: readonly Congruence[]): string {
  const texts = system.map(({ modulus }) =>
    modulus & (modulus - 1n) ? String(modulus) : `2^${bitLength(modulus) - 1}`,
  );
  return [...new Set(texts)].join(' and ');
}

interface ReducedSystem extends SolutionLattice {
  readonly system: readonly Congruence[];
  readonly fields: readonly Field[];
  readonly box: BoxSearch;
}

function reducedSystem(system: readonly Congruence[]): ReducedSystem | undefined {
  const fields = boundedFields(system);
  const solutions = solutionLattice(system, fields);
  const lengths = fields.map(({ length }) => length);
  const isHuge = (entry: bigint): boolean => bitLength(magnitude(entry)) + Math.max(...lengths) > MAX_ENTRY_BITS;
  if (solutions.rows.flat().some(isHuge)) return undefined;
  return { ...solutions, system, fields, box: new BoxSearch(solutions.rows, lengths) };
}

/** Volumes promise too much where a sum cannot fill its word, as with a carry. More congruences then make up for it. */
function sparseSystem(congruences: readonly Congruence[]): ReducedSystem | undefined {
  let best: ReducedSystem | undefined;
  for (let attempt = 0, margin = 0; attempt < MAX_SYSTEMS; attempt++) {
    const system = bestSystem(congruences, margin);
    const reduced = system && system.length !== best?.system.length ? reducedSystem(system) : undefined;
    if (!reduced || (best && reduced.box.size(true) >= best.box.size(true))) break;
    best = reduced;
    if (best.box.size(true) <= FEW_POINTS) break;
    margin += 2 * Math.log2(best.box.size(false));
  }
  return best;
}

export const lattice: PredictionMethod = {
  *extend(attack) {
    const reduced = sparseSystem(congruencesOf(attack.peeler));
    if (!reduced) return;
    const { system, fields, particular, box } = reduced;
    const lengths = fields.map(({ length }) => length);
    const unknowns = fields.map(({ node, low, length }) => ({ node, mask: mask(length) << BigInt(low) }));
    const peeler = attack.peeler.copy();
    for (const { node, mask: bits } of unknowns) peeler.give(node, bits);
    const slides =
      isComplete({ ...attack, peeler: peeler.close() }) &&
      isDiagonal(box.step) &&
      isAffine(peeler, attack.unrolling.states.flat());
    const reads = [...new Set(system.flatMap(({ factors }) => factors.map(([node]) => node)))];

    const follow = async (trial: StageRun, { first, last }: LatticeLine): Promise<void> => {
      const visit = (index: bigint): Promise<number> =>
        trial.visit(
          joinState(
            first.map((entry, at) => entry + index * box.step[at]),
            lengths,
          ),
        );
      if (slides && last >= MAX_LISTED_POINTS) return visitEnds(trial, last, visit);
      for (let index = 0n; index <= last; index++) await visit(index);
    };
    const run: Stage['run'] = async (trial) => {
      const sides = system.map(({ factors }) =>
        factors.reduce((sum, [node, factor]) => sum - factor * trial.known[reads.indexOf(node)], 0n),
      );
      const point = particular(sides);
      let points = 0;
      const visited = (): void => void (++points % POINTS_A_TRIAL === 0 && trial.spend());
      for (const line of point ? box.lines(point, visited) : []) await follow(trial, line);
    };
    const stage: Stage = {
      method: 'lattice',
      action: `The unseen bits obey linear congruences modulo ${moduliText(system)}. Reduce a lattice of dimension ${fields.length}, whose points near the seen bits give ${placesText(attack.unrolling, unknowns)}.`,
      cause: 'the step is affine, and the output shows enough of its bits',
      unknowns,
      reads,
      run,
    };
    const survivors = survivorsAfter(
      attack,
      peeler,
      lengths.reduce((sum, length) => sum + length),
    );
    const slow =
      attack.slow + 2 ** attack.survivors * (1 + box.size(slides) / POINTS_A_TRIAL) + (slides ? 0 : 2 ** survivors);
    yield { ...attack, peeler, survivors, slow, stages: [...attack.stages, stage] };
  },
};
