// The types of C, laid out as on x86-64. Sizes and offsets are in bytes.

export interface IntegerType {
  readonly kind: 'integer';
  readonly bits: number;
  readonly signed: boolean;
  readonly isBool?: true;
  /** Whether the user wrote it as a plain `long`, which has only 32 bits on Windows. */
  readonly isLong?: true;
}

/** Bits of the word of the declared type that lies `unit` bytes from the member's first byte, which is 0 or less. */
export interface CBitField {
  readonly type: IntegerType;
  readonly unit: number;
  readonly shift: number;
  readonly bits: number;
}

export interface StructMember {
  /** Undefined for a struct or union whose members count as the outer one's. */
  readonly name?: string;
  readonly type: CType;
  readonly offset: number;
  /** Of a bit-field, whose `type` is then an opaque one of the bytes that it touches. */
  readonly field?: CBitField;
}

/** A struct or a union. It has no members until its definition is read. */
export interface StructType {
  readonly kind: 'struct';
  readonly isUnion: boolean;
  members?: readonly StructMember[];
  size: number;
  alignment: number;
  /** False if gcc's offsets may be others, so that only access by name has a meaning. */
  exact: boolean;
  /** How deep structs and arrays nest in it, and how many integers and pointers are declared in it. */
  depth: number;
  weight: number;
}

export interface FunctionType {
  readonly kind: 'function';
  readonly returns: CType;
  /** As they are declared, before an array becomes a pointer. A `...` is one more, with the name `VARIADIC`. */
  readonly parameters: readonly { readonly name?: string; readonly type: CType }[];
}

/** A type that may be declared but not computed with. `what` names it in a refusal. */
export interface OpaqueType {
  readonly kind: 'opaque';
  readonly what: string;
  /** What would make it known, in whole sentences. */
  readonly remedy?: string;
  readonly size?: number;
}

export type CType =
  | IntegerType
  | StructType
  | FunctionType
  | OpaqueType
  | { readonly kind: 'pointer'; readonly to: CType }
  | { readonly kind: 'array'; readonly of: CType; readonly length?: number }
  | { readonly kind: 'void' };

const integerTypes: IntegerType[] = [];

/** Equal types are one object. */
export function integerType(bits: number, signed: boolean): IntegerType {
  return (integerTypes[bits + Number(signed)] ??= { kind: 'integer', bits, signed });
}

const PLAIN_LONGS = [false, true].map((signed): IntegerType => ({ ...integerType(64, signed), isLong: true }));

export function plainLong(signed: boolean): IntegerType {
  return PLAIN_LONGS[Number(signed)];
}

export const INT = integerType(32, true);
export const LONG = integerType(64, true);
export const SIZE = integerType(64, false);
export const CHAR = integerType(8, true);
export const BOOL: IntegerType = { ...integerType(8, false), isBool: true };
export const VOID: CType = { kind: 'void' };
export const FLOATING = 'floating-point arithmetic';

/** The parameter that points to the further arguments of a function with a `...`, each in a slot of its own. */
export const VARIADIC = '__tcheck_arguments';

export function variadicSlot(type: CType): number {
  return 8 * Math.ceil(sizeOf(type) / 8);
}

export function pointerTo(to: CType): CType {
  return { kind: 'pointer', to };
}

/** The type that a parameter really has. */
export function decayed(type: CType): CType {
  return type.kind === 'array' ? pointerTo(type.of) : type.kind === 'function' ? pointerTo(type) : type;
}

export function sizeOf(type: CType): number {
  if (type.kind === 'integer') return type.bits / 8;
  if (type.kind === 'array') return (type.length ?? 0) * sizeOf(type.of);
  if (type.kind === 'struct' || type.kind === 'opaque') return type.size ?? 8;
  return type.kind === 'pointer' ? 8 : 1;
}

export function alignmentOf(type: CType): number {
  if (type.kind === 'array') return alignmentOf(type.of);
  return type.kind === 'struct' ? type.alignment : sizeOf(type);
}

/** Whether `sizeOf` is gcc's, and so are the offsets inside. */
export function hasExactLayout(type: CType): boolean {
  if (type.kind === 'array') return type.length !== undefined && hasExactLayout(type.of);
  return type.kind === 'struct' ? type.exact : type.kind !== 'opaque' || type.size !== undefined;
}

export function depthOf(type: CType): number {
  return type.kind === 'array' ? 1 + depthOf(type.of) : type.kind === 'struct' ? type.depth : 0;
}

export function weightOf(type: CType): number {
  return type.kind === 'array' ? weightOf(type.of) : type.kind === 'struct' ? type.weight : 1;
}

export function promoted(type: IntegerType): IntegerType {
  return type.bits < 32 ? INT : type;
}

/** The usual arithmetic conversions. */
export function commonType(left: IntegerType, right: IntegerType): IntegerType {
  const [a, b] = [promoted(left), promoted(right)];
  return a.bits === b.bits ? (a.signed ? b : a) : a.bits > b.bits ? a : b;
}

export function holdsValue({ bits, signed }: IntegerType, value: bigint): boolean {
  return value === (signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value));
}

/** Whether something that cannot be computed with, such as a float, begins at this offset. */
export function opaqueAt(type: CType, offset: number): boolean {
  if (type.kind === 'array') return opaqueAt(type.of, offset % (sizeOf(type.of) || 1));
  if (type.kind !== 'struct') return type.kind === 'opaque' && offset === 0;
  const holds = (member: StructMember): boolean =>
    member.offset <= offset && offset < member.offset + sizeOf(member.type);
  const member = type.members?.find(holds);
  return member !== undefined && opaqueAt(member.type, offset - member.offset);
}

/** The members that lead to one by its name: more than one if it lies in an unnamed struct or union. */
export function membersTo({ members = [] }: StructType, name: string): StructMember[] | undefined {
  for (const member of members) {
    if (member.name === name) return [member];
    const inner = member.name === undefined && member.type.kind === 'struct' && membersTo(member.type, name);
    if (inner) return [member, ...inner];
  }
  return undefined;
}
