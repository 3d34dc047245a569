// Turns the output bits of a level into conditions on what comes from below.
import { type Bdd, type BddSpace, FALSE, TRUE } from '../../../math/bdd';
import { GiveUp } from '../../../math/budget';
import { allColumns, cycleParities, isPermutation, MAX_TABLE_WORDS, type ColumnTable } from '../../common/columns';

export interface CutConditions {
  /** Where the level is not a permutation of its column. */
  readonly collides: Bdd;
  /** The column runs through all its values exactly when each of these is true for an odd number of lower inputs. */
  readonly mustBeOdd?: readonly Bdd[];
}

/** If each word's bit is flipped by a function of the words before it, in some order, those are level parities. */
function triangular(space: BddSpace, outputs: readonly Bdd[], column: readonly number[]): CutConditions | undefined {
  const flips = outputs.map((output, index) => space.xor(output, space.variable(column[index])));
  const reads = flips.map((flip) => space.support(flip).filter((variable) => column.includes(variable)));
  const before: number[] = [];
  const mustBeOdd: Bdd[] = [];
  while (before.length < column.length) {
    const next = column.findIndex(
      (variable, index) => !before.includes(variable) && reads[index].every((read) => before.includes(read)),
    );
    if (next < 0) return undefined;
    mustBeOdd.push(space.eliminate(flips[next], before, 'xor'));
    before.push(column[next]);
  }
  return { collides: FALSE, mustBeOdd };
}

/** Every table by which the level can map its column, with the condition under which it does. */
function tablesOf(
  space: BddSpace,
  outputs: readonly Bdd[],
  column: readonly number[],
): { when: Bdd; table: ColumnTable }[] {
  if (column.length > MAX_TABLE_WORDS) throw new GiveUp();
  const entries = allColumns(column.length).map((input) =>
    outputs.map((output) =>
      space.compose(output, (variable) =>
        column.includes(variable) ? (input >> column.indexOf(variable)) & 1 : undefined,
      ),
    ),
  );
  let classes = [TRUE];
  for (const entry of new Set(entries.flat())) {
    space.budget.spend(classes.length);
    classes = classes
      .flatMap((when) => [space.and(when, entry), space.and(when, space.not(entry))])
      .filter((when) => when !== FALSE);
  }
  space.budget.spend(classes.length * entries.length * column.length);
  return classes.map((when) => {
    const ones = new Set(space.satisfy(when));
    const valueOf = (bit: Bdd): number => Number(space.evaluate(bit, (variable) => Number(ones.has(variable))));
    return {
      when,
      table: entries.map((bits) => bits.reduce((image, bit, index) => image | (valueOf(bit) << index), 0)),
    };
  });
}

export function conditionsOf(space: BddSpace, outputs: readonly Bdd[], column: readonly number[]): CutConditions {
  const simple = triangular(space, outputs, column);
  if (simple) return simple;
  const tables = tablesOf(space, outputs, column);
  const anyOf = (some: typeof tables): Bdd => some.reduce((union, { when }) => space.or(union, when), FALSE);
  const collides = anyOf(tables.filter(({ table }) => !isPermutation(table)));
  const permutations = tables.filter(({ table }) => isPermutation(table));
  const parities = permutations.length > 0 ? cycleParities(permutations.map(({ table }) => table)) : undefined;
  if (column.length === 1) return { collides, mustBeOdd: [space.restrict(outputs[0], column[0], FALSE)] };
  return {
    collides,
    mustBeOdd:
      parities && column.map((_, bit) => anyOf(permutations.filter((_, index) => (parities[index] >> bit) & 1))),
  };
}
