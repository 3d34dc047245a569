// A key and an IV: as bytes, as hex that a user wrote, and as the variables of a setup.
import { InputError, quoted } from '../errors';
import type { Bindings } from '../graph/evaluate';
import type { Graph } from '../graph/graph';
import type { Node } from '../graph/node';
import { range } from '../range';

export interface Keying {
  readonly key: Uint8Array;
  readonly iv: Uint8Array;
}

export type KeyingPart = keyof Keying;

export const KEYING_PARTS = ['key', 'iv'] as const;
export const NO_KEYING: Keying = { key: new Uint8Array(), iv: new Uint8Array() };

export function hexOf(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('hex');
}

/** Users write hex with `0x`, spaces, colons or underscores. */
export function hexDigits(written: string): string {
  return written.replace(/^0x/i, '').replace(/[\s:_]/g, '');
}

/** The bytes that `--key` or `--iv` gives, or zeros. `owner` names the subject in a refusal. */
export function keyingBytes(part: KeyingPart, length: number, written: string | undefined, owner: string): Uint8Array {
  if (written === undefined) return new Uint8Array(length);
  const hex = hexDigits(written);
  if (length === 0) throw new InputError(`--${part}: ${owner} takes no ${part === 'iv' ? 'IV' : part}`);
  if (/[^0-9a-f]/i.test(hex)) throw new InputError(`--${part}: ${quoted(hex)} is not hexadecimal`);
  if (hex.length !== 2 * length) {
    throw new InputError(`--${part}: ${owner} takes ${2 * length} hex digits (${length} bytes), not ${hex.length}`);
  }
  return Uint8Array.from(Buffer.from(hex, 'hex'));
}

/** The name of the 8-bit variable for one byte. No word or parameter has brackets in its name. */
export function byteName(part: KeyingPart, index: number): string {
  return `${part}[${index}]`;
}

export function byteVariables(graph: Graph, part: KeyingPart, length: number): Node[] {
  return range(length).map((index) => graph.variable(byteName(part, index), 8));
}

export function keyingBindings(keying: Keying): Bindings {
  return Object.fromEntries(
    KEYING_PARTS.flatMap((part) => Array.from(keying[part], (byte, index) => [byteName(part, index), BigInt(byte)])),
  );
}

/** Bits `from` to `from + bits` of the bytes, read as one little-endian number. */
export function wordOfBytes(graph: Graph, bytes: readonly Node[], from: number, bits: number): Node {
  const first = from >> 3;
  return bytes.slice(first, Math.ceil((from + bits) / 8)).reduce(
    (word, byte, index) => {
      const shift = 8 * (first + index) - from;
      const piece = graph.resize(graph.unary('shr', byte, Math.max(0, -shift)), bits);
      return graph.binary(
        'or',
        word,
        graph.binary('mul', piece, graph.constant(1n << BigInt(Math.max(0, shift)), bits)),
      );
    },
    graph.constant(0n, bits),
  );
}
