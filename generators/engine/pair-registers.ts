import type { PlainOp } from '../graph/node';
import { constantChunk, i32, i64, type Operand, type Registers } from '../graph/registers';
import { range } from '../range';
import { limbsOf, mask } from '../words';
import type { Layout } from './layout';

/** Two i64 expressions, the low one first. */
type Halves = readonly string[];

/** WebAssembly has no instruction for it. */
function highProduct(a: string, b: string): string {
  const low = (value: string): string => `(i64.and ${value} ${i64(mask(32))})`;
  const high = (value: string): string => `(i64.shr_u ${value} ${i64(32)})`;
  const middle = `(local.tee $v (i64.add (i64.mul ${high(a)} ${low(b)}) ${high(`(i64.mul ${low(a)} ${low(b)})`)}))`;
  const crossed = `(i64.add (i64.mul ${low(a)} ${high(b)}) ${low('(local.get $v)')})`;
  return `(i64.add (i64.add (i64.mul ${high(a)} ${high(b)}) ${high(middle)}) ${high(crossed)})`;
}

function combined(op: PlainOp, [a0, a1]: Halves, [b0, b1]: Halves): Halves {
  const [low, high] = [`(i64.${op} ${a0} ${b0})`, `(i64.${op} ${a1} ${b1})`];
  const below = (left: string, right: string): string => `(i64.extend_i32_u (i64.lt_u ${left} ${right}))`;
  if (op === 'add') return [low, `(i64.add ${high} ${below(low, a0)})`];
  if (op === 'sub') return [low, `(i64.sub ${high} ${below(a0, b0)})`];
  if (op !== 'mul') return [low, high];
  return [low, `(i64.add ${highProduct(a0, b0)} (i64.add (i64.mul ${a0} ${b1}) (i64.mul ${a1} ${b0})))`];
}

/** Bits leave the `first` half for the `second`. Instructions take their count modulo 64. */
function moved(direction: 'shl' | 'shr_u', [first, second]: Halves, count: string): Halves {
  const [by, back] = [`(i64.extend_i32_u ${count})`, direction === 'shl' ? 'shr_u' : 'shl'];
  const crossing = `(i64.${back} (i64.${back} ${first} ${i64(1)}) (i64.xor ${by} ${i64(63)}))`;
  const shifted = (half: string): string => `(i64.${direction} ${half} ${by})`;
  const either = (short: string, long: string): string =>
    `(if (result i64) (i32.lt_u ${count} ${i32(64)}) (then ${short}) (else ${long}))`;
  return [either(shifted(first), i64(0)), either(`(i64.or ${shifted(second)} ${crossing})`, shifted(first))];
}

/** Words of 65 to 128 bits, each in two i64 locals. */
export function pairRegisters(bits: number, layout: Layout): Registers {
  const used = new Set<string>();
  const locals = (name: string): string[] => range(2).map((half) => `$${name}:${bits}:${half}`);
  const get = (a: Operand): Halves =>
    typeof a === 'bigint' ? range(2).map((half) => constantChunk(a, half)) : locals(a).map((l) => `(local.get ${l})`);
  // Both halves are on the stack before either is set, so a result may replace an operand.
  const set = (to: string, [low, high]: Halves): string => {
    used.add(to);
    const top = bits === 128 ? high : `(i64.and ${high} ${i64(mask(bits - 64))})`;
    return `${top} ${low} ${locals(to)
      .map((local) => `(local.set ${local})`)
      .join(' ')}`;
  };
  return {
    bits,
    binary: (op, to, a, b) => set(to, combined(op, get(a), get(b))),
    shift: (direction, to, a, count) =>
      set(
        to,
        direction === 'shl' ? moved('shl', get(a), count) : moved('shr_u', get(a).toReversed(), count).toReversed(),
      ),
    chunk: (a, index) => get(a)[index],
    assign: (to, chunk) => set(to, range(2).map(chunk)),
    load: (to, address) => set(to, [`(i64.load ${address})`, `(i64.load offset=8 ${address})`]),
    store: (address, a, limbs) =>
      get(a)
        .slice(0, Math.ceil(limbs / 2))
        .map(
          (half, index) => `(i64.store${2 * index + 1 === limbs ? '32' : ''} offset=${8 * index} ${address} ${half})`,
        )
        .join(' '),
    table: (values) => layout.table(values, limbsOf(bits)),
    locals: () =>
      [...used]
        .flatMap(locals)
        .map((local) => `(local ${local} i64)`)
        .join(' '),
    routines: () => '',
  };
}
