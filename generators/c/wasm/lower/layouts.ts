// Under `#pragma pack`, or with a member of an unknown type, the offsets in a struct may not be gcc's. Its members can
// still be used by their names, but not its bytes.
import { notRead } from '../../refusal';
import type { CType } from '../../syntax/types';

export const UNKNOWN_LAYOUT = notRead('a view of a struct whose layout is not known', 'Use its members by their names');

function isUnknown(type: CType): boolean {
  return type.kind === 'array'
    ? isUnknown(type.of)
    : type.kind === 'struct' && type.members !== undefined && !type.exact;
}

export function pointsToUnknownLayout(type: CType): boolean {
  return type.kind === 'pointer' && isUnknown(type.to);
}

export function isUnionOfUnknownLayout(type: CType): boolean {
  return type.kind === 'struct' && type.isUnion && (type.members ?? []).some((member) => isUnknown(member.type));
}

/** A `void *` may only carry the struct, and another struct may be the same one as another file declares it. */
export function isViewOfUnknownLayout(from: CType, to: CType): boolean {
  if (from.kind !== 'pointer' || to.kind !== 'pointer') return false;
  return from.to.kind !== 'void' && to.to.kind !== 'void' && isUnknown(from.to) !== isUnknown(to.to);
}
