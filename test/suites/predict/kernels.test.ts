// The fast parts, each against a slow and obvious twin.
import { evaluator } from '../../../generators/graph/evaluate';
import { Graph } from '../../../generators/graph/graph';
import { type Node, reachable } from '../../../generators/graph/node';
import { splitState, stateBits } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { bitOf, popcount } from '../../../generators/words';
import { quietContext } from '../../../suites/core/context';
import { Random, seededBytes } from '../../../suites/core/random';
import { Budget, GiveUp } from '../../../suites/math/budget';
import { bitAt } from '../../../suites/math/bits';
import { walshTransform } from '../../../suites/math/walsh';
import { biasedMasks } from '../../../suites/predict/correlation/masks';
import { planesOf } from '../../../suites/predict/correlation/planes';
import { likeliestStart } from '../../../suites/predict/correlation/siegenthaler';
import { referenceStep, secretsOf } from '../../../suites/predict/planning/secrets';
import { withoutIdleMasks } from '../../../suites/predict/running/idle-masks';
import { levelsOf } from '../../../suites/predict/stepwise/levels';
import { treeTask } from '../../../suites/predict/stepwise/tree';
import { Span } from '../../../suites/math/gf2/span';
import { unitForm } from '../../../suites/math/gf2/vectors';
import { subjectOf } from './support';

it.each([0, 1, 4, 5])('transforms a table of 2^%i entries as the definition does', (bits) => {
  const given = Array.from(seededBytes('table', 2 ** bits));
  const table = Int32Array.from(given);
  walshTransform(table);
  const sign = (mask: number) => 1 - 2 * (popcount(BigInt(mask)) % 2);
  expect([...table]).toEqual(given.map((_, u) => given.reduce((sum, entry, x) => sum + entry * sign(u & x), 0)));
});

it('puts each bit of each word in its plane', () => {
  const block = new Uint32Array(seededBytes('block', 8 * 64).buffer);
  const planes = planesOf(block, 64, 40).map((words) => range(64).map((at) => bitAt({ words, length: 64 }, at)));
  expect(planes).toEqual(range(40).map((bit) => range(64).map((at) => (block[2 * at + (bit >> 5)] >>> bit) & 1)));
});

it('finds a planted mask, and none in noise', () => {
  const planes = range(18).map((index) => new Uint32Array(seededBytes(`plane ${index}`, 2048).buffer));
  const search = { singles: range(16), windows: [range(16)], pairs: range(16) };
  expect(biasedMasks(planes, search)).toEqual([]);
  planes[15] = planes[15].map((_, at) => planes[2][at] ^ planes[7][at] ^ (planes[16][at] & planes[17][at]));
  expect(biasedMasks(planes, search)).toEqual([{ members: [2, 7, 15], value: expect.closeTo(0.5, 1) }]);
});

it('finds the start of a register through noise', async () => {
  const start = new Random('start').bits(17);
  const sequence = range(17).map((at) => bitOf(start, at));
  while (sequence.length < 600) sequence.push(sequence.at(-17) ^ sequence.at(-14));
  const noise = seededBytes('noise', 600);
  const seen = Uint8Array.from(sequence, (bit, at) => bit ^ Number(noise[at] < 64));
  expect(await likeliestStart(2n ** 17n + 2n ** 3n + 1n, seen, quietContext())).toBe(start);
});

it('has for leaves the starts that a search of all finds, up to those that no output tells apart', async () => {
  for (const run of range(6)) {
    const random = new Random(`tree ${run}`);
    const feedback = range(3).map(() => `(y >> ${random.below(5)})`);
    const update = [
      `x*${random.bits(5) | 1n} + (y & 1)`,
      `(y << 1) | ((${feedback.join(run % 2 ? ' & ' : ' ^ ')}) & 1)`,
    ];
    const spec = { kind: 'multiword', bits: 5, words: ['x', 'y'], update, output: '(x >> 1) + (x & y)', outputBits: 2 };
    const secrets = secretsOf(subjectOf(spec).design.machine);
    const step = referenceStep(secrets);
    const moves = range(2 ** stateBits(secrets)).map((state) => step(BigInt(state)));
    const outputsOf = (start: bigint, count: number) => {
      let next = start;
      return range(count).map(() => ({ next } = moves[Number(next)]).output);
    };
    const seen = outputsOf(random.bits(10), 12);
    const roots = splitState(secrets, 0n).map((word) => new Graph(5).constant(word));
    const tree = { ...secrets, step: secrets.stepAt(0), roots, levels: levelsOf(secrets, 0n), seen };
    const { leaves } = await treeTask.run({ tree, from: 0, to: 1, limit: Infinity });
    const futures = (starts: readonly bigint[]) => new Set(starts.map((start) => outputsOf(start, 40).join()));
    const fitting = range(moves.length)
      .map(BigInt)
      .filter((start) => outputsOf(start, 12).join() === seen.join());
    expect(futures(leaves)).toEqual(futures(fitting));
  }
});

it('drops masks without changing a value', () => {
  let saved = 0;
  for (const run of range(60)) {
    const [random, graph] = [new Random(`masks ${run}`), new Graph(8)];
    const nodes: Node[] = [graph.variable('x')];
    while (nodes.length < 12) {
      const [a, b] = [nodes.at(-1), random.below(2) ? random.oneOf(nodes) : graph.constant(random.bits(8))];
      const op = random.oneOf(['and', 'and', 'or', 'xor', 'add', 'mul', 'shr', 'rotl'] as const);
      nodes.push(op === 'shr' || op === 'rotl' ? graph.unary(op, a, 1 + random.below(3)) : graph.binary(op, a, b));
    }
    const roots = nodes.slice(-1);
    const [given, fewer] = [roots, withoutIdleMasks(roots)].map(evaluator);
    expect(range(256).map((x) => fewer({ x: BigInt(x) }))).toEqual(range(256).map((x) => given({ x: BigInt(x) })));
    saved += reachable(roots).length - reachable(withoutIdleMasks(roots)).length;
  }
  expect(saved).toBeGreaterThan(0);
});

it('charges the work of a span and of its copies to one budget', () => {
  const span = new Span<number>(64, false);
  span.budget = new Budget(5000);
  const learnAll = () => range(64).forEach((index) => span.copy().learn(unitForm(index), () => undefined));
  expect(learnAll).toThrow(GiveUp);
});
