// Reads and writes values of C's types, in locals or in memory.
import { type CType, sizeOf } from '../../syntax/types';
import { apply } from '../code/build';
import { get, load, word } from '../code/terms';
import type { Local, CodeTerm } from '../code/tree';
import { narrowed, numberAsPointer, pointerAsNumber } from './integers';
import { type CodeWriter, type Terms, widthsOf } from './writer';

/** Where an object of C is kept. */
export type Home = { readonly locals: readonly Local[] } | { readonly address: CodeTerm };

export function read(out: CodeWriter, home: Home, type: CType): Terms {
  if ('locals' in home) return home.locals.map((local) => get(local));
  const { place } = out;
  if (type.kind === 'pointer') return [numberAsPointer(load(32, { address: home.address, size: 4, place }))];
  if (type.kind !== 'integer') return [home.address];
  const address = type.bits === 128 ? out.shared(home.address) : home.address;
  const size = Math.min(8, sizeOf(type));
  return widthsOf(type).map((bits, at) =>
    narrowed(load(bits, { address: apply('add', address, 8 * at), size, place }), type),
  );
}

export function write(out: CodeWriter, home: Home, type: CType, value: Terms): void {
  if ('locals' in home) return out.set(home.locals, value);
  const [size, { place }] = [sizeOf(type), out];
  if (type.kind === 'pointer')
    return out.add({ kind: 'store', address: home.address, size, value: pointerAsNumber(value[0]), place });
  if (type.kind !== 'integer') return void out.service('copy', [home.address, value[0], word(32, size)]);
  const [address, ...parts] =
    value.length > 1 ? [home.address, ...value].map((one) => out.shared(one)) : [home.address, ...value];
  parts.forEach((part, at) =>
    out.add({ kind: 'store', address: apply('add', address, 8 * at), size: Math.min(8, size), value: part, place }),
  );
}

export function zeroOf(type: CType): Terms {
  return widthsOf(type).map((bits) => (type.kind === 'pointer' ? numberAsPointer(word(32, 0)) : word(bits, 0)));
}

export function clear(out: CodeWriter, home: Home, type: CType): void {
  if ('locals' in home) out.set(home.locals, zeroOf(type));
  else out.service('fill', [home.address, word(32, 0), word(32, sizeOf(type))]);
}
