// One side of a comparison: a subject, or code that the user's compiler built.
import type { Family, NoFamily } from '../../generators/machine/family';
import type { Keying, Requests, Subject } from '../../generators/subject';

export type GeneratorStage = 'setup' | 'step' | 'output';

export interface Implementation {
  readonly name: string;
  /** The key and the IV that were given, or zeros. */
  readonly keying: Keying;
  /** The first `length` bytes under each key and IV. */
  keystreams(keyings: readonly Keying[], length: number): Promise<Uint8Array[]>;
  readonly requests?: Requests;
  /** Whether even the last request must be a multiple of the block. */
  readonly takesWholeBlocks?: boolean;
  /** Absent from what is never a graph. */
  family?(): Family | NoFamily;
  /** Where a word is set, if the graph does not say. */
  placeOf?(stage: GeneratorStage, word?: string): string | undefined;
}

async function batched(
  subject: Subject,
  keyings: readonly Keying[],
  length: number,
): Promise<Uint8Array[] | undefined> {
  const batch = keyings.length > 1 ? await subject.batches?.() : undefined;
  if (!batch) return undefined;
  const outputs = new Uint8Array(keyings.length * length);
  batch(Buffer.concat(keyings.flatMap(({ key, iv }) => [key, iv])), length, outputs);
  return keyings.map((_, index) => outputs.subarray(index * length, (index + 1) * length));
}

export function implementationOf(subject: Subject, name = subject.name): Implementation {
  const { keying, requests, design, noGraph } = subject;
  return {
    name,
    keying,
    requests,
    family: design ? () => design.family() : noGraph && (() => noGraph),
    async keystreams(keyings, length) {
      const streams = (await batched(subject, keyings, length)) ?? [];
      for (const under of keyings.slice(streams.length)) {
        const bytes = new Uint8Array(length);
        (await subject.open(under)).fill(bytes);
        streams.push(bytes);
      }
      return streams;
    },
  };
}

export function isKeyed({ key, iv }: Keying): boolean {
  return key.length + iv.length > 0;
}

/** Such as "a key of 16 bytes and no IV". */
export function keyingSizes({ key, iv }: Partial<Keying>): string {
  const keyText = key?.length ? `a key of ${key.length} bytes` : 'no key';
  return `${keyText} and ${iv?.length ? `an IV of ${iv.length} bytes` : 'no IV'}`;
}
