// A T-function: of one word, of several by columns, or of one wide word that is kept in several.
import { usedBits } from '../../../../generators/graph/bounds';
import { Graph } from '../../../../generators/graph/graph';
import { printInteger } from '../../../../generators/graph/print';
import type { Node } from '../../../../generators/graph/node';
import { joinState, type Machine, splitState, stateBits } from '../../../../generators/machine';
import { range } from '../../../../generators/range';
import { mask } from '../../../../generators/words';
import type { Context } from '../../../core/context';
import type { Decision, ProofOptions } from '../../common/decision';
import { confirm } from '../../common/method';
import { decideUpdate } from '../../update/decide';
import { isClosed, stepOf } from '../components';
import type { AffineMap } from '../integers/affine';
import { affineWords, wordOrbit } from '../integers/words';
import type { Component, PartCycle, PartDigits, PartType } from '../part';
import { formulaOf, fromFormula, toFormula } from '../words/formula';
import { type WideWord, wideWordOf } from '../words/joined';
import { asTFunctions } from '../words/triangular';

/** The provers write out the table of a column. */
export const MAX_PROVED_WORDS = 8;
const CHECKED_STEPS = 8;

export interface TFunctionShape {
  readonly type: 't-function';
  /** The same step as a formula of one width, in `x` unless it goes by columns. */
  readonly formula: Machine;
  /** The bits of the part's words that make up the formula's state, lowest first. The others stay 0. */
  readonly digits: PartDigits;
  readonly countedBits: number;
  /** Set if the formula is x·a + c, or the like in several words. */
  readonly affine?: AffineMap;
}

function shapeOf(
  step: Machine,
  { digits, graph }: Omit<WideWord, 'update'>,
  words: readonly string[],
  roots: Node[],
): TFunctionShape {
  const formula = formulaOf(graph, words, roots, toFormula({ step, digits }, step.start));
  return { type: 't-function', formula, digits, countedBits: stateBits(formula), affine: affineWords(formula) };
}

function recognise(component: Component): TFunctionShape | undefined {
  if (!isClosed(component)) return undefined;
  const { step } = component;
  const wide = step.words.length > 1 ? wideWordOf(step) : undefined;
  if (wide) return shapeOf(step, wide, ['x'], [wide.update]);
  const [bits, ...others] = step.updates[0].map(usedBits);
  if (bits === 0 || others.some((other) => other !== bits)) return undefined;
  const [graph, words] = [new Graph(bits), others.length > 0 ? step.words : ['x']];
  const roots = asTFunctions(graph, step.updates[0], words, (node, to) =>
    node.op === 'var' ? to.variable(others.length > 0 ? node.name : 'x') : undefined,
  );
  return roots && shapeOf(step, { graph, digits: range(words.length).map((word) => ({ word, bits })) }, words, roots);
}

/** What the provers' word on a single cycle says of a T-function of `bits` bits, driven or not. */
export function cycleByProof(singleCycle: Decision, bits: number, words = 1): PartCycle {
  const most = 1n << BigInt(bits * words);
  if (singleCycle.verdict === 'holds')
    return { most, atMost: most, lines: singleCycle.argument.lines, theorems: singleCycle.argument.theorems };
  const { summary } = singleCycle;
  const low = singleCycle.verdict === 'unknown' ? singleCycle.certainBits : (singleCycle.firstBadBit ?? 0);
  const multipleOf = 1n << BigInt(low * words);
  if (singleCycle.verdict === 'unknown') return { most, atMost: most, multipleOf, obstacle: summary, lines: [] };
  // With one word, the length of every cycle is a power of 2.
  return {
    most,
    atMost: words === 1 ? most / 2n : most - 1n,
    multipleOf,
    cause: summary,
    lines: singleCycle.argument.lines,
    theorems: singleCycle.argument.theorems,
  };
}

export function permutesBy({ verdict }: Decision, step: Machine, bits: number): PartCycle['permutes'] {
  if (verdict !== 'holds') return verdict === 'refuted' ? 'not' : undefined;
  return stateBits(step) === bits ? 'all' : 'used';
}

/** x·a, for an odd a. */
function withoutIncrement({ bits, start }: Machine): Partial<PartCycle> {
  return {
    cause: `It only multiplies, and x·a modulo 2^${bits} gives at most 2^${bits - 2}.`,
    badStarts: { text: 'an even start, since each factor 2 in it halves the period', given: start % 2n === 0n },
  };
}

async function byProof(part: Component & TFunctionShape, context: Context, options: ProofOptions): Promise<PartCycle> {
  const { formula, step } = part;
  const [bits, words] = [stateBits(formula), formula.words.length];
  const most = 1n << BigInt(bits);
  if (words > 1 && stepOf(formula)(0n) === 0n) {
    const cause = 'It keeps the state 0 fixed, so as a T-function it is not a single cycle.';
    return {
      most,
      atMost: most - 1n,
      cause,
      lines: [cause],
      badStarts: { text: 'all zeros', given: formula.start === 0n },
    };
  }
  if (words > MAX_PROVED_WORDS)
    return { most, atMost: most, obstacle: 'It has too many words for the provers.', lines: [] };
  const decisions = await decideUpdate(formula, context, options);
  const cycle = {
    ...cycleByProof(decisions.singleCycle, formula.bits, words),
    permutes: permutesBy(decisions.bijective, step, bits),
    proof: { machine: formula, decisions, digits: part.digits },
  };
  if (decisions.singleCycle.verdict !== 'holds') return cycle;
  const half = words === 1 ? most / 2n : most;
  return {
    ...cycle,
    exact: { length: most, primes: [2n] },
    starts: { limits: step.updates[0].map((root) => mask(usedBits(root))), short: [] },
    // Half a period negates the top bit and keeps the rest.
    stateAt: (steps) => (steps % half === 0n ? fromFormula(part, formula.start ^ (steps % most)) : undefined),
    isOftenOdd: bits > 1 ? () => false : undefined,
  };
}

export const tFunction: PartType<TFunctionShape> = {
  recognise,
  async decide(part, _, context, options) {
    const { formula, affine, step } = part;
    const [next, nextOfFormula] = [stepOf(step), stepOf(formula)];
    for (let [state, done] = [step.start, 0]; done < CHECKED_STEPS; state = next(state), done++) {
      confirm(fromFormula(part, nextOfFormula(toFormula(part, state))) === next(state), 'the formula of a part');
    }
    const cycle = await byProof(part, context, options);
    const orbit = affine && wordOrbit(affine, splitState(formula, formula.start));
    if (!affine || !orbit) return cycle;
    const { period, primes } = orbit;
    confirm(cycle.exact ? period === cycle.most : !cycle.cause || period < cycle.most, 'the period of an affine map');
    const [[a, c]] = affine.rows;
    const onlyMultiplies = affine.rows.length === 1 && a % 2n === 1n && c === 0n && formula.bits > 2;
    const line = `The step is affine, and its powers first bring the start back after ${period} steps.`;
    return {
      ...cycle,
      exact: { length: period, primes },
      cause: period < cycle.most ? (cycle.cause ?? 'It is not a single cycle.') : undefined,
      obstacle: undefined,
      lines: cycle.exact ? cycle.lines : [...cycle.lines, line],
      stateAt: (steps) => fromFormula(part, joinState(orbit.at(steps), formula.bits)),
      ...(onlyMultiplies && a !== 1n && withoutIncrement(formula)),
      ...(affine.rows.length === 1 &&
        a === 1n &&
        c % 2n === 0n && { cause: `It adds ${printInteger(c)} at each step, which is even.` }),
    };
  },
};
