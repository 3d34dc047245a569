import { range } from '../range';

export type PlainOp = 'add' | 'sub' | 'mul' | 'and' | 'or' | 'xor';

/** A named register, or a constant. */
export type Operand = string | bigint;

/**
 * Writes WebAssembly text that computes on n-bit words. Results are reduced modulo 2^n, and may replace an operand.
 * Addresses, counts and conditions are i32 expressions.
 */
export interface Registers {
  readonly bits: number;
  binary(op: PlainOp, to: string, a: Operand, b: Operand): string;
  /** The count is below n. */
  shift(direction: 'shl' | 'shr_u', to: string, a: Operand, count: string): string;
  reverse(to: string, a: Operand): string;
  /** For 0, any count that `shift` accepts. */
  trailingZeros(a: Operand): string;
  equal(a: Operand, b: Operand): string;
  load(to: string, address: string): string;
  store(address: string, a: Operand, limbs: number): string;
  /** Fills a register from i64 expressions, one for each 64 bits. */
  assign(to: string, chunk: (index: number) => string): string;
  /** The sum of one table entry for each byte of `a`. Only where a word is one machine word. */
  lookUp?(to: string, a: Operand, tables: readonly (readonly bigint[])[]): string;
  /** What a function that holds the text written so far must declare, and what its module must define. */
  locals(): string;
  routines(): string;
}

export function i32(value: number): string {
  return `(i32.const ${value})`;
}

export function i64(value: number | bigint): string {
  return `(i64.const ${value})`;
}

/** Reverses the bits of the local `$v` by swapping ever larger groups. */
export function reverseLocal(width: 32 | 64): string {
  const type = `i${width}`;
  const swaps = range(Math.log2(width)).map((level) => {
    const size = BigInt(2 ** level);
    const [count, low] = [size, (2n ** BigInt(width) - 1n) / (2n ** size + 1n)].map((v) => `(${type}.const ${v})`);
    return `(local.set $v (${type}.or
      (${type}.shl (${type}.and (local.get $v) ${low}) ${count})
      (${type}.and (${type}.shr_u (local.get $v) ${count}) ${low})))`;
  });
  return swaps.join('\n');
}
