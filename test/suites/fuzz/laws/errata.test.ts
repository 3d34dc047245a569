// The counterexamples of docs/errata.md that its own examples do not run.
import type { DesignSpec } from '../../../../generators/design/spec';
import { ringOf } from '../../../../suites/fuzz/arbitraries/ring';
import { binary, constant, sum, X } from '../../../../suites/fuzz/arbitraries/term';
import { measure } from '../../../../suites/fuzz/laws/drive';
import { valuesOf } from '../../../../suites/fuzz/laws/residues';
import { allHold, conditionsOf } from '../../../../suites/fuzz/laws/wreath-conditions';

const valuesFor = async (spec: DesignSpec, id) => (await measure(spec, id))[0].values;

test('Theorem 7.3 as printed rejects x + 1 and accepts x ^ 1, x; corrected, it does the opposite', () => {
  const families = [[sum(X, constant(1))], [binary('^', X, constant(1)), X]];
  const tables = families.map((clocks) => clocks.map((clock) => valuesOf(clock, ringOf(2, 8))));
  expect(tables.map((family) => allHold(conditionsOf(family, 8, (value) => value)))).toEqual([false, true]);
  expect(tables.map((family) => allHold(conditionsOf(family, 8)))).toEqual([true, false]);
});

test('condition 1 of Theorem 7.3 is not necessary', async () => {
  const spec = { kind: 'wreath', bits: 8, control: [0, 2, 4], update: 'c + x + 1' } satisfies DesignSpec;
  expect((await valuesFor(spec, 'state/period')).period).toBe('768');
});

test('for m = 4, bit 1 has the period 16 and the linear complexity 9', async () => {
  const spec = { kind: 'wreath', bits: 2, control: [1, 0, 0, 0], update: 'c + x' } satisfies DesignSpec;
  expect((await valuesFor(spec, 'state/bit-periods')).perBit[1]).toBe('16');
  expect((await valuesFor(spec, 'state/linear-complexity')).perBit[1]).toBe(9);
});

test('x + (x³ | 1) is bijective modulo 2 and not modulo 4', () => {
  const f = sum(X, binary('|', { op: 'power', a: X, k: 3 }, constant(1)));
  expect([1, 2].map((width) => [...valuesOf(f, ringOf(2, width))])).toEqual([
    [1, 0],
    [1, 2, 3, 2],
  ]);
});

test('bits 0 and 1 need fewer than j + 3 register cells', async () => {
  const spec = { kind: 't-function', bits: 3, update: 'x + 1' } satisfies DesignSpec;
  expect((await valuesFor(spec, 'state/two-adic-span')).registerCells).toEqual([2, 3, 5]);
});
