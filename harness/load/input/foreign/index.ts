// Binary files that are plainly not a keystream as they stand. A verdict on their bytes would be about the file.
import type { ReadingTask } from '../parsing/parser';
import { floatType } from './floats';
import { reencoding } from './reencoded';
import { announcedKind } from './signatures';

const OVERRIDE = '--format raw tests the bytes as they are.';

export function refuseAnnounced(sample: Buffer, name: string, task: ReadingTask): void {
  const [kind, remedy] = announcedKind(sample, name) ?? [];
  if (kind && task.format === 'raw') task.warn(`this looks like ${kind}, and its bytes are read as they are.`);
  else if (kind) throw task.fileRefusal(`this is ${kind}, which is not read. ${remedy}`);
}

export function refuseConverted(sample: Buffer, task: ReadingTask): void {
  const floats = floatType(sample);
  if (floats) {
    throw task.fileRefusal(
      `these look like ${floats}, whose signs and exponents would fail any test. ` +
        `Save the generator's whole words instead. ${OVERRIDE}`,
    );
  }
  const change = reencoding(sample);
  if (change) throw task.fileRefusal(`this looks like binary data that was ${change} ${OVERRIDE}`);
}
