import { constantChunk, i32, type Operand, type Registers } from '../graph/registers';
import { mask } from '../words';
import type { Layout } from './layout';

/** Words of up to 64 bits, each in one i32 or i64 local. */
export function wordRegisters(bits: number, layout: Layout): Registers {
  const width = bits <= 32 ? 32 : 64;
  const type = `i${width}`;
  const used = new Set<string>();
  const local = (name: string): string => `$${name}:${bits}`;
  const get = (a: Operand): string => (typeof a === 'bigint' ? `(${type}.const ${a})` : `(local.get ${local(a)})`);
  const set = (to: string, value: string): string => {
    used.add(to);
    return `(local.set ${local(to)} ${value})`;
  };
  const reduced = (value: string): string => (bits === width ? value : `(${type}.and ${value} ${get(mask(bits))})`);
  const asCount = (value: string): string => (width === 32 ? value : `(i32.wrap_i64 ${value})`);
  const moved = (instruction: string, a: Operand, count: string): string =>
    `(${type}.${instruction} ${get(a)} ${width === 32 ? count : `(i64.extend_i32_u ${count})`})`;
  return {
    bits,
    binary(op, to, a, b) {
      const value = `(${type}.${op} ${get(a)} ${get(b)})`;
      return set(to, op === 'add' || op === 'sub' || op === 'mul' ? reduced(value) : value);
    },
    shift: (direction, to, a, count) => set(to, reduced(moved(direction, a, count))),
    ...(bits === width && { rotate: (to, a, count) => set(to, moved('rotl', a, count)) }),
    chunk(a) {
      if (typeof a === 'bigint') return constantChunk(a, 0);
      return width === 32 ? `(i64.extend_i32_u ${get(a)})` : get(a);
    },
    assign: (to, chunk) => set(to, reduced(width === 32 ? `(i32.wrap_i64 ${chunk(0)})` : chunk(0))),
    load: (to, address) => set(to, reduced(`(${type}.load ${address})`)),
    store: (address, a, limbs) => `(${type}.store${32 * limbs < width ? '32' : ''} ${address} ${get(a)})`,
    table: (values) => layout.table(values, width / 32),
    sumByBytes(to, a, tables) {
      const entries = tables.map((table, index) => {
        // One shift both brings the byte down and scales it to an address.
        const down = 8 * index - Math.log2(width / 8);
        const byte = asCount(`(${type}.${down < 0 ? 'shl' : 'shr_u'} ${get(a)} ${get(BigInt(Math.abs(down)))})`);
        return `(${type}.load offset=${layout.table(table, width / 32)} (i32.and ${byte} ${i32((255 * width) / 8)}))`;
      });
      return set(to, reduced(entries.reduce((sum, entry) => `(${type}.add ${sum} ${entry})`)));
    },
    locals: () => [...used].map((name) => `(local ${local(name)} ${type})`).join(' '),
    routines: () => '',
  };
}
