import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openInput } from '../../../harness/load/input';
import { scratch } from '../../support/cli';

const PATH = join(scratch(), 'input');

export const noise = (length, label = 'noise') =>
  createHash('shake128', { outputLength: length }).update(label).digest();
export const digitsOf = (bytes) => [...bytes].map((byte) => byte.toString(2).padStart(8, '0')).join('');
export const groups = (text, size) => text.match(new RegExp(`.{1,${size}}`, 'g'));
export const utf16 = (text) => Buffer.from(text, 'utf16le');
export const lines = (items) => `${items.join('\n')}\n`;
export const rowsOf = (items, size) =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, row) => items.slice(row * size, (row + 1) * size));
export const hexOf = (value, digits) => value.toString(16).padStart(digits, '0');
export const wordsOf = (bytes, Type) => [...new Type(Uint8Array.from(bytes).buffer)];
export const bytesOf = (Type, values) => Buffer.from(Type.from(values).buffer);

export function npy(dtype, shape, data, order = 'False') {
  const header = `${`{'descr': '${dtype}', 'fortran_order': ${order}, 'shape': (${shape},), }`.padEnd(117)}\n`;
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, 'latin1'), data]);
}

export async function read(content, { size = 1000, ...choices } = {}) {
  writeFileSync(PATH, content);
  const warnings = [];
  const input = await openInput(PATH, { ...choices, warn: (message) => warnings.push(message) });
  try {
    const chunks = [];
    do {
      const chunk = Buffer.alloc(size);
      chunks.push(chunk.subarray(0, await input.read(chunk)));
    } while (chunks.at(-1).length === size);
    const hex = Buffer.concat(chunks).toString('hex');
    return { ...input.summary().input, wordBits: input.wordBits, hex, warnings, doubt: input.doubt() };
  } finally {
    await input.close();
  }
}
