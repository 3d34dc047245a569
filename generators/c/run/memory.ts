// Loads and stores of any width, at addresses that may vary with the state.
import { boundsOf } from '../../graph/bounds';
import type { Node } from '../../graph/node';
import { range } from '../../range';
import { bitLength, mask } from '../../words';
import type { Builder } from '../../graph/simplify/builder';
import { C_LIMITS, notAGraph, notRead, type SourcePlace, placeText } from '../refusal';
import { type CType, sizeOf } from '../syntax/types';
import { type Address, canBeViewed, type MemoryCell, cellAt, isNode, NULL, type Pointer } from './cells';
import type { Region, Value } from './cells';
import type { RunLog } from './run-log';
import { Paths } from './paths';
import { moved } from './pointers';
import type { HiddenTables } from './tables';

/** What lies beyond one call: the caller decides which cells are constants, and which are variables. */
export interface Outside {
  /** `inTable` says that the cell is one of many that an index picks from. */
  read(region: Region, cell: MemoryCell, inTable: boolean): Value | undefined;
  /** `inCopy` says that the cell is written along with all of its struct or array. */
  wrote(region: Region, cell: MemoryCell, place: SourcePlace, inCopy: boolean): void;
}

/** Starts the name of the variable for a local that is read before it is written. The rest is its warning. */
export const UNINITIALISED = '?';
const OUT_OF_BOUNDS =
  'an index can lie outside its array, which C leaves undefined. The keystream is then not that of gcc.';

function nameAt({ type, name }: Region, offset: number): string {
  return (type && cellAt(type, offset)?.path.findLast((step) => typeof step === 'string')) ?? name;
}

export class Memory {
  readonly paths: Paths;
  /** Only while large tables are left out. */
  hidden?: HiddenTables;
  /** Whether a store at a fixed index hides a table too. */
  hidesAll = false;
  /** How many words that are no constants a load may pick from. */
  mostPicked: number = C_LIMITS.indexedWords;
  private inTable = false;
  private inCopy = false;

  constructor(
    private readonly builder: Builder,
    private readonly log: RunLog,
    public outside: Outside,
  ) {
    this.paths = new Paths(builder, log, (region, cell) => {
      if (region.lasting) return this.outside.read(region, cell, this.inTable);
      if (region.isPointee) return cell.type.kind === 'integer' ? builder.constant(0n, cell.type.bits) : NULL;
      if (cell.type.kind !== 'integer') return undefined;
      const what = `${region.name} can be read before it has a value, which C leaves undefined. It is then taken as 0.`;
      return builder.graph.variable(`${UNINITIALISED}${placeText(region.place)}: ${what}`, cell.type.bits);
    });
  }

  /** The type is an integer or a pointer. */
  load(pointer: Pointer, type: CType): Value {
    return this.through(pointer, type, (region, offsets, index) => {
      const values: Value[] = [];
      this.inTable = offsets.length > 1;
      for (const offset of this.isHidden(region, offsets, type) ? [] : offsets) {
        const value = this.loadAt(region, offset, type);
        if (value.op !== 'const' && offsets.length > this.mostPicked) break;
        values.push(value);
      }
      this.inTable = false;
      if (values.length < offsets.length) return this.passOver(region, offsets, type);
      if (index && values.every((value) => value.op === 'const')) {
        return this.builder.lookup(
          values.map(({ value }) => value),
          index,
          values[0].bits,
        );
      }
      return index ? this.picked(values, index, 0) : values[0];
    });
  }

  store(pointer: Pointer, type: CType, value: Value): void {
    this.through(pointer, type, (region, offsets, index) => {
      const { builder, paths } = this;
      if (this.hidesAll) this.hidden?.hide(region, offsets[0]);
      if (this.isHidden(region, offsets, type) || offsets.length > C_LIMITS.indexedWords) {
        return this.passOver(region, offsets, type);
      }
      const low = index && builder.binary('and', index, mask(bitLength(BigInt(offsets.length - 1))));
      offsets.forEach((offset, at) => {
        const isHit = low && builder.binary('eq', low, BigInt(at));
        if (isHit?.op === 'const' && isHit.value === 0n) return;
        this.storeAt(
          region,
          offset,
          type,
          isHit ? paths.choose(isHit, value, this.loadAt(region, offset, type)) : value,
        );
      });
      return NULL;
    });
  }

  /** All the parts are read before any is written, so the two may overlap. */
  copy(to: Pointer, from: Pointer, parts: readonly Pick<MemoryCell, 'offset' | 'type'>[]): void {
    const values = parts.map(({ offset, type }) => this.load(moved(from, offset), type));
    this.inCopy = true;
    parts.forEach(({ offset, type }, at) => this.store(moved(to, offset), type, values[at]));
    this.inCopy = false;
  }

  /** A tree of choices by the bits of the index. */
  private picked(values: readonly Value[], index: Node, bit: number): Value {
    if (values.length === 1) return values[0];
    const flag = this.builder.binary('and', this.builder.unary('shr', index, bit), 1n);
    const halved = range(Math.ceil(values.length / 2)).map((at) =>
      this.paths.choose(flag, values[2 * at + 1] ?? values[2 * at], values[2 * at]),
    );
    return this.picked(halved, index, bit + 1);
  }

  private isHidden(region: Region, offsets: readonly number[], type: CType): boolean {
    return this.hidden?.touches(region, offsets[0], offsets[offsets.length - 1] + sizeOf(type)) ?? false;
  }

  /** An access to a large table that changes gives an unknown, or is refused. */
  private passOver(region: Region, offsets: readonly number[], type: CType): Value {
    const [{ hidden }, from, to] = [this, offsets[0], offsets[offsets.length - 1] + sizeOf(type)];
    hidden?.hide(region, from);
    if (type.kind === 'integer' && hidden?.covers(region, from, to)) return hidden.unknown(type.bits);
    const what = `an index that varies picks one of ${offsets.length} changing words of ${nameAt(region, from)}`;
    return this.log.refuse(`${what}, and formulas are made for at most ${C_LIMITS.indexedWords}.`);
  }

  /** Visits the offsets that a pointer can have. Where there are several, the index picks one. */
  private through(
    pointer: Pointer,
    type: CType,
    visit: (region: Region, offsets: readonly number[], index?: Node) => Value,
  ): Value {
    const { log, paths, builder } = this;
    if (pointer.op === 'either') {
      const { flag, yes, no } = pointer;
      return paths.branch(
        flag,
        () => this.through(yes, type, visit),
        () => this.through(no, type, visit),
      );
    }
    if (pointer.op === 'function' || !pointer.region) return log.refuse('this pointer points to no variable');
    const { region } = pointer;
    if (region.isDead) log.refuse(`${region.name} no longer exists here`);
    if (!region.type) return log.refuse(`the type of what ${region.name} points to is not known: convert it first`);
    const { first, count } = this.reach(pointer, sizeOf(region.type), sizeOf(type));
    if (count < 1) {
      if (paths.live.guard.depth === 0) log.refuse(`this lies outside ${region.name}`);
      paths.hazard(OUT_OF_BOUNDS, undefined, true);
      return type.kind === 'integer' ? builder.constant(0n, type.bits) : NULL;
    }
    if (!pointer.index) return visit(region, [pointer.offset]);
    if (count > C_LIMITS.tableEntries) log.refuse(notAGraph(`a table of more than ${C_LIMITS.tableEntries} entries`));
    log.spend(count / 2);
    const { stride } = pointer.index;
    const index = builder.binary('sub', pointer.index.count, BigInt(first));
    paths.hazard(OUT_OF_BOUNDS, builder.not(builder.binary('lt', index, BigInt(count))), true);
    return visit(
      region,
      range(count, first).map((at) => pointer.offset + at * stride),
      index,
    );
  }

  /** The strides that keep an access within its array. */
  private reach({ offset, index, window }: Address, extent: number, size: number): { first: number; count: number } {
    if (!index) return { first: 0, count: Number(offset >= 0 && offset + size <= extent) };
    const [from, to] = window ?? [0, extent];
    const { max } = boundsOf(index.count);
    const isPositive = max >> 63n === 0n;
    const first = Math.max(Math.ceil((Math.max(from, 0) - offset) / index.stride), isPositive ? 0 : -Infinity);
    const last = Math.floor((Math.min(to, extent) - size - offset) / index.stride);
    return { first, count: Math.min(last, isPositive ? Number(max) : Infinity) - first + 1 };
  }

  private overlapped(region: Region, offset: number, type: CType): MemoryCell[] {
    const cells: MemoryCell[] = [];
    const end = offset + sizeOf(type);
    for (let at = offset; at < end;) {
      const cell = cellAt(region.type as CType, at) ?? this.log.refuse(notAGraph(`the padding in ${region.name}`));
      if (cell.type.kind === 'opaque') this.log.refuse(notRead(cell.type.what));
      at = cell.offset + sizeOf(cell.type);
      const isExact = cell.offset === offset && at === end;
      if (cell.type.kind !== type.kind || !(isExact || (type.kind === 'integer' && canBeViewed(region)))) {
        this.log.refuse(notAGraph(`this use of the bytes of ${region.name}`, 'Use its members by name'));
      }
      cells.push(cell);
    }
    return cells;
  }

  private read(region: Region, cell: MemoryCell): Value {
    this.log.access(region.id * C_LIMITS.objectBytes + cell.offset, false);
    const value = this.paths.read(region, cell);
    return (
      value ??
      this.log.refuse(
        notRead(`the pointer ${nameAt(region, cell.offset)}, which has no value,`, 'Give it one with --init'),
      )
    );
  }

  private loadAt(region: Region, offset: number, type: CType): Value {
    const { builder } = this;
    const parts = this.overlapped(region, offset, type).map((cell) => {
      const [value, shift] = [this.read(region, cell), 8 * (cell.offset - offset)];
      if (!isNode(value)) return value;
      if (shift === 0 && value.bits === 8 * sizeOf(type)) return value;
      const field = builder.fieldsIn(value, mask(8 * sizeOf(type)) << BigInt(-shift));
      const part = builder.resize(shift < 0 ? builder.unary('shr', field, -shift) : field, 8 * sizeOf(type));
      return shift > 0 ? builder.binary('mul', part, 1n << BigInt(shift)) : part;
    });
    return parts.reduce((all, part) => builder.binary('or', all as Node, part as Node));
  }

  private storeAt(region: Region, offset: number, type: CType, value: Value): void {
    const { builder } = this;
    for (const cell of this.overlapped(region, offset, type)) {
      const [shift, bits] = [8 * (offset - cell.offset), 8 * sizeOf(cell.type)];
      let whole = value;
      if (isNode(value) && (shift !== 0 || bits !== value.bits)) {
        const part = builder.resize(shift < 0 ? builder.unary('shr', value, -shift) : value, bits);
        const kept = mask(bits) & ~(mask(value.bits) << BigInt(shift));
        whole = shift > 0 ? builder.binary('mul', part, 1n << BigInt(shift)) : part;
        const rest = kept && builder.binary('and', builder.fieldsIn(this.paths.read(region, cell) as Node, kept), kept);
        if (rest) whole = builder.binary('or', rest, whole);
      }
      this.log.access(region.id * C_LIMITS.objectBytes + cell.offset, true);
      this.paths.write(region, cell.offset, whole);
      if (region.lasting) this.outside.wrote(region, cell, this.log.place, this.inCopy);
    }
  }
}
