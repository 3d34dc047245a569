import type { ControlList, Lfsr, Machine } from '../machine';
import { limbsOf, mask } from '../words';
import { range } from '../range';
import type { Layout } from './layout';
import { i32, i64, type Registers } from '../graph/registers';

/** WebAssembly text for a machine's clock, which lives in the i64 locals `$clock0`, `$clock1`, …, lowest first. */
export interface Clock {
  readonly chunks: number;
  /** Put c_i, or the top of the LFSR, in a register. */
  word(to: string): string;
  top(to: string): string;
  readonly tick: string;
}

export const LIST_INDEX = '(i32.wrap_i64 (local.get $clock0))';

function listClock({ values }: ControlList, registers: Registers, layout: Layout): Clock {
  const limbs = limbsOf(registers.bits);
  const address = `(i32.add ${i32(layout.table(values, limbs))} (i32.mul ${LIST_INDEX} ${i32(4 * limbs)}))`;
  const next = `(local.tee $clock0 (i64.add (local.get $clock0) ${i64(1)}))`;
  const wrap = `(local.set $clock0 (select ${next} ${i64(0)} (i64.ne (local.get $clock0) ${i64(values.length)})))`;
  return {
    chunks: 1,
    word: (to) => registers.load(to, address),
    top: (to) => registers.assign(to, () => i64(0)),
    tick: values.length === 1 ? '' : wrap,
  };
}

function lfsrClock({ polynomial, degree }: Lfsr, registers: Registers): Clock {
  const chunks = Math.ceil(degree / 64);
  const chunk = (index: number): string => (index >= 0 && index < chunks ? `(local.get $clock${index})` : i64(0));
  const from = (bit: number): string => {
    const [index, offset] = [bit >> 6, bit & 63];
    if (offset === 0) return chunk(index);
    return `(i64.or (i64.shr_u ${chunk(index)} ${i64(offset)}) (i64.shl ${chunk(index + 1)} ${i64(64 - offset)}))`;
  };
  const steps = range(chunks).map((index) => {
    const kept = mask(Math.min(64, degree - 64 * index));
    const taps = (polynomial >> BigInt(64 * index)) & kept;
    const shifted = `(i64.and ${from(64 * index - 1)} ${i64(kept)})`;
    return `(local.set $clock${index} (i64.xor ${shifted} (i64.and (local.get $feedback) ${i64(taps)})))`;
  });
  const feedback = `(i64.shr_s (i64.shl ${chunk(chunks - 1)} ${i64(-degree & 63)}) ${i64(63)})`;
  return {
    chunks,
    word: (to) => registers.assign(to, chunk),
    top: (to) => registers.assign(to, (index) => from(Math.max(0, degree - registers.bits) + 64 * index)),
    tick: `(local.set $feedback ${feedback}) ${steps.reverse().join('\n')}`,
  };
}

export function clockOf(control: Machine['control'], registers: Registers, layout: Layout): Clock {
  return control.kind === 'list' ? listClock(control, registers, layout) : lfsrClock(control, registers);
}
