import { join, type BitField } from '../kernels/loops';
import { describeField, type WordSample } from '../kernels/sample';

/** `points` numbers, each made of one field of `size` consecutive words. They start `stride` words apart. */
export interface Points {
  readonly field: BitField;
  readonly size: number;
  readonly stride: number;
  readonly points: number;
}

export function pointBits({ field, size }: Pick<Points, 'field' | 'size'>): number {
  return field.width * size;
}

export function pointsOf(sample: WordSample, setting: Points): BigUint64Array {
  const { field, size, stride, points } = setting;
  const grid = stride === size ? { columns: points * size } : { columns: size, rows: points, stride };
  return join(sample.read(field, grid), size, field.width);
}

export function describePoints({ field, size, stride }: Points): string {
  const words = size === 1 ? 'a word' : `${size} consecutive words`;
  return `${describeField(field)} of ${words}${stride > size ? `, once in ${stride} words,` : ''}`;
}
