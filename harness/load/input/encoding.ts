// Tells text from binary data. Damaged text must not pass for raw bytes, nor a few random bytes for text.
import { isUtf8 } from 'node:buffer';

export type Encoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'UTF-32';

/** A random byte is printable with a chance of 0.39, and this many in a row with a chance of 10^-10. */
const CONVINCING = 24;
const ESCAPE = 27;

/** `low` is the place of the low byte in a code unit. */
const CODE_UNITS: readonly { encoding: Encoding; size: number; low: number; mark: readonly number[] }[] = [
  { encoding: 'UTF-8', size: 1, low: 0, mark: [0xef, 0xbb, 0xbf] },
  { encoding: 'UTF-16LE', size: 2, low: 0, mark: [0xff, 0xfe] },
  { encoding: 'UTF-16BE', size: 2, low: 1, mark: [0xfe, 0xff] },
  { encoding: 'UTF-32', size: 4, low: 0, mark: [0xff, 0xfe, 0, 0] },
  { encoding: 'UTF-32', size: 4, low: 3, mark: [0, 0, 0xfe, 0xff] },
];

function startsWith(sample: Uint8Array, mark: readonly number[]): boolean {
  return mark.every((byte, index) => sample[index] === byte);
}

function isPlain(byte: number): boolean {
  return (byte >= 32 && byte < 127) || (byte >= 9 && byte <= 13) || byte === ESCAPE;
}

/** Text too short to convince by being printable must look like digits, or like lines. */
function isShortText(text: string): boolean {
  const clean = /^[ \r\n]*(\[?(-?\d[\d \r\n,.-]*)?\]?|(0x)?([0-9a-f][0-9a-f \r\n,]*|[0-9A-F][0-9A-F \r\n,]*))[ \r\n]*$/;
  if (clean.test(text)) return /[\da-f]|[\n\r ]$/i.test(text);
  const mostly = (others: RegExp, fewest: number): boolean =>
    text.replace(others, '').length >= Math.max(fewest, text.length / 2);
  return mostly(/[^01 \r\n,]/g, 5) || mostly(/[^\d \r\n,]/g, 8) || /^[\w \r\n#:;.,=+'"-]{7,}\n$/.test(text);
}

function isMostlyPlain(sample: Uint8Array, { size, low, mark }: (typeof CODE_UNITS)[number]): boolean {
  const first = startsWith(sample, mark) ? mark.length : 0;
  const units = (sample.length - first) / size;
  let plain = 0;
  for (let unit = first; unit < sample.length; unit += size) {
    let sum = 0;
    for (let place = 0; place < size; place++) sum += sample[unit + place];
    if (sum === sample[unit + low] && isPlain(sum)) plain++;
  }
  if (plain < 0.9 * units) return false;
  // Each byte of a mark, and each zero of a wide character, is as telling as six printable bytes.
  if (6 * (first + (size - 1) * plain) + plain - 3 * (units - plain) >= CONVINCING) return true;
  const characters = sample.subarray(first).filter((byte) => size === 1 || byte !== 0);
  return plain === units && (plain === 0 || isShortText(String.fromCharCode(...characters)));
}

/** A table may be mostly labels in another script or an old code page. It still has lines, and no control characters. */
function isLabelledText(sample: Uint8Array, encoding: Encoding): boolean {
  const text = new TextDecoder(encoding).decode(sample, { stream: true });
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  // eslint-disable-next-line no-control-regex -- these are what text does not have
  if (/[\0-\x08\x0e-\x19\x1c-\x1f]/.test(text) || count(/\d[^\d\r\n]{0,500}[\r\n]/g) < 2) return false;
  if (encoding !== 'UTF-8') return count(/[ -~]/g) >= Math.max(CONVINCING, text.length / 20);
  // Random bytes lack control characters with a chance of 0.91 each, and are also valid UTF-8 with about half of that.
  return sample.length >= (text.includes('\ufffd') ? 256 : 32) || count(/\d/g) >= CONVINCING;
}

/** Undefined unless the sample is text. */
export function detectEncoding(sample: Uint8Array): Encoding | undefined {
  const units = CODE_UNITS.find((candidate) => isMostlyPlain(sample, candidate));
  // A constant word is no text, though it may be a character.
  if (units) return units.size === 4 && new Set(sample).size <= 2 ? undefined : units.encoding;
  const labelled = CODE_UNITS.slice(0, 3).find(({ encoding }) => isLabelledText(sample, encoding));
  if (labelled) return labelled.encoding;
  // Comments and headings in another script, or non-breaking spaces, can outweigh the digits.
  const marked = markedEncoding(sample);
  const text = new TextDecoder(marked ?? 'UTF-8').decode(sample, { stream: true });
  const valid = marked ? !text.includes('\ufffd') : isUtf8(sample.subarray(0, Buffer.byteLength(text)));
  if (!valid && !marked && !text.startsWith('#')) return undefined;
  // Full-width digits are text too, and must be refused as such.
  const data = text
    .replace(/#.*/g, '')
    .replace(/^.{0,200}\p{L}{2}.{0,200}(?=[\r\n])/u, '')
    .replace(/[\uff01-\uff5e\u2212]/g, '0')
    .replace(/[^\S\n]/g, ' ');
  const convinces = data.length >= CONVINCING || (/\d.*\d.*\d.*\d/s.test(data) && isShortText(data));
  return convinces && /\w/.test(data) && /^[\n -~]*$/.test(data) ? (marked ?? 'UTF-8') : undefined;
}

export function markedEncoding(sample: Uint8Array): Encoding | undefined {
  return CODE_UNITS.slice(0, 3).find(({ mark }) => startsWith(sample, mark))?.encoding;
}
