// Reduced ordered binary decision diagrams (Bryant, 1986): Boolean functions in a form where equal means identical.
import { type Budget, GiveUp } from './budget';

const { imul } = Math;

/** A Boolean function, as an index into its space. */
export type Bdd = number;
export const FALSE = 0;
export const TRUE = 1;

/** How the two values of a variable are joined when it is eliminated: summed modulo 2, or asked for either. */
export type Join = 'xor' | 'or';

const LEAF = 0x7fffffff;
/** Operations recurse once a variable, so this bounds the stack. */
const MAX_VARIABLES = 2500;

function hash(a: number, b: number, c: number): number {
  const mixed = imul(a, 0x9e3779b1) + imul(b, 0x85ebca6b) + imul(c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
}

/** Variables are integers, and smaller ones are tested first. Every new step costs one unit of the budget. */
export class BddSpace {
  readonly zero: Bdd = FALSE;
  readonly one: Bdd = TRUE;
  /** Variable, low child and high child of each node. */
  private nodes = Int32Array.of(LEAF, 0, 0, LEAF, 1, 1);
  private count = 2;
  private unique = new Int32Array(0);
  /** Recent calls of `ite`: three arguments and the result. */
  private recent = new Int32Array(0);
  private readonly variables = new Set<number>();

  constructor(readonly budget: Budget) {
    this.grow(128);
  }

  variable(variable: number): Bdd {
    if (this.variables.add(variable).size > MAX_VARIABLES) throw new GiveUp();
    return this.node(variable, FALSE, TRUE);
  }

  top(f: Bdd): number {
    return this.nodes[3 * f];
  }

  low(f: Bdd): Bdd {
    return this.nodes[3 * f + 1];
  }

  high(f: Bdd): Bdd {
    return this.nodes[3 * f + 2];
  }

  /** If f then g, else h. */
  ite(f: Bdd, g: Bdd, h: Bdd): Bdd {
    if (f === TRUE || g === h) return g;
    if (f === FALSE) return h;
    if (g === TRUE && h === FALSE) return f;
    const key = hash(f, g, h) << 2;
    let at = key & (this.recent.length - 1);
    if (this.recent[at] === f && this.recent[at + 1] === g && this.recent[at + 2] === h) return this.recent[at + 3];
    this.budget.spend(1);
    const topF = this.top(f);
    const topG = this.top(g);
    const topH = this.top(h);
    const upper = topF < topG ? topF : topG;
    const top = upper < topH ? upper : topH;
    const low = this.ite(
      topF === top ? this.low(f) : f,
      topG === top ? this.low(g) : g,
      topH === top ? this.low(h) : h,
    );
    const high = this.ite(
      topF === top ? this.high(f) : f,
      topG === top ? this.high(g) : g,
      topH === top ? this.high(h) : h,
    );
    const result = this.node(top, low, high);
    at = key & (this.recent.length - 1);
    this.recent[at] = f;
    this.recent[at + 1] = g;
    this.recent[at + 2] = h;
    this.recent[at + 3] = result;
    return result;
  }

  not(f: Bdd): Bdd {
    return this.ite(f, FALSE, TRUE);
  }

  and(f: Bdd, g: Bdd): Bdd {
    return this.ite(f, g, FALSE);
  }

  or(f: Bdd, g: Bdd): Bdd {
    return this.ite(f, TRUE, g);
  }

  xor(f: Bdd, g: Bdd): Bdd {
    return g === FALSE ? f : f === FALSE ? g : this.ite(f, this.not(g), g);
  }

  majority(f: Bdd, g: Bdd, h: Bdd): Bdd {
    return this.ite(this.xor(f, g), h, f);
  }

  constantOf(f: Bdd): number | undefined {
    return f <= TRUE ? f : undefined;
  }

  spend(work: number): void {
    this.budget.spend(work);
  }

  /** Replaces, all at once, each variable for which `replacement` has a function. */
  compose(f: Bdd, replacement: (variable: number) => Bdd | undefined): Bdd {
    const done = new Map<Bdd, Bdd>();
    const visit = (g: Bdd): Bdd => {
      if (g <= TRUE) return g;
      let result = done.get(g);
      if (result !== undefined) return result;
      this.budget.spend(2);
      const test = replacement(this.top(g)) ?? this.node(this.top(g), FALSE, TRUE);
      if (test <= TRUE) result = visit(test === TRUE ? this.high(g) : this.low(g));
      else result = this.ite(test, visit(this.high(g)), visit(this.low(g)));
      done.set(g, result);
      return result;
    };
    return visit(f);
  }

  /** A value of f that is computed from the leaves up, once for each node. It gives f in another algebra, or counts. */
  fold<T>(f: Bdd, zero: T, one: T, branch: (variable: number, low: T, high: T) => T): T {
    const done = new Map<Bdd, T>().set(FALSE, zero).set(TRUE, one);
    const visit = (g: Bdd): T => {
      if (!done.has(g)) done.set(g, branch(this.top(g), visit(this.low(g)), visit(this.high(g))));
      return done.get(g) as T;
    };
    return visit(f);
  }

  /** How many of the assignments to `variables` variables satisfy f, which must read no more than that. */
  countOf(f: Bdd, variables: number): bigint {
    return this.fold(f, 0n, 1n << BigInt(variables), (_, low, high) => (low + high) / 2n);
  }

  /** f where it holds for every value of the variables. */
  forAll(f: Bdd, variables: readonly number[]): Bdd {
    return variables.length === 0 ? f : this.not(this.eliminate(this.not(f), variables, 'or'));
  }

  restrict(f: Bdd, variable: number, value: Bdd): Bdd {
    return this.compose(f, (other) => (other === variable ? value : undefined));
  }

  eliminate(f: Bdd, variables: readonly number[], join: Join): Bdd {
    return variables.reduce(
      (rest, variable) => this[join](this.restrict(rest, variable, FALSE), this.restrict(rest, variable, TRUE)),
      f,
    );
  }

  evaluate(f: Bdd, valueOf: (variable: number) => number): boolean {
    let at = f;
    while (at > TRUE) at = valueOf(this.top(at)) ? this.high(at) : this.low(at);
    return at === TRUE;
  }

  support(f: Bdd): number[] {
    const seen = new Set([f]);
    for (const g of seen) seen.add(this.low(g)).add(this.high(g));
    this.budget.spend(seen.size);
    return [...new Set([...seen].filter((g) => g > TRUE).map((g) => this.top(g)))];
  }

  /** The variables that are 1 in some assignment that satisfies f, which must not be FALSE. */
  satisfy(f: Bdd): number[] {
    const ones: number[] = [];
    for (let at = f; at > TRUE; at = this.low(at) === FALSE ? this.high(at) : this.low(at)) {
      if (this.low(at) === FALSE) ones.push(this.top(at));
    }
    return ones;
  }

  private node(variable: number, low: Bdd, high: Bdd): Bdd {
    if (low === high) return low;
    if (3 * this.count === this.nodes.length) this.grow(2 * this.count);
    const slot = this.slotOf(variable, low, high);
    if (this.unique[slot] === 0) {
      const at = 3 * this.count;
      this.nodes[at] = variable;
      this.nodes[at + 1] = low;
      this.nodes[at + 2] = high;
      this.unique[slot] = this.count++;
    }
    return this.unique[slot];
  }

  private slotOf(variable: number, low: Bdd, high: Bdd): number {
    const last = this.unique.length - 1;
    for (let slot = hash(variable, low, high) & last; ; slot = (slot + 1) & last) {
      const f = this.unique[slot];
      if (f === 0 || (this.top(f) === variable && this.low(f) === low && this.high(f) === high)) return slot;
    }
  }

  private grow(capacity: number): void {
    const nodes = new Int32Array(3 * capacity);
    nodes.set(this.nodes);
    this.nodes = nodes;
    this.unique = new Int32Array(2 * capacity);
    this.recent = new Int32Array(8 * capacity);
    for (let f = 2; f < this.count; f++) this.unique[this.slotOf(this.top(f), this.low(f), this.high(f))] = f;
  }
}
