// What a run of the code costs, and what it does that C leaves open.
import type { Node } from '../../graph/node';
import type { Builder } from '../../graph/simplify/builder';
import { C_LIMITS, type SourcePlace, placeText, refuse } from '../refusal';
import { BUILT_IN } from '../text/standard';

/** Something undefined, which happens in the steps for which `flag` is 1. */
export interface Hazard {
  readonly warning: string;
  readonly flag: Node;
  readonly isIndex?: boolean;
}

/** A place in the log of accesses, and how many writes came before it. */
type Mark = readonly [length: number, writes: number];

const MAX_NODES = 200_000;

export class RunLog {
  /** Where the run is, in the user's own code. */
  place: SourcePlace = { file: BUILT_IN, line: 0 };
  readonly hazards = new Map<string, Hazard>();
  spent = 0;
  limit: number = C_LIMITS.work;
  /** What to say when the work reaches its limit. */
  exhausted = 'the step is too long to unroll into formulas.';
  private nodeLimit = Infinity;
  private depth = 0;
  /** The cells that were read, and negated those that were written. */
  private readonly accesses: number[] = [];
  private writes = 0;

  constructor(private readonly builder: Builder) {}

  refuse(reason: string): never {
    return refuse(this.place, reason);
  }

  at(place: SourcePlace): void {
    if (place.file !== BUILT_IN) this.place = place;
  }

  spend(work: number): void {
    this.spent += work;
    if (this.spent > this.limit || this.builder.graph.size > this.nodeLimit) this.refuse(this.exhausted);
  }

  enter(place: SourcePlace): void {
    this.at(place);
    this.spend(1);
    if (++this.depth <= C_LIMITS.depth) return;
    this.refuse(
      `calls and operators nest more than ${C_LIMITS.depth} deep, which is the limit. Use a loop with a bound.`,
    );
  }

  leave(): void {
    this.depth--;
  }

  /** Forgets the last run, except for its cost. */
  restart(): void {
    this.hazards.clear();
    this.nodeLimit = this.builder.graph.size + MAX_NODES;
    this.depth = this.accesses.length = 0;
  }

  note(what: string, flag: Node, isIndex?: boolean): void {
    const warning = `${placeText(this.place)}: ${what}`;
    const earlier = this.hazards.get(warning)?.flag;
    this.hazards.set(warning, { warning, isIndex, flag: earlier ? this.builder.binary('or', earlier, flag) : flag });
  }

  access(cell: number, isWrite: boolean): void {
    this.accesses.push(isWrite ? -cell : cell);
    this.writes += Number(isWrite);
  }

  mark(): Mark {
    return [this.accesses.length, this.writes];
  }

  /** Drops the accesses since the mark from the log. */
  rewind([length, writes]: Mark): void {
    [this.accesses.length, this.writes] = [length, writes];
  }

  /** Whether the work since `middle` and the work before it, since `start`, would differ in the other order. */
  conflict([start, writesBefore]: Mark, [middle]: Mark): boolean {
    if (this.writes === writesBefore || start === middle || middle === this.accesses.length) return false;
    this.spend((this.accesses.length - start) / 8);
    const first = new Set(this.accesses.slice(start, middle));
    return this.accesses.slice(middle).some((access) => first.has(-access) || (access < 0 && first.has(access)));
  }
}
