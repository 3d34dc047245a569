// Proves two words of a circuit equal by algebra, where a SAT solver is lost: in sums and products that are put together
// in two ways. The difference of the words is a polynomial in their bits, modulo 2^width. Each gate in turn, the latest
// first, is replaced by its own polynomial in its operands. In a full adder the products of the sum and of the carry
// cancel, so the polynomial stays small, and if nothing is left of it the words are equal. This is the backward rewriting
// by which multipliers are verified. For one bit it is the algebraic normal form.
import type { Budget } from '../budget';
import type { Circuit, Signal } from './circuit';
import type { SignalPair } from './window';

/** A coefficient, and a product of variables in rising order. Variable i is the gate that is replaced i-th. */
interface PolynomialTerm {
  coefficient: bigint;
  readonly variables: readonly number[];
}

/** `signal` equals the sum of `terms` as integers: at most one of them is ever 1. */
export interface CarrylessSum {
  readonly signal: Signal;
  readonly terms: readonly Signal[];
}

/** A term costs about as much as so many visits to a clause. */
const TERM_WORK = 12;
/** Products of up to three variables below this have a number for a key. */
const KEY_BASE = 2 ** 26;

/** A bit is its own square. */
function union(a: readonly number[], b: readonly number[]): readonly number[] {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  const both: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const least = j === b.length || a[i] < b[j] ? a[i] : b[j];
    both.push(least);
    if (a[i] === least) i++;
    if (b[j] === least) j++;
  }
  return both;
}

/** The polynomial of a function of the number of signals that are 1, by the Möbius transform of its table. */
function polynomialOf(
  signals: readonly Signal[],
  value: (ones: number) => number,
  variableOf: (gate: number) => number,
): PolynomialTerm[] {
  const varying = signals.filter((signal) => signal > 1).sort((a, b) => variableOf(a >> 1) - variableOf(b >> 1));
  const constant = signals.filter((signal) => signal === 1).length;
  const table: number[] = [];
  for (let values = 0; values < 1 << varying.length; values++) {
    table.push(value(varying.reduce((ones, signal, at) => ones + (((values >> at) ^ signal) & 1), constant)));
  }
  for (let bit = 1; bit < table.length; bit *= 2) {
    for (let subset = bit; subset < table.length; subset = (subset + 1) | bit) table[subset] -= table[subset ^ bit];
  }
  const terms: PolynomialTerm[] = [];
  table.forEach((coefficient, subset) => {
    if (coefficient === 0) return;
    const variables = varying.filter((_, at) => (subset >> at) & 1).map((signal) => variableOf(signal >> 1));
    terms.push({ coefficient: BigInt(coefficient), variables });
  });
  return terms;
}

/** The terms of a polynomial, kept by their first variables. */
class TermTable {
  size = 0;
  private readonly rows = new Map<number, Map<number | string, PolynomialTerm>>();

  constructor(private readonly width: number) {}

  addProduct(left: readonly PolynomialTerm[], right: readonly PolynomialTerm[]): void {
    for (const a of left)
      for (const b of right) this.add(a.coefficient * b.coefficient, union(a.variables, b.variables));
  }

  /** Removes the terms that begin with the variable, and gives them without it. */
  takeOut(variable: number): PolynomialTerm[] {
    const terms = [...(this.rows.get(variable)?.values() ?? [])];
    this.rows.delete(variable);
    this.size -= terms.length;
    return terms.map(({ coefficient, variables }) => ({ coefficient, variables: variables.slice(1) }));
  }

  private add(added: bigint, variables: readonly number[]): void {
    const { length } = variables;
    const first = length > 0 ? variables[0] : -1;
    let row = this.rows.get(first);
    if (!row) this.rows.set(first, (row = new Map()));
    const isShort = length <= 1 || (length <= 3 && variables[length - 1] < KEY_BASE);
    const key = isShort
      ? (length > 1 ? variables[1] : 0) + (length > 2 ? KEY_BASE * variables[2] : 0)
      : variables.join();
    const term = row.get(key);
    const coefficient = BigInt.asUintN(this.width, term ? term.coefficient + added : added);
    this.size -= row.size;
    if (coefficient === 0n) row.delete(key);
    else if (term) term.coefficient = coefficient;
    else row.set(key, { coefficient, variables });
    this.size += row.size;
  }
}

/**
 * Whether the pairs, as the bits of two words from the lowest, are shown equal. `order` has the gates to replace, users
 * before their operands. It stops when the polynomial has grown to `mostTerms`, as it does when nothing cancels,
 * and gives up when the budget is spent.
 */
export function cancels(
  circuit: Circuit,
  pairs: readonly SignalPair[],
  order: readonly number[],
  { budget, mostTerms }: { budget: Budget; mostTerms: number },
  sums: ReadonlyMap<number, CarrylessSum>,
): boolean {
  budget.spend(order.length);
  const ranks = new Map(order.map((gate, rank) => [gate, rank]));
  const variableOf = (gate: number): number => ranks.get(gate) ?? order.length + gate;
  const definitionOf = (gate: number): PolynomialTerm[] => {
    const sum = sums.get(gate);
    if (sum) return polynomialOf(sum.terms, (ones) => (sum.signal & 1 ? 1 - ones : ones), variableOf);
    // The products of a sum cancel those of its carry at once only if both are in the adder's inputs.
    const inputs = circuit.operands(gate);
    if (inputs.length === 2) return polynomialOf(circuit.summands(gate) ?? inputs, (ones) => ones & 1, variableOf);
    return polynomialOf(inputs, (ones) => ones >> 1, variableOf);
  };

  const difference = new TermTable(pairs.length);
  pairs.forEach((pair, bit) =>
    pair.forEach((signal, side) => {
      const weight = { coefficient: (side === 0 ? 1n : -1n) << BigInt(bit), variables: [] };
      difference.addProduct([weight], polynomialOf([signal], Number, variableOf));
    }),
  );
  for (let rank = 0; rank < order.length && difference.size > 0 && difference.size < mostTerms; rank++) {
    const factors = difference.takeOut(rank);
    if (factors.length === 0) continue;
    const definition = definitionOf(order[rank]);
    budget.spend(TERM_WORK * (2 + factors.length) * definition.length);
    difference.addProduct(factors, definition);
  }
  return difference.size === 0;
}
