// The kernel for many setups, against the reference evaluator on one member of the family at a time.
import fc from 'fast-check';
import { resolveDesign } from '../../generators/design/resolve';
import { isInputError } from '../../generators/errors';
import { Graph } from '../../generators/graph/graph';
import { laneBatch } from '../../generators/lanes/batch';
import { laneProgram } from '../../generators/lanes/program';
import { referenceMachine, startOf } from '../../generators/machine';
import { type Family, memberOf } from '../../generators/machine/family';
import { byteVariables, wordOfBytes } from '../../generators/machine/keying';
import { range } from '../../generators/range';
import { seededBytes } from '../../suites/core/random';
import { anyFormula, anyWidth } from './random-formula';

function slowStart(family: Family, input: Uint8Array, length: number) {
  const machine = memberOf(family, { key: input.subarray(0, family.keyBytes), iv: input.subarray(family.keyBytes) });
  const { next, output } = referenceMachine(machine);
  let stream = 0n;
  for (let bits = 0, at = startOf(machine); bits < 8 * length; bits += machine.outputBits, at = next(at)) {
    stream |= output(at) << BigInt(bits);
  }
  return range(length).map((byte) => Number((stream >> BigInt(8 * byte)) & 255n));
}

async function expectTheSame(family: Family, count: number, lengths: number[]) {
  const [batch, size] = [await laneBatch(laneProgram(family)), family.keyBytes + family.ivBytes];
  const inputs = seededBytes(`lanes ${count}`, count * size);
  for (const length of lengths) {
    const outputs = new Uint8Array(count * length);
    batch(inputs, length, outputs);
    const slow = range(count).flatMap((at) => slowStart(family, inputs.subarray(at * size, (at + 1) * size), length));
    expect([...outputs]).toEqual(slow);
  }
}

const controls = fc.constantFrom(
  [5],
  [1, 2, 7],
  { lfsr: { polynomial: [7, 1, 0] } },
  { lfsr: { polynomial: [63, 1, 0] } },
  { lfsr: { polynomial: [127, 63, 0] } },
);

test('any design gives the keystreams of its members', async () => {
  const [step, setup] = [anyFormula(['x', 'y', 'c', 'P']), anyFormula(['k0', 'v0'])];
  const designs = fc.record({
    bits: anyWidth,
    update: fc.tuple(step, step),
    output: fc.option(step, { nil: undefined }),
    setup: fc.record({ x: setup, y: setup, P: setup, lfsr: setup }),
    control: controls,
    keyBytes: fc.integer({ min: 1, max: 11 }),
    ivBytes: fc.integer({ min: 1, max: 5 }),
    discard: fc.nat(3),
  });
  const property = fc.asyncProperty(designs, fc.integer({ min: 1, max: 6 }), async (drawn, count) => {
    const { lfsr, ...words } = drawn.setup;
    const spec = { ...drawn, setup: 'lfsr' in drawn.control ? { ...words, lfsr } : words };
    let family;
    try {
      family = resolveDesign({ ...spec, kind: 'multiword', words: ['x', 'y'], params: { P: 1 } }).family();
    } catch (error) {
      fc.pre(!isInputError(error));
      throw error;
    }
    await expectTheSame(family, count, [16, 13]);
  });
  await fc.assert(property, { numRuns: 120, seed: 1, endOnFailure: true });
});

test('a list of clock functions, and more inputs than one call takes', async () => {
  const spec = { kind: 'wreath', bits: 16, update: ['x*x + 1', '3*x', 'x ^ k0'], output: ['x', '~x', 'rev(x)'] };
  const design = resolveDesign({ ...spec, keyBytes: 2, ivBytes: 1, setup: { x: 'k0 * v0' }, discard: 4 });
  await expectTheSame(design.family() as Family, 41, [256]);
});

test('a wide output of words side by side, with a table and a wide counter, as code makes them', async () => {
  const [graph, setup] = [new Graph(32), new Graph(32)];
  const [x, counter] = [graph.variable('x'), graph.variable('counter', 64)];
  const mixed = (word, at) => graph.binary('add', graph.unary('rotl', word, 3 + at), graph.resize(counter, 32));
  const words = range(12).map((at) => mixed(mixed(x, at), 2 * at));
  const byte = graph.lookup(
    range(256).map((entry) => BigInt((7 * entry) & 255)),
    graph.resize(x, 8),
    8,
  );
  const placed = (word, at) => graph.binary('mul', graph.resize(word, 392), graph.constant(1n << BigInt(at), 392));
  const output = words.reduce((all, word, at) => graph.binary('or', all, placed(word, 8 + 32 * at)), placed(byte, 0));
  const updates = [[words[5], graph.binary('add', counter, graph.constant(0xfffffffdn, 64))]];
  const key = byteVariables(setup, 'key', 12);
  const family: Family = {
    machine: {
      ...{ bits: 64, graph, words: ['x', 'counter'], widths: [32, 64], updates, outputs: [output], outputBits: 392 },
      ...{ control: { kind: 'list', values: [0n] }, start: 0n, bitOrder: 'lsb' },
    },
    ...{ parameters: [], keyBytes: 12, ivBytes: 0, free: [], fixed: [] },
    setup: {
      graph: setup,
      parameters: [],
      words: [wordOfBytes(setup, key, 0, 32), setup.resize(wordOfBytes(setup, key, 64, 32), 64)],
      discard: 0,
    },
  };
  expect(laneProgram(family).laneBits).toBe(32);
  await expectTheSame(family, 5, [160, 1]);
});
