import { type Node, variablesIn } from '../graph/node';
import { i32 } from '../graph/registers';
import { limbsOf } from '../words';
import { emit, RegisterFile } from './emit';
import type { BlockFunction } from './engine';
import { Layout } from './layout';

const BATCH = 2048;

export async function compiledBlock(roots: readonly Node[]): Promise<BlockFunction> {
  const layout = new Layout();
  const file = new RegisterFile(layout);
  const variables = variablesIn(roots);
  const [sources, targets] = [variables, roots].map((nodes) =>
    nodes.map(({ bits }) => {
      const limbs = limbsOf(bits);
      const address = layout.reserve(4 * limbs * BATCH);
      const element = `(i32.add ${i32(address)} (i32.mul (local.get $at) ${i32(4 * limbs)}))`;
      return { registers: file.of(bits), limbs, first: address / 4, element };
    }),
  );
  const loads = sources.map(({ registers, element }, index) => registers.load(`x${index}`, element));
  const { text, results } = emit(file, roots, (variable) => `x${variables.indexOf(variable)}`);
  const stores = targets.map(({ registers, element, limbs }, index) => registers.store(element, results[index], limbs));
  const { calls, memory } = await layout.instantiate<{ map(count: number): void }>(`${file.routines()}
    (func (export "map") (param $end i32) (local $at i32) ${file.locals()}
      (loop $each ${loads.join('\n')} ${text} ${stores.join('\n')}
        (br_if $each (i32.lt_u (local.tee $at (i32.add (local.get $at) ${i32(1)})) (local.get $end)))))`);

  return (inputs, count) => {
    const blocks = targets.map(({ limbs }) => new Uint32Array(count * limbs));
    for (let from = 0; from < count; from += BATCH) {
      const length = Math.min(BATCH, count - from);
      sources.forEach(({ limbs, first }, index) => {
        memory.set(inputs[variables[index].name].subarray(from * limbs, (from + length) * limbs), first);
      });
      calls.map(length);
      targets.forEach(({ limbs, first }, index) => {
        blocks[index].set(memory.subarray(first, first + length * limbs), from * limbs);
      });
    }
    return blocks;
  };
}
