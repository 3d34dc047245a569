import { resolveDesign } from '../../../generators/design/resolve';
import { Graph } from '../../../generators/graph/graph';
import { type Machine, referenceMachine, stateBits } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { quietContext } from '../../../suites/core/context';
import { Random } from '../../../suites/core/random';
import { decideBalance } from '../../../suites/proofs/balance';
import { byPeeling } from '../../../suites/proofs/balance/peeling';
import { pieceOf } from '../../../suites/proofs/balance/piece';
import { attempt, Budget } from '../../../suites/math/budget';
import { decideStepBijective, provedBijective } from '../../../suites/proofs/peeling';
import { decideUpdate } from '../../../suites/proofs/update/decide';
import { machineOf, mixedWords } from './random-steps';

const RUNS = Number(process.env.TCHECK_FUZZ_RUNS ?? 150);
const SHAPES = [[8], [9], [4, 5], [6, 3], [3, 3, 3]];

const design = (spec: object) => resolveDesign({ kind: 't-function', bits: 64, update: 'x + 1', ...spec }).machine;
const multiword = (words: string, update: string[], rest = {}) =>
  design({ kind: 'multiword', words: words.split(' '), update, ...rest });
const positions = (machine: Machine) =>
  range(2 ** stateBits(machine)).map((state) => ({ state: BigInt(state), clock: 0n }));

describe('against brute force', () => {
  it('proves only bijections, and refutes only by collisions', async () => {
    const tally = { proved: 0, bijective: 0 };
    for (const run of range(RUNS)) {
      const [random, widths] = [new Random(`step ${run}`), SHAPES[run % SHAPES.length]];
      const { graph, mixed } = mixedWords(random, widths);
      const machine = machineOf(graph, widths, mixed);
      const { next } = referenceMachine(machine);
      const bijective =
        new Set(positions(machine).map((position) => next(position).state)).size === 2 ** stateBits(machine);
      expect([run, (await decideStepBijective(machine)).verdict]).toEqual([run, bijective ? 'holds' : 'refuted']);
      tally.bijective += Number(bijective);
      tally.proved += Number(provedBijective(machine) !== undefined);
    }
    expect(tally.proved).toBeGreaterThan(0.8 * tally.bijective);
    expect(tally.bijective).toBeLessThan(0.9 * RUNS);
  });

  it('proves only balanced outputs', async () => {
    const tally = { peeled: 0, balanced: 0 };
    for (const run of range(RUNS)) {
      const [random, widths] = [new Random(`output ${run}`), SHAPES[run % SHAPES.length]];
      const { graph, mixed, output } = mixedWords(random, widths);
      const width = 1 + random.below(output.bits);
      const machine = machineOf(graph, widths, mixed, output, width);
      const [reference, counts] = [referenceMachine(machine), range(2 ** width).fill(0)];
      for (const position of positions(machine)) counts[Number(reference.output(position))]++;
      const balanced = new Set(counts).size === 1;
      const budget = new Budget(100_000);
      const peeled = attempt(() =>
        byPeeling(pieceOf({ root: output, width, inputs: machine.words, widths }, budget), budget),
      );
      expect([run, peeled !== undefined && !balanced]).toEqual([run, false]);
      expect([run, (await decideBalance(machine)).verdict]).toEqual([run, balanced ? 'holds' : 'refuted']);
      tally.balanced += Number(balanced);
      tally.peeled += Number(peeled !== undefined);
    }
    expect(tally.peeled).toBeGreaterThan(0.7 * tally.balanced);
    expect(tally.balanced).toBeLessThan(0.9 * RUNS);
  });

  it('decides left shifts by varying counts', async () => {
    for (const least of [0, 1, 2, 3]) {
      for (const count of ['x & 3', 'x & 7', '(x >> 1) & 3', '(3*x) & 3']) {
        const machine = design({ bits: 12, update: `x + 1 + (x << ((${count}) + ${least}))` });
        const [proved, counted] = await Promise.all(
          [true, false].map((proofs) => decideUpdate(machine, quietContext(), { proofs })),
        );
        const { next } = referenceMachine(machine);
        const images = positions(machine).map((position) => Number(next(position).state));
        const compatible = images.every(
          (image, x) => x === 0 || (image ^ images[x - 2 ** (31 - Math.clz32(x))]) % 2 ** (31 - Math.clz32(x)) === 0,
        );
        let length = 1;
        for (let x = images[0]; x !== 0 && length <= 4096; x = images[x]) length++;
        for (const { compatible: isT, singleCycle } of [proved, counted])
          expect([isT.verdict, singleCycle.verdict]).toEqual(
            [compatible, length === 4096].map((holds) => (holds ? 'holds' : 'refuted')),
          );
      }
    }
  });
});

describe('wide steps', () => {
  it.each([
    ['a b c k', ['b ^ (b >> 11)', 'c + (c << 3)', 'rotl(c, 24) + a + b + k', 'k + 1'], 'holds'],
    ['x y', ['15241094284759029579*y', 'rotl(y - x, 27)'], 'holds'],
    ['x y', ['15241094284759029578*y', 'rotl(y - x, 27)'], 'refuted'],
    ['x y', ['x + (x*x | 5) + y', 'y ^ (y >> 9)'], 'holds'],
    ['x y', ['rotl(x, y & 63)', 'y + 1'], 'holds'],
    ['x w', ['rotl(x*x + w, 32)', 'w + 5'], 'refuted'],
    ['x y', ['x ^ rotl(x, 3) ^ rotl(x, 9)', 'y + x'], 'holds'],
    ['x y', ['x ^ y ^ rotl(x, 3)', 'y ^ (y << 5) ^ (x >> 7) ^ (x >> 7)'], 'refuted'],
    ['x y', ['x + rotl(x, 17)*y', 'y + 1'], 'unknown'],
  ])('%s to %j: %s', async (words, update, verdict) => {
    expect((await decideStepBijective(multiword(words, update))).verdict).toBe(verdict);
  });

  it('finds the kernel of a dense linear map', async () => {
    const machine = design({ let: { a: 'x ^ (x >> 7)', b: 'a ^ (a << 9)' }, update: 'b ^ rotl(b, 3)' });
    expect((await decideUpdate(machine, quietContext())).bijective.verdict).toBe('refuted');
  });

  it('refutes a prime modulus, which leaves some of its word unused', async () => {
    const graph = new Graph(64);
    const product = graph.binary('mul', graph.resize(graph.variable('w0'), 128), graph.constant(1234567891011n, 128));
    const update = graph.resize(graph.binary('rem', product, graph.constant(2n ** 61n - 1n, 128)), 64);
    expect((await decideStepBijective(machineOf(graph, [64], [update]))).verdict).toBe('refuted');
  });

  it('proves a single cycle whose count varies', async () => {
    const { compatible, singleCycle } = await decideUpdate(
      design({ update: 'x + 3 + (x << ((x & 31) + 5))' }),
      quietContext(),
    );
    expect([compatible.verdict, singleCycle.verdict]).toEqual(['holds', 'holds']);
  });
});

describe("PCG's outputs", () => {
  const rotated = (word: string, turn: string) => `((${word}) >> (${turn})) | ((${word}) << (-(${turn}) & 31))`;
  const low = '(x ^ (x >> 32)) & 0xffffffff';
  const outputs: [string, number, string, object?][] = [
    ['XSH RR', 32, rotated('((x ^ (x >> 18)) >> 27) & 0xffffffff', 'x >> 59')],
    ['XSH RS', 32, '(x ^ (x >> 22)) >> ((x >> 61) + 22)'],
    ['XSL RR', 32, rotated(low, 'x >> 59')],
    [
      'XSL RR RR',
      64,
      `((${rotated('x >> 32', 'r & 31')}) << 32) | r`,
      { r: `(${rotated(low, 'x >> 59')}) & 0xffffffff` },
    ],
    ['RXS M XS', 64, 'w ^ (w >> 43)', { w: '(x ^ (x >> ((x >> 59) + 5)))*12605985483714917081' }],
    ['DXSM', 32, '(m ^ (m >> 24))*(x | 1)', { m: '(((x >> 32) ^ (x >> 48))*747796405) & 0xffffffff' }],
  ];
  it.each(outputs)('%s is balanced', async (_, outputBits, output, names = {}) => {
    expect(await decideBalance(design({ output, outputBits, let: names }))).toMatchObject({
      verdict: 'holds',
      evidence: 'proved',
    });
  });

  it.each([
    [32, rotated('(x >> 32) & 0xffffffff', 'x >> 59')],
    [32, 'x >> ((x >> 61) + 29)'],
    [64, 'x ^ (x >> (x >> 59))'],
    [32, '(x >> 32)*(x | 2)'],
  ])('a near miss is not: %i bits of %s', async (outputBits, output) => {
    expect((await decideBalance(design({ output, outputBits }))).verdict).not.toBe('holds');
  });
});
