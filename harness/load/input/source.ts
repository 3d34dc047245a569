import { close, fstat, open, read } from 'node:fs';
import { Socket, type SocketConstructorOpts } from 'node:net';
import { isatty } from 'node:tty';
import { promisify } from 'node:util';
import { InputError } from '../../../generators/errors';
import { fileError } from '../../system/files';

/** The bytes of a file, a pipe or a device, read once from the start. */
export interface ByteSource {
  readonly name: string;
  /** Returns how many bytes it put in `target`: all that fit, except at the end. */
  read(target: Uint8Array): Promise<number>;
  close(): Promise<void>;
}

/** What a format is told from. */
export const SAMPLE_BYTES = 1 << 16;

const STANDARD_INPUT = 0;
const PIPE_BYTES = 1 << 18;
const readInto = promisify(read);

/** Reads from chunks until there are no more, and then from the source behind them, if there is one. */
export function readerOf(
  nextChunk: () => Promise<Uint8Array | undefined>,
  behind?: ByteSource['read'],
): ByteSource['read'] {
  let chunk: Uint8Array | undefined = new Uint8Array(0);
  return async (target) => {
    let filled = 0;
    while (chunk && filled < target.length) {
      const part: Uint8Array = chunk.subarray(0, target.length - filled);
      target.set(part, filled);
      filled += part.length;
      chunk = chunk.length > 0 ? chunk.subarray(part.length) : await nextChunk();
    }
    return behind && filled < target.length ? filled + (await behind(target.subarray(filled))) : filled;
  };
}

/** The start of a source, and a source that still begins with it. A shorter sample is the whole input. */
export async function peek(source: ByteSource): Promise<[sample: Buffer, whole: ByteSource]> {
  const buffer = Buffer.alloc(SAMPLE_BYTES);
  const sample = buffer.subarray(0, await source.read(buffer));
  const chunks = [sample];
  const behind = sample.length === SAMPLE_BYTES ? source.read : undefined;
  return [sample, { ...source, read: readerOf(async () => chunks.pop(), behind) }];
}

/** The event loop reads a pipe at a fraction of the thread pool's cost, and a silent writer blocks nothing. */
function pipeSource(file: number): Omit<ByteSource, 'name'> {
  const buffer = new Uint8Array(PIPE_BYTES);
  let waiting: { resolve(chunk?: Uint8Array): void; reject(error: unknown): void } | undefined;
  const onread = {
    buffer,
    callback: (length: number): boolean => {
      waiting?.resolve(buffer.subarray(0, length));
      return false;
    },
  };
  const socket = new Socket({ fd: file, readable: true, writable: false, onread } as SocketConstructorOpts);
  socket.on('end', () => waiting?.resolve()).on('error', (error) => waiting?.reject(error));
  const nextChunk = (): Promise<Uint8Array | undefined> =>
    new Promise((resolve, reject) => {
      waiting = { resolve, reject };
      socket.resume();
    });
  return { read: readerOf(nextChunk), close: async () => void socket.destroy() };
}

function fileSource(file: number): Omit<ByteSource, 'name'> {
  return {
    async read(target) {
      let filled = 0;
      for (let count = 1; count > 0 && filled < target.length; filled += count) {
        count = (await readInto(file, target, filled, target.length - filled, null)).bytesRead;
      }
      return filled;
    },
    close: async () => (file === STANDARD_INPUT ? undefined : promisify(close)(file)),
  };
}

/** `-` is standard input. */
export async function openSource(path: string): Promise<ByteSource> {
  const name = path === '-' ? 'standard input' : path;
  const refuse = (error: unknown): Promise<never> => Promise.reject(fileError(name, error));
  if (path === '-' && isatty(STANDARD_INPUT)) throw new InputError('standard input is a terminal: pipe the data in');
  const file = path === '-' ? STANDARD_INPUT : await promisify(open)(path, 'r').catch(refuse);
  const kind = await promisify(fstat)(file).catch(refuse);
  const source = kind.isFIFO() || kind.isSocket() ? pipeSource(file) : fileSource(file);
  return { name, read: (target) => source.read(target).catch(refuse), close: source.close };
}
