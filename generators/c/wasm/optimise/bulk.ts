// Spells out a short copy or fill as loads and stores. Wasm's own instructions call out of the compiled code.
import { apply, resized } from '../code/build';
import { get, load } from '../code/terms';
import type { Code, Instruction, CodeTerm } from '../code/tree';

const MOST_BYTES = 256;

function piecesOf(length: number): { offset: number; size: number }[] {
  const pieces = [];
  for (let offset = 0, size = 8; offset < length; offset += size) {
    while (offset + size > length) size /= 2;
    pieces.push({ offset, size });
  }
  return pieces;
}

export function spelledOut({ name, inputs, place }: Instruction & { kind: 'service' }): Code | undefined {
  if ((name !== 'copy' && name !== 'fill') || inputs[2].op !== 'const' || inputs[2].min > MOST_BYTES) return undefined;
  const code: Instruction[] = [];
  const kept = (value: CodeTerm): CodeTerm => {
    if (value.op === 'const') return value;
    const local = { bits: value.bits };
    code.push({ kind: 'set', local, value });
    return get(local, value);
  };
  const [to, from] = [kept(inputs[0]), kept(inputs[1])];
  const pieces = piecesOf(Number(inputs[2].min));
  const mayOverlap = !to.object || !from.object || to.object === from.object;
  const filler = name === 'fill' && kept(apply('mul', resized(apply('and', from, 255), 64), 0x0101010101010101n));
  const values = pieces.map(({ offset, size }) => {
    const value =
      filler || load(size === 8 ? 64 : 32, { address: apply('add', from, offset), size, place, isBulk: true });
    return mayOverlap && !filler ? kept(value) : value;
  });
  for (const [at, { offset, size }] of pieces.entries()) {
    code.push({ kind: 'store', address: apply('add', to, offset), size, value: values[at], place, isBulk: true });
  }
  return code;
}
