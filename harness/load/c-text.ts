// The text of a C file. A compiler gives a string the bytes that the file has, whatever its encoding is.
import { isUtf8 } from 'node:buffer';
import { decodeText } from '../system/files';

const COMMENT_OR_QUOTE = /\/\*[^]*?\*\/|\/\/.*|"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\[^])*'/g;

/** Outside UTF-8, the bytes in quotes that are not ASCII become escapes, which keep their values. */
export function decodeCode(bytes: Uint8Array): string {
  if (isUtf8(bytes) || bytes.includes(0)) return decodeText(bytes);
  const escape = (byte: string): string => `\\${byte.charCodeAt(0).toString(8)}`;
  const escaped = Buffer.from(bytes)
    .toString('latin1')
    .replace(COMMENT_OR_QUOTE, (text) => (text[0] === '/' ? text : text.replace(/[\x80-\xff]/g, escape)));
  return decodeText(Buffer.from(escaped, 'latin1'));
}
