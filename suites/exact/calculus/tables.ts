// What `check --verbose` shows of the tools.
import { printInteger } from '../../../generators/graph/print';
import type { Machine } from '../../../generators/machine';
import { valuation } from '../../../generators/words';
import type { Table } from '../../core/finding';
import { costOf } from '../../proofs/common/nodes';
import { normalForms } from './anf';
import { type ClockMap, clockMapOf } from './clock-map';
import { determinantMod2, type Differential, differentialOf, SAMPLED_POINTS } from './derivative';
import { mahlerSeries, vanDerPutSeries } from './series';

const COEFFICIENTS = 12;
const ANF_VARIABLES = 6;
const MAX_MONOMIALS = 12;
const POINTS = 8;
/** Operations of the reference evaluator that one differential may take. */
const MAX_WORK = 5_000_000;

function seriesTable(map: ClockMap, name: string): Table {
  const cells = (value: bigint): (string | number)[] => [
    printInteger(map.bits > 8 ? BigInt.asIntN(map.bits, value) : value),
    value === 0n ? '' : valuation(value),
  ];
  const vanDerPut = vanDerPutSeries(map, COEFFICIENTS);
  return {
    title: `Mahler and van der Put coefficients of ${name}, modulo 2^${map.bits}`,
    columns: ['i', 'Mahler a_i', 'ord_2', 'van der Put B_i', 'ord_2'],
    rows: mahlerSeries(map, COEFFICIENTS).map((value, index) => [index, ...cells(value), ...cells(vanDerPut[index])]),
  };
}

function anfTable(map: ClockMap, name: string): Table {
  const { bits, words } = map;
  const count = Math.min(bits, Math.ceil(ANF_VARIABLES / words.length));
  const variable = (bit: number): string => `${words[Math.floor(bit / bits)]}[${bit % bits}]`;
  const rows = normalForms(map, count).map(({ bit, monomials }) => {
    const terms = monomials.map((monomial) => monomial.map(variable).join('') || '1');
    const shown = terms.length > MAX_MONOMIALS ? [...terms.slice(0, MAX_MONOMIALS - 2), '…', terms.at(-1)] : terms;
    const degree = monomials.reduce((most, { length }) => Math.max(most, length), 0);
    return [variable(bit), degree, terms.length, shown.join(' ⊕ ') || '0'];
  });
  return {
    title: `Algebraic normal form of the low bits of ${name}, with higher input bits 0`,
    columns: ['bit', 'degree', 'terms', 'polynomial'],
    rows,
  };
}

function thresholdText(differential: Differential | undefined): string {
  if (!differential) return 'none at this width';
  return `${differential.threshold}${differential.exhaustive ? '' : ' (sampled)'}`;
}

function derivativeTable(map: ClockMap, name: string): Table {
  const points = Array.from({ length: POINTS }, (_, x) => BigInt(x));
  const rows = [1, 2, 3].slice(0, map.bits).map((k) => {
    const differential = differentialOf(map, k);
    const values = differential ? points.map((x) => differential.at([x])).join(' ') : '';
    return [k, thresholdText(differential), values];
  });
  return { title: `Derivative of ${name} modulo 2^k`, columns: ['k', 'N_k', `at x = 0 to ${POINTS - 1}`], rows };
}

function jacobianTable(map: ClockMap, name: string): Table {
  const differential = differentialOf(map, 1);
  const title = `Jacobian of ${name} modulo 2; N_1: ${thresholdText(differential)}`;
  const columns = [`(${map.words.join(', ')})`, 'matrix, a row for each input word', 'determinant'];
  if (!differential) return { title, columns, rows: [] };
  const rows = Array.from({ length: Math.min(POINTS, 2 ** map.words.length) }, (_, setting) => {
    const point = map.words.map((_, word) => BigInt((setting >>> word) & 1));
    const matrix = differential.at(point);
    return [`(${point.join(', ')})`, matrix.map((row) => row.join('')).join(' '), determinantMod2(matrix)];
  });
  return { title, columns, rows };
}

/** Leaves out what would take more than a second or so. */
export function toolTables(machine: Machine): Table[] {
  const map = clockMapOf(machine);
  const { control, updates, bits, words } = machine;
  const name = control.kind === 'list' && control.values.length === 1 ? 'the update' : 'g_0';
  const affords = (evaluations: number): boolean => evaluations * costOf(updates[0]) <= MAX_WORK;
  const differentiable = affords(bits * SAMPLED_POINTS * (words.length + 1) ** 2);
  const makers = [
    words.length === 1 && seriesTable,
    affords(2 ** Math.max(words.length, 2 * ANF_VARIABLES - 2)) && anfTable,
    words.length === 1 && differentiable && derivativeTable,
    differentiable && jacobianTable,
  ];
  return makers.flatMap((make) => (make ? [make(map, name)] : []));
}
