// What running code works on: the graph, memory, and the variables in scope.
import { Graph } from '../../graph/graph';
import type { Node } from '../../graph/node';
import { Builder } from '../../graph/simplify/builder';
import { C_LIMITS, notAGraph, notRead, refuse } from '../refusal';
import type { CVariable, Expression, Statement } from '../syntax/tree';
import { type CType, opaqueAt, sizeOf } from '../syntax/types';
import { type Address, type MemoryCell, cellsOf, NULL, type Pointer, type Region, type Value } from './cells';
import { Integers } from './integers';
import { RunLog } from './run-log';
import { Memory, type Outside } from './memory';
import type { CodePath, Paths } from './paths';
import { moved, Pointers } from './pointers';

export interface Jump {
  readonly path: CodePath;
  readonly statement: Statement;
  /** The work that had been done when it was made. */
  readonly time: number;
}

/** One call of a function. */
export interface CallFrame {
  readonly locals: Map<CVariable, Region>;
  /** The paths that wait at `break`, `continue`, `return` or "label NAME". */
  jumps: Map<string, Jump[]>;
  readonly result?: { readonly address: Address; readonly type: CType };
}

export abstract class Runtime {
  readonly builder = new Builder(new Graph(32));
  readonly log = new RunLog(this.builder);
  /** Between calls, a cell holds what was left in it, and else 0. */
  readonly plainOutside: Outside = {
    read: (region, cell) => {
      this.onPlainRead?.(region);
      return this.stored(region, cell) ?? this.zero(cell);
    },
    wrote() {},
  };
  readonly memory = new Memory(this.builder, this.log, this.plainOutside);
  readonly paths: Paths = this.memory.paths;
  readonly integers = new Integers(this.builder, this.paths);
  readonly pointers = new Pointers(this.builder, this.integers, this.log);
  /** The constants that the step has reached, and whether each is in the count of a shift. */
  readonly reached = new Map<Expression & { kind: 'constant' }, boolean>();
  readonly statics = new Map<CVariable, Region>();
  frame: CallFrame = { locals: new Map(), jumps: new Map() };
  /** The locals of the innermost block, and when it was entered. */
  scope = { regions: [] as Region[], since: 0 };
  roundLimit = Infinity;
  /** Called with each static variable once it has its first value. */
  onStatic?: (region: Region) => void;
  /** Called before work that is done apart reads what a region holds between calls. */
  onPlainRead?: (region: Region) => void;
  /** Called before each call, and each round of a loop. */
  onRound?: () => void;
  /** What a region holds after a setup that ran elsewhere. Its initialiser then no longer counts. */
  imageOf?: (region: Region) => Uint8Array | undefined;
  private regions = 0;

  constructor() {
    this.paths.begin();
  }

  abstract value(expression: Expression): Value;

  node(expression: Expression): Node {
    return this.value(expression) as Node;
  }

  /** 0 if and only if a number is 0, or a pointer is NULL. */
  test(expression: Expression): Node {
    const value = this.value(expression);
    return expression.type.kind === 'pointer' ? this.pointers.compare('!=', value as Pointer, NULL) : (value as Node);
  }

  zero({ type }: Pick<MemoryCell, 'type'>): Value {
    return type.kind === 'integer' ? this.builder.constant(0n, type.bits) : NULL;
  }

  /** What an initialiser or an earlier call left in a cell. */
  stored(region: Region, cell: MemoryCell): Value | undefined {
    const { lasting } = region;
    const bytes = this.imageOf?.(region)?.subarray(cell.offset, cell.offset + sizeOf(cell.type));
    if (bytes && cell.type.kind === 'integer') {
      return this.builder.constant(
        bytes.reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n),
        cell.type.bits,
      );
    }
    return lasting?.values.get(cell.offset) ?? (lasting?.isZeroed ? this.zero(cell) : undefined);
  }

  region(about: Omit<Region, 'id'>): Region {
    const { name, place, type, bytes = type ? sizeOf(type) : 0 } = about;
    if (bytes > C_LIMITS.objectBytes) {
      refuse(place, notAGraph(`${name}, which has more than ${C_LIMITS.objectBytes} bytes,`));
    }
    const region = { ...about, id: ++this.regions };
    if (region.lasting) return region;
    this.scope.regions.push(region);
    this.paths.acquire(region);
    return region;
  }

  /** What the setup allocates may be the state. What the step allocates is gone by the next step, and is all zeros. */
  allocate(bytes: number): Address {
    const about = { name: 'memory', place: this.log.place, bytes };
    if (this.memory.outside === this.plainOutside) return this.pointee(about);
    const region = { ...about, id: ++this.regions, isPointee: true };
    this.paths.acquire(region);
    return { op: 'address', offset: 0, region };
  }

  /** What a pointer from outside points to. */
  pointee(about: Pick<Region, 'name' | 'place' | 'type' | 'bytes' | 'variable'>): Address {
    const lasting = { order: this.regions - 2 ** 32, values: new Map() };
    return { op: 'address', offset: 0, region: this.region({ ...about, lasting, isPointee: true }) };
  }

  addressOf(variable: CVariable): Address {
    const known = variable.isStatic ? this.statics.get(variable) : this.frame.locals.get(variable);
    return known && !known.isDead
      ? { op: 'address', region: known, offset: 0 }
      : this.create(variable, variable.isStatic);
  }

  create(variable: CVariable, initialises = true): Address {
    const { name, place, type, isStatic, isConst, order, initializer } = variable;
    if (type.kind === 'opaque' && initialises && !isStatic && initializer) refuse(place, notRead(type.what));
    const lasting = isStatic ? { order, values: new Map(), isZeroed: isConst || initializer !== undefined } : undefined;
    const region = this.region({ name, place, type, isConst, lasting, variable: isStatic ? variable : undefined });
    const address: Address = { op: 'address', region, offset: 0 };
    (isStatic ? this.statics : this.frame.locals).set(variable, region);
    if (initializer && initialises && !this.imageOf?.(region)) {
      if (isStatic) this.apart(() => this.initialise(address, variable));
      else this.initialise(address, variable);
    }
    if (isStatic) this.onStatic?.(region);
    return address;
  }

  /** Does work that comes before the step, and keeps what it leaves in memory. */
  apart<T>(work: () => T): T {
    const { memory, paths } = this;
    const [path, outside, place] = [paths.current, memory.outside, this.log.place];
    memory.outside = this.plainOutside;
    paths.begin();
    const mark = this.log.mark();
    const result = work();
    this.log.rewind(mark);
    for (const [{ lasting }, cells] of paths.live.memory) cells.forEach((value, at) => lasting?.values.set(at, value));
    [paths.current, memory.outside, this.log.place] = [path, outside, place];
    return result;
  }

  /** Stores a value of any type. */
  put(to: Pointer, type: CType, value: Value): void {
    if (type.kind === 'struct') this.memory.copy(to, value as Pointer, [...this.plainCells(type)]);
    else this.memory.store(to, type, value);
  }

  scoped<T>(work: () => T): T {
    const outer = this.scope;
    this.scope = { regions: [], since: this.log.spent };
    const result = work();
    for (const region of this.scope.regions) this.paths.release(region);
    this.scope = outer;
    return result;
  }

  private *plainCells(type: CType): Generator<MemoryCell> {
    for (const cell of cellsOf(type)) {
      this.log.spend(1);
      if (cell.type.kind !== 'opaque') yield cell;
    }
  }

  private initialise(address: Address, { type, isStatic, initializer = [] }: CVariable): void {
    if (!isStatic && (type.kind === 'array' || type.kind === 'struct' || initializer.length === 0)) {
      for (const cell of this.plainCells(type))
        this.memory.store(moved(address, cell.offset), cell.type, this.zero(cell));
    }
    for (const { offset, value } of initializer) {
      // A float among the members does no harm unless it is used.
      const isUnused = value.kind === 'unreadable' && type.kind === 'struct' && opaqueAt(type, offset);
      if (!isUnused) this.put(moved(address, offset), value.type, this.value(value));
    }
  }
}
