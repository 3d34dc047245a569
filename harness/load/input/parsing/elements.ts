// Arrays of numbers as a machine stores them.
import { type WholeNumber, whole } from './number-writer';
import type { ReadingTask, Sink } from './parser';

export interface ElementType {
  readonly kind: 'unsigned' | 'signed' | 'float';
  /** In bytes: 1, 2, 4 or 8, and for floats 4 or 8. */
  readonly size: number;
  readonly little: boolean;
}

export function describeElements({ kind, size, little }: ElementType): string {
  const order = size > 1 && !little ? 'big-endian ' : '';
  return `${order}${8 * size}-bit ${kind === 'float' ? 'floats' : `${kind} integers`}`;
}

function elementAt(view: DataView, at: number, { kind, size, little }: ElementType): WholeNumber {
  if (kind === 'float') return size === 4 ? view.getFloat32(at, little) : view.getFloat64(at, little);
  const signed = kind === 'signed';
  if (size === 1) return signed ? view.getInt8(at) : view.getUint8(at);
  if (size === 2) return signed ? view.getInt16(at, little) : view.getUint16(at, little);
  if (size === 4) return signed ? view.getInt32(at, little) : view.getUint32(at, little);
  return whole(signed ? view.getBigInt64(at, little) : view.getBigUint64(at, little));
}

/** The first `most` elements, or as many as are whole. */
export function elementsOf(bytes: Uint8Array, type: ElementType, most = Infinity): WholeNumber[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const elements: WholeNumber[] = [];
  for (let at = 0; at + type.size <= bytes.length && elements.length < most; at += type.size) {
    elements.push(elementAt(view, at, type));
  }
  return elements;
}

/** Every way to store elements of these sizes. */
export function elementTypes(kind: ElementType['kind'], sizes: readonly number[]): ElementType[] {
  return sizes.flatMap((size) => [true, false].map((little) => ({ kind, size, little })));
}

/** Gives the elements to `task.numbers`. Only the last piece may end inside one. */
export function elementSink(type: ElementType, { numbers, output, fileRefusal, warn }: ReadingTask): Sink<Uint8Array> {
  const { kind, size, little } = type;
  const exactBelow = size === 4 ? 2 ** 24 : 2 ** 53;
  const floatFault = (value: number): string | undefined => {
    if (!Number.isInteger(value)) return `${value} is a float with a fraction. Save the generator's whole words.`;
    return Math.abs(value) > exactBelow ? `${value} is a float too large to have kept all its bits.` : undefined;
  };
  let bytesRead = 0;
  return {
    push(piece) {
      const bytes = Buffer.from(piece.buffer, piece.byteOffset, piece.length - (piece.length % size));
      if (kind !== 'float' && numbers.wordBits === 8 * size) {
        if (!little && size > 1) bytes[size === 2 ? 'swap16' : size === 4 ? 'swap32' : 'swap64']();
        output.writeBytes(bytes);
      } else {
        elementsOf(bytes, type).forEach((value, index) => {
          const cause = (kind === 'float' && floatFault(Number(value))) || numbers.add(value);
          if (cause) throw fileRefusal(`element ${bytesRead / size + index + 1}: ${cause}`);
        });
      }
      bytesRead += piece.length;
    },
    end() {
      if (bytesRead % size !== 0) warn(`the last number is cut short, and is left out.`);
    },
  };
}
