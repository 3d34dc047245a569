// A bit-field is some bits of the word of its declared type around it. Reading and writing it are spelled out here as
// shifts and masks of that word, so that no back end has to know of bit-fields.
import { mask } from '../../words';
import type { Expression, Initializer } from './tree';
import { type CBitField, BOOL, INT, integerType, type IntegerType, sizeOf } from './types';

const WORD = integerType(64, false);

function number({ place }: Expression, value: bigint, type: IntegerType): Expression {
  return { kind: 'constant', value, type, place };
}

function cast(of: Expression, type: IntegerType): Expression {
  return { kind: 'convert', of, type, place: of.place };
}

function combined(op: '&' | '|' | '<<' | '>>', left: Expression, right: Expression): Expression {
  return { kind: 'binary', op, left, right, type: left.type, place: left.place };
}

export function unitOfField({ type }: CBitField): IntegerType {
  return integerType(type.bits, false);
}

/** The value of the field, from that of its word. */
export function extracted(unit: Expression, { shift, bits, type }: CBitField): Expression {
  const top = combined('<<', cast(unit, WORD), number(unit, BigInt(64 - shift - bits), INT));
  const value = combined('>>', cast(top, integerType(64, type.signed)), number(unit, BigInt(64 - bits), INT));
  return cast(value, bits < 32 ? INT : integerType(bits, type.signed));
}

/** A word that has an integer in the field, and the other bits of `unit`, or else zeros. */
export function inserted(value: Expression, field: CBitField, unit?: Expression): Expression {
  const ones = mask(field.bits) << BigInt(field.shift);
  const moved = combined(
    '<<',
    cast(field.type.isBool ? cast(value, BOOL) : value, WORD),
    number(value, BigInt(field.shift), INT),
  );
  const own = combined('&', moved, number(value, ones, WORD));
  const whole = unit ? combined('|', own, combined('&', cast(unit, WORD), number(unit, ones ^ mask(64), WORD))) : own;
  return cast(whole, unitOfField(field));
}

/** A store of an initialiser. Of a bit-field, it is that of the whole word. */
export type FieldStore = Initializer[number] & { readonly field?: CBitField };

/** Joins the fields that share a word. Those words come first, since plain members may lie in them too. */
export function withJoinedFields(stores: readonly FieldStore[]): Initializer {
  const isReplaced = (one: FieldStore, at: number, all: readonly FieldStore[]): boolean =>
    all.slice(at + 1).some(({ offset, field }) => offset === one.offset && field === one.field);
  const fields = stores.filter(({ field }) => field).filter((...store) => !isReplaced(...store));
  const words: { offset: number; value: Expression }[] = [];
  for (const { offset, value } of fields.sort((a, b) => sizeOf(b.value.type) - sizeOf(a.value.type))) {
    const word = words.find((one) => one.offset <= offset && offset < one.offset + sizeOf(one.value.type));
    if (!word) {
      words.push({ offset, value });
      continue;
    }
    const moved = combined('<<', cast(value, WORD), number(value, BigInt(8 * (offset - word.offset)), INT));
    word.value = cast(combined('|', cast(word.value, WORD), moved), word.value.type as IntegerType);
  }
  return [...words, ...stores.filter(({ field }) => !field)];
}
