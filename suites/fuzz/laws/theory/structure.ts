// Section 8.2: the sequence of one bit of the state.
import fc from 'fast-check';
import { fromTo } from '../../../../generators/range';
import { bitOf } from '../../../../generators/words';
import { isAperiodic } from '../../arbitraries/controls';
import { family, specOf } from '../../arbitraries/families';
import { clockTables, halfPeriods, statesWith } from '../../arbitraries/tables';
import { measure, passes, showFamily } from '../drive';
import { law } from '../law';
import { allHold, conditionsOf } from '../wreath-conditions';

export const halfPeriod = law({
  id: 'half-period',
  title: 'Negation at half the period',
  source: 'Proposition 8.5',
  statement: 'Bit j of the state is negated after every 2^j·m steps.',
  claims: { negated: 'if' },
  cases: family({ widths: [1, 8] }),
  show: showFamily,
  async examine(drawn) {
    const [negation] = await measure(specOf(drawn), 'state/half-period');
    const { failingBits } = negation.values;
    return { negated: { observed: passes(negation) && failingBits.length === 0, measured: { failingBits } } };
  },
});

/** The theorem leaves bit 0 to condition 1: the steps at which it changes must have no shorter period. */
function suitsBitZero([gamma]: readonly bigint[], m: number): boolean {
  const states = statesWith([gamma], m);
  return isAperiodic(fromTo(0, m - 1).map((i) => BigInt(states[i] ^ states[i + 1])));
}

export const anyHalfPeriod = law({
  id: 'any-half-period',
  title: 'Any first half is possible',
  source: 'Theorem 8.6',
  statement:
    'Whatever first half is asked of the period of each bit, some family that meets the conditions of Theorem 7.3 ' +
    'gives it. For m > 1 that is for each bit but bit 0.',
  claims: { 'family exists': 'if' },
  cases: fc
    .tuple(fc.constantFrom(1, 1, 2, 3, 4, 5, 6), fc.integer({ min: 1, max: 7 }))
    .chain(([m, bits]) => halfPeriods(bits, m).map((halves) => ({ bits, m, halves })))
    .filter(({ halves, m }) => suitsBitZero(halves, m)),
  examine({ bits, m, halves }) {
    const wanted = statesWith(halves, m);
    const tables = clockTables(wanted, m);
    const states = [wanted[0]];
    for (let i = 0; i < wanted.length / 2; i++) states.push(tables[i % m][states[i]]);
    const gives = (gamma: bigint, j: number): boolean =>
      states.slice(0, 2 ** j * m).every((state, i) => ((state >> j) & 1) === bitOf(gamma, i));
    return { 'family exists': { observed: allHold(conditionsOf(tables, bits)) && halves.every(gives) } };
  },
});
