// A T-function whose constants come from earlier parts: a wreath product. It may have several words, by columns.
import { usedBits } from '../../../../generators/graph/bounds';
import { Graph } from '../../../../generators/graph/graph';
import { variablesOf } from '../../../../generators/graph/node';
import { type Machine, splitState } from '../../../../generators/machine';
import { mask } from '../../../../generators/words';
import { ascending } from '../../../math/primes/factors';
import { fixedNodes, isBitSerial } from '../../common/nodes';
import { decideUpdate } from '../../update/decide';
import { isClosed } from '../components';
import { type DrivenFormula, levelZeroIsEven, standInFor, type Wreath } from '../controls';
import { affineWords, wordOrbit } from '../integers/words';
import type { Component, Feed, PartCycle, PartType } from '../part';
import { asTFunctions } from '../words/triangular';
import { cycleByProof, MAX_PROVED_WORDS, permutesBy } from './t-function';

export interface DrivenShape {
  readonly type: 'driven';
  /** Of each word. */
  readonly bits: number;
  readonly countedBits: number;
  /** Absent if the provers can take the design's own wreath product. */
  readonly formula?: DrivenFormula;
}

function isTFunction({ bits, words, updates }: Machine): boolean {
  return updates.every(
    (roots) =>
      isBitSerial({ roots, words }) ||
      asTFunctions(new Graph(bits), roots, words, (node, to) =>
        node.op === 'var' ? to.variable(node.name) : undefined,
      ),
  );
}

function formulaIn({ words, updates }: Machine, bits: number): DrivenFormula | undefined {
  const inputs = fixedNodes({ roots: updates[0], words }).filter(({ op }) => op !== 'const');
  const names = new Map(inputs.map((node, at) => [node, `c${at}`]));
  const [graph, variables] = [new Graph(bits), words.length > 1 ? words.map((_, at) => `x${at}`) : ['x']];
  const roots = asTFunctions(graph, updates[0], variables, (node, to) => {
    const name = names.get(node) ?? (node.op === 'var' ? variables[words.indexOf(node.name)] : undefined);
    return name ? to.variable(name) : undefined;
  });
  if (!roots) return undefined;
  const used = variablesOf(roots);
  const controls = new Map([...names].flatMap(([node, name]) => (used.includes(name) ? [[name, node] as const] : [])));
  return { graph, variables, roots, controls };
}

function recognise(component: Component): DrivenShape | undefined {
  const { step, wreath } = component;
  const [bits, ...others] = step.updates[0].map(usedBits);
  if (isClosed(component) || bits === 0 || others.length >= MAX_PROVED_WORDS || others.some((other) => other !== bits))
    return undefined;
  const shape = { type: 'driven', bits, countedBits: bits * step.words.length } as const;
  if (wreath?.bits === bits) return isTFunction(wreath) ? shape : undefined;
  const formula = formulaIn(step, bits);
  return formula && { ...shape, formula };
}

/** The exact period, if the part and its feeders together are affine modulo 2^n. */
function byPowers({ step, closure }: Component): Partial<PartCycle> {
  const affine = step.words.length === 1 ? affineWords(closure) : undefined;
  const orbit = affine && wordOrbit(affine, splitState(closure, closure.start));
  return orbit
    ? { exact: { length: orbit.period, primes: orbit.primes }, stateAt: (steps) => orbit.at(steps).at(-1) }
    : {};
}

function isOnCycle({ parts }: Feed): boolean {
  return parts.every(({ step, cycle }) => cycle.stateAt?.(0n) === step.start);
}

/** Whether all good starts of the feeders lie on this cycle. A carry has two of its longest, with other parities. */
function hasOneCycle({ parts }: Feed): boolean {
  return parts.every(({ cycle: { isOftenOdd, starts, most } }) => {
    const states = starts?.limits?.reduce((product, limit) => product * (limit + 1n), 1n);
    return isOftenOdd !== undefined || most === 1n || states === most;
  });
}

async function wreathFor(part: Component & DrivenShape, feed: Feed, length: bigint): Promise<Wreath | undefined> {
  if (part.formula) return standInFor({ ...part, ...part.formula }, feed, length);
  return part.wreath && { machine: part.wreath, line: 'It is a wreath product under the control of the design.' };
}

export const driven: PartType<DrivenShape> = {
  recognise,
  async decide(part, feed, context, options) {
    const { step, bits, countedBits } = part;
    const [most, { round }, words] = [1n << BigInt(countedBits), feed, step.words.length];
    const open = { most, atMost: most, lines: [] };
    if (!round) return { ...open, obstacle: 'The period of its control is not known.' };
    const wreath = await wreathFor(part, feed, round.length);
    if (!wreath) {
      const cause = 'Bit 0 flips an even number of times in a period of its control, so the cycle splits modulo 2.';
      return words === 1 && levelZeroIsEven(part, feed, round.length)
        ? { most, atMost: most / 2n, cause, lines: [cause], ...byPowers(part) }
        : { ...open, obstacle: 'The parities of its control could not be summed over a period.' };
    }
    const decisions = await decideUpdate(wreath.machine, context, options);
    const proved = cycleByProof(decisions.singleCycle, bits, words);
    const cycle = {
      ...proved,
      multipleOf: round.length * (proved.multipleOf ?? most),
      lines: [wreath.line, ...proved.lines],
      theorems: [...new Set(['Theorem 7.3', ...(proved.theorems ?? [])])],
      permutes: permutesBy(decisions.bijective, step, countedBits),
      proof: { machine: wreath.machine, decisions },
    };
    // It was proved for the control words that occur, and others may do worse.
    if (cycle.permutes === 'all' && !wreath.coversAll) cycle.permutes = 'used';
    if (decisions.singleCycle.verdict === 'refuted') return { ...cycle, ...byPowers(part) };
    if (decisions.singleCycle.verdict === 'unknown') return cycle;
    const length = round.length * most;
    const half = words === 1 ? length / 2n : length;
    return {
      ...cycle,
      exact: { length, primes: ascending([2n, ...round.primes]) },
      starts: hasOneCycle(feed) ? { limits: step.words.map(() => mask(bits)), short: [] } : undefined,
      // In one word, half a period negates the top bit and keeps the rest.
      stateAt: (steps) =>
        steps % half === 0n && isOnCycle(feed) ? step.start ^ ((steps % length) / round.length) : undefined,
      isOftenOdd: countedBits > 1 ? () => false : undefined,
    };
  },
};
