// Section 4.1 and 4.2: what a T-function is.
import fc from 'fast-check';
import { evaluator } from '../../../../generators/graph/evaluate';
import { formula } from '../../../../generators/formula/formula';
import { bitOf, mask, valuation } from '../../../../generators/words';
import { termIn } from '../../arbitraries/candidates';
import { word } from '../../arbitraries/constants';
import { overRings, ringOf, ringsOf } from '../../arbitraries/ring';
import { nearCycleTable } from '../../arbitraries/tables';
import { formulaOf } from '../../arbitraries/term';
import { composedTerm } from '../../arbitraries/terms';
import { isCompatible } from '../brute-force';
import { law } from '../law';
import { valuesOf } from '../residues';

const WIDTHS = [1, 2, 7, 8, 16, 31, 32, 33, 64, 65, 128, 256];

function evaluate(text: string, bits: number, bindings: Record<string, bigint>): bigint {
  return evaluator([formula(text, bits, Object.keys(bindings)).root])(bindings)[0];
}

/** Each right-hand side, with the truth table of the bitwise operator that it equals. */
const IDENTITIES: readonly (readonly [string, (u: number, v: number) => boolean])[] = [
  ['u ^ -1', (u) => u === 0],
  ['-1 - u', (u) => u === 0],
  ['u + v - 2*(u & v)', (u, v) => u !== v],
  ['u + v - (u & v)', (u, v) => u + v > 0],
  ['(u ^ v) + (u & v)', (u, v) => u + v > 0],
];

export const bitIdentities = law({
  id: 'bit-identities',
  title: 'Bitwise operators in terms of arithmetic',
  source: 'Section 4.1',
  statement:
    'NOT u = u XOR −1 = −1 − u; u XOR v = u + v − 2(u AND v); u OR v = u + v − (u AND v) = (u XOR v) + (u AND v).',
  claims: { equal: 'if' },
  cases: fc.oneof(...WIDTHS.map((bits) => fc.record({ bits: fc.constant(bits), u: word(bits), v: word(bits) }))),
  examine({ bits, u, v }) {
    const columns = Array.from({ length: bits }, (_, j) => [bitOf(u, j), bitOf(v, j)]).reverse();
    const wrong = IDENTITIES.find(([text, truth]) => {
      const digits = columns.map(([left, right]) => Number(truth(left, right)));
      return evaluate(text, bits, { u, v }) !== BigInt(`0b${digits.join('')}`);
    });
    return { equal: { observed: !wrong, measured: { identity: wrong?.[0] } } };
  },
});

/** Whether no two inputs are nearer to each other than their values are, in the 2-adic metric. */
function isLipschitz(table: readonly number[]): boolean {
  const nearness = (a: number, b: number): number => (a === b ? Infinity : (a - b) & (b - a));
  return table.every((left, a) => table.every((right, b) => nearness(left, right) >= nearness(a, b)));
}

const residueCase = overRings([ringOf(2, 8), ringOf(3, 4), ringOf(5, 3), ringOf(7, 3)], (ring) => ({
  f: termIn(ring),
}));
const tableCase = overRings(ringsOf(2, 4, 6), ({ width }) => ({
  table: fc.oneof(nearCycleTable(width), nearCycleTable(width).map(withBitsSwapped)),
}));
const wideCase = fc.oneof(
  ...WIDTHS.map((bits) =>
    fc.record({
      bits: fc.constant(bits),
      f: composedTerm({ bits, depth: 3, variables: ['x', 'y'] }),
      point: fc.tuple(word(bits), word(bits)),
      step: fc.tuple(word(bits), word(bits)),
      shift: fc.nat(bits - 1),
    }),
  ),
);

function withBitsSwapped(table: number[]): number[] {
  return table.map((value) => (value & ~12) | ((value & 4) << 1) | ((value & 8) >> 1));
}

export const compatibleClosure = law({
  id: 'compatible-closure',
  title: 'Compositions are T-functions',
  source: 'Theorem 4.1',
  statement:
    'The T-functions are the 1-Lipschitz maps. They include every composition of arithmetic and bitwise operators, ' +
    'division by 1 + p·v and powers of 1 + p·u.',
  claims: { 'composition is 1-Lipschitz': 'if', 'table is 1-Lipschitz': 'iff' },
  cases: fc.oneof(residueCase, wideCase, tableCase, tableCase),
  examine(drawn) {
    if ('table' in drawn) {
      const { table, ring } = drawn;
      return { 'table is 1-Lipschitz': { criterion: isCompatible(table, ring), observed: isLipschitz(table) } };
    }
    if ('ring' in drawn) {
      return { 'composition is 1-Lipschitz': { observed: isCompatible(valuesOf(drawn.f, drawn.ring), drawn.ring) } };
    }
    const { bits, f, point, step, shift } = drawn;
    const other = point.map((value, index) => (value + (step[index] << BigInt(shift))) & mask(bits));
    const [here, there] = [point, other].map(([x, y]) => evaluate(formulaOf(f), bits, { x, y }));
    return { 'composition is 1-Lipschitz': { observed: valuation(here ^ there) >= shift } };
  },
});
