import { resolveDesign } from './design/resolve';
import type { Design, DesignSpec } from './design/spec';
import { createEngine, type Engine } from './engine';
import { InputError } from './errors';
import { type Family, memberOf, type NoFamily } from './machine/family';
import { packWords } from './packing';
import type { Keystream, Subject } from './subject';
import { limbsOf } from './words';

/** A multiple of 32, so that a batch of words of any width ends on a whole limb. */
const BATCH = 1024;
const BLOCK_BYTES = 1 << 16;

/** The output words of an engine, packed low bit first. */
function keystreamOf(engine: Pick<Engine, 'outputs'>, bits: number): Keystream {
  const words = new Uint32Array(BATCH * limbsOf(bits));
  const packed = bits % 32 === 0 ? words : new Uint32Array((BATCH * bits) / 32);
  const batch = new Uint8Array(packed.buffer);
  let used = batch.length;
  const refill = (): void => {
    engine.outputs(BATCH, words);
    if (bits === 8) batch.set(words);
    else if (bits === 16) new Uint16Array(packed.buffer).set(words);
    else if (packed !== words) packWords(words, { bits, first: 0, count: BATCH }, packed.fill(0), 0);
    used = 0;
  };
  return {
    fill(bytes) {
      for (let at = 0; at < bytes.length;) {
        const wholeWords = Math.floor((8 * (bytes.length - at)) / bits);
        if (used === batch.length && packed === words && wholeWords > 0 && (bytes.byteOffset + at) % 4 === 0) {
          // Words of whole limbs need no packing, so they go straight to the reader.
          const limbs = new Uint32Array(bytes.buffer, bytes.byteOffset + at, (wholeWords * bits) / 32);
          at += engine.outputs(wholeWords, limbs).byteLength;
          continue;
        }
        if (used === batch.length) refill();
        const part = batch.subarray(used, used + bytes.length - at);
        bytes.set(part, at);
        at += part.length;
        used += part.length;
      }
    },
  };
}

/**
 * The same bytes in blocks, each valid until the next call. Saving a copy matters at gigabytes a second.
 * `left` is how many are still wanted in all, so that a short stream makes no more than it needs.
 */
export async function blocksOf(subject: Subject): Promise<(left?: number) => Uint8Array> {
  const engine = subject.design && (await createEngine(subject.design.machine));
  const lend = engine?.lendOutputs;
  if (lend) return (left = Infinity) => lend(Math.ceil((8 * left) / subject.wordBits)).subarray(0, left);
  const keystream = engine ? keystreamOf(engine, subject.wordBits) : await subject.open();
  const buffer = new Uint8Array(BLOCK_BYTES);
  return (left) => {
    const block = buffer.subarray(0, left);
    keystream.fill(block);
    return block;
  };
}

export function designSubject(design: Design, name = design.spec.name ?? 'design'): Subject {
  const { machine } = design;
  let family: Family | NoFamily | undefined;
  return {
    name,
    design,
    written: design,
    wordBits: machine.outputBits,
    keying: design.keying,
    async open(keying) {
      if (!keying || keying.key.length + keying.iv.length === 0) {
        return keystreamOf(await createEngine(machine), machine.outputBits);
      }
      family ??= design.family();
      if ('reason' in family) throw new InputError(family.reason);
      return keystreamOf(await createEngine(memberOf(family, keying)), machine.outputBits);
    },
  };
}

/** Any design as a subject, also one in C that is no graph. */
export function subjectOf(spec: DesignSpec, name?: string): Subject {
  return designSubject(resolveDesign(spec), name);
}
