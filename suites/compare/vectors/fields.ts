// Cuts a file of test vectors into its fields: a name, = or :, and hex digits that may go on over further lines. Titles
// and prose are passed over. Whatever looks like data and cannot be read is refused, so that no vector is lost unseen.
import { InputError, quoted } from '../../../generators/errors';

const NAMES = {
  key: 'key',
  iv: 'iv|nonce',
  stream: '(?:key[ _-]?)?stream',
  digest: 'xor[ _-]?digest',
  plaintext: 'plain[ _-]?text',
  ciphertext: 'cipher[ _-]?text',
} as const;

export type FieldKind = keyof typeof NAMES;

export interface VectorField {
  readonly kind: FieldKind;
  readonly line: number;
  /** The first and the last byte, as in stream[0..63]. */
  readonly span?: readonly [number, number];
  /** What the last heading said of the length of the streams. */
  readonly streamBytes?: number;
  digits: string;
}

const SPAN = String.raw`(?:\[\s*(\d+)\s*(?:\.{2,3}|[-–:])\s*(\d+)\s*\])?`;
const LABEL = new RegExp(String.raw`(?<![\w-])["']?(${Object.values(NAMES).join('|')})["']?\s*${SPAN}\s*[=:]`, 'gi');
const COMMENT = /^(?:\/\/+|\/?\*+|[#;%>]+)/;
/** What may stand before the first field of a line. */
const LEAD = /^(?:[-[{,"'|`\s]|set\s*\d+,?\s*vector\s*#?\s*\d+:?)*$/i;
const PUNCTUATION = /[\s,;:/|"'`‘’“”[\]{}_\\]+/;
const OTHER_FIELD = /^["']?([a-z][\w -]{0,30}?)["']?\s*[=:]\s*["']?(?:0x)?[\da-f]+["']?,?$/i;
const NUMBERING =
  /count$|^(?:test|vector|case|example|set|page|id|tcid|number|no|version|profile|primitive)\b|size|len/i;
const HEADING = /encrypting\s+(\d+)\s+zero\s+bytes/i;

function kindOf(name: string): FieldKind {
  return (Object.keys(NAMES) as FieldKind[]).find((kind) =>
    new RegExp(`^(?:${NAMES[kind]})$`, 'i').test(name),
  ) as FieldKind;
}

/** The hex digits of a value, without what people put between them. Undefined if there is anything else. */
function digitsOf(text: string): string | undefined {
  const tokens = text.split(PUNCTUATION).filter(Boolean);
  if (!tokens.every((token) => /^(?:0x)?[\da-f]+$/i.test(token))) return undefined;
  // In a list of bytes, 0x5 is 05.
  return tokens.map((token) => token.replace(/^0x(.)$/i, '0$1').replace(/^0x/i, '')).join('');
}

function isMostlyHex(text: string): boolean {
  const characters = text.split(PUNCTUATION).join('');
  const hex = characters.replace(/[^\da-f]/gi, '').length;
  return characters.length >= 8 && hex >= 0.85 * characters.length && !/^[\d-]{8,10}$/.test(characters);
}

function labelsIn(line: string): RegExpExecArray[] {
  const labels = [...line.matchAll(LABEL)];
  return labels.length > 0 && LEAD.test(line.slice(0, labels[0].index)) ? labels : [];
}

/** Comments are left out, unless all the vectors stand in one. */
function linesOf(text: string): string[] {
  const lines = text
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .split(/\r\n|[\n\r]/)
    .map((line) => line.trim());
  const isLive = lines.some((line) => !COMMENT.test(line) && labelsIn(line).length > 0);
  const uncommented = lines.map((line) => (isLive && COMMENT.test(line) ? '' : line.replace(COMMENT, '').trim()));
  return uncommented.map((line) => line.replace(/\s(?:\/\/|# ).*|\*\/$/, '').trim());
}

/** Whether the text has a key or a keystream under its name. A bare keystream has neither. */
export function holdsVectors(text: string): boolean {
  const kinds = new Set(linesOf(text).flatMap((line) => labelsIn(line).map((label) => kindOf(label[1]))));
  return kinds.has('stream') || (kinds.has('key') && kinds.has('ciphertext'));
}

export function fieldsOf(text: string, file: string): VectorField[] {
  const fields: VectorField[] = [];
  let open: VectorField | undefined;
  let streamBytes: number | undefined;
  linesOf(text).forEach((content, index) => {
    const line = index + 1;
    const refuse = (reason: string): never => {
      throw new InputError(`${file}:${line}: ${reason}`);
    };
    const labels = labelsIn(content);
    labels.forEach((label, at) => {
      const [{ length }, name, first, last] = label;
      const value = content.slice(label.index + length, labels.at(at + 1)?.index).trim();
      const isEmpty = /^\(?(?:none|empty|n\/a|-)\)?$/i.test(value);
      const digits = isEmpty ? '' : (digitsOf(value) ?? refuse(`the ${name} ${quoted(value)} is not hexadecimal`));
      open = { kind: kindOf(name), line, span: first ? [Number(first), Number(last)] : undefined, streamBytes, digits };
      fields.push(open);
    });
    if (labels.length > 0) return;

    const other = OTHER_FIELD.exec(content)?.[1];
    const digits = digitsOf(content);
    if (open && digits !== undefined) open.digits += digits;
    else if (fields.length > 0 && other !== undefined && !NUMBERING.test(other)) {
      refuse(`${quoted(other)} is no field that is known: a vector has a key, an IV and a keystream`);
    } else if (fields.length > 0 && other === undefined && isMostlyHex(content)) {
      refuse(`${quoted(content)} ${open ? 'is not hexadecimal' : 'belongs to no key, IV or keystream'}`);
    } else {
      open = undefined;
      const stated = HEADING.exec(content)?.[1];
      if (stated || /^test vectors\b/i.test(content)) streamBytes = stated ? Number(stated) : undefined;
    }
  });
  return fields;
}
