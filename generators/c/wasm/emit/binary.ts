// The binary format of a WebAssembly module, as far as it is needed here.
import type { WordBits } from '../code/tree';

export const PAGE_BYTES = 65_536;
export const VALUE_TYPES = { 32: 0x7f, 64: 0x7e } as const;

export const OPCODES = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  call: 0x10,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  globalGet: 0x23,
  globalSet: 0x24,
  /** The type of a block without a result. */
  empty: 0x40,
} as const;

/** By the width of the word, and then by the number of bytes. */
export const LOADS: Record<WordBits, Record<number, number>> = {
  32: { 1: 0x2d, 2: 0x2f, 4: 0x28 },
  64: { 1: 0x31, 2: 0x33, 4: 0x35, 8: 0x29 },
};
export const STORES: typeof LOADS = { 32: { 1: 0x3a, 2: 0x3b, 4: 0x36 }, 64: { 1: 0x3c, 2: 0x3d, 4: 0x3e, 8: 0x37 } };
export const BULK = { copy: [0xfc, 10, 0, 0], fill: [0xfc, 11, 0] } as const;

/** In LEB128. */
export function unsigned(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) + 128, ...unsigned(Math.floor(value / 128))];
}

function signed(value: bigint): number[] {
  const low = Number(value & 127n);
  return value >= -64n && value < 64n ? [low] : [low + 128, ...signed(value >> 7n)];
}

export function constant(bits: WordBits, value: bigint): number[] {
  return [bits === 32 ? 0x41 : 0x42, ...signed(BigInt.asIntN(bits, value))];
}

/** Many times faster than `flat`. */
export function joined(parts: readonly (readonly number[])[]): number[] {
  const all: number[] = [];
  for (const part of parts) for (const byte of part) all.push(byte);
  return all;
}

export function vector(items: readonly (readonly number[])[]): number[] {
  return joined([unsigned(items.length), ...items]);
}

export interface WasmSignature {
  readonly parameters: readonly { readonly bits: WordBits }[];
  readonly results: readonly { readonly bits: WordBits }[];
}

export interface ModuleParts {
  /** Functions of the module `host`. They have the first indices. */
  readonly imports: readonly (WasmSignature & { readonly name: string })[];
  readonly functions: readonly (WasmSignature & { readonly bytes: readonly number[]; readonly exportedAs?: string })[];
  readonly pages: readonly [least: number, most: number];
}

/** The module has one memory, exported as `memory`, and one global of 64 bits. Also says where each function begins. */
export function encodeModule({ imports, functions, pages }: ModuleParts): {
  bytes: Uint8Array<ArrayBuffer>;
  starts: number[];
} {
  const name = (text: string): number[] => vector([...new TextEncoder().encode(text)].map((byte) => [byte]));
  const types = (words: WasmSignature['results']): number[] => vector(words.map(({ bits }) => [VALUE_TYPES[bits]]));
  const section = (id: number, items: readonly (readonly number[])[]): number[] => {
    const content = vector(items);
    return joined([[id], unsigned(content.length), content]);
  };
  const indexOf = (at: number): number[] => unsigned(imports.length + at);
  const exported = functions.flatMap(({ exportedAs }, at) =>
    exportedAs ? [[...name(exportedAs), 0, ...indexOf(at)]] : [],
  );
  const bodies = functions.map(({ bytes }) => joined([unsigned(bytes.length), bytes]));
  const all = joined([
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(
      1,
      [...imports, ...functions].map((one) => [0x60, ...types(one.parameters), ...types(one.results)]),
    ),
    section(
      2,
      imports.map((one, at) => [...name('host'), ...name(one.name), 0, ...unsigned(at)]),
    ),
    section(
      3,
      functions.map((_, at) => indexOf(at)),
    ),
    section(5, [[1, ...pages.flatMap(unsigned)]]),
    section(6, [[VALUE_TYPES[64], 1, ...constant(64, 0n), OPCODES.end]]),
    section(7, [[...name('memory'), 2, 0], ...exported]),
    section(10, bodies),
  ]);
  let end = all.length - bodies.reduce((sum, body) => sum + body.length, 0);
  return {
    bytes: Uint8Array.from(all),
    starts: bodies.map((body, at) => (end += body.length) - functions[at].bytes.length),
  };
}
