// Gzip around any format, unpacked only as far as it is read.
import type { Gunzip } from 'node:zlib';
import { InputError, isInputError, messageOf } from '../../../generators/errors';
import { type ByteSource, readerOf } from './source';

const CHUNK_BYTES = 1 << 16;
/** Keystream hardly compresses, in any notation. Beyond both of these the file is a bomb. */
const FREE_BYTES = 1 << 28;
const MAX_RATIO = 200;

/** Also the flags, the level and the system must be ones that exist: random bytes do so once in 10^11. */
export function isGzip(sample: Uint8Array): boolean {
  const [first, second, method, flags, , , , , level, system] = sample;
  return (
    first === 0x1f && second === 0x8b && method === 8 && flags < 32 && level <= 4 && (system < 20 || system === 255)
  );
}

/** Gives zlib input until it stops taking any, as it does at a zero after a member. Returns what it left. */
async function feed(gunzip: Gunzip, first: Uint8Array, next: () => Promise<Uint8Array>): Promise<Uint8Array> {
  for (let [chunk, fed] = [first, 0]; chunk.length > 0 && !gunzip.destroyed; chunk = await next()) {
    await new Promise((resolve) => gunzip.write(chunk, resolve));
    fed += chunk.length;
    if (gunzip.bytesWritten < fed) return chunk.subarray(gunzip.bytesWritten - fed);
  }
  gunzip.end();
  return new Uint8Array();
}

/** Tapes and block devices pad a member with zeros, and more members may follow. */
async function* members(next: () => Promise<Uint8Array>): AsyncGenerator<Uint8Array, undefined> {
  const { createGunzip } = await import('node:zlib');
  for (let [rest, padding] = [await next(), 0]; rest.length > 0;) {
    const start = rest.findIndex(Boolean);
    padding += start < 0 ? rest.length : start;
    if (padding > FREE_BYTES) throw new Error(`over ${FREE_BYTES / 2 ** 20} MiB of padding`);
    if (start < 0) {
      rest = await next();
      continue;
    }
    const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
    const left = feed(gunzip, rest.subarray(start), next);
    left.catch((error: Error) => gunzip.destroy(error));
    yield* gunzip;
    rest = await left;
  }
}

export function gunzipped(source: ByteSource): ByteSource {
  let [packed, unpacked] = [0, 0];
  const chunks = members(async () => {
    const chunk = new Uint8Array(CHUNK_BYTES);
    const count = await source.read(chunk);
    packed += count;
    return chunk.subarray(0, count);
  });
  const nextChunk = async (): Promise<Uint8Array | undefined> => {
    const { value } = await chunks.next().catch((error: unknown) => {
      if (isInputError(error)) throw error;
      throw new InputError(`${source.name}: the gzip data is damaged or cut short (${messageOf(error)}).`);
    });
    unpacked += value?.length ?? 0;
    if (unpacked > Math.max(FREE_BYTES, MAX_RATIO * packed)) {
      throw new InputError(
        `${source.name} unpacks to over ${FREE_BYTES / 2 ** 20} MiB and over ${MAX_RATIO} times its size, which is ` +
          'the limit. If that is meant, pipe it in through zcat.',
      );
    }
    return value;
  };
  return {
    name: source.name,
    read: readerOf(nextChunk),
    close() {
      void chunks.return(undefined);
      return source.close();
    },
  };
}
