import { mask } from '../words';
import type { Layout } from './layout';
import { i32, type Operand, type Registers, reverseLocal } from '../graph/registers';

/** Words of up to 64 bits, each in one i32 or i64 local. */
export function wordRegisters(bits: number, layout: Layout): Registers {
  const width = bits <= 32 ? 32 : 64;
  const type = `i${width}`;
  const used = new Set(['v']);
  const get = (a: Operand): string => (typeof a === 'bigint' ? `(${type}.const ${a})` : `(local.get $${a})`);
  const set = (to: string, value: string): string => {
    used.add(to);
    return `(local.set $${to} ${value})`;
  };
  const reduced = (value: string): string => (bits === width ? value : `(${type}.and ${value} ${get(mask(bits))})`);
  const asCount = (value: string): string => (width === 32 ? value : `(i32.wrap_i64 ${value})`);
  return {
    bits,
    binary(op, to, a, b) {
      const value = `(${type}.${op} ${get(a)} ${get(b)})`;
      return set(to, op === 'add' || op === 'sub' || op === 'mul' ? reduced(value) : value);
    },
    shift: (direction, to, a, count) =>
      set(to, reduced(`(${type}.${direction} ${get(a)} ${width === 32 ? count : `(i64.extend_i32_u ${count})`})`)),
    reverse: (to, a) =>
      set('v', get(a)) + reverseLocal(width) + set(to, `(${type}.shr_u ${get('v')} ${get(BigInt(width - bits))})`),
    trailingZeros: (a) => asCount(`(${type}.ctz ${get(a)})`),
    equal: (a, b) => `(${type}.eq ${get(a)} ${get(b)})`,
    load: (to, address) => set(to, reduced(`(${type}.load ${address})`)),
    store: (address, a, limbs) => `(${type}.store${32 * limbs < width ? '32' : ''} ${address} ${get(a)})`,
    assign: (to, chunk) => set(to, reduced(width === 32 ? `(i32.wrap_i64 ${chunk(0)})` : chunk(0))),
    lookUp(to, a, tables) {
      const entries = tables.map((table, index) => {
        // One shift both brings the byte down and scales it to an address.
        const down = 8 * index - Math.log2(width / 8);
        const moved = asCount(`(${type}.${down < 0 ? 'shl' : 'shr_u'} ${get(a)} ${get(BigInt(Math.abs(down)))})`);
        return `(${type}.load offset=${layout.table(table, width / 32)} (i32.and ${moved} ${i32((255 * width) / 8)}))`;
      });
      return set(to, reduced(entries.reduce((sum, entry) => `(${type}.add ${sum} ${entry})`)));
    },
    locals: () => [...used].map((name) => `(local $${name} ${type})`).join(' '),
    routines: () => '',
  };
}
