// WebAssembly's SIMD instructions for the operators. A vector holds one value for each of several independent inputs.
import { exponentOfTwo } from '../graph/graph';
import type { Node, Operation } from '../graph/node';
import { i32 } from '../graph/registers';
import { mask } from '../words';

export type LaneBits = 32 | 64;

export function shapeOf(bits: LaneBits): string {
  return `i${bits}x${128 / bits}`;
}

export function inEveryLane(value: bigint, bits: LaneBits): string {
  return `(v128.const ${shapeOf(bits)}${` ${value}`.repeat(128 / bits)})`;
}

/** What a module that uses these instructions must define. */
export function laneRoutines(bits: LaneBits): string {
  const [lane, one] = [shapeOf(bits), inEveryLane(1n, bits)];
  const newton = `(local.set $y (${lane}.mul (local.get $y)
    (${lane}.sub ${inEveryLane(2n, bits)} (${lane}.mul (local.get $a) (local.get $y)))))`;
  // An odd number is its own inverse modulo 8, and each of Newton's steps doubles the bits that are right.
  return `
    (func $inv (param $a v128) (result v128) (local $y v128)
      (local.set $y (local.get $a))
      ${newton.repeat(bits === 32 ? 4 : 5)}
      (local.get $y))
    (func $pow (param $a v128) (param $e v128) (result v128) (local $y v128)
      (local.set $y ${one})
      (loop $bit
        (local.set $y (v128.bitselect (${lane}.mul (local.get $y) (local.get $a)) (local.get $y)
          (${lane}.neg (v128.and (local.get $e) ${one}))))
        (local.set $a (${lane}.mul (local.get $a) (local.get $a)))
        (br_if $bit (v128.any_true (local.tee $e (${lane}.shr_u (local.get $e) (i32.const 1))))))
      (local.get $y))`;
}

/** The instruction of each T-function, by the lanes' shape. It gives the low bits of a word of any width. */
export const T_FUNCTION_INSTRUCTIONS: Partial<Record<Node['op'], (lane: string) => string>> = {
  add: (lane) => `${lane}.add`,
  sub: (lane) => `${lane}.sub`,
  mul: (lane) => `${lane}.mul`,
  and: () => 'v128.and',
  or: () => 'v128.or',
  xor: () => 'v128.xor',
  pow: () => 'call $pow',
  inv: () => 'call $inv',
};

/** An operation on words that fit the lanes, reduced modulo 2^n. Undefined where lanes have no instruction for it. */
export function inLanes(node: Operation, operands: readonly string[], bits: LaneBits): string | undefined {
  const [lane, [a, b, c]] = [shapeOf(bits), operands];
  const masked = (value: string, kept: bigint): string => `(v128.and ${value} ${inEveryLane(kept, bits)})`;
  const reduced = (value: string): string => (node.bits === bits ? value : masked(value, mask(node.bits)));
  const up = (count: number): string => reduced(`(${lane}.shl ${a} ${i32(count)})`);
  const down = (count: number): string => `(${lane}.shr_u ${a} ${i32(count)})`;
  // Lanes of 64 bits can be compared only as signed numbers.
  const signed = (value: string): string => `(v128.xor ${value} ${inEveryLane(1n << BigInt(bits - 1), bits)})`;
  const exponent = node.op === 'mul' ? exponentOfTwo(node.b) : undefined;
  if (exponent !== undefined) return up(exponent);
  switch (node.op) {
    case 'shr':
      return down(node.k);
    case 'rotl':
      return `(v128.or ${up(node.k)} ${down(node.bits - node.k)})`;
    case 'resize':
      return node.bits < node.a.bits ? reduced(a) : a;
    case 'eq':
      return masked(`(${lane}.eq ${a} ${b})`, 1n);
    case 'lt':
      return masked(`(${lane}.lt_s ${signed(a)} ${signed(b)})`, 1n);
    case 'select':
      return `(v128.bitselect ${c} ${b} (${lane}.eq ${a} ${inEveryLane(0n, bits)}))`;
  }
  const instruction = T_FUNCTION_INSTRUCTIONS[node.op]?.(lane);
  const value = instruction && `(${instruction} ${operands.join(' ')})`;
  return value && (instruction.startsWith('v128') ? value : reduced(value));
}
