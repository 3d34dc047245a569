// The one policy on how far a generator is run where no theory gives its cycle. A walk is budgeted by its work, which is
// its steps times the cost of one, so that the answer does not depend on the clock and a costly step cannot run for hours.
import { reachable } from '../../../generators/graph/node';
import { movesBitsDown, totalCost } from '../../../generators/graph/operators';
import type { Machine } from '../../../generators/machine';
import { limbsOf } from '../../../generators/words';
import type { ProofOptions } from './decision';

export interface WalkBudget extends Pick<ProofOptions, 'proofs' | 'budget'> {
  /** A walk goes on to the end if there are up to 2^walkBits positions. A costly step lowers that in proportion. */
  readonly walkBits?: number;
}

/** The default: a walk of well under a second. */
export const QUICK_WALK_BITS = 24;
/** In 32-bit operations: a step that costs more than this counts as several. */
const PLAIN_STEP = 64;
/** A walk of few positions may take this much work, whatever its step costs. */
const LEAST_ALLOWANCE = 2 ** 32;
/** The search for a short cycle among too many positions: about a tenth of a second. */
const SEARCH_WORK = 2 ** 27;

/** Roughly how many 32-bit operations a step takes. */
export function stepWork({ bits, graph, updates }: Machine): number {
  const nodes = reachable(updates[0]);
  // The low bits of a T-function are computed at their own width.
  const width = nodes.some(movesBitsDown) ? graph.bits : bits;
  return totalCost(nodes) * limbsOf(width) ** 2;
}

/** The steps that a walk may take: all that it needs if the positions are few enough, and otherwise a short search. */
export function walkLimit(work: number, positions: number, options: WalkBudget = {}): number {
  const { proofs = true, budget = 1, walkBits = QUICK_WALK_BITS } = options;
  const allowance = Math.max(LEAST_ALLOWANCE, PLAIN_STEP * 2 ** walkBits);
  const reachesEnd = !proofs || (positions <= 2 ** walkBits && positions * work <= allowance);
  return reachesEnd ? Infinity : Math.ceil((budget * SEARCH_WORK) / work);
}
