// Lines of an offset, bytes and perhaps their characters, as xxd, hexdump, od and Format-Hex write them.
// Every offset is checked against the bytes before it, so a column that is taken wrongly cannot go unnoticed.
import { LINE_BREAK, lineSink } from '../parsing/lines';
import type { ReadingTask, Sink, TextFormat } from '../parsing/parser';

const OFFSET = /^\s*(?:0x)?([0-9a-f]{4,16})(:(?=\s)| -(?= )|(?=\s|$))(.*)/is;
const MAX_HEADING_LINES = 10;
/** A `*` stands for any number of equal lines. */
const MAX_REPEATED_BYTES = 1 << 26;
const REMEDY = 'Give the file that was dumped, or the output of xxd or hexdump -C.';

interface DumpShape {
  readonly firstLine: number;
  /** How many characters after the offset hold bytes. */
  readonly width: number;
  /** Of the offsets. Undefined if they count the bytes in none. */
  readonly radix?: number;
  readonly binary: boolean;
  /** Each group is a little-endian word. */
  readonly swapped: boolean;
}

const groupsOf = (area: string): string[] => area.split(/[\s-]+/).filter(Boolean);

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

function bytesOf(groups: readonly string[], { binary, swapped }: Pick<DumpShape, 'binary' | 'swapped'>): Buffer {
  if (binary) return Buffer.from(groups.map((group) => parseInt(group, 2)));
  if (!swapped) return Buffer.from(groups.join(''), 'hex');
  return Buffer.concat(groups.map((group) => Buffer.from(group, 'hex').reverse()));
}

/** Only the characters tell `xxd -e` from `xxd -g4`. */
function charactersAreSwapped(rests: readonly string[], width: number): boolean {
  const agreeing = (swapped: boolean): number =>
    rests.filter((rest) => {
      const bytes = bytesOf(groupsOf(rest.slice(0, width)), { binary: false, swapped });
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

function shapeOf(sample: string): DumpShape | undefined {
  const lines = sample.split(LINE_BREAK, 100).map((line) => line.slice(0, 2000));
  const parsed = lines.map((line) => OFFSET.exec(line));
  const first = parsed.findIndex((match) => match?.[3].trim());
  const heading = lines.slice(0, first).filter((line) => line.trim());
  if (first < 0 || heading.length > MAX_HEADING_LINES) return undefined;
  const [, offset, mark, rest] = parsed[first] as RegExpExecArray;
  const area = firstArea(rest);
  const groups = groupsOf(area);
  if (groups.length === 0 || (!mark && groups[0].length === offset.length)) return undefined;

  const following = lines.slice(first + 1).find((line) => line.trim()) ?? '';
  const second = OFFSET.exec(following)?.[1];
  const radixFor = (bytes: number): number | undefined =>
    [16, 8, 10].find((radix) => second && parseInt(second, radix) - parseInt(offset, radix) === bytes);
  const binary = groups.every((group) => /^[01]{8}$/.test(group)) && radixFor(groups.length) !== undefined;
  const bytes = binary ? groups.length : groups.join('').length / 2;
  const isOd = !mark && offset.length === 7;
  // Without a second offset to go by, od is told from hexdump by the offset after its `*`.
  const later = parsed.slice(first + 1).find(Boolean)?.[1] ?? '0';
  const unchecked = isOd && /^[0-7]+$/.test(later) && following.trim() === '*' ? undefined : 16;
  // The last word of an odd length is padded.
  const counted = second ? (radixFor(bytes) ?? (isOd ? radixFor(bytes - 1) : undefined)) : unchecked;
  const radix = mark || [2, 4, 8, 16].includes(groups[0].length) ? counted : undefined;
  const fromZero = /^0+$/.test(offset) && (mark || offset.length >= 6) && (groups.length > 1 || radix);
  if (!fromZero && !(second && radix && groups.length > 1 && heading.length === 0)) return undefined;
  const rests = parsed.flatMap((match) => match?.[3] ?? []);
  const machineWords = !mark && offset.length < 8 && offset.length > 4;
  const swapped = !binary && groups[0].length > 2 && (machineWords || charactersAreSwapped(rests, area.length));
  return { firstLine: first + 1, width: area.length, radix, binary, swapped };
}

function dumpSink(shape: DumpShape, radix: number, task: ReadingTask): Sink<string> {
  const valid = shape.binary ? /^[01]{8}$/ : /^([0-9a-f]{2})+$/i;
  // A line is written when the next offset has shown how much of it counts.
  let last: { offset: number; bytes: Buffer } | undefined;
  let [starred, repeated] = [false, 0];
  const readLine = (text: string, line: number): void => {
    const content = text.trim();
    if (line < shape.firstLine || !content || /^(#|\/\/)/.test(content)) return;
    if (content === '*') return void (starred = true);
    const [, written, , rest = ''] = OFFSET.exec(text) ?? [];
    const groups = groupsOf(rest.slice(0, shape.width));
    if (!written || !groups.every((group) => valid.test(group))) {
      throw task.refusal(line, 1, `this is not a line of the dump above it. ${REMEDY}`);
    }
    const offset = parseInt(written, radix);
    if (last) {
      const [span, { length }] = [offset - last.offset, last.bytes];
      const padded = groups.length === 0 && shape.swapped && span > 0 && span < length;
      if (
        !(starred ? span > 0 && (span % length === 0 || groups.length === 0) : span === length || padded) ||
        !length
      ) {
        throw task.refusal(line, 1, `the offset ${written} does not follow from the bytes above it. ${REMEDY}`);
      }
      repeated += starred ? span : 0;
      if (repeated > MAX_REPEATED_BYTES) {
        throw task.refusal(line, 1, `* may stand for at most ${MAX_REPEATED_BYTES / 2 ** 20} MiB in all. ${REMEDY}`);
      }
      task.output.writeBytes(span === length ? last.bytes : Buffer.alloc(span, last.bytes));
    }
    [last, starred] = [{ offset, bytes: bytesOf(groups, shape) }, false];
  };
  return lineSink(task, 'a line of a dump', readLine, () => {
    if (starred) throw task.fileRefusal(`the dump ends in *, with no offset to say how long it is. ${REMEDY}`);
    if (last) task.output.writeBytes(last.bytes);
  });
}

export const dump: TextFormat<'dump'> = {
  name: 'dump',
  recognises: (sample) => shapeOf(sample) !== undefined,
  parser(_sample, task, written) {
    const shape = shapeOf(written);
    if (!shape?.radix) {
      throw task.refusal(
        shape?.firstLine ?? 1,
        1,
        `this is not a dump whose offsets count hexadecimal bytes. ${REMEDY}`,
      );
    }
    const description = `a dump with offsets${shape.swapped ? ', in little-endian groups' : ''}`;
    return { ...dumpSink(shape, shape.radix, task), description };
  },
};
