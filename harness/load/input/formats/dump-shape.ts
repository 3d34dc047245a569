// How a dump is written. Neither the base of its offsets nor that of its values is stated, so each combination is
// tried, and the one by which the most offsets follow from the lines above them is taken.
import { LINE_BREAK } from '../parsing/lines';

export const OFFSET = /^\s*(?:0x)?([0-9a-f]{4,16})(:(?=\s)| -(?= )|(?=\s|$))(.*)/is;
const MAX_HEADING_LINES = 10;
/** The digits of an octal word of 1, 2, 4 and 8 bytes. */
const OCTAL_DIGITS = [3, 6, 11, 22];
const WORD_BYTES = [1, 2, 4, 8];

/** How the bytes of a line are grouped and written. */
interface Grouping {
  readonly base: 2 | 8 | 10 | 16;
  /** The bytes of a group. In hexadecimal, its digits show that. */
  readonly size?: number;
  /** Each group is a little-endian word. */
  readonly swapped: boolean;
}

export interface DumpShape extends Grouping {
  readonly firstLine: number;
  /** How many characters after the offset hold bytes. */
  readonly width: number;
  /** Of the offsets. Undefined if they count the bytes in none, or if it is not clear in which. */
  readonly radix?: number;
}

interface DumpLine {
  readonly offset: string;
  readonly rest: string;
  /** A `*` stands between it and the line above. */
  readonly starred: boolean;
}

/** A hyphen stands between hexadecimal bytes, and before a negative decimal number. */
export function groupsOf(area: string, base = 16): string[] {
  return area.split(base === 10 ? /\s+/ : /[\s-]+/).filter(Boolean);
}

/** The bytes of the first line: groups of one size, with a wider gap at most in the middle of sixteen. */
function firstArea(rest: string): string {
  const size = /^\s*([0-9a-f]+)(?![^\s-])/i.exec(rest)?.[1].length;
  if (!size) return '';
  const group = `[0-9a-f]{${size}}`;
  const patterns = [
    `^\\s*${group}( ${group})*( [0-9a-f]+)?(?=\\s*$)`,
    `^\\s*${group}( +)${group}(\\1${group})+(?=\\s*$)`,
    size === 2 && `^\\s*${group}( ${group}){7}(  |-| )${group}( ${group}){0,7}(?=$|  | .{16}$)`,
    `^\\s*${group}( ${group})*( [0-9a-f]+)?(?=\\s)`,
  ];
  return patterns.map((pattern) => pattern && new RegExp(pattern, 'i').exec(rest)?.[0]).find(Boolean) || '';
}

export function isGroup(group: string, { base, size = 0 }: Grouping): boolean {
  if (base === 16) return /^([0-9a-f]{2})+$/i.test(group);
  if (!{ 2: /^[01]{8}$/, 8: /^[0-7]+$/, 10: /^-?\d+$/ }[base].test(group)) return false;
  const value = valueOf(group, base);
  return [BigInt.asUintN(8 * size, value), BigInt.asIntN(8 * size, value)].includes(value);
}

function valueOf(group: string, base: 2 | 8 | 10): bigint {
  return BigInt({ 2: '0b', 8: '0o', 10: '' }[base] + group);
}

export function bytesOf(groups: readonly string[], { base, size, swapped }: Grouping): Buffer {
  if (base === 16 && !swapped) return Buffer.from(groups.join(''), 'hex');
  if (base === 16) return Buffer.concat(groups.map((group) => Buffer.from(group, 'hex').reverse()));
  const wordOf = (group: string): Buffer => {
    const word = Buffer.alloc(8);
    word.writeBigUInt64LE(BigInt.asUintN(64, valueOf(group, base)));
    return word.subarray(0, size);
  };
  return Buffer.concat(groups.map(wordOf));
}

/** Whether an offset can lie `span` after that of a line with these bytes. Zeros may fill the last word of a file. */
export function follows(
  span: number,
  bytes: Buffer,
  { starred, isEnd, mayPad }: Readonly<Record<'starred' | 'isEnd' | 'mayPad', boolean>>,
): boolean {
  const { length } = bytes;
  if (length === 0 || !(span > 0)) return false;
  if (starred) return span % length === 0 || isEnd;
  return (
    span === length || (isEnd && mayPad && span < length && span > length - 8 && !bytes.subarray(span).some(Boolean))
  );
}

/** Only the characters tell `xxd -e` from `xxd -g4`. */
function charactersAreSwapped(rests: readonly string[], width: number): boolean {
  const agreeing = (swapped: boolean): number =>
    rests.filter((rest) => {
      const bytes = bytesOf(groupsOf(rest.slice(0, width)), { base: 16, swapped });
      const shown = rest.slice(width).trim().slice(0, bytes.length);
      return (
        shown.length > 3 &&
        bytes
          .toString('latin1')
          .replace(/[^ -~]/g, '.')
          .trim()
          .startsWith(shown)
      );
    }).length;
  return agreeing(true) > agreeing(false);
}

function agreeing(lines: readonly DumpLine[], shape: DumpShape, radix: number): number {
  const digits = { 8: /^[0-7]+$/, 10: /^\d+$/ }[radix] ?? /./;
  return lines.filter(({ offset, rest, starred }, at) => {
    if (at === 0 || !digits.test(offset)) return false;
    const groups = groupsOf(lines[at - 1].rest.slice(0, shape.width), shape.base);
    if (!groups.every((group) => isGroup(group, shape))) return false;
    const span = parseInt(offset, radix) - parseInt(lines[at - 1].offset, radix);
    return follows(span, bytesOf(groups, shape), { starred, isEnd: !rest.trim(), mayPad: shape.swapped });
  }).length;
}

/** The ways in which od and hexdump could have written these values, other than in hexadecimal. */
function numericShapes(lines: readonly DumpLine[], firstLine: number): DumpShape[] {
  const width = (/^( +-?\d+)+(?=\s*$| +>)/.exec(lines[0].rest)?.[0] ?? '').length;
  const groups = lines.flatMap(({ rest }) => groupsOf(rest.slice(0, width), 10));
  if (groups.length === 0) return [];
  const octal = OCTAL_DIGITS.findIndex((digits) =>
    groups.every((group) => group.length === digits && !/[-89]/.test(group)),
  );
  const shapeIn = (base: 8 | 10, size: number): DumpShape => ({ firstLine, width, base, size, swapped: size > 1 });
  return octal >= 0 ? [shapeIn(8, WORD_BYTES[octal])] : WORD_BYTES.map((size) => shapeIn(10, size));
}

function dumpLines(texts: readonly string[]): DumpLine[] {
  const filled = texts.filter((text) => text.trim());
  return filled.flatMap((text, at) => {
    const match = OFFSET.exec(text);
    return match ? { offset: match[1], rest: match[3], starred: filled[at - 1]?.trim() === '*' } : [];
  });
}

export function shapeOf(sample: string): DumpShape | undefined {
  const texts = sample.split(LINE_BREAK, 100).map((line) => line.slice(0, 2000));
  const first = texts.findIndex((text) => OFFSET.exec(text)?.[3].trim());
  const heading = texts.slice(0, first).filter((line) => line.trim());
  if (first < 0 || heading.length > MAX_HEADING_LINES) return undefined;
  const [, offset, mark, rest] = OFFSET.exec(texts[first]) as RegExpExecArray;
  const [lines, firstLine] = [dumpLines(texts.slice(first)), first + 1];
  const area = firstArea(rest);
  const groups = groupsOf(area);
  const fromZero = /^0+$/.test(offset) && (mark !== '' || offset.length >= 6);
  const machineWords = !mark && offset.length < 8 && offset.length > 4;
  const numeric = fromZero && machineWords && lines.length > 1 ? numericShapes(lines, firstLine) : [];
  const isHex = groups.length > 0 && (mark !== '' || groups[0].length !== offset.length);
  if (!isHex && numeric.length === 0) return undefined;

  const rests = lines.map((line) => line.rest);
  const swapped = groups[0]?.length > 2 && (machineWords || charactersAreSwapped(rests, area.length));
  const hex: DumpShape = { firstLine, width: area.length, base: 16, swapped };
  const isWhole = isHex && (mark !== '' || [2, 4, 8, 16].includes(groups[0].length));
  const shapes = [...(isWhole ? [hex, { ...hex, base: 2, size: 1, swapped: false } as const] : []), ...numeric];
  const tried = shapes.flatMap((shape) =>
    [16, 8, 10].map((radix) => ({ ...shape, radix, score: agreeing(lines, shape, radix) })),
  );
  const most = Math.max(0, ...tried.map(({ score }) => score));
  // Of equals, the first has the narrowest words that hold the values.
  const [best, ...rivals] = tried.filter(({ score }) => score === most && (most > 0 || lines.length === 1));
  // od and hexdump differ only in the base of their offsets, which decides how much a `*` stands for.
  const isOpen =
    !mark &&
    offset.length === 7 &&
    lines.some(({ starred }) => starred) &&
    rivals.some(({ radix, size }) => radix !== best.radix && size === best.size);
  const shape = best && !isOpen ? best : hex;
  if (fromZero) return shape.radix || (isHex && groups.length > 1) ? shape : undefined;
  const goesOn = shape.radix !== undefined && agreeing(lines.slice(0, 2), shape, shape.radix) > 0;
  return goesOn && groups.length > 1 && heading.length === 0 ? shape : undefined;
}
