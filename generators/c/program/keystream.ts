// Keystreams from compiled code: one stream, the starts of many, and requests of chosen sizes.
import { InputError } from '../../errors';
import type { Keying } from '../../machine/keying';
import type { CompiledCode, Keystream, SetupBatch } from '../../running';
import { placeText } from '../refusal';
import type { CompiledDriver } from './runner';

/** Sweeps read a few words of many streams. */
const FIRST_BYTES = 256;
/** The most that is asked of code which makes its whole keystream in one call. */
export const ONE_SHOT_BYTES = 1 << 27;

/** The keystream in pieces that grow, each valid until the next. */
function* pieces(runner: CompiledDriver, keying: Keying, isOneShot: boolean): Generator<Uint8Array, never> {
  const [{ unitBytes, chunkBytes, driver }, code] = [runner, runner.instantiate().start(keying)];
  let [size, done] = [unitBytes * Math.ceil(FIRST_BYTES / unitBytes), 0];
  for (; !isOneShot; size = Math.min(4 * size, chunkBytes)) yield code.request(size);
  // Each call starts again, and makes four times as much as the last.
  for (; done < ONE_SHOT_BYTES; [done, size] = [size, Math.min(4 * size, ONE_SHOT_BYTES)]) {
    yield code.start(keying).request(size).subarray(done);
  }
  const cause = `${driver.name} makes its whole keystream in one call, of at most ${ONE_SHOT_BYTES / 2 ** 20} MiB`;
  throw new InputError(
    `${placeText(driver.place)}: ${cause}. Ask for less, or give calls that keep a state with --init and --fill.`,
  );
}

function keystreamOf(source: Generator<Uint8Array, never>): Required<Keystream> {
  let rest: Uint8Array = new Uint8Array();
  const lend = (most: number): Uint8Array => {
    if (rest.length === 0) rest = source.next().value;
    const lent = rest.subarray(0, most);
    rest = rest.subarray(lent.length);
    return lent;
  };
  return {
    lend,
    fill(bytes) {
      for (let at = 0; at < bytes.length;) {
        const lent = lend(bytes.length - at);
        bytes.set(lent, at);
        at += lent.length;
      }
    },
  };
}

function batchOf(runner: CompiledDriver, open: CompiledCode['open']): SetupBatch {
  const [{ unitBytes, chunkBytes, mostPairs, driver }, code] = [runner, runner.instantiate('batch')];
  const each = driver.keyBytes + driver.ivBytes;
  return (inputs, length, outputs) => {
    const [count, whole] = [Math.floor(inputs.length / each), unitBytes * Math.ceil(length / unitBytes)];
    const most = Math.min(mostPairs, Math.floor(chunkBytes / whole));
    for (let first = 0; first < count; first += most || 1) {
      const given = inputs.subarray(first * each, Math.min(count, first + (most || 1)) * each);
      if (most === 0) {
        const keying = { key: given.subarray(0, driver.keyBytes), iv: given.subarray(driver.keyBytes) };
        open(keying).fill(outputs.subarray(first * length, (first + 1) * length));
        continue;
      }
      const made = code.batch(given, given.length / each, whole);
      if (whole === length) outputs.set(made, first * length);
      for (let from = 0, to = first * length; whole > length && from < made.length; from += whole) {
        for (let at = 0; at < length; at++) outputs[to++] = made[from + at];
      }
    }
  };
}

export function compiledCode(runner: CompiledDriver, isOneShot: boolean): CompiledCode {
  const open: CompiledCode['open'] = (keying) => keystreamOf(pieces(runner, keying, isOneShot));
  return {
    open,
    batch: () => batchOf(runner, open),
    requested(keying, sizes) {
      const code = runner.instantiate().start(keying);
      return Buffer.concat(sizes.map((size) => code.request(size).slice()));
    },
  };
}
