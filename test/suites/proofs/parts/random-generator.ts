// Random generators of one to three parts, as machines and as C.
import { Graph } from '../../../../generators/graph/graph';
import { type BinaryOp, type Node, operands, reachable } from '../../../../generators/graph/node';
import { joinState, type Machine, splitState } from '../../../../generators/machine';
import { RECIPES } from './drafts';
import { REGISTERS } from './registers';
import { Workshop } from './workshop';

const ALL_RECIPES = Object.values({ ...RECIPES, ...REGISTERS });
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

export interface DrawnGenerator {
  readonly machine: Machine;
  readonly intent: Workshop['intent'];
}

/** Of 4 to 16 bits. One in 64 has more than 12, since a walk takes as long as the states are many. */
export function randomGenerator(seed: number): DrawnGenerator {
  const shop = new Workshop(drawer(Math.imul(seed, 0x2545f491)));
  let left = shop.below(64) === 0 ? 13 + shop.below(4) : 4 + shop.below(9);
  const count = Math.min(shop.pick(1, 1, 2, 2, 3), left >> 1);
  let overflows = false;
  for (let parts = count; parts > 0; parts--) {
    const bits = parts === 1 ? left : 2 + shop.below(left - 2 * parts + 1);
    const earlier = shop.words.length > 0 ? shop.pick(...shop.words) : undefined;
    shop.width = shop.below(8) === 0 ? bits + shop.below(bits) : 32;
    if (shop.width > 32) shop.width = 32;
    overflows ||= shop.width < 32;
    const recipe = earlier && shop.below(5) < 2 ? RECIPES.driven : shop.pick(...ALL_RECIPES);
    recipe(shop, bits, earlier && shop.graph.variable(earlier.name, earlier.bits));
    left -= bits;
  }
  shop.width = 32;
  const variables = shop.words.map(({ name, bits }) => shop.graph.variable(name, bits));
  const mixed = shop.op(shop.pick('add', 'xor'), 0, ...variables.filter(() => shop.below(8) > 0));
  const outputBits = shop.pick(1, 2, 2, 3, 8);
  const output = shop.op('and', shop.op('shrBy', mixed, shop.pick(0, 0, 1)), 2 ** outputBits - 1);
  const written = shop.words.map(({ next }) => next as Node);
  const [graph, hasSlip] = [new Graph(32), shop.below(4) === 0];
  const [last, ...roots] = graph.substitute([output, ...(hasSlip ? mistyped(shop, written) : written)]);
  const widths = shop.words.map(({ bits }) => bits);
  const starts = shop.words.map(({ bits, start = shop.below(2 ** bits) }) => BigInt(start));
  const machine: Machine = {
    bits: Math.max(...widths),
    graph,
    words: shop.words.map(({ name }) => name),
    widths,
    control: { kind: 'list', values: [0n] },
    updates: [roots],
    outputs: [last],
    outputBits,
    start: joinState(starts, widths),
    bitOrder: 'lsb',
  };
  const { most, isFaulty } = hasSlip || overflows ? ({} as Workshop['intent']) : shop.intent;
  return { machine, intent: { most: count === 1 ? most : undefined, isFaulty } };
}

const SYMBOLS = { add: '+', sub: '-', mul: '*', and: '&', or: '|', xor: '^', div: '/', rem: '%', eq: '==', lt: '<' };

/** The same generator with every word in an `unsigned`. Undefined if it has a table or a varying rotation. */
export function inC(machine: Machine): string | undefined {
  const { words, widths, updates, outputs = [] } = machine;
  const nameOf = (node: Node): string => (node.op === 'const' ? `${node.value}u` : `t${node.id}`);
  const lines: string[] = [];
  for (const node of reachable([...updates[0], ...outputs])) {
    const [a, b, c] = operands(node).map(nameOf);
    if (node.op === 'const') continue;
    const text =
      (node.op === 'var' && node.name) ||
      (node.op === 'resize' && a) ||
      (node.op === 'shr' && `${a} >> ${node.k}`) ||
      (node.op === 'rotl' && `${a} << ${node.k} | ${a} >> ${node.bits - node.k}`) ||
      (node.op === 'select' && `${a} ? ${b} : ${c}`) ||
      (node.op in SYMBOLS && `${a} ${SYMBOLS[node.op as keyof typeof SYMBOLS]} ${b}`);
    if (!text) return undefined;
    lines.push(`unsigned ${nameOf(node)} = ${node.bits < 32 ? `(${text}) & ${2 ** node.bits - 1}` : text};`);
  }
  const starts = splitState({ widths }, machine.start).map((value, word) => `${words[word]} = ${value}`);
  const stores = updates[0].map((root, word) => `${words[word]} = ${nameOf(root)};`);
  return [
    `unsigned ${starts.join(', ')};`,
    'unsigned next(void) {',
    ...lines,
    ...stores,
    `return ${nameOf(outputs[0])};`,
    '}',
  ].join('\n');
}
