// A T-function whose constants come from earlier parts: a wreath product.
import { usedBits } from '../../../../generators/graph/bounds';
import { Graph } from '../../../../generators/graph/graph';
import { variablesOf } from '../../../../generators/graph/node';
import { splitState } from '../../../../generators/machine';
import { ascending } from '../../../math/primes/factors';
import { fixedNodes } from '../../common/nodes';
import { decideUpdate } from '../../update/decide';
import { isClosed } from '../components';
import { type DrivenFormula, levelZeroIsEven, wreathOf } from '../controls';
import { affineWords, wordOrbit } from '../integers/words';
import type { Component, Feed, PartCycle, PartType } from '../part';
import { asTFunctions } from '../words/triangular';
import { cycleByProof, permutesBy } from './t-function';

export interface DrivenShape extends DrivenFormula {
  readonly type: 'driven';
}

function recognise(component: Component): DrivenShape | undefined {
  const { words, updates } = component.step;
  const bits = usedBits(updates[0][0]);
  if (isClosed(component) || words.length > 1 || bits === 0) return undefined;
  const inputs = fixedNodes({ roots: updates[0], words }).filter(({ op }) => op !== 'const');
  const names = new Map(inputs.map((node, at) => [node, `c${at}`]));
  const graph = new Graph(bits);
  const roots = asTFunctions(graph, updates[0], ['x'], (node, to) => {
    const name = node.op === 'var' && node.name === words[0] ? 'x' : names.get(node);
    return name ? to.variable(name) : undefined;
  });
  if (!roots) return undefined;
  const used = variablesOf(roots);
  const controls = new Map([...names].flatMap(([node, name]) => (used.includes(name) ? [[name, node] as const] : [])));
  return { type: 'driven', graph, update: roots[0], controls };
}

/** The exact period, if the part and its feeders together are affine modulo 2^n. */
function byPowers({ closure }: Component): Partial<PartCycle> {
  const affine = affineWords(closure);
  const orbit = affine && wordOrbit(affine, splitState(closure, closure.start));
  return orbit
    ? { exact: { length: orbit.period, primes: orbit.primes }, stateAt: (steps) => orbit.at(steps).at(-1) }
    : {};
}

function isOnCycle({ parts }: Feed): boolean {
  return parts.every(({ step, cycle }) => cycle.stateAt?.(0n) === step.start);
}

export const driven: PartType<DrivenShape> = {
  recognise,
  async decide(part, feed, context, options) {
    const { step, graph } = part;
    const [most, { round }] = [1n << BigInt(graph.bits), feed];
    if (!round) return { most, atMost: most, obstacle: 'The period of its control is not known.', lines: [] };
    const wreath = await wreathOf(part, feed, round.length);
    if (!wreath) {
      const cause = 'Bit 0 flips an even number of times in a period of its control, so the cycle splits modulo 2.';
      if (levelZeroIsEven(part, feed, round.length))
        return { most, atMost: most / 2n, cause, lines: [cause], ...byPowers(part) };
      return {
        most,
        atMost: most,
        obstacle: 'The parities of its control could not be summed over a period.',
        lines: [],
      };
    }
    const decisions = await decideUpdate(wreath.machine, context, options);
    const proved = cycleByProof(decisions.singleCycle, graph.bits);
    const cycle = {
      ...proved,
      multipleOf: round.length * (proved.multipleOf ?? most),
      lines: [wreath.line, ...proved.lines],
      permutes: permutesBy(decisions.bijective, step, graph.bits),
      proof: { machine: wreath.machine, decisions },
    };
    // It was proved for the control words that occur, and others may do worse.
    if (cycle.permutes === 'all' && !wreath.coversAll) cycle.permutes = 'used';
    if (decisions.singleCycle.verdict === 'refuted') return { ...cycle, ...byPowers(part) };
    if (decisions.singleCycle.verdict === 'unknown') return cycle;
    const half = (round.length * most) / 2n;
    return {
      ...cycle,
      exact: { length: 2n * half, primes: ascending([2n, ...round.primes]) },
      // Half a period negates the top bit and keeps the rest.
      stateAt: (steps) =>
        steps % half === 0n && isOnCycle(feed) ? step.start ^ (((steps / half) % 2n) * (most / 2n)) : undefined,
      isOftenOdd: graph.bits > 1 ? () => false : undefined,
    };
  },
};
