// The provers of T-functions take a control that is a list or an LFSR. Where other parts drive a T-function, this makes
// a small wreath product with the same level parities. Those are sums over the steps of a round, so they depend only on
// which control words occur an odd number of times. A design's own control needs no stand-in, and does not come here.
import { usedBits } from '../../../generators/graph/bounds';
import { inOneWidth } from '../../../generators/graph/simplify/one-width';
import { createEngine } from '../../../generators/engine';
import { evaluator } from '../../../generators/graph/evaluate';
import { Graph } from '../../../generators/graph/graph';
import { type Node, variablesOf } from '../../../generators/graph/node';
import { bindingsAt, CONTROL, joinState, type Machine, offsetsOf, stateBits } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { limbsOf, mask, popcount, readWord } from '../../../generators/words';
import { attempt, Budget } from '../../math/budget';
import { type Bit, dependentBits, supportOf, valueOf } from '../common/dependence';
import { rankOf } from '../../math/gf2/echelon';
import { degreeOf } from '../../math/gf2/polynomials';
import { machineOf, ofNextState } from './components';
import type { Component, Feed } from './part';
import { formulaOf } from './words/formula';
import { onlyOffsets } from './words/offsets';

/** The longest round that is written out, with one control and with several. */
const MAX_LISTED = [1n << 16n, 1n << 8n];
/** In bits of nodes. */
const WORK = 400_000;

export interface DrivenFormula {
  readonly graph: Graph;
  /** Just `x`, unless it goes by columns. */
  readonly variables: readonly string[];
  /** A T-function of those, under the controls. */
  readonly roots: readonly Node[];
  /** What each of its other variables stands for: the low bits of a function of earlier parts. */
  readonly controls: ReadonlyMap<string, Node>;
}

export interface Wreath {
  readonly machine: Machine;
  /** How it stands for the part. */
  readonly line: string;
  /** Whether it is bijective only if the part is so under any control word, and not just under those that occur. */
  readonly coversAll?: boolean;
}

type Driven = Component & DrivenFormula;

function feedersOf({ step, closure }: Component): Machine {
  return machineOf(closure, range(closure.words.length - step.words.length));
}

function bitsOf(node: Node, feeders: Machine): readonly Bit[] | undefined {
  return attempt(() => dependentBits([node], feeders, new Budget(WORK)).get(node));
}

/** The parity of a bit's sum over a round, if it is an XOR of bits whose parts know theirs. */
function isOftenOdd({ linear, offset }: Bit, { parts }: Feed, length: bigint): boolean | undefined {
  if (offset === undefined) return undefined;
  const starts = offsetsOf(parts.map(({ step }) => stateBits(step)));
  let odd = offset === 1 && length % 2n === 1n;
  for (const [at, { step, cycle }] of parts.entries()) {
    const own = BigInt.asUintN(stateBits(step), linear >> BigInt(starts[at]));
    if (own === 0n || (cycle.exact && (length / cycle.exact.length) % 2n === 0n)) continue;
    const share = cycle.isOftenOdd?.(own);
    if (share === undefined) return undefined;
    odd = odd !== share;
  }
  return odd;
}

/** One clock function for each list of the controls' values. */
function withValues(
  { graph: { bits }, variables, roots, controls }: Driven,
  round: readonly (readonly bigint[])[],
): Machine {
  const [graph, names] = [new Graph(bits), [...controls.keys()]];
  const bind = (value: (at: number) => Node): Node[] =>
    graph.substitute(roots, Object.fromEntries(names.map((name, at) => [name, value(at)])));
  const updates =
    names.length === 1
      ? [bind(() => graph.variable(CONTROL))]
      : round.map((values) => bind((at) => graph.constant(values[at])));
  const control = { kind: 'list', values: round.map(([value = 0n]) => BigInt.asUintN(bits, value)) } as const;
  return { ...formulaOf(graph, variables, [], 0n), control, updates };
}

/** Parities add up under composition, and those of x + c and x ^ c depend on bit 0 of c alone. */
function byOffsets(part: Driven, feed: Feed, length: bigint): Wreath | undefined {
  if (part.roots.length > 1 || !onlyOffsets(part.roots[0])) return undefined;
  const feeders = feedersOf(part);
  const sumOf = (node?: Node): boolean | undefined => {
    const bits = node && bitsOf(node, feeders);
    return bits && isOftenOdd(bits[0], feed, length);
  };
  // A sum over a period is the same one step later.
  const sums = [...part.controls.values()].map((node) => sumOf(node) ?? sumOf(ofNextState(node, feeders)));
  if (sums.includes(undefined)) return undefined;
  const round = [sums.map((odd) => BigInt(odd as boolean)), ...(length % 2n === 0n ? [sums.map(() => 0n)] : [])];
  const parity = (odd: boolean | undefined): string => (odd ? 'odd' : 'even');
  const line =
    `Its control is only added or XORed on, so the parities of a round depend on its length, which is ${parity(length % 2n === 1n)}, ` +
    `and on the control's sum, which is ${sums.map(parity).join(' and ')} (Theorem 7.3). A round of ${round.length} with the same stands for it.`;
  return { machine: withValues(part, round), line, coversAll: true };
}

/** A word of independent bits of a maximal linear part takes its values as often as a word of an LFSR does. */
function byRegister(part: Driven, { parts }: Feed): Wreath | undefined {
  const { span } = parts[0].cycle;
  if (parts.length > 1 || !span) return undefined;
  const [feeders, controls, { bits: n }] = [feedersOf(part), [...part.controls.values()], part.graph];
  const words = variablesOf(controls).map((name) =>
    feeders.graph.variable(name, feeders.widths[feeders.words.indexOf(name)]),
  );
  for (const source of [controls, words].flatMap((nodes) => (nodes.length === 1 ? nodes : []))) {
    const bits = bitsOf(source, feeders)?.slice(0, n) ?? [];
    const width = bits.findLastIndex((bit) => valueOf(bit) !== 0) + 1;
    const valueAt = (state: bigint): bigint =>
      joinState(
        bits.map(({ linear }) => BigInt(popcount(linear & state))),
        1,
      );
    if (width === 0 || bits.some(({ offset }) => offset === undefined) || rankOf(span.basis.map(valueAt)) < width)
      continue;
    const graph = new Graph(n);
    const missing =
      valueAt(span.missing) ^
      joinState(
        bits.map(({ offset }) => BigInt(offset as number)),
        1,
      );
    const word = graph.binary(
      'xor',
      graph.binary('and', graph.variable(CONTROL), graph.constant(mask(width))),
      graph.constant(missing),
    );
    const values = inOneWidth(graph, controls, (node) => (node === source ? word : undefined));
    if (!values) continue;
    const roots = graph.substitute(
      part.roots,
      Object.fromEntries([...part.controls.keys()].map((name, at) => [name, values[at]])),
    );
    const control = {
      kind: 'lfsr',
      polynomial: span.polynomial,
      degree: degreeOf(span.polynomial),
      start: 1n,
    } as const;
    const line = `Its control word has ${width} independent bits of a maximal linear part, so in a round it takes each value as often as that of an LFSR.`;
    return { machine: { ...formulaOf(graph, part.variables, roots, 0n), control }, line };
  }
  return undefined;
}

async function byList(part: Driven, length: bigint): Promise<Wreath | undefined> {
  if (length > MAX_LISTED[part.controls.size > 1 ? 1 : 0]) return undefined;
  const [feeders, count] = [feedersOf(part), Number(length)];
  const engine = await createEngine(feeders, 2 * count);
  // The feeders may have a tail. A block that ends where it began is past it.
  for (let tries = 0; tries < 4; tries++) {
    const { state } = engine.position;
    const block = engine.states(count);
    if (engine.position.state !== state) {
      engine.advance(stateBits(feeders));
      continue;
    }
    const evaluate = evaluator([...part.controls.values()]);
    const limbs = limbsOf(stateBits(feeders));
    const round = range(count).map((at) =>
      evaluate(bindingsAt(feeders, { state: readWord(block, at, limbs), clock: 0n })),
    );
    return { machine: withValues(part, round), line: `The ${count} control words of a round were listed.` };
  }
  return undefined;
}

/** `length` is the period of the feeders. */
export async function standInFor(part: Driven, feed: Feed, length: bigint): Promise<Wreath | undefined> {
  return byOffsets(part, feed, length) ?? byRegister(part, feed) ?? (await byList(part, length));
}

/** Of one word: whether bit 0 of the image of 0 has an even sum over a round, which rules out a single cycle. */
export function levelZeroIsEven(part: Component, feed: Feed, length: bigint): boolean {
  const { step } = part;
  const graph = new Graph(step.graph.bits);
  const [image] = graph.substitute(step.updates[0], { [step.words[0]]: graph.constant(0n, step.widths[0]) });
  const bit = bitsOf(image, feedersOf(part))?.[0];
  if (!bit) return false;
  // A single cycle of one word comes to each value of its lower bits twice.
  const [{ step: feeder, cycle }, ...others] = feed.parts;
  const ignoresTop =
    others.length === 0 &&
    feeder.words.length === 1 &&
    cycle.proof?.decisions.singleCycle.verdict === 'holds' &&
    supportOf([bit]) >> BigInt(usedBits(feeder.updates[0][0]) - 1) === 0n;
  return ignoresTop || isOftenOdd(bit, feed, length) === false;
}
