// Gzip around any format, unpacked only as far as it is read.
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

export async function gunzipped(source: ByteSource): Promise<ByteSource> {
  const [{ createGunzip }, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  let [packed, unpacked] = [0, 0];
  async function* packedChunks(): AsyncGenerator<Uint8Array> {
    for (let count = CHUNK_BYTES; count === CHUNK_BYTES; packed += count) {
      const chunk = new Uint8Array(CHUNK_BYTES);
      count = await source.read(chunk);
      yield chunk.subarray(0, count);
    }
  }
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  // An error also ends the iteration below, which reports it.
  pipeline(packedChunks, gunzip, () => undefined);
  const chunks: AsyncIterator<Uint8Array, undefined> = gunzip[Symbol.asyncIterator]();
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
      gunzip.destroy();
      return source.close();
    },
  };
}
