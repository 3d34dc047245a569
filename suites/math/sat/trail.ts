// The clauses of a solver, the values that it has given so far, and unit propagation with two watched literals.

/** 2·v for the variable v, and 2·v + 1 for its negation. */
export type SatLiteral = number;

/** A clause is an index into one array, where its length and its glue come before its literals. */
export type Clause = number;
export const NO_CLAUSE = -1;
export const HEADER = 2;

export class Trail {
  /** For each literal: 1 if it is true, −1 if it is false, else 0. */
  readonly values: number[] = [];
  /** For each variable: how many decisions had been made when it got its value, and the clause that forced it. */
  readonly levels: number[] = [];
  readonly reasons: Clause[] = [];
  /** The true literals in the order in which they became so, and where each decision stands among them. */
  readonly literals: SatLiteral[] = [];
  readonly decisions: number[] = [];
  /** A clause that forces a literal has that one first. */
  clauses: number[] = [];
  /** How many watched clauses have been visited. */
  visits = 0;
  /** For each literal, pairs of a clause that watches it and another of that clause's literals. */
  private readonly watches: number[][] = [];
  private propagated = 0;

  addVariable(): number {
    this.values.push(0, 0);
    this.watches.push([], []);
    this.reasons.push(NO_CLAUSE);
    return this.levels.push(0) - 1;
  }

  /** The glue of a learned clause is the number of levels that its literals had. That of a given clause is 0. */
  attach(literals: readonly SatLiteral[], glue: number): Clause {
    const clause = this.clauses.length;
    this.clauses.push(literals.length, glue);
    for (const literal of literals) this.clauses.push(literal);
    this.watches[literals[0]].push(clause, literals[1]);
    this.watches[literals[1]].push(clause, literals[0]);
    return clause;
  }

  assign(literal: SatLiteral, reason: Clause): void {
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[literal >> 1] = this.decisions.length;
    this.reasons[literal >> 1] = reason;
    this.literals.push(literal);
  }

  /** Takes back all that followed the first `level` decisions. */
  backtrack(level: number, undone: (literal: SatLiteral) => void): void {
    if (this.decisions.length <= level) return;
    this.propagated = this.decisions[level];
    while (this.literals.length > this.propagated) {
      const literal = this.literals.pop() as SatLiteral;
      this.values[literal] = this.values[literal ^ 1] = 0;
      undone(literal);
    }
    this.decisions.length = level;
  }

  /** Assigns every literal that is forced, and gives the first clause that becomes false. */
  propagate(): Clause {
    const { values, clauses, watches, literals } = this;
    let conflict = NO_CLAUSE;
    while (conflict === NO_CLAUSE && this.propagated < literals.length) {
      const falsified = literals[this.propagated++] ^ 1;
      const list = watches[falsified];
      let kept = 0;
      this.visits += 1 + (list.length >> 1);
      for (let at = 0; at < list.length; at += 2) {
        const clause = list[at];
        let other = list[at + 1];
        if (values[other] <= 0 && conflict === NO_CLAUSE) {
          const first = clause + HEADER;
          other = clauses[first] ^ clauses[first + 1] ^ falsified;
          if (values[other] <= 0) {
            const end = first + clauses[clause];
            let next = first + 2;
            while (next < end && values[clauses[next]] < 0) next++;
            clauses[first] = other;
            if (next < end) {
              watches[(clauses[first + 1] = clauses[next])].push(clause, other);
              clauses[next] = falsified;
              continue;
            }
            clauses[first + 1] = falsified;
            if (values[other] < 0) conflict = clause;
            else this.assign(other, clause);
          }
        }
        list[kept++] = clause;
        list[kept++] = other;
      }
      while (list.length > kept) list.pop();
    }
    return conflict;
  }

  /** Forgets the less useful half of the learned clauses. There must be no decision on the trail. */
  forget(): void {
    const old = this.clauses;
    const all: Clause[] = [];
    for (let clause = 0; clause < old.length; clause += HEADER + old[clause]) all.push(clause);
    const loose = all.filter((clause) => old[clause + 1] > 2).sort((a, b) => old[a + 1] - old[b + 1] || b - a);
    const dropped = new Set(loose.slice(loose.length >> 1));
    this.clauses = [];
    for (const list of this.watches) list.length = 0;
    for (const clause of all) {
      if (!dropped.has(clause)) this.attach(old.slice(clause + HEADER, clause + HEADER + old[clause]), old[clause + 1]);
    }
    this.visits += all.length;
  }
}
