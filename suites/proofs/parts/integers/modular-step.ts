// Finds an affine map modulo a number that is no power of 2 in a step, whether that uses `%`, Schrage's method or shifts.
import { reachable } from '../../../../generators/graph/node';
import type { Machine } from '../../../../generators/machine';
import { mask } from '../../../../generators/words';
import { ascending } from '../../../math/primes/factors';
import { stepOf } from '../components';
import type { AffineMap } from './affine';
import { affineRow, affineSampler, arithmeticStep, keepsWithin } from './step';

const MAX_WORDS = 8;
const MAX_CANDIDATES = 12;

export interface ModularStep extends AffineMap {
  /** The words stay from 0 to this: the modulus less 1, or the modulus itself where that may stand for 0. */
  readonly limit: bigint;
}

/** The modulus is written somewhere, or its negative is. */
function candidatesOf({ updates, widths }: Machine): bigint[] {
  const written = reachable(updates[0]).flatMap((node) =>
    node.op === 'const' ? [node.value, mask(node.bits) + 1n - node.value] : [],
  );
  const fit = written.filter((value) => value <= mask(Math.min(...widths)) && (value & (value - 1n)) !== 0n);
  return ascending(fit).slice(-MAX_CANDIDATES).reverse();
}

function modulo(machine: Machine, modulus: bigint, limit: bigint): ModularStep | undefined {
  const step = arithmeticStep(
    machine,
    machine.words.map(() => limit),
  );
  if (!step || !keepsWithin(step)) return undefined;
  const rows = step.next.map((form) => affineRow(form, step.words, modulus));
  return rows.every((row) => row !== undefined) ? { modulus, rows, limit } : undefined;
}

/** For a machine that reads nothing else. */
export function modularStepOf(step: Machine): ModularStep | undefined {
  if (step.words.length > MAX_WORDS) return undefined;
  const next = stepOf(step);
  for (const modulus of candidatesOf(step).filter(affineSampler(step))) {
    // With two names for 0 the states still repeat when their residues do, unless the step swaps the two.
    const mayKeepModulus = step.words.length === 1 && (next(0n) !== modulus || next(modulus) !== 0n);
    const shape = modulo(step, modulus, modulus - 1n) ?? (mayKeepModulus ? modulo(step, modulus, modulus) : undefined);
    if (shape) return shape;
  }
  return undefined;
}
