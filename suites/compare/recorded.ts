// Holds a subject to a file of its keystream.
import { InputError } from '../../generators/errors';
import type { Subject } from '../../generators/subject';
import type { Context } from '../core/context';
import type { Finding } from '../core/finding';
import { plural } from '../core/lists';
import { byteOrderHint } from './byte-order';
import { firstDifference } from './sampling';
import { byteText, failure, keyingValues, sampledPass } from './wording';

export interface RecordedKeystream {
  readonly name: string;
  /** The bits that have been read. The last byte is filled up with zeros. */
  readonly bits: number;
  /** Gives the number of bytes that it wrote, and 0 at the end. */
  read(target: Uint8Array): Promise<number>;
}

const BLOCK_BYTES = 1 << 16;

export async function checkRecorded(
  subject: Subject,
  file: RecordedKeystream,
  maxBytes: number,
  context: Pick<Context, 'progress' | 'warn'>,
): Promise<Finding> {
  const keystream = await subject.open();
  const [block, own] = [new Uint8Array(BLOCK_BYTES), new Uint8Array(BLOCK_BYTES)];
  let bytes = 0;
  while (bytes < maxBytes) {
    const read = await file.read(block.subarray(0, maxBytes - bytes));
    const count = Math.min(read, Math.floor(file.bits / 8) - bytes);
    if (count <= 0) break;
    keystream.fill(own.subarray(0, count));
    const [left, right] = [own.subarray(0, count), block.subarray(0, count)];
    const at = firstDifference(left, right);
    if (at >= 0) {
      const summary = `The keystreams first differ at byte ${bytes + at}, which is ${byteText(left[at])} in ${subject.name} and ${byteText(right[at])} in ${file.name}.`;
      return { ...failure(summary, subject.keying, bytes + at), suggestion: byteOrderHint(left, right) };
    }
    context.progress('comparing', (bytes += count));
  }
  if (bytes === 0) throw new InputError(`${file.name} holds no whole byte of keystream`);
  if (file.bits % 8 !== 0) context.warn(`${file.name} ends ${file.bits % 8} bits into a byte, which is left out`);
  const which = bytes === maxBytes ? 'the first' : 'the';
  const summary = `${subject.name} begins with ${which} ${plural(bytes, 'byte')} of ${file.name}.`;
  return sampledPass(summary, { ...keyingValues(subject.keying), bytes });
}
