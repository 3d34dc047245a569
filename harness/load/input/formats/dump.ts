// Lines of an offset, bytes and perhaps their characters, as xxd, hexdump, od and Format-Hex write them.
// Every offset is checked against the bytes before it, so a column that is taken wrongly cannot go unnoticed.
import { lineSink } from '../parsing/lines';
import type { ReadingTask, Sink, TextFormat } from '../parsing/parser';
import { bytesOf, type DumpShape, follows, groupsOf, isGroup, OFFSET, shapeOf } from './dump-shape';

/** A `*` stands for any number of equal lines. */
const MAX_REPEATED_BYTES = 1 << 26;
const REMEDY = 'Give the file that was dumped, or the output of xxd or hexdump -C.';

function dumpSink(shape: DumpShape, radix: number, task: ReadingTask): Sink<string> {
  // A line is written when the next offset has shown how much of it counts.
  let last: { offset: number; bytes: Buffer } | undefined;
  let [starred, repeated] = [false, 0];
  const readLine = (text: string, line: number): void => {
    const content = text.trim();
    if (line < shape.firstLine || !content || /^(#|\/\/)/.test(content)) return;
    if (content === '*') return void (starred = true);
    const [, written, , rest = ''] = OFFSET.exec(text) ?? [];
    const groups = groupsOf(rest.slice(0, shape.width), shape.base);
    if (!written || !groups.every((group) => isGroup(group, shape))) {
      throw task.refusal(line, 1, `this is not a line of the dump above it. ${REMEDY}`);
    }
    const offset = parseInt(written, radix);
    if (last) {
      const [span, { length }] = [offset - last.offset, last.bytes];
      if (!follows(span, last.bytes, { starred, isEnd: groups.length === 0, mayPad: shape.swapped })) {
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
        `the offsets of this dump do not show how many bytes its lines stand for. ${REMEDY}`,
      );
    }
    const description = `a dump with offsets${shape.swapped ? ', in little-endian groups' : ''}`;
    return { ...dumpSink(shape, shape.radix, task), description };
  },
};
