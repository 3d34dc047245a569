import { readDesign, resolveDesign } from './design/resolve';
import type { Design, DesignSpec } from './design/spec';
import { createEngine, type Engine, interpretedEngine } from './engine';
import type { Machine } from './machine';
import { memberOf } from './machine/family';
import { hexOf, type Keying } from './machine/keying';
import { once } from './once';
import { packWords } from './packing';
import type { CompiledCode } from './running';
import type { Keystream, Requests, SetupBatch, Subject } from './subject';
import { limbsOf } from './words';

/** A multiple of 32, so that a batch of words of any width ends on a whole limb. */
const BATCH = 1024;
const BLOCK_BYTES = 1 << 16;

/** The output words of an engine, packed low bit first. */
function keystreamOf(engine: Pick<Engine, 'outputs' | 'lendOutputs'>, bits: number): Keystream {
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
  const { lendOutputs } = engine;
  return {
    lend: lendOutputs && ((most) => lendOutputs(Math.ceil((8 * most) / bits)).subarray(0, most)),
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
  const keystream = await subject.open();
  const { lend } = keystream;
  if (lend) return (left = Infinity) => lend(left);
  const buffer = new Uint8Array(BLOCK_BYTES);
  return (left) => {
    const block = buffer.subarray(0, left);
    keystream.fill(block);
    return block;
  };
}

function memberFor(design: Design, keying: Keying): Machine {
  const family = design.family();
  if (!('reason' in family)) return memberOf(family, keying);
  return resolveDesign({ ...design.spec, key: hexOf(keying.key) || undefined, iv: hexOf(keying.iv) || undefined })
    .machine;
}

/** A design that runs as its graph. */
export function designSubject(design: Design, name = design.spec.name ?? 'design'): Subject {
  const { machine } = design;
  return {
    name,
    design,
    written: design,
    valueNamed: design.valueNamed,
    wordBits: machine.outputBits,
    keying: design.keying,
    async open(keying) {
      const isOwn = !keying || keying.key.length + keying.iv.length === 0;
      return keystreamOf(await createEngine(isOwn ? machine : memberFor(design, keying)), machine.outputBits);
    },
  };
}

/** A batch of setups without compiled code. Only a start that compiled code cannot be given leads here. */
function interpretedBatch(design: Design): SetupBatch {
  const [keyBytes, each] = [design.keying.key.length, design.keying.key.length + design.keying.iv.length];
  return (inputs, length, outputs) => {
    for (let at = 0; at < inputs.length / each; at++) {
      const pair = inputs.subarray(at * each, (at + 1) * each);
      const member = memberFor(design, { key: pair.subarray(0, keyBytes), iv: pair.subarray(keyBytes) });
      keystreamOf(interpretedEngine(member), member.outputBits).fill(outputs.subarray(at * length, (at + 1) * length));
    }
  };
}

/** Any design as a subject, also one in C that is no graph. */
export function subjectOf(spec: DesignSpec, name = spec.name ?? 'design'): Subject {
  const { written, graph, code } = readDesign(spec);
  // Either back end may be missing, but never both.
  const design = graph as Design;
  if (!code) return designSubject(design, name);
  const { keying: own, valueNamed } = written;
  const { fills, blockBytes, wordBits } = code;
  const compiled = once(code.compile);
  const requested: Requests['run'] = async (keying, sizes) => (compiled() as CompiledCode).requested(keying, sizes);
  return {
    ...{ name, written, wordBits, keying: own, valueNamed },
    ...('reason' in graph ? { noGraph: graph } : { design }),
    async open(keying) {
      const running = compiled();
      // The engine keeps the state of a step in registers, but it would have to be built anew for each key.
      const isFaster = fills || keying !== undefined || 'reason' in graph;
      return running && isFaster ? running.open(keying ?? own) : designSubject(design).open(keying);
    },
    batches:
      own.key.length + own.iv.length > 0 ? async () => compiled()?.batch() ?? interpretedBatch(design) : undefined,
    requests: blockBytes && compiled() ? { blockBytes, run: requested } : undefined,
  };
}
