// Sums a function of the atoms over one round of a control, or asks whether it holds at every step of the round. The
// control's words drop out, and a function of the parameters is left.
import type { Bindings } from '../../../generators/graph/evaluate';
import { type Node, variablesOf } from '../../../generators/graph/node';
import { bitOf } from '../../../generators/words';
import { type Bdd, FALSE, TRUE } from '../../math/bdd';
import { GiveUp } from '../../math/budget';
import { allOf, doubtOf, type Estimate, exactly, negationOf, UNDECIDED, withDoubt } from '../../math/estimate';
import { rankOf } from '../../math/gf2/echelon';
import type { ControlCase } from '../common/clock-function';
import type { LinearSpan } from '../parts/part';
import type { ConditionAtom, Atoms } from './atoms';

export interface ControlRound {
  isOftenOdd(f: Estimate): Estimate;
  holdsThroughout(f: Estimate): Estimate;
}

/** `sum` and `everywhere` take functions that are known exactly. */
function roundBy(atoms: Atoms, sum: (f: Bdd) => Estimate, everywhere: (f: Bdd) => Estimate): ControlRound {
  const { space } = atoms;
  return {
    isOftenOdd: (f) =>
      withDoubt(space, sum(f.surely), negationOf(space, everywhere(space.not(doubtOf(space, f)))).possibly),
    holdsThroughout: (f) => ({ surely: everywhere(f.surely).surely, possibly: everywhere(f.possibly).possibly }),
  };
}

/** A round whose control words are written out. */
export function listedRound(atoms: Atoms, cases: readonly ControlCase[]): ControlRound {
  const { space, graph } = atoms;
  const under = (f: Bdd, bindings: Bindings): Bdd =>
    space.compose(f, (variable) => {
      const { node, position } = atoms.atomOf(variable);
      const bind = (inner: Node): Node | undefined =>
        inner.op === 'var' && Object.hasOwn(bindings, inner.name)
          ? graph.constant(bindings[inner.name], inner.bits)
          : undefined;
      return atoms.bitOf(graph.rewrite([node], bind)[0], position);
    });
  const odd = cases.filter((one) => one.odd);
  const sum = (f: Bdd): Estimate => exactly(odd.reduce((all, one) => space.xor(all, under(f, one.bindings)), FALSE));
  const everywhere = (f: Bdd): Estimate =>
    allOf(
      space,
      cases.map(({ bindings }) => exactly(under(f, bindings))),
    );
  return roundBy(atoms, sum, everywhere);
}

/** The variables of f that are bits of these words. */
function bitsOfWords(atoms: Atoms, f: Bdd, words: readonly string[]): number[] {
  const read = atoms.space
    .support(f)
    .filter((variable) => variablesOf([atoms.atomOf(variable).node]).some((name) => words.includes(name)));
  if (read.some((variable) => atoms.atomOf(variable).node.op !== 'var')) throw new GiveUp();
  return read;
}

/** What is known of a round if nothing is known of the values that its words take. */
function forAnyWords(atoms: Atoms, f: Bdd, words: readonly string[]): Estimate {
  const read = bitsOfWords(atoms, f, words);
  return { surely: atoms.space.forAll(f, read), possibly: atoms.space.eliminate(f, read, 'or') };
}

/** The cycle of some words, of which only the parities of their bits are known. */
export interface CycleParities {
  readonly words: readonly string[];
  readonly isOddLength: boolean;
  isOftenOdd(bit: ConditionAtom): boolean | undefined;
}

/** Only a function that is affine in the words can be summed. For other values of the parameters it is in doubt. */
export function affineRound(atoms: Atoms, { words, isOddLength, isOftenOdd }: CycleParities): ControlRound {
  const { space } = atoms;
  const sum = (f: Bdd): Estimate => {
    const read = bitsOfWords(atoms, f, words);
    const atUnit = (one?: number): Bdd =>
      space.compose(f, (variable) => (read.includes(variable) ? Number(variable === one) : undefined));
    const atZero = atUnit();
    let [total, rest, doubt] = [isOddLength ? atZero : FALSE, space.xor(f, atZero), FALSE];
    for (const variable of read) {
      const [coefficient, odd] = [space.xor(atUnit(variable), atZero), isOftenOdd(atoms.atomOf(variable))];
      rest = space.xor(rest, space.and(coefficient, space.variable(variable)));
      if (odd) total = space.xor(total, coefficient);
      if (odd === undefined) doubt = space.or(doubt, coefficient);
    }
    return withDoubt(space, exactly(total), space.or(doubt, space.eliminate(rest, read, 'or')));
  };
  return roundBy(atoms, sum, (f) => forAnyWords(atoms, f, words));
}

export interface FullCycle extends Pick<LinearSpan, 'basis' | 'missing'> {
  readonly words: readonly string[];
  /** Where a bit of a word lies in the state. */
  placeOf(bit: ConditionAtom): number;
}

/** The round of a maximal register. A sum over all values of its bits is 0, unless the function reads them all. */
export function registerRound(atoms: Atoms, { words, basis, missing, placeOf }: FullCycle): ControlRound {
  const { space } = atoms;
  const place = (variable: number): number => placeOf(atoms.atomOf(variable));
  const independentBitsOf = (f: Bdd): number[] => {
    const read = bitsOfWords(atoms, f, words);
    const mask = read.reduce((all, variable) => all | (1n << BigInt(place(variable))), 0n);
    if (rankOf(basis.map((state) => state & mask)) < read.length) throw new GiveUp();
    return read;
  };
  const sum = (f: Bdd): Estimate => {
    const read = independentBitsOf(f);
    const atMissing = space.compose(f, (bit) => (read.includes(bit) ? bitOf(missing, place(bit)) : undefined));
    return exactly(space.xor(atMissing, read.length < basis.length ? FALSE : space.eliminate(f, read, 'xor')));
  };
  const everywhere = (f: Bdd): Estimate => {
    const read = independentBitsOf(f);
    const isMissing = (): Bdd =>
      read.reduce((all, bit) => space.and(all, space.xor(space.variable(bit), 1 - bitOf(missing, place(bit)))), TRUE);
    return exactly(space.forAll(read.length < basis.length ? f : space.or(f, isMissing()), read));
  };
  return roundBy(atoms, sum, everywhere);
}

/** A control about which nothing is known. */
export function unknownRound(atoms: Atoms, words: readonly string[]): ControlRound {
  const { holdsThroughout } = affineRound(atoms, { words, isOddLength: false, isOftenOdd: () => undefined });
  return { holdsThroughout, isOftenOdd: () => UNDECIDED };
}
