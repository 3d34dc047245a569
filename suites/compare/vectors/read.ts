// Groups the fields of a file into test vectors. A key or an IV that follows some keystream begins the next vector, and
// a key stays in force until there is another.
import { InputError } from '../../../generators/errors';
import { fieldsOf, type VectorField } from './fields';
import { type KeystreamSpan, PIECE_BYTES, STREAM_BYTES, type TestVector } from './vector';

/** The furthest byte that a vector may give. */
const MAX_END = 2 ** 28;

function grouped(fields: readonly VectorField[]): VectorField[][] {
  const groups: VectorField[][] = [[]];
  for (const field of fields) {
    const group = groups[groups.length - 1];
    const isInput = ({ kind }: VectorField): boolean => kind === 'key' || kind === 'iv';
    const isRepeated = isInput(field) && group.some(({ kind }) => kind === field.kind);
    if (isRepeated || (isInput(field) && group.some(isInput) && !group.every(isInput))) groups.push([field]);
    else group.push(field);
  }
  return groups;
}

function vectorOf(fields: readonly VectorField[], file: string): TestVector {
  const refuse = ({ line }: VectorField, reason: string): never => {
    throw new InputError(`${file}:${line}: ${reason}`);
  };
  const bytesOf = (field: VectorField, length?: number): Uint8Array => {
    const count = field.digits.length;
    if (length !== undefined && count !== 2 * length) {
      refuse(field, `expected ${2 * length} hex digits here, and found ${count}`);
    }
    if (count % 2 !== 0) refuse(field, `this value has ${count} hex digits, which make no whole number of bytes`);
    return Uint8Array.from(Buffer.from(field.digits, 'hex'));
  };
  const spanOf = (field: VectorField): KeystreamSpan => {
    const [from, last] = field.span ?? [0];
    if (last !== undefined && (last < from || last >= MAX_END)) {
      refuse(field, `a range runs upwards, and ends before byte ${MAX_END}`);
    }
    return { from, bytes: bytesOf(field, last === undefined ? undefined : last - from + 1), line: field.line };
  };
  const only = (kind: VectorField['kind']): VectorField | undefined => {
    const [first, second] = fields.filter((field) => field.kind === kind && !field.span);
    return second ? refuse(second, 'this vector has that field already. Is its key or IV missing?') : first;
  };

  const [key, iv, digest, plain, cipher] = (['key', 'iv', 'digest', 'plaintext', 'ciphertext'] as const).map(only);
  only('stream');
  const stray = fields.find(({ kind, span }) => span && kind !== 'stream');
  if (stray) refuse(stray, 'only the keystream can have a range');
  const spans = fields.filter(({ kind }) => kind === 'stream').map(spanOf);
  if (cipher) {
    const message = bytesOf(plain ?? refuse(cipher, 'a ciphertext needs its plaintext'));
    spans.push({
      from: 0,
      bytes: bytesOf(cipher, message.length).map((byte, at) => byte ^ message[at]),
      line: cipher.line,
    });
  }
  if (spans.every(({ bytes }) => bytes.length === 0)) refuse(fields[0], 'this vector has no keystream');

  const end = spans.reduce((most, { from, bytes }) => Math.max(most, from + bytes.length), 0);
  const usual = end > STREAM_BYTES.long / 4 ? STREAM_BYTES.long : STREAM_BYTES.short;
  const length = Math.max(end, digest?.streamBytes ?? usual);
  if (digest && length > MAX_END) refuse(digest, `a digest covers at most ${MAX_END} bytes`);
  return {
    line: fields[0].line,
    key: key && bytesOf(key),
    iv: iv && bytesOf(iv),
    spans,
    digest: digest && { bytes: bytesOf(digest, PIECE_BYTES), length, line: digest.line },
  };
}

/** The text must be one of which `holdsVectors` says so. `file` names it in a refusal. */
export function readVectors(text: string, file: string): TestVector[] {
  let key: Uint8Array | undefined;
  return grouped(fieldsOf(text, file)).map((fields) => {
    const vector = vectorOf(fields, file);
    key = vector.key ?? key;
    return { ...vector, key };
  });
}
