import { range } from '../range';
import type { PlainOp } from './node';

/** A named register, or a constant. */
export type Operand = string | bigint;

/**
 * Writes WebAssembly text that computes on n-bit words. Results are reduced modulo 2^n, and may replace an operand.
 * Addresses, counts and conditions are i32 expressions. A chunk is an i64 expression for 64 bits of a word.
 */
export interface Registers {
  readonly bits: number;
  binary(op: PlainOp, to: string, a: Operand, b: Operand): string;
  /** The count is below n. */
  shift(direction: 'shl' | 'shr_u', to: string, a: Operand, count: string): string;
  /** Only where the machine has the instruction. It takes the count modulo n. */
  rotate?(to: string, a: Operand, count: string): string;
  chunk(a: Operand, index: number): string;
  /** Fills a register from chunks, which may read it only at their own index. */
  assign(to: string, chunk: (index: number) => string): string;
  load(to: string, address: string): string;
  store(address: string, a: Operand, limbs: number): string;
  /** The address of constant words, one after the other. */
  table(values: readonly bigint[]): number;
  /** The sum of one table entry for each byte of `a`. Only where a word is one machine word. */
  sumByBytes?(to: string, a: Operand, tables: readonly (readonly bigint[])[]): string;
  /** What a function that holds the text written so far must declare, and what its module must define. */
  locals(): string;
  routines(): string;
}

/** The locals that the text of any operator may use. */
export const SCRATCH_LOCALS = '(local $round i32) (local $twos i32) (local $zeros i32) (local $v i64)';

export function i32(value: number): string {
  return `(i32.const ${value})`;
}

export function i64(value: number | bigint): string {
  return `(i64.const ${value})`;
}

export function constantChunk(value: bigint, index: number): string {
  return i64(BigInt.asUintN(64, value >> BigInt(64 * index)));
}

/** Lowest first. */
export function chunksOf(registers: Registers, a: Operand): string[] {
  return range(Math.ceil(registers.bits / 64)).map((index) => registers.chunk(a, index));
}

export function copy(registers: Registers, to: string, a: Operand, from = registers): string {
  const chunks = chunksOf(from, a);
  return registers.assign(to, (index) => chunks[index] ?? i64(0));
}

export function equal(registers: Registers, a: Operand, b: Operand): string {
  return chunksOf(registers, a)
    .map((chunk, index) => `(i64.eq ${chunk} ${registers.chunk(b, index)})`)
    .reduce((all, one) => `(i32.and ${all} ${one})`);
}

export function less(registers: Registers, a: Operand, b: Operand): string {
  const [lowest, ...higher] = chunksOf(registers, a).map((chunk, index) => `${chunk} ${registers.chunk(b, index)}`);
  return higher.reduce(
    (below, pair) => `(select ${below} (i64.lt_u ${pair}) (i64.eq ${pair}))`,
    `(i64.lt_u ${lowest})`,
  );
}

export function lowLimb(registers: Registers, a: Operand): string {
  return `(i32.wrap_i64 ${registers.chunk(a, 0)})`;
}

/** Puts an i32 in a register. */
export function setSmall(registers: Registers, to: string, value: string): string {
  return registers.assign(to, (index) => (index === 0 ? `(i64.extend_i32_u ${value})` : i64(0)));
}

export function choose(registers: Registers, to: string, condition: string, yes: Operand, no: Operand): string {
  const pick = (index: number): string =>
    `(select ${registers.chunk(yes, index)} ${registers.chunk(no, index)} (local.get $zeros))`;
  return `(local.set $zeros ${condition}) ${registers.assign(to, pick)}`;
}
