// The layout of structs, and the attributes that change it.
import { InputError } from '../../errors';
import { C_LIMITS, type SourcePlace, refuse } from '../refusal';
import { numeralOf } from '../text/numbers';
import { HARMLESS_ATTRIBUTES } from '../text/standard';
import type { CParser } from './parser';
import { alignmentOf, type CType, depthOf, hasExactLayout, integerType, sizeOf } from './types';
import { type IntegerType, type StructMember, type StructType, weightOf } from './types';

export interface CAttributes {
  /** NaN if it is not a plain number. */
  readonly alignment?: number;
  readonly packed?: boolean;
  readonly retyped?: (type: CType) => CType;
}

export interface DeclaredMember extends CAttributes {
  readonly name?: string;
  readonly type: CType;
  /** Of a bit-field. */
  readonly width?: number;
}

const MODES: Readonly<Record<string, number>> = { QI: 8, HI: 16, SI: 32, DI: 64, TI: 128 };
const MAX_WEIGHT = 1024;

export function startsAttribute(parser: CParser): boolean {
  const { text } = parser.peek();
  return /^(?:__attribute(?:__)?|_Alignas|__declspec)$/.test(text) || (text === '[' && parser.peek(1).text === '[');
}

/** The attributes that come next, each with its argument if that is one word. */
function attributeList(parser: CParser): { word: string; argument: string }[] {
  const keyword = parser.is('[') ? undefined : parser.next();
  const tokens = [...(keyword?.text === '_Alignas' ? [keyword] : []), ...parser.skip()];
  const doubt = tokens.find((token) => token.doubt)?.doubt;
  if (doubt) throw new InputError(doubt);
  const words = tokens.map(({ text }) => text.replace(/^__|__$/g, ''));
  const listDepth = keyword?.text === '_Alignas' ? 0 : keyword?.text === '__declspec' ? 1 : 2;
  let depth = 0;
  return words.flatMap((word, at) => {
    depth += Number(/^[([]$/.test(word)) - Number(/^[)\]]$/.test(word));
    if (depth !== listDepth || tokens[at].kind !== 'name') return [];
    return [{ word, argument: words[at + 1] === '(' && words[at + 3] === ')' ? words[at + 2] : '' }];
  });
}

/** Reads those that come next, and adds them to the earlier ones. One that is not known makes its type unreadable. */
export function attributes(parser: CParser, earlier: CAttributes = {}): CAttributes {
  let marks = earlier;
  while (startsAttribute(parser)) {
    for (const { word, argument } of attributeList(parser)) {
      const bits = word === 'mode' && Object.hasOwn(MODES, argument) && MODES[argument];
      const retyped = (type: CType): CType =>
        bits && type.kind === 'integer'
          ? integerType(bits, type.signed)
          : { kind: 'opaque', what: `the attribute ${word}` };
      if (word === 'packed') marks = { ...marks, packed: true };
      else if (/^(?:aligned|align|_Alignas)$/.test(word)) {
        marks = { ...marks, alignment: Math.max(marks.alignment ?? 1, Number(numeralOf(argument)?.value)) };
      } else if (!HARMLESS_ATTRIBUTES.test(word)) marks = { ...marks, retyped };
    }
  }
  return marks;
}

const ODD_FIELD: CType = { kind: 'opaque', what: 'a bit-field that is packed, aligned or of 33 to 63 bits' };

const roundUp = (size: number, to: number): number => Math.ceil(size / to) * to;

/** gcc computes with a field of 33 to 63 bits in a type of just that width. */
function isPlainField({ type, width = 0, packed, alignment }: DeclaredMember, isPacked: boolean): boolean {
  const fits = type.kind === 'integer' && type.bits <= 64 && width >= 0 && width <= type.bits;
  return fits && (width <= 32 || width === 64) && !isPacked && !packed && alignment === undefined;
}

/** A field follows the last, unless it would cross a word of its type. `end` and `after` are in bytes, and may be fractions. */
function placedField(end: number, type: IntegerType, bits: number): { member: StructMember; after: number } {
  const size = sizeOf(type);
  const start = bits > 0 && (end % size) + bits / 8 <= size ? end : roundUp(end, size);
  const [offset, after] = [Math.floor(start), start + bits / 8];
  const field = { type, unit: -(offset % size), shift: 8 * (start % size), bits };
  return {
    member: { type: { kind: 'opaque', what: 'a bit-field', size: Math.ceil(after) - offset }, offset, field },
    after,
  };
}

/** `packs` says that the file has a `#pragma pack`, under which any padding is in doubt. */
export function layOut(
  struct: StructType,
  declared: readonly DeclaredMember[],
  marks: CAttributes,
  { place, packs }: { place: SourcePlace; packs: boolean },
): void {
  const isPacked = packs || marks.packed === true;
  const fields = declared.map((member) =>
    member.width === undefined || isPlainField(member, isPacked)
      ? member
      : { ...member, width: undefined, type: ODD_FIELD },
  );
  let [end, alignment, filled] = [0, marks.alignment || 1, 0];
  const members = fields.flatMap(({ name, type, width, ...own }): StructMember[] => {
    if (width !== undefined && type.kind === 'integer') {
      const { member, after } = placedField(struct.isUnion ? 0 : end, type, width);
      [end, alignment] = [Math.max(end, after), name ? Math.max(alignment, sizeOf(type)) : alignment];
      return name ? [{ ...member, name }] : [];
    }
    let element = type;
    while (element.kind === 'array') element = element.of;
    if (element.kind === 'struct' && !element.members) refuse(place, 'a member of this struct has an incomplete type');
    const aligned = Math.max(own.alignment || 1, marks.packed || own.packed ? 1 : alignmentOf(type));
    const offset = struct.isUnion ? 0 : roundUp(end, aligned);
    [end, alignment] = [Math.max(end, offset + sizeOf(type)), Math.max(alignment, aligned)];
    filled = struct.isUnion ? end : filled + sizeOf(type);
    return [{ name, type, offset }];
  });
  const size = roundUp(end, alignment);
  const exact =
    [marks, ...fields].every((one) => !Number.isNaN(one.alignment)) &&
    fields.every(({ type }) => hasExactLayout(type.kind === 'array' && type.length === undefined ? type.of : type)) &&
    !(packs && filled < size);
  const depth = 1 + fields.reduce((deepest, { type }) => Math.max(deepest, depthOf(type)), 0);
  const weight = fields.reduce((sum, { type }) => sum + weightOf(type), 1);
  if (depth > C_LIMITS.nesting || weight > MAX_WEIGHT) refuse(place, 'this struct is too large');
  if (marks.retyped) refuse(place, 'the attributes of this struct cannot be read');
  Object.assign(struct, { members, size, alignment, exact, depth, weight });
}
