// A block of keystream as one number. Code writes its words a byte at a time, and here they become words again.
import { bare } from '../../graph/bounds';
import type { Node } from '../../graph/node';
import type { Builder } from '../../graph/simplify/builder';
import { typeWidth } from '../../graph/simplify/narrow';
import { mask } from '../../words';

/** `bits` bits of a word, from bit `from` on. */
interface Slice {
  readonly word: Node;
  readonly from: number;
  bits: number;
}

/** Looks through the shifts, casts and masks that leave a byte as it is. */
function sliceOf(byte: Node): Slice {
  for (let [word, from] = [byte, 0]; ; word = word.a) {
    if (word.op === 'shr' && from + word.k + 8 <= word.bits) from += word.k;
    else if (word.op === 'resize' && from + 8 <= word.a.bits) continue;
    else if (word.op !== 'and' || word.b.op !== 'const' || (~word.b.value >> BigInt(from)) & 255n)
      return { word, from, bits: 8 };
  }
}

/** The first byte is lowest. */
export function joinedBytes(builder: Builder, bytes: readonly Node[]): Node {
  const slices: Slice[] = [];
  for (const slice of bytes.map(sliceOf)) {
    const last = slices.at(-1);
    if (last?.word === slice.word && last.from + last.bits === slice.from) last.bits += 8;
    else slices.push(slice);
  }
  const width = typeWidth(8 * bytes.length);
  let [all, offset] = [builder.constant(0n, width), 0];
  for (const { word, from, bits } of slices) {
    const low = builder.binary('and', builder.resize(builder.unary('shr', word, from), typeWidth(bits)), mask(bits));
    all = builder.binary('or', all, builder.binary('mul', builder.resize(bare(low), width), 1n << BigInt(offset)));
    offset += bits;
  }
  return all;
}
