// A test vector: a key, an IV, and some of the keystream that they give.
import type { Keying } from '../../../generators/machine/keying';

/** eSTREAM's digest is the XOR of all pieces of this length. */
export const PIECE_BYTES = 64;
/** The lengths of its short and its long streams. */
export const STREAM_BYTES = { short: 512, long: 131_072 } as const;

export interface KeystreamSpan {
  readonly from: number;
  readonly bytes: Uint8Array;
  readonly line: number;
}

/** A key or an IV that the file leaves out is the subject's own. */
export interface TestVector extends Partial<Keying> {
  /** Where it begins in its file. */
  readonly line: number;
  readonly spans: readonly KeystreamSpan[];
  /** Of the first `length` bytes. */
  readonly digest?: { readonly bytes: Uint8Array; readonly length: number; readonly line: number };
}

export function xorDigest(stream: Uint8Array): Uint8Array {
  const digest = new Uint8Array(PIECE_BYTES);
  for (let at = 0; at < stream.length; at++) digest[at % PIECE_BYTES] ^= stream[at];
  return digest;
}

/** The bytes of keystream that it takes to check the vector. */
export function lengthOf({ spans, digest }: TestVector): number {
  return spans.reduce((most, { from, bytes }) => Math.max(most, from + bytes.length), digest?.length ?? 0);
}
