// The inputs of a level are independent, so they fill vector lanes and threads.
import { assemble } from '../../../../generators/engine/wasm';
import { type Node, operands } from '../../../../generators/graph/node';
import {
  type LaneBits,
  laneRoutines,
  shapeOf,
  T_FUNCTION_INSTRUCTIONS,
} from '../../../../generators/lanes/instructions';
import type { Task } from '../../../core/context';
import type { ClockFunction } from '../../common/clock-function';
import { fixedNodes, stateNodes } from '../../common/nodes';
import { range } from '../../../../generators/range';

export type { LaneBits };

/** Inputs for one call of the kernel: few, so that the optimised code takes over early and a collision is near. */
export const SLICE = 1 << 14;

/** The most levels that one pass takes, and where the kernel's results end and the fixed nodes' values begin. */
export const MAX_SPAN = 3;
const FIXED_AT = 32 * MAX_SPAN;

export function fillsLanes(clock: ClockFunction): boolean {
  return (
    clock.words.length === 1 && [...stateNodes(clock)].every(({ op }) => op === 'var' || T_FUNCTION_INSTRUCTIONS[op])
  );
}

function operation(node: Node, lane: string): string {
  const instruction = node.op === 'var' ? 'local.get $x' : T_FUNCTION_INSTRUCTIONS[node.op]?.(lane);
  return `(${[instruction, ...operands(node).map(({ id }) => `(local.get $n${id})`)].join(' ')})`;
}

/**
 * Compiles `scan(first, count, step)` for a function f that `fillsLanes`. For `count` inputs z from `first`
 * it evaluates f(z + t·step) for t < 2^span, which serves `span` levels at once. For the i-th of them it stores, lane
 * by lane, the XOR of the images that count for it and not for the one before, and the AND of the XORs of its pairs.
 */
export function compileScan(clock: ClockFunction, bits: LaneBits, span: number): Promise<WebAssembly.Module> {
  const lanes = 128 / bits;
  const lane = shapeOf(bits);
  const [nodes, fixed] = [[...stateNodes(clock)], fixedNodes(clock)];
  const splat = (i64: string): string => `(${lane}.splat ${bits === 32 ? `(i32.wrap_i64 ${i64})` : i64})`;
  const update = (local: string, instruction: string, operand: string): string =>
    `(local.set $${local} (${instruction} (local.get $${local}) ${operand}))`;
  const evaluation = nodes.map((node) => `(local.set $n${node.id} ${operation(node, lane)})`).join('\n');
  const image = (t: number): string => {
    const topBit = 31 - Math.clz32(t);
    const pair = `(v128.xor (local.get $y${t}) (local.get $y${t - 2 ** topBit}))`;
    return `
      ${t === 0 ? '(local.set $x (local.get $z))' : update('x', `${lane}.add`, '(local.get $steps)')}
      ${evaluation}
      (local.set $y${t} (local.get $n${clock.roots[0].id}))
      ${t > 0 ? update(`flips${topBit}`, 'v128.and', pair) : ''}
      ${topBit + 1 < span ? update(`sum${topBit + 1}`, 'v128.xor', `(local.get $y${t})`) : ''}`;
  };
  const results = range(span).flatMap((level) => [`sum${level}`, `flips${level}`]);
  const values = [...range(2 ** span).map((t) => `y${t}`), ...[...nodes, ...fixed].map(({ id }) => `n${id}`)];
  const load = (index: number): string => splat(`(i64.load (i32.const ${FIXED_AT + 8 * index}))`);
  return assemble(`(module
    (memory (export "memory") ${1 + (fixed.length >> 12)})
    ${laneRoutines(bits)}
    (func (export "scan") (param $first i64) (param $count i32) (param $step i64)
      ${['z', 'x', 'steps', 'stride', ...results, ...values].map((name) => `(local $${name} v128)`).join(' ')}
      ${fixed.map(({ id }, index) => `(local.set $n${id} ${load(index)})`).join('\n')}
      (local.set $z (${lane}.add ${splat('(local.get $first)')} (v128.const ${lane} ${range(lanes).join(' ')})))
      (local.set $steps ${splat('(local.get $step)')})
      (local.set $stride ${splat(`(i64.const ${lanes})`)})
      ${range(span)
        .map((level) => `(local.set $flips${level} (v128.const i32x4 -1 -1 -1 -1))`)
        .join('\n')}
      (loop $next
        ${range(2 ** span)
          .map(image)
          .join('\n')}
        ${update('z', `${lane}.add`, '(local.get $stride)')}
        (br_if $next (local.tee $count (i32.sub (local.get $count) (i32.const ${lanes})))))
      ${results.map((name, index) => `(v128.store (i32.const ${16 * index}) (local.get $${name}))`).join('\n')}))`);
}

export interface Scan {
  readonly kernel: WebAssembly.Module;
  readonly laneBits: LaneBits;
  readonly span: number;
  /** The values of `fixedNodes`. */
  readonly fixed: readonly bigint[];
  /** The lowest of the levels. */
  readonly level: number;
  /** Multiples of `SLICE`. */
  readonly from: number;
  readonly to: number;
}

export interface ScanResult {
  /** Bit i is the parity of the i-th level. */
  readonly parities: number;
  /** Where the first slice starts that has a collision at one of the levels. */
  readonly collidesFrom?: number;
}

function scan({ kernel, laneBits, span, fixed, level, from, to }: Scan): ScanResult {
  const calls = new WebAssembly.Instance(kernel).exports;
  const run = calls.scan as (first: bigint, count: number, step: bigint) => void;
  const { buffer } = calls.memory as WebAssembly.Memory;
  new BigUint64Array(buffer, FIXED_AT).set(fixed);
  const limbs = new Int32Array(buffer);
  const step = 1n << BigInt(level);
  let parities = 0;
  for (let first = from; first < to; first += SLICE) {
    run(BigInt(first), SLICE, step);
    for (let index = 0, bit = level; index < span; index++, bit++) {
      for (let limb = bit >> 5; limb < 4; limb += laneBits >> 5) {
        if (((limbs[8 * index + 4 + limb] >> bit) & 1) === 0) return { parities, collidesFrom: first };
        for (let band = 0; band <= index; band++) parities ^= ((limbs[8 * band + limb] >> bit) & 1) << index;
      }
    }
  }
  return { parities };
}

export const scanTask: Task<Scan, ScanResult> = { module: __filename, name: 'scanTask', run: scan };
