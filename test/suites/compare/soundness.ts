// The provers of equality against brute force, on circuits and designs that are small enough to try in full.
import { evaluator } from '../../../generators/graph/evaluate';
import { wordOf } from '../../../generators/graph/bits';
import { subjectOf } from '../../../generators/keystream';
import { referenceMachine, startOf } from '../../../generators/machine';
import { type Family, memberOf } from '../../../generators/machine/family';
import { range } from '../../../generators/range';
import { proveEqual } from '../../../suites/compare/proof';
import { Sweeper } from '../../../suites/compare/proof/sweeper';
import { Random } from '../../../suites/core/random';
import { Budget } from '../../../suites/math/budget';
import { randomGraph } from '../../generators/graph/random-graph';
import { systemsOf } from './support';

/** Sweeps expressions that agree but for rare inputs, and counts those whose circuit is then wrong for some input. */
export function wronglySwept(seed) {
  const random = new Random(`sweep ${seed}`);
  const bits = 6;
  const { graph, root } = randomGraph(random, bits, 2);
  const [x, y, constant] = [graph.variable('x'), graph.variable('y'), () => graph.constant(random.bits(bits))];
  const op = graph.binary.bind(graph);
  const rare = op('and', op('eq', x, constant()), op('eq', y, constant()));
  const [sum, half] = [op('add', root, y), graph.unary('shr', op('mul', x, root), 1)];
  const roots = [
    ...[op('add', sum, x), op('add', op('add', x, root), y), op('add', op('add', op('add', x, rare), y), root)],
    ...[op('mul', sum, x), op('add', op('mul', root, x), op('mul', op('xor', y, rare), x))],
    ...[op('lt', sum, y), op('lt', sum, root), op('lt', sum, x), op('lt', op('add', sum, rare), y)],
    ...[
      op('add', half, graph.unary('shr', y, 1)),
      op('sub', op('add', half, rare), op('sub', rare, graph.unary('shr', y, 1))),
    ],
  ];
  const { circuit, bitsWith } = new Sweeper(new Budget(1e7), new Budget(1e7), 1);
  const inputs = { x: wordOf(bits, () => circuit.input()), y: wordOf(bits, () => circuit.input()) };
  const words = roots.map(bitsWith(({ name }) => inputs[name]));
  const evaluate = evaluator(roots);
  const wrong = new Set();
  for (let first = 0; first < 4 ** bits; first += 32) {
    const lanes = circuit.simulate((input) =>
      range(32).reduce((all, lane) => all | ((((first + lane) >> (input / 2 - 1)) & 1) << lane), 0),
    );
    const values = words.map((word) => word.map(lanes));
    for (let lane = 0; lane < 32; lane++) {
      const expected = evaluate({ x: BigInt((first + lane) % 2 ** bits), y: BigInt((first + lane) >> bits) });
      values.forEach((word, at) => {
        if (word.reduceRight((high, bit) => 2 * high + ((bit >>> lane) & 1), 0) !== Number(expected[at])) wrong.add(at);
      });
    }
  }
  return wrong.size;
}

/** Under every key of one byte, until the pair of states repeats. Both give a word of one width at each step. */
export function areEqual(left, right) {
  const families = [left, right].map((spec) => subjectOf(spec).design!.family() as Family);
  return range(256 ** (left.keyBytes ?? 0)).every((byte) => {
    const machines = families.map((family) => memberOf(family, { key: Uint8Array.of(byte), iv: new Uint8Array() }));
    const references = machines.map(referenceMachine);
    const seen = new Set();
    for (let at = machines.map(startOf); ; at = at.map((position, side) => references[side].next(position))) {
      if (references[0].output(at[0]) !== references[1].output(at[1])) return false;
      const name = at.map(({ state, clock }) => `${state} ${clock}`).join();
      if (seen.has(name)) return true;
      seen.add(name);
    }
  });
}

/** A small design, and the same with a change that matters for few states, or for none. */
export function smallPair(seed) {
  const random = new Random(`pair ${seed}`);
  const number = () => random.below(16);
  const term = (names, depth) =>
    depth === 0
      ? random.oneOf([...names, ...names, number()])
      : `(${term(names, depth - 1)} ${random.oneOf([...'++-*&|^', '>>', '<'])} ${term(names, random.below(depth))})`;
  const names = ['a', 'b', 'c', 'P'];
  const left = {
    kind: 'multiword',
    bits: 4,
    keyBytes: 1,
    words: ['a', 'b'],
    control: random.oneOf([[3], [1, 6, 7], { lfsr: { polynomial: [3, 1, 0] } }]),
    update: [`${term(names, 2)} + P`, term(names, 2)],
    output: `a ^ ${term(names, 1)}`,
    setup: { a: term(['k0', 'k1'], 1), b: term(['k0', 'k1'], 1), P: `k1 | ${number()}` },
    discard: random.below(3),
  };
  const rare = (some) => ` + (${some.map((name) => `(${name} == ${number()})`).join(' & ')})`;
  const right = random.oneOf([
    { ...left, update: [`(${left.update[0]})${rare(['a', 'b'])}`, left.update[1]] },
    { ...left, update: [left.update[0], `${left.update[1]}${rare(['a', 'b', 'P'])}`] },
    { ...left, output: `(${left.output})${rare(['a', 'b', 'P'])}` },
    { ...left, setup: { ...left.setup, [random.oneOf(['a', 'b', 'P'])]: `${left.setup.a}${rare(['k0', 'k1'])}` } },
    { ...left, setup: { ...left.setup, P: `(${left.setup.P})${rare(['k0', 'k1'])}` } },
    { ...left, discard: left.discard + random.oneOf([1, 3]) },
  ]);
  return random.below(2) ? [left, right] : [right, left];
}

/** What the prover said of a pair, without the samples that would otherwise catch the difference first. */
export function verdictsOn(seed) {
  const [left, right] = smallPair(seed);
  return { isProved: proveEqual(systemsOf(left, right), 1).kind === 'proved', isEqual: areEqual(left, right) };
}
