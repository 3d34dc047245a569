import { bitsOfNodes, completed, constantBits, wordOf } from '../../../generators/graph/bits';
import { evaluator } from '../../../generators/graph/evaluate';
import { Random } from '../../../suites/core/random';
import { BddSpace } from '../../../suites/math/bdd';
import { Budget } from '../../../suites/math/budget';
import { GraphCircuit, makeNonzero, wordValue } from '../../../suites/proofs/common/circuits';
import { randomGraph } from './random-graph';

const numberOf = (bits) => bits.reduceRight((high, bit) => 2n * high + BigInt(bit), 0n);

describe('the bits of an operator', () => {
  it('are its value, as plain bits, as gates and as decision diagrams', () => {
    const random = new Random('bits');
    const plain = completed<number>({
      zero: 0,
      one: 1,
      constantOf: (a) => a,
      and: (a, b) => a & b,
      xor: (a, b) => a ^ b,
    });
    for (let run = 0; run < 400; run++) {
      const bits = run % 8 ? 1 + random.below(5) : 13 + random.below(8);
      const { graph, root } = randomGraph(random, bits);
      const point = { x: random.bits(bits), y: random.bits(bits) };
      const [expected] = evaluator([root])(point);
      expect(numberOf(bitsOfNodes(plain, ({ name }) => constantBits(plain, point[name], bits))(root))).toBe(expected);

      const question = new GraphCircuit(new Budget(Infinity));
      const inputs = ['x', 'y'].flatMap((name) => question.bitsOf(graph.variable(name)));
      const bitAt = (index) => Number((((point.y << BigInt(bits)) | point.x) >> BigInt(index)) & 1n);
      const word = question.bitsOf(root);
      const valueOf = question.circuit.simulate((signal) => bitAt(inputs.indexOf(signal)));
      expect(wordValue(word, (signal) => valueOf(signal) & 1)).toBe(expected);

      if (bits > 5) continue;
      const space = new BddSpace(new Budget(Infinity));
      const diagrams = bitsOfNodes(space, ({ name }) =>
        wordOf(bits, (k) => space.variable(name === 'x' ? k : bits + k)),
      );
      expect(numberOf(diagrams(root).map((bit) => space.evaluate(bit, bitAt)))).toBe(expected);
    }
  });

  it('let the solver reach just the values that enumeration reaches', () => {
    const random = new Random('reach');
    const answers = new Set();
    for (let run = 0; run < 200; run++) {
      const { graph, root } = randomGraph(random, 4);
      const goal = graph.binary('eq', root, graph.constant(random.bits(4)));
      const holds = (point) => evaluator([goal])({ x: 0n, y: 0n, ...point })[0] === 1n;
      const found = makeNonzero([goal], new Budget(1e7));
      const points = Array.from({ length: 256 }, (_, at) => ({ x: BigInt(at & 15), y: BigInt(at >> 4) }));
      expect(found === 'none' ? !points.some(holds) : holds(found)).toBe(true);
      answers.add(found === 'none');
    }
    expect(answers.size).toBe(2);
  });
});
