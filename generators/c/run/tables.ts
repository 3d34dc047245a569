// A large table that changes cannot be part of a graph, but the words beside it can. While its tables are hidden, a run
// forgets what is stored in them, and each load gives a new unknown. Whatever then depends on no unknown is exact.
import type { Node } from '../../graph/node';
import type { Builder } from '../../graph/simplify/builder';
import { C_LIMITS } from '../refusal';
import { type CType, sizeOf } from '../syntax/types';
import { cellAt, membersKept, type Region } from './cells';

/** Starts the name of each unknown. */
export const UNKNOWN = '!';

type ByteSpan = readonly [from: number, to: number];

/** The outermost array around a byte, if it has too many words to be picked from. */
function tableAround(whole: CType, byte: number): ByteSpan | undefined {
  let [type, offset] = [whole, 0];
  while (type.kind === 'struct') {
    const within = byte - offset;
    const member = membersKept(type).findLast((one) => one.offset <= within);
    if (!member) return undefined;
    [type, offset] = [member.type, offset + member.offset];
  }
  const cell = cellAt(whole, byte);
  const isLarge = cell && type.kind === 'array' && sizeOf(type) > C_LIMITS.indexedWords * sizeOf(cell.type);
  return isLarge ? [offset, offset + sizeOf(type)] : undefined;
}

export class HiddenTables {
  /** How many are hidden. A step that finds another has read some of it as constants, and must be run again. */
  count = 0;
  private readonly spans = new Map<Region, ByteSpan[]>();
  private unknowns = 0;

  constructor(private readonly builder: Builder) {}

  /** Hides the table that holds the byte, if it lies in one. */
  hide(region: Region, byte: number): void {
    const span =
      region.lasting && region.type && !this.touches(region, byte, byte + 1) && tableAround(region.type, byte);
    if (!span) return;
    this.spans.set(region, [...(this.spans.get(region) ?? []), span]);
    this.count++;
  }

  touches(region: Region, from: number, to: number): boolean {
    return this.spans.get(region)?.some((span) => from < span[1] && span[0] < to) ?? false;
  }

  covers(region: Region, from: number, to: number): boolean {
    return this.spans.get(region)?.some((span) => span[0] <= from && to <= span[1]) ?? false;
  }

  unknown(bits: number): Node {
    return this.builder.graph.variable(`${UNKNOWN}${this.unknowns++}`, bits);
  }
}
