import fc from 'fast-check';
import { evaluator } from '../../../../generators/graph/evaluate';
import { formula } from '../../../../generators/formula/formula';
import { bijectiveFunction, compatibleFunction, singleCycleFunction } from '../../../../harness/arbitraries';
import { word } from '../../../../suites/fuzz/arbitraries/constants';
import { ringOf } from '../../../../suites/fuzz/arbitraries/ring';
import { compatibleTable, singleCycleTable } from '../../../../suites/fuzz/arbitraries/tables';
import { depthOf, formulaOf, operatorsOf } from '../../../../suites/fuzz/arbitraries/term';
import { compatibleTerm, composedTerm, tableTerm } from '../../../../suites/fuzz/arbitraries/terms';
import { isBijective, isCompatible, isSingleCycle } from '../../../../suites/fuzz/laws/brute-force';
import { valuesOf } from '../../../../suites/fuzz/laws/residues';

function tableOf(text, bits) {
  const evaluate = evaluator([formula(text, bits).root]);
  return Array.from({ length: 2 ** bits }, (_, x) => Number(evaluate({ x: BigInt(x) })[0]));
}

const sample = (arbitrary, numRuns) => fc.sample<never>(arbitrary, { numRuns, seed: 1 });

test('a printed term means what its tree means', () => {
  for (const term of sample(compatibleTerm(6), 400)) {
    expect(tableOf(formulaOf(term), 6)).toEqual([...valuesOf(term, ringOf(2, 6))]);
  }
});

test('every operator and every depth is drawn', () => {
  const terms = sample(compatibleTerm(16), 300);
  const operators = new Set(terms.flatMap((term) => [...operatorsOf(term)]));
  expect([...operators].sort()).toEqual('& * ** + - / << ^ neg power table | ~'.split(' '));
  expect([...new Set(terms.map(depthOf))].sort()).toEqual([0, 1, 2, 3, 4]);
});

test('constants favour the edges, and still cover the word', () => {
  const words = sample(word(64), 3000);
  expect(words).toEqual(expect.arrayContaining([0n, 1n, 5n, 2n ** 63n, 2n ** 64n - 1n]));
  expect(new Set(words).size).toBeGreaterThan(1500);
});

test.each([
  ['compatible', compatibleFunction, (table) => isCompatible(table, ringOf(2, 6))],
  ['bijective', bijectiveFunction, isBijective],
  ['single-cycle', singleCycleFunction, isSingleCycle],
])('%s formulas are what they are called, and parse at any width', (_, arbitrary, holds) => {
  expect(sample(arbitrary({ bits: 6 }), 150).filter((text) => !holds(tableOf(text, 6)))).toEqual([]);
  for (const bits of [1, 2, 33, 256]) {
    for (const text of sample(arbitrary({ bits }), 30)) expect(() => formula(text, bits)).not.toThrow();
  }
});

test.each([
  ['formulas for tables', tableTerm(2).map((term) => valuesOf(term, ringOf(2, 2))), 64],
  ['tables modulo 3', compatibleTable(ringOf(3, 1)), 27],
  ['tables modulo 4', compatibleTable(ringOf(2, 2)), 64],
  ['single cycles modulo 8', singleCycleTable(3), 16],
  ['Δ of tables modulo 8', singleCycleFunction({ bits: 3, tables: true }).map((text) => tableOf(text, 3)), 16],
])('%s are uniform', (_, arbitrary, functions) => {
  const counts = new Map();
  for (const table of sample(arbitrary, 50 * functions))
    counts.set(String(table), (counts.get(String(table)) ?? 0) + 1);
  const chiSquare = [...counts.values()].reduce((total, count) => total + (count - 50) ** 2 / 50, 0);
  expect(counts.size).toBe(functions);
  expect(chiSquare).toBeLessThan(functions + 5 * Math.sqrt(2 * functions));
});

test.each([1, 2, 3, 4, 5, 6])('a failing formula shrinks to a few symbols, on seed %i', (seed) => {
  const isAffine = (term) => {
    const table = valuesOf(term, ringOf(2, 8));
    return table.every((value, x) => ((table[0] + x * (table[1] - table[0])) & 255) === value);
  };
  for (const terms of [composedTerm({ bits: 8, depth: 6 }), tableTerm(8)]) {
    const { counterexample } = fc.check(fc.property(terms, isAffine), { seed });
    expect(formulaOf(counterexample![0]).length).toBeLessThan(20);
  }
});
