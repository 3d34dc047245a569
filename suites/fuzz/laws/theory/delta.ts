// Theorem 6.18: single cycles and bijections out of any compatible function.
import fc from 'fast-check';
import { termIn } from '../../arbitraries/candidates';
import { overRings, type Ring, ringsOf, type ValueTable } from '../../arbitraries/ring';
import { compatibleTable, nearCycleTable } from '../../arbitraries/tables';
import { constant, deltaForm, formulaOf, sum, type Term, times, X } from '../../arbitraries/term';
import { compatibleTerm } from '../../arbitraries/terms';
import { isBijective, isCompatible, isSingleCycle } from '../brute-force';
import { measure, passes } from '../drive';
import { law } from '../law';
import { valuesOf } from '../residues';

const RINGS = [...ringsOf(2, 1, 9), ...ringsOf(3, 2, 5), ...ringsOf(5, 2, 4), ...ringsOf(7, 2, 3)];

function anyCompatible(ring: Ring): fc.Arbitrary<Term | number[]> {
  if (ring.p === 2) return compatibleTerm(ring.width);
  return fc.oneof({ weight: 3, arbitrary: termIn(ring) }, { weight: 1, arbitrary: compatibleTable(ring) });
}

const tableOf = (g: Term | number[], ring: Ring): ValueTable => (Array.isArray(g) ? g : valuesOf(g, ring));

function tabulate({ modulus }: Ring, f: (x: number) => number): Int32Array {
  return new Int32Array(modulus).map((_, x) => ((f(x) % modulus) + modulus) % modulus);
}

/** A design can say only what is a formula modulo a power of 2. */
const isDesignable = (g: Term | number[], { p }: Ring): g is Term => p === 2 && !Array.isArray(g);

export const delta = law({
  id: 'delta',
  title: 'Single cycles from any compatible function',
  source: 'Theorem 6.18',
  statement:
    'For every compatible g, c + x + p·(g(x + 1) − g(x)) is a single cycle if and only if p does not divide c.',
  claims: { 'single cycle': 'iff', 'full period as a design': 'iff' },
  cases: overRings(RINGS, (ring) => ({ g: anyCompatible(ring), c: fc.nat(ring.modulus - 1) })),
  async examine({ ring, g, c }) {
    const values = tableOf(g, ring);
    const f = tabulate(ring, (x) => c + x + ring.p * (values[(x + 1) % ring.modulus] - values[x]));
    const criterion = c % ring.p !== 0;
    const asTable = { 'single cycle': { criterion, observed: isSingleCycle(f) } };
    if (!isDesignable(g, ring)) return asTable;
    const update = formulaOf(deltaForm(g, constant(c)));
    const [period] = await measure({ kind: 't-function', bits: ring.width, update }, 'state/period');
    return { ...asTable, 'full period as a design': { criterion, observed: passes(period) } };
  },
});

export const deltaBijective = law({
  id: 'delta-bijective',
  title: 'Bijections from any compatible function',
  source: 'Theorem 6.18',
  statement: 'For every compatible g and every d, d + c·x + p·g(x) is bijective if and only if p does not divide c.',
  claims: { bijective: 'iff', 'uniform as the output of a counter': 'iff' },
  cases: overRings(RINGS, (ring) => ({
    g: anyCompatible(ring),
    c: fc.nat(ring.modulus - 1),
    d: fc.nat(ring.modulus - 1),
  })),
  async examine({ ring, g, c, d }) {
    const values = tableOf(g, ring);
    const f = tabulate(ring, (x) => d + c * x + ring.p * values[x]);
    const criterion = c % ring.p !== 0;
    const asTable = { bijective: { criterion, observed: isBijective(f) } };
    if (!isDesignable(g, ring)) return asTable;
    const output = formulaOf(sum(constant(d), times(c, X), times(2, g)));
    const [uniform] = await measure(
      { kind: 't-function', bits: ring.width, update: 'x + 1', output },
      'output/uniform',
    );
    return { ...asTable, 'uniform as the output of a counter': { criterion, observed: passes(uniform) } };
  },
});

/** Whether a table of 2g modulo 2^n comes from a compatible g. */
function isTwiceCompatible(doubled: Int32Array, ring: Ring): boolean {
  const g = doubled.map((value) => value >> 1);
  return doubled.every((value) => value % 2 === 0) && isCompatible(g, ring);
}

export const deltaConverse = law({
  id: 'delta-converse',
  title: 'Every single cycle is 1 + x + 2Δg',
  source: 'Theorem 6.18, the converse',
  statement:
    'A map f is a single-cycle T-function if and only if the g that solves f = 1 + x + 2Δg is compatible, and a ' +
    'bijective one if and only if the g that solves f = f(0) + x + 2g is.',
  claims: { 'single cycle': 'iff', bijective: 'iff' },
  cases: overRings(ringsOf(2, 2, 7), ({ width }) => ({ f: nearCycleTable(width) })),
  examine({ ring, f }) {
    const sums = [0];
    f.forEach((value, x) => sums.push(sums[x] + value - 1 - x));
    const compatible = isCompatible(f, ring);
    const undoesDelta =
      isTwiceCompatible(
        tabulate(ring, (x) => sums[x]),
        ring,
      ) && sums[f.length] % ring.modulus === 0;
    const undoesDouble = isTwiceCompatible(
      tabulate(ring, (x) => f[x] - f[0] - x),
      ring,
    );
    return {
      'single cycle': { criterion: undoesDelta, observed: compatible && isSingleCycle(f) },
      bijective: { criterion: undoesDouble, observed: compatible && isBijective(f) },
    };
  },
});
