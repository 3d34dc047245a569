// Random compatible functions as trees, and the steps that shrink them.
import fc from 'fast-check';
import { mask } from '../../../generators/words';
import { drawWord, smallerIntegers } from './constants';
import { Structural } from './structural';
import { binary, constant, isConstant, type TermOperator, partsOf, type Term, variable, X } from './term';

export const ARITHMETIC: readonly TermOperator[] = ['+', '-', '*', '*', '/', '**', 'neg', '<<', 'power'];
const ALL_OPERATORS: readonly TermOperator[] = [...ARITHMETIC, '+', '&', '&', '|', '|', '^', '^', '~'];

/** A table on more bits than this makes a formula of thousands of operations. */
const TABLE_BITS = 8;

export interface TermOptions {
  /** The width of the constants. */
  readonly bits: number;
  /** The greatest depth; 4 by default. */
  readonly depth?: number;
  readonly variables?: readonly string[];
  /** One that is listed twice is drawn twice as often. All by default. */
  readonly operators?: readonly TermOperator[];
  /** If given, the right operand of `&`, `|` and `^` is a constant from −maskBound to maskBound − 1. */
  readonly maskBound?: number;
}

/** Every operator has a variable somewhere below it: one on constants alone would be just another constant. */
function drawTerm(random: fc.Random, options: TermOptions, depth: number): Term {
  const { bits, variables = ['x'], operators = ALL_OPERATORS, maskBound } = options;
  const pick = <T>(choices: readonly T[]): T => choices[random.nextInt(0, choices.length - 1)];
  if (depth === 0) return variable(pick(variables));
  const op = pick(operators);
  const deep = drawTerm(random, options, depth - 1);
  if (op === 'neg' || op === '~' || op === 'table') return { op, a: deep, k: 0 };
  if (op === 'power') return { op, a: deep, k: random.nextInt(2, 7) };
  if (op === '<<') return { op, a: deep, k: random.nextInt(1, Math.max(1, pick([Math.min(3, bits), bits]) - 1)) };
  if (maskBound && '&|^'.includes(op)) return binary(op, deep, constant(random.nextInt(-maskBound, maskBound - 1)));
  const other =
    random.nextInt(0, 2) === 0
      ? constant(drawWord(random, bits))
      : drawTerm(random, options, random.nextInt(0, depth - 1));
  return random.nextBoolean() ? binary(op, deep, other) : binary(op, other, deep);
}

/**
 * Expands in x << place, ..., x << 0 with uniform masks for coefficients. Bit j of x << d is bit j − d of x, so the
 * masks hold the ANF of every bit, and each T-function on the low place + 1 bits is equally likely.
 */
function drawTable(random: fc.Random, bits: number, place: number, lowest = 0): Term {
  // A product with x << d has no bits below d, so its mask needs none.
  if (place < 0) return constant(random.nextBigInt(0n, mask(bits - lowest)) << BigInt(lowest));
  const without = drawTable(random, bits, place - 1, lowest);
  const factor = drawTable(random, bits, place - 1, Math.max(lowest, place));
  if (isConstant(factor, 0n)) return without;
  const product = binary('&', place === 0 ? X : { op: '<<', a: X, k: place }, factor);
  return isConstant(without, 0n) ? product : binary('^', without, product);
}

/** Every candidate has fewer nodes or smaller numbers, and a constant stays a constant. */
function* simplerTerms(term: Term, leaves: readonly Term[]): Generator<Term> {
  if (term.op === 'const') return yield* smallerIntegers(term.value).map(constant);
  yield constant(0);
  if (term.op === 'var') return;
  yield* leaves;
  yield* partsOf(term);
  for (const a of simplerTerms(term.a, leaves)) yield { ...term, a };
  if ('b' in term) for (const b of simplerTerms(term.b, leaves)) yield { ...term, b };
  else for (let k = term.op === 'power' ? 2 : 1; k < term.k; k++) yield { ...term, k };
}

function shrinking(draw: (random: fc.Random) => Term, variables: readonly string[] = ['x']): fc.Arbitrary<Term> {
  const leaves = [...variables.map(variable), constant(1)];
  return new Structural(draw, (term) => simplerTerms(term, leaves));
}

/** A composition of operators. Each depth from 1 up is equally likely, and a lone variable half as likely. */
export function composedTerm(options: TermOptions): fc.Arbitrary<Term> {
  const { depth = 4, variables } = options;
  return shrinking((random) => drawTerm(random, options, (random.nextInt(0, 2 * depth) + 1) >> 1), variables);
}

/** A table, written as a formula: uniform over all T-functions modulo 2^bits, or on the low 8 bits of a wider word. */
export function tableTerm(bits: number): fc.Arbitrary<Term> {
  const covered = Math.min(bits, TABLE_BITS);
  return shrinking((random) => ({ op: 'table', a: drawTable(random, covered, covered - 1), k: 0 }));
}

/** Any compatible function of x: a composition, or one time in eight a table. */
export function compatibleTerm(bits: number, depth?: number): fc.Arbitrary<Term> {
  return fc.oneof({ arbitrary: composedTerm({ bits, depth }), weight: 7 }, { arbitrary: tableTerm(bits), weight: 1 });
}
