// Initialisers, with designators and with braces left out.
import { notRead, refuse } from '../refusal';
import type { CToken } from '../text/tokens';
import { type FieldStore, inserted, withJoinedFields } from './bit-fields';
import { assignment } from './expressions';
import type { CParser } from './parser';
import type { Expression, Initializer } from './tree';
import { type CBitField, type CType, membersTo, sizeOf } from './types';
import { converted } from './typing';

/** A struct or array that is being filled, and the position of its next element. */
interface OpenAggregate extends Subobject {
  index: number;
}

interface Subobject {
  readonly type: CType;
  readonly offset: number;
  readonly field?: CBitField;
}

type Stores = FieldStore[];

const MAX_RANGE = 2 ** 20;

const isAggregate = ({ kind }: CType): boolean => kind === 'array' || kind === 'struct';

function elementOf({ type, offset, field, index }: OpenAggregate): Subobject | undefined {
  if (type.kind === 'array') {
    return index < (type.length ?? Infinity) ? { type: type.of, offset: offset + index * sizeOf(type.of) } : undefined;
  }
  if (type.kind !== 'struct') return index === 0 ? { type, offset, field } : undefined;
  const member = type.members?.[index];
  return member && { ...member, offset: offset + member.offset };
}

function advance(level: OpenAggregate): void {
  level.index = level.type.kind === 'struct' && level.type.isUnion ? Infinity : level.index + 1;
}

/** The bytes of a string, where it fills an array of characters. */
function stringIn(value: Expression, type: CType): Initializer | undefined {
  const isText = type.kind === 'array' && type.of.kind === 'integer' && type.of.bits === 8;
  if (!isText || value.kind !== 'variable' || value.type.kind !== 'array') return undefined;
  return value.variable.initializer?.slice(0, type.length);
}

/** Returns how many elements it gave. */
function store(stores: Stores, { type, offset, field }: Subobject, value: Expression): number {
  if (field)
    return (
      stores.push({ offset: offset + field.unit, value: inserted(converted(value, field.type), field), field }) && 1
    );
  const parts = stringIn(value, type) ?? [{ offset: 0, value: converted(value, type) }];
  for (const part of parts) stores.push({ offset: offset + part.offset, value: part.value });
  return parts.length;
}

/** Returns the last index of gcc's `[first ... last]`, if the designator ends in one. */
function designate(parser: CParser, levels: OpenAggregate[]): number | undefined {
  const enter = (): OpenAggregate => {
    const element = elementOf(levels[levels.length - 1]) ?? parser.fail('a designator within the object');
    levels.push({ ...element, index: 0 });
    return levels[levels.length - 1];
  };
  levels.length = 1;
  for (let level = levels[0]; ; level = enter()) {
    if (level.type.kind === 'array' && parser.accept('[')) {
      level.index = Number(parser.constant());
      const last = parser.accept('...') ? Number(parser.constant()) : undefined;
      if (level.index < 0 || level.index > 2 ** 32) parser.fail('an index within the array');
      if (last !== undefined && (last < level.index || last >= (level.type.length ?? MAX_RANGE))) {
        parser.fail('a range within the array');
      }
      parser.expect(']');
      if (last !== undefined) return (parser.expect('='), last);
    } else {
      parser.expect('.');
      const path = level.type.kind === 'struct' && membersTo(level.type, parser.name().text);
      for (const [depth, member] of (path || parser.fail('a member of the struct')).entries()) {
        if (depth > 0) level = enter();
        if (level.type.kind === 'struct') level.index = level.type.members?.indexOf(member) ?? 0;
      }
    }
    if (parser.accept('=')) return undefined;
  }
}

/** As in gcc, a later value for an object drops the earlier ones, and so does a value for another member of its union. */
function override(stores: Stores, levels: readonly OpenAggregate[], element: Subobject, place: CToken): void {
  const { offset, type } = levels.find((level) => level.type.kind === 'struct' && level.type.isUnion) ?? element;
  const end = offset + Math.max(1, sizeOf(type));
  const overlaps = (one: Stores[number]): boolean => one.offset < end && one.offset + sizeOf(one.value.type) > offset;
  const dropped = stores.filter(overlaps);
  if (dropped.length === 0) return;
  const isPartial = dropped.some((one) => one.offset < offset || one.offset + sizeOf(one.value.type) > end);
  if (isPartial || offset !== element.offset || type !== element.type) {
    refuse(place, notRead('a second value for a part of this object', 'Give each part one value'));
  }
  const kept = stores.filter((one) => !overlaps(one));
  stores.length = 0;
  for (const one of kept) stores.push(one);
}

/** Gives the elements of a range the stores of its first, from `from` on. */
function repeat(stores: Stores, from: number, level: OpenAggregate, last: number, place: CToken): void {
  const [own, size] = [stores.slice(from), level.type.kind === 'array' ? sizeOf(level.type.of) : 0];
  if (own.length * (last - level.index) > MAX_RANGE) refuse(place, 'this range is too long');
  for (let shift = size; level.index <= last; level.index++, shift += size) {
    for (const one of own) stores.push({ ...one, offset: one.offset + shift });
  }
}

/** Reads up to the closing brace. Returns how many elements the object needs. */
function braced(parser: CParser, whole: Subobject, stores: Stores): number {
  const levels: OpenAggregate[] = [{ ...whole, index: 0 }];
  // Where the stores end that a later one could override.
  let [length, reached] = [0, whole.offset];
  while (!parser.accept('}')) {
    const place = parser.peek();
    const last = parser.is('.') || parser.is('[') ? designate(parser, levels) : undefined;
    const [ranged, firstToken] = [levels[levels.length - 1], parser.at];
    const value = parser.accept('{') ? undefined : assignment(parser);
    if (value && length === 0 && stringIn(value, whole.type)) length = store(stores, whole, value);
    else {
      for (let placed = false; !placed;) {
        const level = levels[levels.length - 1];
        const element = elementOf(level);
        if (!element) {
          if (levels.length === 1 || level.index === 0) refuse(place, 'this initialiser has too many values');
          levels.pop();
          advance(levels[levels.length - 1]);
        } else if (
          value &&
          isAggregate(element.type) &&
          value.type !== element.type &&
          !stringIn(value, element.type)
        ) {
          levels.push({ ...element, index: 0 });
        } else {
          const count = last === undefined ? 1 : last - level.index + 1;
          const span =
            count === 1 ? element : { ...element, type: { kind: 'array', of: element.type, length: count } as const };
          // Bit-fields share their bytes without overriding each other.
          const isInUnion = levels.some(({ type }) => type.kind === 'struct' && type.isUnion);
          if (element.offset < reached && (!element.field || isInUnion)) override(stores, levels, span, place);
          const from = stores.length;
          if (value) store(stores, element, value);
          else parser.nested(() => braced(parser, element, stores));
          const first = levels[0].index;
          advance(level);
          if (last !== undefined) {
            if (level !== ranged || parser.mayHaveEffect(firstToken))
              refuse(place, notRead('this value for a range', 'Write a constant'));
            repeat(stores, from, level, last, place);
          }
          length = Math.max(length, 1 + (level === levels[0] ? (last ?? first) : first));
          const union = levels.find(({ type }) => type.kind === 'struct' && type.isUnion);
          reached = Math.max(
            reached,
            span.offset + sizeOf(span.type),
            union && level === union ? union.offset + sizeOf(union.type) : 0,
          );
          placed = true;
        }
      }
    }
    if (!parser.is('}')) parser.expect(',');
  }
  return length;
}

export function initializer(parser: CParser, type: CType): { type: CType; initializer: Initializer } {
  const [stores, whole]: [Stores, Subobject] = [[], { type, offset: 0 }];
  if (type.kind === 'opaque' && parser.is('{')) return parser.skip() && { type, initializer: stores };
  const length = parser.accept('{') ? braced(parser, whole, stores) : store(stores, whole, assignment(parser));
  const completed = type.kind === 'array' ? { ...type, length: type.length ?? length } : type;
  return { type: completed, initializer: withJoinedFields(stores) };
}
