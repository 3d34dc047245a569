// Asks a SAT solver for inputs that make signals of a circuit true. Only the gates that a question reaches become clauses.
import type { Budget } from '../budget';
import { type Circuit, INPUT, type Signal, XOR } from './circuit';
import { Solver } from './solver';
import type { SatLiteral } from './trail';

export { Circuit, type Lanes, type Signal } from './circuit';

/** The value, 0 or 1, of any signal that the circuit had when the question was asked. */
export type SatModel = (signal: Signal) => number;

/** The clauses of one gate cost about as much as so many visits to a clause. */
const GATE_WORK = 20;

/** What it learns from one question helps with the next. The circuit may grow between them. */
export class CircuitSolver {
  private readonly solver = new Solver();
  private readonly literals = new Map<number, SatLiteral>();

  constructor(private readonly circuit: Circuit) {
    this.literals.set(0, this.solver.variable());
    this.solver.addClause([this.literalOf(1)]);
  }

  /** Inputs that make all the goals 1, or 'none'. It gives up when the budget is spent. Inputs that do not matter are 0. */
  satisfy(goals: readonly Signal[], budget: Budget): SatModel | 'none' {
    if (goals.includes(0)) return 'none';
    this.encode(goals, budget);
    const assumptions = goals.map((goal) => this.literalOf(goal));
    if (!this.solver.solve(assumptions, budget)) return 'none';
    const valueOf = this.circuit.simulate((input) =>
      Number(this.literals.has(input >> 1) && this.solver.holds(this.literalOf(input))),
    );
    if (goals.some((goal) => !(valueOf(goal) & 1))) throw new Error('the solver gave inputs that miss a goal');
    return (signal) => valueOf(signal) & 1;
  }

  private literalOf(signal: Signal): SatLiteral {
    return (this.literals.get(signal >> 1) as SatLiteral) ^ (signal & 1);
  }

  private encode(signals: readonly Signal[], budget: Budget): void {
    const { circuit, solver } = this;
    const operandsOf = (gate: number): Signal[] => [0, 1, 2].map((index) => circuit.operand(gate, index));
    const wanted = new Set(signals.map((signal) => signal >> 1).filter((gate) => !this.literals.has(gate)));
    for (const gate of wanted) {
      budget.spend(GATE_WORK);
      if (circuit.operand(gate, 0) === INPUT) continue;
      for (const signal of operandsOf(gate))
        if (signal >= 0 && !this.literals.has(signal >> 1)) wanted.add(signal >> 1);
    }
    for (const gate of Int32Array.from(wanted).sort()) {
      const [out, [first, second, third]] = [solver.variable(), operandsOf(gate)];
      this.literals.set(gate, out);
      if (first === INPUT) continue;
      const [b, c] = [this.literalOf(second), this.literalOf(third)];
      for (const flip of [0, 1]) {
        if (first === XOR) {
          solver.addClause([b ^ flip, c ^ flip, out ^ 1]);
          solver.addClause([b ^ flip, c ^ flip ^ 1, out]);
          continue;
        }
        // Any two operands that agree decide a majority.
        const a = this.literalOf(first);
        solver.addClause([a ^ flip, b ^ flip, out ^ flip ^ 1]);
        solver.addClause([a ^ flip, c ^ flip, out ^ flip ^ 1]);
        solver.addClause([b ^ flip, c ^ flip, out ^ flip ^ 1]);
      }
    }
  }
}
