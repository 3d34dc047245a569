// How much one step of a fill writes. Most ciphers compute a block at a time and throw away what a call leaves of it, so
// the block is the least request that can be repeated without changing the keystream.
import { createHash } from 'node:crypto';
import { attempt, InputError, isInputError } from '../../errors';
import type { Keying } from '../../machine/keying';
import { range } from '../../range';
import type { Driver, FillCall } from '../driver';
import { type Preset, resumedDriver } from '../driver/code';
import { placeText } from '../refusal';
import { bufferedCalls } from '../step/buffer';
import { imageOf } from './image';
import { CompiledDriver, type RunningCode } from './runner';

export interface FillBlocks {
  /** The given one, or that one resumed. */
  readonly driver: Driver;
  readonly blockBytes: number;
  /** Whether every call starts the keystream again. */
  readonly isOneShot: boolean;
  readonly warnings: readonly string[];
}

const MAX_BLOCK = 4096;
const CANDIDATES = [...range(1024, 1), 2048, MAX_BLOCK];
/** One long request, which is a multiple of every usual block. */
const LONG_BYTES = 20_160;
/** So many bytes do not agree by chance. */
const LEAST_COMPARED = 256;

/** A key of zeros may give a keystream of zeros, in which any request looks right. */
function probingKeys({ keyBytes, ivBytes }: Driver): Keying {
  const bytes = createHash('shake256', { outputLength: keyBytes + ivBytes }).digest();
  return { key: bytes.subarray(0, keyBytes), iv: bytes.subarray(keyBytes) };
}

/** Whether requests of this size give the first `length` bytes of the keystream. */
function repeats(code: RunningCode, size: number, keystream: Uint8Array, length: number): boolean {
  try {
    for (let at = 0; at < length && at + size <= keystream.length; at += size) {
      if (Buffer.compare(code.request(size), keystream.subarray(at, at + size)) !== 0) return false;
    }
    return true;
  } catch (error) {
    if (isInputError(error)) return false;
    throw error;
  }
}

/** A call that is told no length writes as far as any byte is ever set. */
function writtenBytes(code: RunningCode, { place, name }: Driver): number {
  const last = Math.max(...range(16).map(() => code.request(MAX_BLOCK).findLastIndex(Boolean)));
  if (last >= 0) return last + 1;
  throw new InputError(`${placeText(place)}: ${name} writes only zeros to OUT. Give its block with --block-bytes N.`);
}

/** The cut is taken only if it gives the keystream of the one call. */
function resumedBlocks(
  whole: Driver,
  filling: FillCall,
  presets: readonly Preset[],
  keystream: Uint8Array,
): FillBlocks | undefined {
  const driver = resumedDriver(whole);
  const runner = new CompiledDriver(driver, { stepBytes: 1, outputBits: 8 }, presets);
  const { resumed } = runner.scope;
  const blocks = resumed && blocksOf(driver, filling, presets, false);
  if (!blocks || blocks.isOneShot || resumed.moduli.some((modulus) => BigInt(blocks.blockBytes) % modulus))
    return undefined;
  return repeats(runner.instantiate().start(probingKeys(driver)), blocks.blockBytes, keystream, keystream.length)
    ? blocks
    : undefined;
}

export function blocksOf(driver: Driver, filling: FillCall, presets: readonly Preset[], isGiven: boolean): FillBlocks {
  const { takesLength, takesKeying, mostBytes, blockBytes: declared } = filling;
  const [keying, place] = [probingKeys(driver), placeText(driver.place)];
  const stepBytes = takesLength ? 1 : (declared ?? MAX_BLOCK);
  const code = new CompiledDriver(driver, { stepBytes, outputBits: 8 * stepBytes }, presets).instantiate();
  if (!takesLength)
    return { driver, blockBytes: declared ?? writtenBytes(code.start(keying), driver), isOneShot: false, warnings: [] };

  const unit = declared ?? 1;
  const first = (length: number): Uint8Array =>
    code
      .start(keying)
      .request(Math.min(length, mostBytes - (mostBytes % unit)))
      .slice();
  const long = first(unit * Math.max(3, Math.ceil(LONG_BYTES / unit)));
  const agrees = (size: number, keystream = long, length = Math.max(3 * size, LEAST_COMPARED)): boolean =>
    2 * size <= keystream.length && repeats(code.start(keying), size, keystream, length);
  const startsAgain = takesKeying && !driver.resumes && Buffer.compare(code.request(long.length), long) === 0;
  // A fast path for long requests may be wrong, while short ones show the block.
  const isDeclared = !startsAgain && declared && agrees(declared, first(2 * declared));
  const least = isDeclared ? declared : startsAgain ? undefined : CANDIDATES.find((size) => agrees(size));
  if (isGiven && least !== undefined && least !== declared) {
    throw new InputError(
      `${place}: two calls of ${driver.name} for ${declared} bytes give another keystream than one for both. --block-bytes ${least} works.`,
    );
  }
  if (least === undefined) {
    const resumed = driver.resumes ? undefined : attempt(() => resumedBlocks(driver, filling, presets, long));
    return resumed && !isInputError(resumed) ? resumed : { driver, blockBytes: 1, isOneShot: true, warnings: [] };
  }
  const blockBytes =
    least === declared ? least : least * bufferedCalls(driver, least, keying, () => imageOf(code.runner, keying));
  const differs = `${place}: one request for ${long.length} bytes gives another keystream than requests for ${least}. The proofs are about the second, and the tests about the first.`;
  const isSteady = 2 * least > long.length || agrees(least, long, long.length);
  return { driver, blockBytes, isOneShot: false, warnings: isSteady ? [] : [differs] };
}
