// What a small generator really does, in plain numbers. Nothing here comes from the provers or the evaluator.
import { type Node, operands, reachable } from '../../../../generators/graph/node';
import type { Machine } from '../../../../generators/machine';

const { floor, imul } = Math;

type Meaning = (a: number, b: number, c: number) => number;

function meaningOf(node: Node): Meaning {
  const [k, { bits }] = ['k' in node ? node.k : 0, node];
  const rotate = (a: number, count: number): number => (count === 0 ? a : (a << count) | (a >>> (bits - count)));
  const meanings: Partial<Record<Node['op'], Meaning>> = {
    add: (a, b) => a + b,
    sub: (a, b) => a - b,
    mul: imul,
    and: (a, b) => a & b,
    or: (a, b) => a | b,
    xor: (a, b) => a ^ b,
    div: (a, b) => (b ? floor(a / b) : 0),
    rem: (a, b) => (b ? a % b : a),
    eq: (a, b) => Number(a === b),
    lt: (a, b) => Number(a < b),
    shr: (a) => a >>> k,
    rotl: (a) => rotate(a, k),
    rotlBy: (a, b) => rotate(a, b % bits),
    resize: (a) => a,
    select: (a, b, c) => (a ? b : c),
    lookup: (a) => Number((node.op === 'lookup' && node.table[a]) || 0),
  };
  const meaning = meanings[node.op];
  if (!meaning || bits > 32) throw new Error(`brute force has no ${node.op} of ${bits} bits`);
  return meaning;
}

/** From the values of the words to those of the roots. */
export function functionOf(roots: readonly Node[], names: readonly string[]): (words: readonly number[]) => number[] {
  const nodes = reachable(roots);
  const values = new Uint32Array(nodes[nodes.length - 1].id + 1);
  const steps = nodes.map((node): ((words: readonly number[]) => void) => {
    const [{ id }, mask] = [node, (2 ** node.bits - 1) | 0];
    if (node.op === 'const' || node.op === 'var') {
      const [word, value] = node.op === 'var' ? [names.indexOf(node.name), 0] : [-1, Number(node.value)];
      return (words) => (values[id] = word < 0 ? value : words[word]);
    }
    const [meaning, [a, b = a, c = a]] = [meaningOf(node), operands(node).map((operand) => operand.id)];
    return () => (values[id] = meaning(values[a], values[b], values[c]) & mask);
  });
  return (words) => {
    for (let at = 0; at < steps.length; at++) steps[at](words);
    return roots.map(({ id }) => values[id]);
  };
}

export function wordsOf(state: number | bigint, widths: readonly number[]): number[] {
  let rest = BigInt(state);
  return widths.map((bits) => {
    const word = Number(rest % 2n ** BigInt(bits));
    rest >>= BigInt(bits);
    return word;
  });
}

export function shortestPeriod<T>(cycle: readonly T[]): number {
  let lag = 1;
  while (cycle.length % lag !== 0 || !cycle.every((item, at) => item === cycle[(at + lag) % cycle.length])) lag++;
  return lag;
}

export interface WalkedCycle {
  /** The words of each state. The first is one that the start is at after a whole number of periods. */
  readonly states: readonly (readonly number[])[];
  readonly outputs: readonly number[];
}

export function walkedCycle({ words, widths, updates, outputs = [], outputBits, start }: Machine): WalkedCycle {
  const step = functionOf([...updates[0], ...outputs], words);
  const [seenAt, states, seen] = [new Map<string, number>(), [wordsOf(start, widths)], [] as number[]];
  while (!seenAt.has(states[seen.length].join())) {
    seenAt.set(states[seen.length].join(), seen.length);
    const next = step(states[seen.length]);
    seen.push((next.pop() as number) % 2 ** outputBits);
    states.push(next);
  }
  const tail = seenAt.get(states[seen.length].join()) as number;
  const period = seen.length - tail;
  const turned = <T>(all: T[]): T[] =>
    Array.from({ length: period }, (_, at) => all[tail + ((at + period - (tail % period)) % period)]);
  return { states: turned(states), outputs: turned(seen) };
}

/** For each state, as one number. */
export interface AllStates {
  readonly words: readonly (readonly number[])[];
  readonly next: readonly number[];
  readonly outputs: readonly number[];
  readonly periods: readonly number[];
}

export function allStates({ words: names, widths, updates, outputs: roots = [], outputBits }: Machine): AllStates {
  const step = functionOf([...updates[0], ...roots], names);
  const words = widths.reduce<number[][]>(
    (lower, bits) => Array.from({ length: 2 ** bits }, (_, word) => lower.map((some) => [...some, word])).flat(),
    [[]],
  );
  const images = words.map(step);
  const outputs = images.map((image) => (image.pop() as number) % 2 ** outputBits);
  const next = images.map((image) => image.reduceRight((higher, word, at) => higher * 2 ** widths[at] + word, 0));
  // While a path is followed, its states hold their places on it, negated.
  const periods = next.map(() => 0);
  for (let start = 0; start < next.length; start++) {
    const path: number[] = [];
    let state = start;
    for (; periods[state] === 0; state = next[state]) periods[state] = -path.push(state);
    const period = periods[state] > 0 ? periods[state] : path.length + periods[state] + 1;
    for (const passed of path) periods[passed] = period;
  }
  return { words, next, outputs, periods };
}
