import { growMemory } from '../kernel';
import { writeWord } from '../words';
import { assemble } from './wasm';

/** A word of three limbs is loaded as four. */
const OVERREAD = 8;

export interface Program<Exports> {
  readonly calls: Exports;
  /** All of its memory, as limbs. */
  readonly memory: Uint32Array;
}

/** Hands out the memory of a generated module, and remembers what it must hold at the start. */
export class Layout {
  private end = 0;
  private readonly contents: { address: number; values: readonly bigint[]; limbs: number }[] = [];

  reserve(bytes: number): number {
    const address = this.end;
    this.end += Math.ceil(bytes / 8) * 8;
    return address;
  }

  table(values: readonly bigint[], limbs: number): number {
    const address = this.reserve(4 * limbs * values.length);
    this.contents.push({ address, values, limbs });
    return address;
  }

  async instantiate<Exports>(functions: string): Promise<Program<Exports>> {
    const calls = new WebAssembly.Instance(await assemble(`(module (memory (export "memory") 1) ${functions})`))
      .exports;
    const memory = new Uint32Array(growMemory(calls.memory as WebAssembly.Memory, this.end + OVERREAD));
    for (const { address, values, limbs } of this.contents) {
      const block = memory.subarray(address / 4);
      values.forEach((value, index) => writeWord(block, index, limbs, value));
    }
    return { calls: calls as Exports, memory };
  }
}
