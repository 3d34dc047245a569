// Random generators of one to three parts, against a walk that knows nothing of parts.
import { Graph } from '../../../../generators/graph/graph';
import { type BinaryOp, type Node, operands, reachable } from '../../../../generators/graph/node';
import { print } from '../../../../generators/graph/print';
import { type Machine, offsetsOf, stateBits } from '../../../../generators/machine';
import { quietContext } from '../../../../suites/core/context';
import { outputPeriodFinding } from '../../../../suites/exact/parts/output';
import { decidePeriod } from '../../../../suites/proofs/parts/period';
import { RECIPES, Workshop } from './drafts';

const SLIPS: readonly BinaryOp[] = ['add', 'sub', 'or', 'xor', 'and'];

function drawer(seed: number): (bound: number) => number {
  let state = seed;
  return (bound) => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % bound;
  };
}

/** One operator or constant is mistyped. */
function mistyped(shop: Workshop, roots: Node[]): Node[] {
  const { graph } = shop;
  const slip = shop.pick(...reachable(roots));
  return graph.rewrite(roots, (node, copyOf) => {
    if (node !== slip) return undefined;
    if (node.op === 'const') return graph.constant(node.value + shop.pick(1n, -1n), node.bits);
    return 'b' in node ? graph.binary(shop.pick(...SLIPS), copyOf(node.a), copyOf(node.b)) : undefined;
  });
}

/** Of 4 to 20 bits. One in 64 has more than 12, since a walk takes as long as the states are many. */
export function randomGenerator(seed: number): Machine {
  const shop = new Workshop(drawer(Math.imul(seed, 0x2545f491)));
  let left = shop.below(64) === 0 ? 13 + shop.below(8) : 4 + shop.below(9);
  for (let parts = Math.min(1 + shop.below(3), left >> 1); parts > 0; parts--) {
    const bits = parts === 1 ? left : 2 + shop.below(left - 2 * parts + 1);
    const earlier = shop.words.length > 0 ? shop.pick(...shop.words) : undefined;
    shop.width = shop.below(8) === 0 ? bits + shop.below(bits) : 32;
    if (shop.width > 32) shop.width = 32;
    const recipe = earlier && shop.below(2) ? RECIPES.driven : shop.pick(...Object.values(RECIPES));
    recipe(shop, bits, earlier && shop.graph.variable(earlier.name, earlier.bits));
    left -= bits;
  }
  shop.width = 32;
  const variables = shop.words.map(({ name, bits }) => shop.graph.variable(name, bits));
  const mixed = shop.op(shop.pick('add', 'xor'), 0, ...variables.filter(() => shop.below(8) > 0));
  const output = shop.op('and', shop.op('shrBy', mixed, shop.pick(0, 0, 1)), shop.pick(255, 255, 1));
  const written = shop.words.map(({ next }) => next as Node);
  const graph = new Graph(32);
  const [last, ...roots] = graph.substitute([output, ...(shop.below(4) === 0 ? mistyped(shop, written) : written)]);
  const widths = shop.words.map(({ bits }) => bits);
  return {
    bits: Math.max(...widths),
    graph,
    words: shop.words.map(({ name }) => name),
    widths,
    control: { kind: 'list', values: [0n] },
    updates: [roots],
    outputs: [last],
    outputBits: 8,
    start: BigInt(shop.below(2 ** stateBits({ widths }))),
    bitOrder: 'lsb',
  };
}

/** The next state and the output, in plain numbers. */
function stepperOf({ words, widths, updates, outputs = [] }: Machine): (state: number) => [number, number] {
  const nodes = reachable([...updates[0], ...outputs]);
  const [offsets, values] = [offsetsOf(widths), new Uint32Array(nodes[nodes.length - 1].id + 1)];
  const steps = nodes.map((node): ((state: number) => number) => {
    const [a, b, c] = operands(node).map(({ id }) => id);
    const k =
      'k' in node
        ? node.k
        : node.op === 'var'
          ? offsets[words.indexOf(node.name)]
          : node.op === 'const'
            ? Number(node.value)
            : 0;
    const table = node.op === 'lookup' ? node.table.map(Number) : [];
    const meanings: Partial<Record<Node['op'], (state: number) => number>> = {
      const: () => k,
      var: (state) => state >>> k,
      add: () => values[a] + values[b],
      sub: () => values[a] - values[b],
      mul: () => Math.imul(values[a], values[b]),
      and: () => values[a] & values[b],
      or: () => values[a] | values[b],
      xor: () => values[a] ^ values[b],
      div: () => (values[b] ? Math.floor(values[a] / values[b]) : 0),
      rem: () => (values[b] ? values[a] % values[b] : values[a]),
      eq: () => Number(values[a] === values[b]),
      lt: () => Number(values[a] < values[b]),
      shr: () => values[a] >>> k,
      resize: () => values[a],
      select: () => (values[a] ? values[b] : values[c]),
      lookup: () => table[values[a]] ?? 0,
    };
    return meanings[node.op] as (state: number) => number;
  });
  const [ids, masks] = [nodes.map(({ id }) => id), nodes.map(({ bits }) => (2 ** bits - 1) | 0)];
  return (state) => {
    for (let at = 0; at < steps.length; at++) values[ids[at]] = steps[at](state) & masks[at];
    return [updates[0].reduce((next, { id }, word) => next | (values[id] << offsets[word]), 0), values[outputs[0].id]];
  };
}

function walked(machine: Machine): { period: bigint; outputPeriod: bigint } {
  const [step, seenAt, outputs] = [stepperOf(machine), new Int32Array(2 ** stateBits(machine)), [] as number[]];
  let state = Number(machine.start);
  while (!seenAt[state]) {
    const [next, output] = step(state);
    seenAt[state] = outputs.push(output);
    state = next;
  }
  const cycle = outputs.slice(seenAt[state] - 1);
  let lag = 1;
  while (cycle.length % lag !== 0 || !cycle.every((word, at) => word === cycle[(at + lag) % cycle.length])) lag++;
  return { period: BigInt(cycle.length), outputPeriod: BigInt(lag) };
}

export interface PartsTally {
  /** How often each type gave the most, fell short, or was left open. */
  readonly outcomes: Record<string, number>;
  readonly disagreements: string[];
}

async function disagreement(machine: Machine, { outcomes }: PartsTally): Promise<string | undefined> {
  // Nothing is walked, so that every claim comes from a theory.
  const options = { walks: false, walkBits: 0 };
  const proof = await decidePeriod(machine, quietContext(), options);
  const { exact, multipleOf, atMost, most, shortfall, parts, stride } = proof;
  const count = (key: string): number => (outcomes[key] = (outcomes[key] ?? 0) + 1);
  for (const { type, cycle } of parts) count(`${type} ${cycle.cause ? 'short' : cycle.exact ? 'full' : 'open'}`);
  if (stride > 1n || proof.machine.graph !== machine.graph) count(stride > 1n ? 'blocks' : 'rings');
  count(shortfall ? 'fail' : exact ? 'pass' : 'unknown');

  const { period, outputPeriod } = walked(machine);
  if (period % multipleOf !== 0n || period > atMost || (exact && exact.length !== period))
    return `the period is ${period}, not ${multipleOf} to ${atMost}`;
  if (exact && exact.primes.reduce((all, prime) => all * prime, 1n) ** 20n % period !== 0n)
    return `${period} has other primes`;
  if (shortfall ? period >= most : exact && period !== most) return `the period is ${period}, and the most ${most}`;
  const { values } = await outputPeriodFinding(proof, quietContext(), options);
  const [least, greatest] = [values.period ?? values.atLeast ?? 1, values.period ?? values.atMost ?? period].map(
    BigInt,
  );
  if (values.period) count('output exact');
  return outputPeriod % least !== 0n || outputPeriod > greatest
    ? `the output's period is ${outputPeriod}, not ${least} to ${greatest}`
    : undefined;
}

export async function compareWithWalks(firstSeed: number, count: number): Promise<PartsTally> {
  const tally: PartsTally = { outcomes: {}, disagreements: [] };
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const machine = randomGenerator(seed);
    const found = await disagreement(machine, tally).catch((error: Error) => error.message);
    const steps = (): string[] =>
      machine.words.map((name, word) => `${name}:${machine.widths[word]} = ${print(machine.updates[0][word])}`);
    if (found) tally.disagreements.push(`seed ${seed}: ${found}; ${steps().join('; ')}; start ${machine.start}`);
  }
  return tally;
}
