// Finds the unseen bits of values that are linear in each other, modulo 2^n or any other number, by lattice reduction.
import { joinState } from '../../../generators/machine';
import { bitLength, mask } from '../../../generators/words';
import type { Budget } from '../../math/budget';
import { gcd } from '../../math/euclid';
import { magnitude } from '../../math/primes/modular';
import { BoxSearch, type LatticeLine } from '../lattice/box';
import { type Congruence, congruencesOf, type Field, isAffine } from '../lattice/congruences';
import { offerEnds } from '../lattice/intervals';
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
/** What the planner is charged for each unknown bit, and for the cube of a lattice's dimension. */
const WORK = { bit: 400, reduction: 500 };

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

function reducedSystem(system: readonly Congruence[], budget: Budget): ReducedSystem | undefined {
  const fields = boundedFields(system);
  budget.spend(WORK.reduction * fields.length ** 3);
  const solutions = solutionLattice(system, fields);
  const lengths = fields.map(({ length }) => length);
  const isHuge = (entry: bigint): boolean => bitLength(magnitude(entry)) + Math.max(...lengths) > MAX_ENTRY_BITS;
  if (solutions.rows.flat().some(isHuge)) return undefined;
  return { ...solutions, system, fields, box: new BoxSearch(solutions.rows, lengths) };
}

/** Volumes promise too much where a sum cannot fill its word, as with a carry. More congruences then make up for it. */
function sparseSystem(congruences: readonly Congruence[], budget: Budget): ReducedSystem | undefined {
  let best: ReducedSystem | undefined;
  for (let attempt = 0, margin = 0; attempt < MAX_SYSTEMS; attempt++) {
    const system = bestSystem(congruences, margin);
    const reduced = system && system.length !== best?.system.length ? reducedSystem(system, budget) : undefined;
    if (!reduced || (best && reduced.box.size(true) >= best.box.size(true))) break;
    best = reduced;
    if (best.box.size(true) <= FEW_POINTS) break;
    margin += 2 * Math.log2(best.box.size(false));
  }
  return best;
}

export const lattice: PredictionMethod = {
  name: 'lattice',
  *extend(attack) {
    const { budget } = attack.puzzle;
    budget.spend(WORK.bit * attack.unrolling.view.unknowns);
    const reduced = sparseSystem(congruencesOf(attack.peeler), budget);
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
      const candidate = (index: bigint): bigint =>
        joinState(
          first.map((entry, at) => entry + index * box.step[at]),
          lengths,
        );
      const startAt = (index: bigint): bigint => trial.startOf(candidate(index));
      const { secrets } = attack.puzzle;
      if (slides && last >= MAX_LISTED_POINTS && !secrets.origin && offerEnds(secrets, startAt, last, trial)) return;
      // A long line may not be followed to its end. In this order, rivals on any part of it turn up early.
      let stride = (5n * last) / 8n + 1n;
      while (gcd(stride, last + 1n) !== 1n) stride++;
      for (let index = 0n; index <= last; index++) await trial.visit(candidate((index * stride) % (last + 1n)));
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
