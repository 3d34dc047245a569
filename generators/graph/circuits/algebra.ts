// An operator's row says how its bits follow from those of its operands, and leaves open what a bit is. It can be a
// decision diagram, a gate of a circuit for the SAT solver, or a record of the inputs that it depends on.
import { bitOf } from '../../words';

/** A word, lowest bit first. */
export type BitWord<B> = readonly B[];

export interface BitAlgebra<B> {
  readonly zero: B;
  readonly one: B;
  /** 0 or 1, if the bit is known never to change. */
  constantOf(bit: B): number | undefined;
  not(a: B): B;
  and(a: B, b: B): B;
  or(a: B, b: B): B;
  xor(a: B, b: B): B;
  /** If `flag` then `yes`, else `no`. */
  ite(flag: B, yes: B, no: B): B;
  /** The carry of a + b + c. */
  majority(a: B, b: B, c: B): B;
  /** An algebra that need not be exact has this, and operators with large circuits then use it in their place. */
  anyFunctionOf?(bits: BitWord<B>): B;
  /** Is told of work that may make no new bit, and can throw to end it. */
  spend?(work: number): void;
}

export type RoughAlgebra<B> = BitAlgebra<B> & Required<Pick<BitAlgebra<B>, 'anyFunctionOf'>>;

type Essentials<B> = Pick<BitAlgebra<B>, 'zero' | 'one' | 'constantOf' | 'and' | 'xor'>;

/** Spells whatever an algebra lacks with its AND and XOR. */
export function completed<B>(given: Essentials<B> & Partial<BitAlgebra<B>>): BitAlgebra<B> {
  const { one, and, xor } = given;
  const not = (a: B): B => xor(a, one);
  return {
    not,
    or: (a, b) => not(and(not(a), not(b))),
    ite: (flag, yes, no) => (yes === no ? no : xor(no, and(flag, xor(no, yes)))),
    majority: (a, b, c) => xor(a, and(xor(a, b), xor(a, c))),
    ...given,
  };
}

export function wordOf<B>(width: number, bit: (index: number) => B): BitWord<B> {
  const word: B[] = [];
  for (let index = 0; index < width; index++) word.push(bit(index));
  return word;
}

export function constantBits<B>({ zero, one }: BitAlgebra<B>, value: bigint, width: number): BitWord<B> {
  return wordOf(width, (index) => (bitOf(value, index) ? one : zero));
}

/** `width` bits of a word from bit `from` on, with zeros outside it. */
export function sliced<B>({ zero }: BitAlgebra<B>, word: BitWord<B>, width: number, from = 0): BitWord<B> {
  return wordOf(width, (index) => (index + from >= 0 && index + from < word.length ? word[index + from] : zero));
}
