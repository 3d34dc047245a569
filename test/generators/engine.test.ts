import fc from 'fast-check';
import { resolveDesign } from '../../generators/design/resolve';
import { blockFunction, createEngine, interpretedBlock, interpretedEngine } from '../../generators/engine';
import { evaluator } from '../../generators/graph/evaluate';
import { formula } from '../../generators/formula/formula';
import { blocksOf, designSubject } from '../../generators/keystream';
import { lowBits, referenceMachine, startOf, stateBits } from '../../generators/machine';
import { limbsOf, mask, readWord, writeWord } from '../../generators/words';
import { anyFormula, anyWidth } from './random-formula';
import { Graph } from '../../generators/graph/graph';

const word = fc.oneof(fc.bigInt(0n, 12n), fc.bigInt(-12n, 0n), fc.bigInt(0n, 2n ** 256n));
const wordsOf = (block, bits) =>
  Array.from({ length: block.length / limbsOf(bits) }, (_, i) => readWord(block, i, limbsOf(bits)));

const lfsr = fc
  .oneof(fc.constantFrom(1, 30, 31, 32, 64, 65, 127, 128), fc.integer({ min: 1, max: 300 }))
  .chain((degree) =>
    fc.record({
      polynomial: fc.uniqueArray(fc.nat(degree - 1), { maxLength: 5 }).map((taps) => [degree, ...taps]),
      start: fc.bigInt(0n, mask(degree)),
    }),
  );
const several = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const anyDesign = anyWidth.chain((bits) => {
  const clocked = anyFormula(['x', 'c']);
  const kinds = [
    { kind: 't-function', update: anyFormula(), output: anyFormula(), outputBits: fc.integer({ min: 1, max: bits }) },
    { kind: 'wreath', control: several(word, 3), update: several(clocked, 3), output: several(clocked, 3) },
    { kind: 'wreath', control: fc.record({ lfsr }), update: clocked },
    { kind: 'abc', lfsr, a: several(word, 3), b: several(word, 2), d: word, weights: several(word, bits) },
    { kind: 'multiword', words: fc.constant(['u', 'c', 'x']), update: several(anyFormula(['u', 'c', 'x']), 3) },
  ];
  return fc.oneof(
    ...kinds.map((parts) =>
      fc.record({ ...parts, kind: fc.constant(parts.kind), bits: fc.constant(bits), start: word }),
    ),
  );
});

function walk(machine, count) {
  const reference = referenceMachine(machine);
  const positions = [startOf(machine)];
  while (positions.length < count) positions.push(reference.next(positions.at(-1)));
  return { positions, outputs: positions.map(reference.output) };
}

test('compiled and interpreted blocks agree with the reference evaluator', async () => {
  const property = fc.asyncProperty(anyFormula(), anyWidth, several(word, 6), async (text, bits, values) => {
    const { root } = formula(text, bits);
    const xs = values.map((value) => BigInt.asUintN(bits, value as bigint));
    const x = new Uint32Array(xs.length * limbsOf(bits));
    xs.forEach((value, index) => writeWord(x, index, limbsOf(bits), value));
    const expected = xs.map((value) => evaluator([root])({ x: value })[0]);
    for (const evaluate of [await blockFunction([root]), interpretedBlock([root])]) {
      expect(wordsOf(evaluate({ x }, xs.length)[0], bits)).toEqual(expected);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 400 });
});

test('engines of every kind of design agree with the reference machine', async () => {
  const property = fc.asyncProperty(anyDesign, async (spec) => {
    const { machine } = resolveDesign(spec);
    const { positions, outputs } = walk(machine, 12);
    const goal = positions[11];
    const arrival = positions.findIndex(({ state, clock }, i) => i > 0 && state === goal.state && clock === goal.clock);
    for (const engine of [await createEngine(machine), interpretedEngine(machine)]) {
      expect(wordsOf(engine.states(4), stateBits(machine))).toEqual(positions.slice(0, 4).map(({ state }) => state));
      expect(wordsOf(engine.outputs(5), machine.outputBits)).toEqual(outputs.slice(4, 9));
      expect([engine.advance(2), engine.position]).toEqual([2, goal]);
      engine.position = positions[0];
      expect([engine.advance(100, goal), engine.position]).toEqual([arrival, goal]);
    }
  });
  await fc.assert(property, { seed: 2, numRuns: 200 });
});

/** A graph in which words of the given widths meet in every operator. */
function mixedMachine(widths: number[], choices: bigint[]) {
  const graph = new Graph(Math.max(...widths));
  const words = widths.map((_, index) => `w${index}`);
  const nodes = widths.map((bits, index) => graph.variable(words[index], bits));
  let turn = 0;
  const pick = (list) => list[Number((choices[turn % choices.length] >> BigInt(turn++ % 50)) & 0xffffn) % list.length];
  const operand = (bits) => graph.resize(pick(nodes), bits);
  const binaries = 'add sub mul and or xor div rem eq lt shlBy shrBy rotlBy'.split(' ');
  for (let made = 0; made < 12; made++) {
    const bits = pick(widths);
    const small = () => graph.binary('and', operand(bits), graph.constant(pick([1n, 7n, 127n]), bits));
    const table = () => choices.map((choice) => BigInt.asUintN(bits, choice));
    const shapes = [
      () => graph.binary(pick(binaries), operand(bits), operand(bits)),
      () => graph.binary(pick(binaries), operand(bits), small()),
      () => graph.binary(pick(binaries), operand(bits), graph.constant(pick(choices), bits)),
      () => graph.unary(pick(['shr', 'rotl']), operand(bits), pick([1, 31, 32, 63, 64, 65, 100])),
      () => graph.unary(pick(['rev', 'clz', 'ctz', 'popcount']), operand(bits)),
      () => graph.select(small(), operand(bits), operand(bits)),
      () => graph.lookup(table(), graph.resize(small(), pick(widths)), bits),
    ];
    nodes.push(pick(shapes)());
  }
  const all = (bits) => nodes.reduce((sum, node) => graph.binary('add', sum, graph.resize(node, bits)), operand(bits));
  const outputBits = pick(widths);
  const start = BigInt.asUintN(stateBits({ widths }), (choices[0] << 256n) + choices[1]);
  const control = { kind: 'list', values: [0n] };
  return {
    bits: graph.bits,
    graph,
    words,
    widths,
    control,
    updates: [widths.map(all)],
    outputs: [all(outputBits)],
    outputBits,
    start,
  };
}

test('engines agree with the reference machine on words of several widths', async () => {
  const widths = fc.array(fc.oneof(fc.constantFrom(8, 32, 64, 128), anyWidth), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(widths, several(fc.bigInt(0n, 2n ** 256n), 6), async (widths, choices) => {
    const machine = mixedMachine(widths, choices);
    const { positions, outputs } = walk(machine, 9);
    for (const engine of [await createEngine(machine), interpretedEngine(machine)]) {
      expect(wordsOf(engine.states(4), stateBits(machine))).toEqual(positions.slice(0, 4).map(({ state }) => state));
      expect(wordsOf(engine.outputs(4), machine.outputBits)).toEqual(outputs.slice(4, 8));
      expect(engine.position).toEqual(positions[8]);
    }
  });
  await fc.assert(property, { seed: 3, numRuns: 300 });
});

test.each(['x*x + (3**x | 77) + c', 'x + c + 64*(x >> 5)'])(
  'the low bits of %s are those of the wide machine',
  async (update) => {
    const { machine } = resolveDesign({
      kind: 'wreath',
      bits: 100,
      control: [2n ** 70n + 5n, 9],
      update,
      start: 12345,
    });
    const expected = walk(machine, 50).positions.map(({ state }) => Number(state & 63n));
    for (const engine of [await createEngine(lowBits(machine, 6)), interpretedEngine(lowBits(machine, 6))]) {
      expect([...engine.states(50)]).toEqual(expected);
    }
  },
);

test('a long walk spans many calls of the compiled code', async () => {
  const engine = await createEngine(resolveDesign({ kind: 't-function', bits: 20, update: '5*x + 3' }).machine);
  expect(engine.advance(2 ** 30, engine.position)).toBe(2 ** 20);
  expect(new Set(engine.states(2 ** 20)).size).toBe(2 ** 20);
});

test.each([1, 7, 8, 16, 24, 32, 33, 64, 100, 128])(
  'a %i-bit keystream is packed low bit first, however it is read',
  async (bits) => {
    const design = resolveDesign({ kind: 't-function', bits, update: 'x + (x*x | 0xdeadbeef5)', start: 1 });
    const text = walk(design.machine, 2400).outputs.map((y) =>
      [...y.toString(2).padStart(bits, '0')].reverse().join(''),
    );
    const expected = text
      .join('')
      .match(/.{8}/g)
      .map((byte) => parseInt([...byte].reverse().join(''), 2));
    for (const sizes of [[1e6], [1, 3, 4, 64, 5, 1000, 11]]) {
      const [keystream, bytes] = [await designSubject(design).open(), new Uint8Array(expected.length)];
      for (let at = 0, turn = 0; at < bytes.length; at += sizes[turn++ % sizes.length]) {
        keystream.fill(bytes.subarray(at, at + sizes[turn % sizes.length]));
      }
      expect([...bytes]).toEqual(expected);
    }
  },
);

test.each([
  { kind: 't-function', bits: 96, update: 'x + (x*x | 5)' },
  { kind: 't-function', bits: 64, update: 'x + (x*x | 5)', output: 'x >> 32', outputBits: 32 },
  { kind: 't-function', bits: 64, update: 'x + (x*x | 5)', output: 'x >> 40', outputBits: 24 },
  { kind: 't-function', bits: 100, update: 'x + (x*x | 5)', output: 'x >> 36', outputBits: 64 },
  { kind: 'multiword', bits: 32, words: ['u', 'v', 'w'], update: ['u + 1', 'v + u*u', 'w ^ v*u'] },
  { kind: 'multiword', bits: 16, words: ['u', 'v'], update: ['u + 1', 'v + u*u'] },
])('blocks are the keystream of %j', async (spec) => {
  const subject = designSubject(resolveDesign(spec));
  const next = await blocksOf(subject);
  const lent = Buffer.concat([0, 1, 2].map(() => Buffer.from(next())));
  const filled = Buffer.alloc(lent.length);
  (await subject.open()).fill(filled);
  expect(lent.equals(filled)).toBe(true);
});
