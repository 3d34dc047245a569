// A SAT solver that learns a clause from each conflict, after Eén and Sörensson's "An Extensible SAT-solver" (2003).
// It uses neither chance nor the clock, so the same clauses and the same budget always give the same answer.
import type { Budget } from '../budget';
import { VariableOrder } from './order';
import { type Clause, HEADER, type SatLiteral, NO_CLAUSE, Trail } from './trail';

const RESTART_CONFLICTS = 100;
const FORGET_CONFLICTS = 2000;
const MAX_DEPTH = 30;

/** 1, 1, 2, 1, 1, 2, 4, …, from index 1 (Luby, Sinclair and Zuckerman, 1993). */
function luby(index: number): number {
  const top = 2 ** (31 - Math.clz32(index));
  return index === 2 * top - 1 ? top : luby(index - top + 1);
}

export class Solver {
  private readonly trail = new Trail();
  private readonly order = new VariableOrder();
  /** The literal of each variable that was true last, which is tried first. */
  private readonly phases: SatLiteral[] = [];
  /** The last conflict in whose analysis each variable was met. */
  private readonly met: number[] = [];
  private conflicts = 0;
  private forgetAt = FORGET_CONFLICTS;
  private isContradictory = false;

  /** A new variable, as its positive literal. */
  variable(): SatLiteral {
    const variable = this.trail.addVariable();
    this.order.add(variable);
    this.phases.push(2 * variable + 1);
    this.met.push(0);
    return 2 * variable;
  }

  addClause(literals: readonly SatLiteral[]): void {
    const { trail } = this;
    this.backtrack(0);
    if (literals.some((literal) => trail.values[literal] > 0 || literals.includes(literal ^ 1))) return;
    const open = literals.filter((literal, at) => trail.values[literal] === 0 && literals.indexOf(literal) === at);
    if (open.length > 1) trail.attach(open, 0);
    else if (open.length === 1) trail.assign(open[0], NO_CLAUSE);
    else this.isContradictory = true;
  }

  /** After `solve` has said yes, and before anything is added. */
  holds(literal: SatLiteral): boolean {
    return this.trail.values[literal] > 0;
  }

  /**
   * Whether the clauses and the assumptions can all be true. A unit of the budget is one visit to a clause. When it is
   * used up the solver gives up, and can be asked again with all that it has learned.
   */
  solve(assumptions: readonly SatLiteral[], budget: Budget): boolean {
    const { trail } = this;
    this.backtrack(0);
    for (let restarts = 1, restartAt = this.conflicts + RESTART_CONFLICTS; !this.isContradictory;) {
      const conflict = trail.propagate();
      if (conflict !== NO_CLAUSE) {
        this.learn(conflict);
        continue;
      }
      const { visits } = trail;
      trail.visits = 0;
      budget.spend(visits);
      if (this.conflicts >= restartAt) {
        restartAt = this.conflicts + RESTART_CONFLICTS * luby(++restarts);
        this.restart();
      }
      const literal = assumptions.at(trail.decisions.length) ?? this.nextDecision();
      if (literal === undefined) return true;
      if (trail.values[literal] < 0) return false;
      trail.decisions.push(trail.literals.length);
      if (trail.values[literal] === 0) trail.assign(literal, NO_CLAUSE);
    }
    return false;
  }

  private restart(): void {
    this.backtrack(0);
    if (this.conflicts < this.forgetAt) return;
    this.forgetAt = this.conflicts + FORGET_CONFLICTS + 20 * Math.sqrt(this.conflicts);
    this.trail.forget();
  }

  private nextDecision(): SatLiteral | undefined {
    for (;;) {
      const variable = this.order.pop();
      if (variable === undefined) return undefined;
      if (this.trail.values[2 * variable] === 0) return this.phases[variable];
    }
  }

  private readonly undone = (literal: SatLiteral): void => {
    this.phases[literal >> 1] = literal;
    this.order.restore(literal >> 1);
  };

  private backtrack(level: number): void {
    this.trail.backtrack(level, this.undone);
  }

  /** Goes back to the latest level at which the clause that explains the conflict forces its first literal. */
  private learn(conflict: Clause): void {
    const { trail } = this;
    if (trail.decisions.length === 0) {
      this.isContradictory = true;
      return;
    }
    this.conflicts++;
    const [forced, ...others] = this.explain(conflict);
    const levelOf = (literal: SatLiteral): number => trail.levels[literal >> 1];
    const rest = others.filter((literal) => !this.isImplied(literal >> 1, 0)).sort((a, b) => levelOf(b) - levelOf(a));
    const glue = 1 + new Set(rest.map(levelOf)).size;
    this.backtrack(rest.length > 0 ? levelOf(rest[0]) : 0);
    trail.assign(forced, rest.length > 0 ? trail.attach([forced, ...rest], glue) : NO_CLAUSE);
    this.order.decay();
  }

  /** Resolves the false clause with reasons, latest first, until one literal of the last level is left. */
  private explain(conflict: Clause): SatLiteral[] {
    const { clauses, levels, literals, reasons, decisions } = this.trail;
    const learned = [0];
    for (let clause = conflict, open = 0, latest = literals.length; ;) {
      for (let at = clause + HEADER, end = at + clauses[clause]; at < end; at++) {
        const variable = clauses[at] >> 1;
        if (this.met[variable] === this.conflicts || levels[variable] === 0) continue;
        this.met[variable] = this.conflicts;
        this.order.bump(variable);
        if (levels[variable] === decisions.length) open++;
        else learned.push(clauses[at]);
      }
      do latest--;
      while (this.met[literals[latest] >> 1] !== this.conflicts);
      if (--open === 0) return learned.with(0, literals[latest] ^ 1);
      clause = reasons[literals[latest] >> 1];
    }
  }

  /** Whether the other literals of the learned clause force this variable. A negative mark remembers that they do not. */
  private isImplied(variable: number, depth: number): boolean {
    const { clauses, levels, reasons } = this.trail;
    const clause = reasons[variable];
    if (clause === NO_CLAUSE || depth > MAX_DEPTH) return false;
    for (let at = clause + HEADER + 1, end = clause + HEADER + clauses[clause]; at < end; at++) {
      const cause = clauses[at] >> 1;
      if (levels[cause] === 0 || this.met[cause] === this.conflicts) continue;
      const isImplied = this.met[cause] !== -this.conflicts && this.isImplied(cause, depth + 1);
      this.met[cause] = isImplied ? this.conflicts : -this.conflicts;
      if (!isImplied) return false;
    }
    return true;
  }
}
