// Initialisers, with designators and with braces left out.
import { refuse } from '../refusal';
import { assignment } from './expressions';
import type { CParser } from './parser';
import type { Expression, Initializer } from './tree';
import { type CType, membersTo, sizeOf } from './types';
import { converted } from './typing';

/** A struct or array that is being filled, and the position of its next element. */
interface Filling {
  readonly type: CType;
  readonly offset: number;
  index: number;
}

interface Subobject {
  readonly type: CType;
  readonly offset: number;
}

type Stores = Initializer[number][];

const isAggregate = ({ kind }: CType): boolean => kind === 'array' || kind === 'struct';

function elementOf({ type, offset, index }: Filling): Subobject | undefined {
  if (type.kind === 'array') {
    return index < (type.length ?? Infinity) ? { type: type.of, offset: offset + index * sizeOf(type.of) } : undefined;
  }
  if (type.kind !== 'struct') return index === 0 ? { type, offset } : undefined;
  const member = type.members?.[index];
  return member && { type: member.type, offset: offset + member.offset };
}

function advance(level: Filling): void {
  level.index = level.type.kind === 'struct' && level.type.isUnion ? Infinity : level.index + 1;
}

/** The bytes of a string, where it fills an array of characters. */
function stringIn(value: Expression, type: CType): Initializer | undefined {
  const isText = type.kind === 'array' && type.of.kind === 'integer' && type.of.bits === 8;
  if (!isText || value.kind !== 'variable' || value.type.kind !== 'array') return undefined;
  return value.variable.initializer?.slice(0, type.length);
}

/** Returns how many elements it gave. */
function store(stores: Stores, { type, offset }: Subobject, value: Expression): number {
  const parts = stringIn(value, type) ?? [{ offset: 0, value: converted(value, type) }];
  for (const part of parts) stores.push({ offset: offset + part.offset, value: part.value });
  return parts.length;
}

function designate(parser: CParser, levels: Filling[]): void {
  const enter = (): Filling => {
    const element = elementOf(levels[levels.length - 1]) ?? parser.fail('a designator within the object');
    levels.push({ ...element, index: 0 });
    return levels[levels.length - 1];
  };
  levels.length = 1;
  for (let level = levels[0]; ; level = enter()) {
    if (level.type.kind === 'array' && parser.accept('[')) {
      level.index = Number(parser.constant());
      if (level.index < 0 || level.index > 2 ** 32) parser.fail('an index within the array');
      parser.expect(']');
    } else {
      parser.expect('.');
      const path = level.type.kind === 'struct' && membersTo(level.type, parser.name().text);
      for (const [depth, member] of (path || parser.fail('a member of the struct')).entries()) {
        if (depth > 0) level = enter();
        if (level.type.kind === 'struct') level.index = level.type.members?.indexOf(member) ?? 0;
      }
    }
    if (parser.accept('=')) return;
  }
}

/** Reads up to the closing brace. Returns how many elements the object needs. */
function braced(parser: CParser, whole: Subobject, stores: Stores): number {
  const levels: Filling[] = [{ ...whole, index: 0 }];
  let length = 0;
  while (!parser.accept('}')) {
    const place = parser.peek();
    if (parser.is('.') || parser.is('[')) designate(parser, levels);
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
          if (value) store(stores, element, value);
          else parser.nested(() => braced(parser, element, stores));
          length = Math.max(length, levels[0].index + 1);
          advance(level);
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
  return { type: type.kind === 'array' ? { ...type, length: type.length ?? length } : type, initializer: stores };
}
