// An operator is one row: the engines, the evaluator and the printer take all that they know of it from the table.
import { compiledBlock } from '../../../generators/engine/compiled-block';
import { interpretedBlock } from '../../../generators/engine/interpreter';
import { evaluator } from '../../../generators/graph/evaluate';
import { Graph } from '../../../generators/graph/graph';
import type { Unary, UnaryOp } from '../../../generators/graph/node';
import * as operators from '../../../generators/graph/operators';
import { print } from '../../../generators/graph/print';
import { limbsOf, mask, readWord, writeWord } from '../../../generators/words';

const gray: operators.OperatorRow<Unary> = {
  isCall: true,
  value: (_, a) => a ^ (a >> 1n),
  wasm: ({ registers, to, a }) => registers.shift('shr_u', to, a, '(i32.const 1)') + registers.binary('xor', to, to, a),
  bits: (algebra, [a]) => a.map((bit, k) => (k + 1 < a.length ? algebra.xor(bit, a[k + 1]) : bit)),
  print: (_, [a]) => `gray(${a})`,
};

const { rowOf } = operators;
jest.spyOn(operators, 'rowOf').mockImplementation((node) => (String(node.op) === 'gray' ? gray : rowOf(node)));

test.each([7, 32, 64, 100, 200])('a row that no other file knows runs at %i bits', async (bits) => {
  const graph = new Graph(bits);
  const root = graph.binary(
    'add',
    graph.unary('gray' as Exclude<UnaryOp, 'resize'>, graph.variable('x')),
    graph.constant(1n),
  );
  const x = (3n ** 130n) & mask(bits);
  const expected = ((x ^ (x >> 1n)) + 1n) & mask(bits);
  const inputs = { x: new Uint32Array(limbsOf(bits)) };
  writeWord(inputs.x, 0, limbsOf(bits), x);
  for (const block of [await compiledBlock([root]), interpretedBlock([root])]) {
    expect(readWord(block(inputs, 1)[0], 0, limbsOf(bits))).toBe(expected);
  }
  expect(evaluator([root])({ x })).toEqual([expected]);
  expect(print(root)).toBe('gray(x) + 1');
});
