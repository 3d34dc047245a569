import { type Node, variablesOf } from '../graph/node';
import { limbsOf } from '../words';
import { COUNTERS, emit, registersFor } from './emit';
import type { BlockFunction } from './engine';
import { Layout } from './layout';
import { i32 } from '../graph/registers';

const BATCH = 2048;

export async function compiledBlock(roots: readonly Node[], bits: number): Promise<BlockFunction> {
  const layout = new Layout();
  const registers = registersFor(bits, layout);
  const limbs = limbsOf(bits);
  const variables = variablesOf(roots);
  const [sources, targets] = [variables, roots].map((list) => list.map(() => layout.reserve(4 * limbs * BATCH)));
  const element = (block: number): string => `(i32.add ${i32(block)} (local.get $at))`;
  const loads = sources.map((block, index) => registers.load(`x${index}`, element(block)));
  const { text, results } = emit(registers, roots, (name) => `x${variables.indexOf(name)}`);
  const stores = targets.map((block, index) => registers.store(element(block), results[index], limbs));
  const { calls, memory } = await layout.instantiate<{ map(bytes: number): void }>(`${registers.routines()}
    (func (export "map") (param $end i32) (local $at i32) ${COUNTERS} ${registers.locals()}
      (loop $each ${loads.join('\n')} ${text} ${stores.join('\n')}
        (br_if $each (i32.lt_u (local.tee $at (i32.add (local.get $at) ${i32(4 * limbs)})) (local.get $end)))))`);

  return (inputs, count) => {
    const blocks = roots.map(() => new Uint32Array(count * limbs));
    for (let from = 0; from < count * limbs; from += BATCH * limbs) {
      const length = Math.min(BATCH * limbs, count * limbs - from);
      variables.forEach((name, index) => memory.set(inputs[name].subarray(from, from + length), sources[index] / 4));
      calls.map(4 * length);
      targets.forEach((block, index) => blocks[index].set(memory.subarray(block / 4, block / 4 + length), from));
    }
    return blocks;
  };
}
