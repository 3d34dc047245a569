// Objects in memory, and the integers and pointers that they consist of.
import type { Node } from '../../graph/node';
import { range } from '../../range';
import type { SourcePlace } from '../refusal';
import type { CFunction, CVariable } from '../syntax/tree';
import { type CType, hasExactLayout, type StructMember, sizeOf, type StructType } from '../syntax/types';

/** One variable, or what a pointer from outside points to. */
export interface Region {
  readonly id: number;
  name: string;
  readonly place: SourcePlace;
  /** Behind a `void *` there is none until the pointer is converted. */
  type?: CType;
  /** Of a static variable. */
  readonly variable?: CVariable;
  /** Of memory from `malloc`. */
  readonly bytes?: number;
  /** Only if it outlives a call: its rank among such regions, and what it holds between calls. */
  readonly lasting?: { readonly order: number; readonly values: Map<number, Value>; isZeroed?: boolean };
  readonly isConst?: boolean;
  /** Reached only through a pointer, which lends it its name. */
  readonly isPointee?: boolean;
  /** The name of the `void *`, once a typed pointer has lent it another. */
  formerName?: string;
  isDead?: boolean;
}

export interface Address {
  readonly op: 'address';
  /** None for NULL. */
  readonly region?: Region;
  readonly offset: number;
  /** What is added to the offset: a signed 64-bit number of strides. */
  readonly index?: { readonly count: Node; readonly stride: number };
  /** The offsets of the array that it points into. */
  readonly window?: readonly [number, number];
}

export type Pointer =
  | Address
  | { readonly op: 'function'; readonly function: CFunction }
  | { readonly op: 'either'; readonly flag: Node; readonly yes: Pointer; readonly no: Pointer; readonly count: number };

/** The value of a struct is its address. */
export type Value = Node | Pointer;

export const NULL: Address = { op: 'address', offset: 0 };

/** False also where that is not plain to see. */
export function isSame(a: Pointer, b: Pointer): boolean {
  return (
    a.op === 'address' && b.op === 'address' && a.region === b.region && a.offset === b.offset && a.index === b.index
  );
}

export function isNode(value: Value): value is Node {
  return 'id' in value;
}

export interface MemoryCell {
  readonly offset: number;
  readonly type: CType;
  /** The members and indices that lead to it. */
  readonly path: readonly (string | number)[];
}

function widestIn(type: CType): number {
  if (type.kind === 'array') return widestIn(type.of);
  if (type.kind === 'struct') return Math.max(0, ...(type.members ?? []).map((member) => widestIn(member.type)));
  return type.kind === 'opaque' ? 0 : sizeOf(type);
}

const keptMembers = new WeakMap<StructType, readonly StructMember[]>();

/** A union is kept as its largest member, with the widest words. The others are views of that one. */
export function membersKept(type: StructType): readonly StructMember[] {
  const { members = [], isUnion } = type;
  if (!isUnion) return members;
  const rank = (member: StructMember): number =>
    widestIn(member.type) && 32 * sizeOf(member.type) + widestIn(member.type);
  const kept = keptMembers.get(type) ?? members.toSorted((a, b) => rank(b) - rank(a)).slice(0, 1);
  keptMembers.set(type, kept);
  return kept;
}

/** The cell that holds a byte; undefined in padding and outside. */
export function cellAt(whole: CType, byte: number): MemoryCell | undefined {
  const path: (string | number)[] = [];
  for (let [type, offset] = [whole, 0]; byte >= offset && byte < offset + sizeOf(type);) {
    if (type.kind === 'array') {
      const index = Math.floor((byte - offset) / sizeOf(type.of));
      path.push(index);
      [type, offset] = [type.of, offset + index * sizeOf(type.of)];
    } else if (type.kind === 'struct') {
      const within = byte - offset;
      const member = membersKept(type).findLast((one) => one.offset <= within);
      if (!member) return undefined;
      if (member.name) path.push(member.name);
      [type, offset] = [member.type, offset + member.offset];
    } else return { offset, type, path };
  }
  return undefined;
}

/** In order. With `indices` it visits only these of each array, but all the members of each union. */
export function* cellsOf(
  type: CType,
  indices?: readonly number[],
  { offset, path }: Omit<MemoryCell, 'type'> = { offset: 0, path: [] },
): Generator<MemoryCell> {
  if (type.kind === 'array') {
    const size = sizeOf(type.of);
    for (const index of indices ?? range(size && (type.length ?? 0))) {
      const element = { offset: offset + index * size, path: [...path, index] };
      if (index * size < sizeOf(type)) yield* cellsOf(type.of, indices, element);
    }
  } else if (type.kind === 'struct') {
    for (const { name, ...member } of indices ? (type.members ?? []) : membersKept(type)) {
      yield* cellsOf(member.type, indices, { offset: offset + member.offset, path: name ? [...path, name] : path });
    }
  } else yield { offset, type, path };
}

export function canBeViewed({ type }: Region): boolean {
  return type !== undefined && hasExactLayout(type);
}
