// A Boolean function that is known only between two bounds, and the logic of such functions.
import { type Bdd, type BddSpace, FALSE, TRUE } from './bdd';

/** The function is true wherever `surely` is, and false wherever `possibly` is not. */
export interface Estimate {
  readonly surely: Bdd;
  readonly possibly: Bdd;
}

export function exactly(f: Bdd): Estimate {
  return { surely: f, possibly: f };
}

export const ALWAYS = exactly(TRUE);
export const NEVER = exactly(FALSE);
export const UNDECIDED: Estimate = { surely: FALSE, possibly: TRUE };

/** Both bounds through a map that keeps their order. */
export function mapBounds({ surely, possibly }: Estimate, map: (f: Bdd) => Bdd): Estimate {
  return surely === possibly ? exactly(map(surely)) : { surely: map(surely), possibly: map(possibly) };
}

export function allOf(space: BddSpace, estimates: readonly Estimate[]): Estimate {
  const join = (bound: keyof Estimate): Bdd => estimates.reduceRight((all, one) => space.and(one[bound], all), TRUE);
  return { surely: join('surely'), possibly: join('possibly') };
}

export function negationOf(space: BddSpace, { surely, possibly }: Estimate): Estimate {
  return { surely: space.not(possibly), possibly: space.not(surely) };
}

export function choiceOf(space: BddSpace, flag: Bdd, yes: Estimate, no: Estimate): Estimate {
  return { surely: space.ite(flag, yes.surely, no.surely), possibly: space.ite(flag, yes.possibly, no.possibly) };
}

/** Where the function is not known. */
export function doubtOf(space: BddSpace, { surely, possibly }: Estimate): Bdd {
  return surely === possibly ? FALSE : space.xor(surely, possibly);
}

export function withDoubt(space: BddSpace, estimate: Estimate, doubt: Bdd): Estimate {
  return choiceOf(space, doubt, UNDECIDED, estimate);
}

/** The XOR. */
export function parityOf(space: BddSpace, estimates: readonly Estimate[]): Estimate {
  const sum = estimates.reduce((all, { surely }) => space.xor(all, surely), FALSE);
  const doubt = estimates.reduce((all, one) => space.or(all, doubtOf(space, one)), FALSE);
  return withDoubt(space, exactly(sum), doubt);
}
