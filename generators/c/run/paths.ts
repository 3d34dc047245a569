// Branches on the state. Both sides run, each on its own copy of memory, and are joined again with `select`.
import type { Node } from '../../graph/node';
import { type Builder, FLAG_BITS } from '../../graph/simplify/builder';
import { canBeSet } from '../../graph/simplify/cases';
import { C_LIMITS, notAGraph } from '../refusal';
import { type MemoryCell, cellAt, isNode, isSame, type Address, type Pointer, type Region, type Value } from './cells';
import type { RunLog } from './run-log';

/** A branch that was taken. `all` is 1 if it and all outer ones were. */
interface Precondition {
  readonly flag: Node;
  readonly all: Node;
  readonly depth: number;
  readonly outer?: Precondition;
}

export interface CodePath {
  readonly guard: Precondition;
  /** What it has written. */
  readonly memory: Map<Region, Map<number, Value>>;
  /** The regions whose cells it shares with no other path. */
  readonly own: Set<Region>;
}

const countOf = (pointer: Pointer): number => (pointer.op === 'either' ? pointer.count : 1);

export class Paths {
  /** Undefined after a jump, until a label is reached that something jumps to. */
  current?: CodePath;

  constructor(
    private readonly builder: Builder,
    private readonly log: RunLog,
    /** What a cell holds before it is written. Undefined for a pointer without a value. */
    private readonly unwritten: (region: Region, cell: MemoryCell) => Value | undefined,
  ) {}

  get live(): CodePath {
    return this.current as CodePath;
  }

  /** A path from the start, on which nothing is written. */
  begin(): CodePath {
    const always = this.builder.constant(1n, FLAG_BITS);
    return (this.current = { guard: { flag: always, all: always, depth: 0 }, memory: new Map(), own: new Set() });
  }

  /** What the path has written so far. Later writes do not change it. */
  snapshot(): CodePath['memory'] {
    this.live.own.clear();
    return new Map(this.live.memory);
  }

  read(region: Region, cell: MemoryCell): Value | undefined {
    return this.live.memory.get(region)?.get(cell.offset) ?? this.unwritten(region, cell);
  }

  write(region: Region, offset: number, value: Value): void {
    const { memory, own } = this.live;
    if (!own.has(region)) {
      this.log.spend((memory.get(region)?.size ?? 0) / 8);
      memory.set(region, new Map(memory.get(region)));
      own.add(region);
    }
    memory.get(region)?.set(offset, value);
  }

  /** A local exists only on the paths that have passed its declaration. */
  acquire(region: Region): void {
    this.live.memory.set(region, new Map());
    this.live.own.add(region);
  }

  release(region: Region): void {
    region.isDead = true;
    this.current?.memory.delete(region);
    this.current?.own.delete(region);
  }

  /** Notes that something undefined happens here if the flag is set. */
  hazard(what: string, test?: Node, isIndex?: boolean): void {
    if (test?.op === 'const' && test.value === 0n) return;
    const { all } = this.live.guard;
    const flag = test ? this.builder.binary('and', all, this.builder.flag(test)) : all;
    if (canBeSet(flag)) this.log.note(what, flag, isIndex);
  }

  /** The paths on which the value is not 0, and on which it is. One that cannot be taken is undefined. */
  split(test: Node): [CodePath | undefined, CodePath | undefined] {
    const { builder, live } = this;
    if (test.op === 'const') return test.value === 0n ? [undefined, live] : [live, undefined];
    const flag = builder.flag(test);
    const guards = [flag, builder.not(flag)].map((one) => this.within(live.guard, one));
    if (!canBeSet(guards[0].all)) return [undefined, live];
    if (!canBeSet(guards[1].all)) return [live, undefined];
    this.log.spend(20 + live.memory.size);
    const [yes, no] = guards.map((guard) => ({ guard, memory: new Map(live.memory), own: new Set<Region>() }));
    return [yes, no];
  }

  /** Goes on with the current path and the others as one. Those that parted last are joined first. */
  join(others: readonly (CodePath | undefined)[]): void {
    for (const other of others.toReversed()) {
      this.current = other && this.current ? this.joined(other, this.current) : (other ?? this.current);
    }
  }

  /** Runs one side or both. */
  branch(test: Node, onYes: () => Value, onNo: () => Value): Value {
    const [yes, no] = this.split(test);
    if (!yes || !no) return yes ? onYes() : onNo();
    this.current = yes;
    const [first, afterYes] = [onYes(), this.current];
    this.current = no;
    const second = onNo();
    this.join([afterYes]);
    return this.choose(test, first, second);
  }

  choose(flag: Node, yes: Value, no: Value): Value {
    if (yes === no) return yes;
    if (isNode(yes) || isNode(no)) return this.builder.select(flag, yes as Node, no as Node);
    if (isSame(yes, no) && String((yes as Address).window) === String((no as Address).window)) return yes;
    const count = countOf(yes) + countOf(no);
    if (count <= C_LIMITS.indexedWords) return { op: 'either', flag, yes, no, count };
    return this.log.refuse(notAGraph('a pointer with so many possible targets', 'Use an index'));
  }

  private within(outer: Precondition, flag: Node): Precondition {
    return { flag, all: this.builder.binary('and', outer.all, flag), depth: outer.depth + 1, outer };
  }

  private joined(a: CodePath, b: CodePath): CodePath {
    const { builder } = this;
    const sides = [a, b].map(({ guard }) => ({ guard, flag: builder.constant(1n, FLAG_BITS), steps: 0 }));
    while (sides[0].guard !== sides[1].guard) {
      const side = sides[0].guard.depth > sides[1].guard.depth ? sides[0] : sides[1];
      side.flag = builder.binary('and', side.flag, side.guard.flag);
      [side.guard, side.steps] = [side.guard.outer as Precondition, side.steps + 1];
      this.log.spend(1);
    }
    const [{ guard: common, flag: onA }, { flag: onB }] = sides;
    const either = builder.binary('or', onA, onB);
    const isWhole = onB === builder.not(onA) || !canBeSet(builder.binary('and', common.all, builder.not(either)));
    const flag = sides[0].steps <= sides[1].steps ? onA : builder.not(onB);
    const memory: CodePath['memory'] = new Map();
    for (const region of new Set([...a.memory.keys(), ...b.memory.keys()])) {
      const [left, right] = [a.memory.get(region), b.memory.get(region)];
      if (region.isDead) continue;
      const only = left === right || (!region.lasting && !(left && right)) ? (left ?? right) : undefined;
      memory.set(region, only ?? this.merged(region, flag, left, right));
    }
    return { guard: isWhole ? common : this.within(common, either), memory, own: new Set() };
  }

  private merged(region: Region, flag: Node, ...sides: (Map<number, Value> | undefined)[]): Map<number, Value> {
    const cells = new Map<number, Value>();
    for (const offset of new Set(sides.flatMap((side) => [...(side?.keys() ?? [])]))) {
      const before = (): Value | undefined =>
        region.type && this.unwritten(region, cellAt(region.type, offset) as MemoryCell);
      const [yes, no] = sides.map((side) => side?.get(offset) ?? before());
      cells.set(offset, yes && no ? this.choose(flag, yes, no) : ((yes ?? no) as Value));
    }
    this.log.spend(cells.size);
    return cells;
  }
}
