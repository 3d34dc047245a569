// Binary data that was treated as text on its way. Such changes lose bytes, so they are not undone.
import { isUtf8 } from 'node:buffer';
import { markedEncoding } from '../encoding';

const [LINE_FEED, CARRIAGE_RETURN, QUESTION_MARK] = [10, 13, 63];
const SHELL = "PowerShell's > and | do this. Let the program write the file itself, in binary mode.";

/** About half of random bytes are ASCII, and stay as they are in any code page. */
function hasRandomAscii(text: string): boolean {
  const counts = new Uint32Array(0x80);
  for (const character of text) if (character < '\x80' && character !== '?') counts[character.charCodeAt(0)]++;
  const ascii = counts.reduce((sum, count) => sum + count);
  const varied = counts.filter(Boolean).length >= Math.min(64, text.length / 4) && Math.max(...counts) < ascii / 4;
  return text.length >= 48 && ascii >= text.length / 3 && varied;
}

/** What was done to the data, if anything plainly was. */
export function reencoding(sample: Buffer): string | undefined {
  const marked = markedEncoding(sample);
  const text = new TextDecoder(marked ?? 'UTF-8').decode(sample, { stream: true });
  if (marked && marked !== 'UTF-8' && hasRandomAscii(text)) return `re-encoded as UTF-16 text. ${SHELL}`;
  const count = (test: (byte: number, index: number) => boolean): number => sample.filter(test).length;
  // The sample may end inside a character.
  if ([0, 1, 2, 3].some((cut) => isUtf8(sample.subarray(0, sample.length - cut))) && hasRandomAscii(text)) {
    if (count((byte) => byte >= 0x80) > sample.length / 4) {
      return 're-encoded as UTF-8 text, by a shell or by printing it as a string. Write the bytes in binary mode.';
    }
    if (count((byte) => byte === QUESTION_MARK) > sample.length / 3) return `re-encoded as ASCII text. ${SHELL}`;
  }
  const feeds = count((byte) => byte === LINE_FEED);
  const bare = count((byte, index) => byte === LINE_FEED && sample[index - 1] !== CARRIAGE_RETURN);
  if (feeds >= 5 && bare === 0 && new Set(sample).size > 128) {
    return 'written in text mode, as on Windows: a byte 13 was put before every byte 10. Open the file with "wb", or set standard output to binary.';
  }
  return undefined;
}
