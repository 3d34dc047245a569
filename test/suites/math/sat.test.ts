import { range } from '../../../generators/range';
import { Random } from '../../../suites/core/random';
import { Budget, GiveUp } from '../../../suites/math/budget';
import { Solver } from '../../../suites/math/sat/solver';

function pigeonholes(pigeons, holes) {
  const solver = new Solver();
  const sits = range(pigeons).map(() => range(holes).map(() => solver.variable()));
  sits.forEach((places, pigeon) => {
    solver.addClause(places);
    for (const other of sits.slice(0, pigeon))
      places.forEach((place, at) => solver.addClause([place ^ 1, other[at] ^ 1]));
  });
  return solver;
}

describe('the SAT solver', () => {
  it('agrees with enumeration, as clauses are added and assumptions change', () => {
    const random = new Random('sat');
    const answers = { true: 0, false: 0 };
    for (let run = 0; run < 100; run++) {
      const solver = new Solver();
      range(10).forEach(() => solver.variable());
      const literals = (count) => range(count).map(() => random.below(20));
      const isTrue = (literal, values) => ((values >> (literal >> 1)) & 1) !== (literal & 1);
      const clauses: number[][] = [];
      let models = range(1024);
      for (let round = 0; round < 12; round++) {
        for (const clause of range(5).map(() => literals(random.below(30) ? 3 : 1))) {
          solver.addClause(clause);
          clauses.push(clause);
          models = models.filter((values) => clause.some((literal) => isTrue(literal, values)));
        }
        const assumed = literals(random.below(3));
        const answer = solver.solve(assumed, new Budget(1e6));
        expect(answer).toBe(models.some((values) => assumed.every((literal) => isTrue(literal, values))));
        const wanted = [...clauses, ...assumed.map((literal) => [literal])];
        expect(wanted.every((clause) => clause.some((literal) => solver.holds(literal))) || !answer).toBe(true);
        answers[`${answer}`]++;
      }
    }
    expect(Math.min(answers.true, answers.false)).toBeGreaterThan(200);
  });

  it('fits 8 pigeons into 8 holes, and not into 7', () => {
    expect(pigeonholes(8, 8).solve([], new Budget(1e8))).toBe(true);
    expect(pigeonholes(8, 7).solve([], new Budget(1e8))).toBe(false);
  });

  it('gives up when its budget is spent, and can go on', () => {
    const solver = pigeonholes(7, 6);
    expect(() => solver.solve([], new Budget(1000))).toThrow(GiveUp);
    expect(solver.solve([], new Budget(1e8))).toBe(false);
  });
});
