import { limbsOf, mask } from '../words';
import { range } from '../range';
import type { Layout } from './layout';
import { constantChunk, i32, i64, type Operand, type Registers } from '../graph/registers';

/** The routines for one width, unrolled over 32-bit limbs. Their parameters are addresses. */
function limbRoutines(bits: number, layout: Layout): string {
  const limbs = limbsOf(bits);
  const each = (line: (limb: number) => string, count = limbs): string => range(count).map(line).join('\n');
  const read = (from: string, limb: number): string => `(i64.load32_u offset=${4 * limb} (local.get $${from}))`;
  const write = (limb: number, value: string): string =>
    `(i64.store32 offset=${4 * limb} (local.get $to) (i64.and ${value} ${i64(mask(Math.min(32, bits - 32 * limb)))}))`;
  const routine = (name: string, body: string): string =>
    `(func $${name}:${bits} (param $to i32) (param $a i32) (param $b i32) (local $t i64) (local $v i32) ${body})`;
  const carry = `(i64.shr_s (local.get $t) ${i64(32)})`;

  const sums = ['add', 'sub'].map((op) => {
    const limb = (i: number): string => `(i64.add ${carry} (i64.${op} ${read('a', i)} ${read('b', i)}))`;
    return routine(
      op,
      each((i) => write(i, `(local.tee $t ${limb(i)})`)),
    );
  });
  const bitwise = ['and', 'or', 'xor'].map((op) =>
    routine(
      op,
      each((i) => write(i, `(i64.${op} ${read('a', i)} ${read('b', i)})`)),
    ),
  );
  const partial = (i: number, j: number): string => `(local.set $r${i + j} (i64.and ${i64(mask(32))} (local.tee $t
    (i64.add (i64.add (i64.mul ${read('a', i)} ${read('b', j)}) (local.get $r${i + j}))
      ${j === 0 ? i64(0) : `(i64.shr_u (local.get $t) ${i64(32)})`}))))`;
  const product = routine(
    'mul',
    each((i) => `(local $r${i} i64)`) +
      each((i) => each((j) => partial(i, j), limbs - i)) +
      each((i) => write(i, `(local.get $r${i})`)),
  );

  // A shift reads unaligned from a copy of the word that has zeros on both sides.
  const margin = 4 * limbs + 8;
  const padded = layout.reserve(3 * margin) + margin;
  const shift = (name: string, offset: string): string =>
    routine(
      name,
      each((i) => `(i64.store32 ${i32(padded + 4 * i)} ${read('a', i)})`) +
        `(local.set $v ${offset})` +
        each((i) => {
          const window = `(i64.load (i32.add ${i32(padded + 4 * i)} (i32.shr_s (local.get $v) ${i32(3)})))`;
          return write(i, `(i64.shr_u ${window} (i64.extend_i32_u (i32.and (local.get $v) ${i32(7)})))`);
        }),
    );

  return [
    ...sums,
    ...bitwise,
    product,
    shift('shr_u', '(local.get $b)'),
    shift('shl', `(i32.sub ${i32(0)} (local.get $b))`),
  ].join('\n');
}

/** Words of more than 128 bits, each in a slot of memory. */
export function limbRegisters(bits: number, layout: Layout): Registers {
  const limbs = limbsOf(bits);
  const slots = new Map<Operand, number>();
  const addressOf = (a: Operand): number => {
    const address = slots.get(a) ?? layout.table([typeof a === 'bigint' ? a : 0n], limbs);
    slots.set(a, address);
    return address;
  };
  const slot = (a: Operand): string => i32(addressOf(a));
  const call = (name: string, ...args: string[]): string => `(call $${name}:${bits} ${args.join(' ')})`;
  const load = (to: string, address: string): string => call('and', slot(to), address, slot(mask(bits)));
  return {
    bits,
    binary: (op, to, a, b) => call(op, slot(to), slot(a), slot(b)),
    shift: (direction, to, a, count) => call(direction, slot(to), slot(a), count),
    chunk: (a, index) =>
      typeof a === 'bigint' ? constantChunk(a, index) : `(i64.load offset=${8 * index} ${slot(a)})`,
    load,
    store: (address, a, count) =>
      range(count)
        .map((limb) => `(i32.store offset=${4 * limb} ${address} (i32.load offset=${4 * limb} ${slot(a)}))`)
        .join('\n'),
    assign: (to, chunk) =>
      range(Math.ceil(bits / 64))
        .map(
          (index) =>
            `(i64.store offset=${8 * index} ${slot(to)} (i64.and ${chunk(index)} ${constantChunk(mask(bits), index)}))`,
        )
        .join('\n'),
    table: (values) => layout.table(values, limbs),
    locals: () => '',
    routines: () => limbRoutines(bits, layout),
  };
}
