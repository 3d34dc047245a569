// The few operations that C cannot spell. The library of text/library.ts is written with them.
import type { Node } from '../../graph/node';
import { range } from '../../range';
import { notAGraph } from '../refusal';
import type { BuiltinName } from '../syntax/tree';
import { CHAR, type CType, integerType, type IntegerType, sizeOf } from '../syntax/types';
import { UNDEFINED } from '../syntax/undefined';
import { cellAt, NULL, type Pointer, type Value } from './cells';
import { moved } from './pointers';
import type { Runtime } from './runtime';

type Builtin = (run: Runtime, inputs: readonly Value[], types: readonly CType[]) => Value;

function counting(op: 'clz' | 'ctz' | 'popcount'): Builtin {
  return ({ builder }, [word]) => builder.unary(op, word as Node);
}

function checked(op: 'add' | 'sub' | 'mul'): Builtin {
  return ({ builder, integers, memory, log }, [a, b, to], [typeA, typeB, pointer]) => {
    const result = pointer.kind === 'pointer' ? pointer.to : pointer;
    if (result.kind !== 'integer') return log.refuse('the last argument must point to an integer');
    const types = [typeA, typeB, result] as IntegerType[];
    const isPlain = op !== 'mul' && types.every(({ bits, signed }) => bits === result.bits && !signed);
    const wide = isPlain ? result : integerType(2 * Math.max(...types.map(({ bits }) => bits)), true);
    const [left, right] = [a, b].map((value, index) => integers.convert(value as Node, types[index], wide));
    const exact = builder.binary(op, left, right);
    const kept = builder.resize(exact, result.bits);
    memory.store(to as Pointer, result, kept);
    if (isPlain)
      return builder.flag(op === 'add' ? builder.binary('lt', exact, left) : builder.binary('lt', left, right));
    return builder.flag(builder.binary('xor', exact, integers.convert(kept, result, wide)));
  };
}

function byteCount({ log }: Runtime, count: Value): number {
  if (count.op !== 'const') return log.refuse(notAGraph('a number of bytes that varies'));
  return Number(count.value);
}

/** Whole cells of the destination where they lie in the span, and else single bytes. Padding is left out. */
function pieces(run: Runtime, to: Pointer, count: Value): { offset: number; type: CType }[] {
  const [length, found] = [byteCount(run, count), [] as { offset: number; type: CType }[]];
  run.log.spend(length / 4);
  const [whole, start] = to.op === 'address' && !to.index ? [to.region?.type, to.offset] : [undefined, 0];
  for (let offset = 0; offset < length;) {
    const cell = whole && cellAt(whole, start + offset);
    const isPadding = whole && !cell && start + offset >= 0 && start + offset < sizeOf(whole);
    const type = cell?.offset === start + offset && offset + sizeOf(cell.type) <= length ? cell.type : CHAR;
    if (!isPadding && type.kind !== 'opaque') found.push({ offset, type });
    offset += sizeOf(type);
  }
  return found;
}

const allocate: Builtin = (run, [count]) => run.allocate(byteCount(run, count));

export const BUILTIN_CODE: Readonly<Record<BuiltinName, Builtin>> = {
  __tcheck_clz: counting('clz'),
  __tcheck_ctz: counting('ctz'),
  __tcheck_popcount: counting('popcount'),
  __tcheck_nonzero({ builder, paths }, [word]) {
    paths.hazard(UNDEFINED.zeroCount, builder.not(builder.truth(word as Node)));
    return word;
  },
  __tcheck_allocate: allocate,
  __tcheck_borrow: allocate,
  __tcheck_free: () => NULL,
  __tcheck_size_of_block: ({ log }) => log.refuse(notAGraph('realloc')),
  __tcheck_restore: () => NULL,
  __tcheck_stop({ builder, paths }, [flag]) {
    paths.hazard(
      'the program can stop itself here, by abort, exit or an assertion. The proofs take it to go on.',
      builder.truth(flag as Node),
    );
    return NULL;
  },
  __tcheck_copy(run, [to, from, count]) {
    run.memory.copy(to as Pointer, from as Pointer, pieces(run, to as Pointer, count));
    return NULL;
  },
  __tcheck_fill(run, [to, byte, count]) {
    const { builder } = run;
    for (const { offset, type } of pieces(run, to as Pointer, count)) {
      const each = range(sizeOf(type)).reduce((all) => (all << 8n) | 1n, 0n);
      const word = builder.binary('mul', builder.resize(byte as Node, 8 * sizeOf(type)), each);
      run.memory.store(moved(to as Pointer, offset), type, type.kind === 'pointer' ? NULL : word);
    }
    return NULL;
  },
  __builtin_add_overflow: checked('add'),
  __builtin_sub_overflow: checked('sub'),
  __builtin_mul_overflow: checked('mul'),
};
