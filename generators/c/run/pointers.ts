// Arithmetic on pointers. No pointer has a number: it is a region and an offset.
import type { Comparison } from '../../formula/syntax';
import type { Node } from '../../graph/node';
import type { Builder } from '../../graph/simplify/builder';
import { notAGraph } from '../refusal';
import { type CType, INT, LONG, sizeOf } from '../syntax/types';
import type { Address, Pointer } from './cells';
import type { Integers } from './integers';
import type { RunLog } from './run-log';

/** How many elements are taken to lie behind a pointer from outside. Only those that are used count. */
export const OPEN_LENGTH = 4096;

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

function mapped(pointer: Pointer, change: (address: Address) => Address): Pointer {
  if (pointer.op === 'either') return { ...pointer, yes: mapped(pointer.yes, change), no: mapped(pointer.no, change) };
  return pointer.op === 'address' ? change(pointer) : pointer;
}

export function moved(pointer: Pointer, bytes: number): Pointer {
  return bytes === 0 ? pointer : mapped(pointer, (address) => ({ ...address, offset: address.offset + bytes }));
}

/** A pointer to an array, as one to its first element. */
export function intoArray(pointer: Pointer, type: CType): Pointer {
  const size = sizeOf(type) || Infinity;
  return mapped(pointer, (one) => (one.index ? one : { ...one, window: [one.offset, one.offset + size] }));
}

/** The type of what a pointer to `element` points to, with `bytes` from `malloc` or without a known size. */
export function pointeeType(element: CType, bytes?: number): CType | undefined {
  if (element.kind === 'void') return undefined;
  const open = element.kind === 'integer' ? OPEN_LENGTH : 1;
  const length = bytes === undefined ? open : Math.floor(bytes / (sizeOf(element) || Infinity));
  return length === 1 && element.kind !== 'integer' ? element : { kind: 'array', of: element, length };
}

/** Memory without a type takes that of the first pointer to it. */
export function adoptType(pointer: Pointer, element: CType): void {
  if (pointer.op === 'address' && pointer.region) pointer.region.type ??= pointeeType(element, pointer.region.bytes);
}

export class Pointers {
  constructor(
    private readonly builder: Builder,
    private readonly integers: Integers,
    private readonly log: RunLog,
  ) {}

  /** `count` is a signed 64-bit number. */
  advanced(pointer: Pointer, count: Node, stride: number): Pointer {
    if (count.op === 'const' || stride === 0) {
      return moved(pointer, count.op === 'const' ? Number(BigInt.asIntN(64, count.value)) * stride : 0);
    }
    const { builder } = this;
    return mapped(pointer, (address) => {
      if (!address.index) return { ...address, index: { count, stride } };
      const common = gcd(stride, address.index.stride);
      const [a, b] = [address.index, { count, stride }].map((one) =>
        builder.binary('mul', one.count, BigInt(one.stride / common)),
      );
      return { ...address, index: { count: builder.binary('add', a, b), stride: common } };
    });
  }

  difference(a: Pointer, b: Pointer, stride: number): Node {
    const { builder } = this;
    return this.paired(a, b, (left, right) => {
      const bytes = this.distance(left, right) ?? this.log.refuse('these pointers point into different objects');
      return this.integers.binary('/', bytes, builder.constant(BigInt(stride || 1), 64), LONG);
    });
  }

  compare(op: Comparison, a: Pointer, b: Pointer): Node {
    const { builder } = this;
    return this.paired(a, b, (left, right) => {
      const bytes = this.distance(left, right);
      if (bytes) return this.integers.binary(op, bytes, builder.constant(0n, 64), LONG);
      if (op !== '==' && op !== '!=') this.log.refuse(notAGraph('the order of pointers into different objects'));
      const same = left.op === 'function' && right.op === 'function' && left.function === right.function;
      return builder.constant(BigInt(same === (op === '==')), INT.bits);
    });
  }

  private distance(a: Pointer, b: Pointer): Node | undefined {
    const { builder } = this;
    if (a.op !== 'address' || b.op !== 'address' || a.region !== b.region) return undefined;
    const [from, to] = [b, a].map(({ offset, index }) => {
      if (!Number.isSafeInteger(offset)) this.log.refuse('this pointer lies far outside its object');
      const fixed = builder.constant(BigInt(offset), 64);
      return index ? builder.binary('add', builder.binary('mul', index.count, BigInt(index.stride)), fixed) : fixed;
    });
    return builder.binary('sub', to, from);
  }

  private paired(a: Pointer, b: Pointer, value: (a: Pointer, b: Pointer) => Node): Node {
    this.log.spend(1);
    if (a.op === 'either')
      return this.builder.select(a.flag, this.paired(a.yes, b, value), this.paired(a.no, b, value));
    if (b.op === 'either')
      return this.builder.select(b.flag, this.paired(a, b.yes, value), this.paired(a, b.no, value));
    return value(a, b);
  }
}
