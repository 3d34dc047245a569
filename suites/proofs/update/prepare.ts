// Prepares the clock functions of one round for the methods.
import { Graph } from '../../../generators/graph/graph';
import { type Node, reachable, variablesOf } from '../../../generators/graph/node';
import { movesBitsDown } from '../../../generators/graph/operators';
import { CONTROL, hasOneWidth, type Lfsr, type Machine } from '../../../generators/machine';
import { Budget } from '../../math/budget';
import { lower } from '../compatibility/lower';
import { listOf, orbitOf } from '../common/controls';
import type { ControlCase, Controls } from '../common/clock-function';
import type { ProofOptions } from '../common/decision';
import { lfsrOrbit } from '../lfsr';
import type { ClockFunction } from '../common/clock-function';
import { cached, fixedNodes } from '../common/nodes';
import { classOf } from '../methods/structure/classes';
import { type Core, coreOf } from '../methods/structure/core';
import { roundOf } from '../round';

/** In nodes visited or made, for all the clock functions together. */
const REWRITING_WORK = 300_000;
/** An LFSR with a longer cycle is not written out. */
const MAX_LISTED_PERIOD = 1n << 14n;

/** One distinct clock function. */
export interface PreparedFunction {
  /** As the design has it. Witnesses are checked on this. */
  readonly written: ClockFunction;
  /** The same function, lowered if it can be. */
  readonly exact: ClockFunction;
  /** What the methods work on: `exact`, or its core. */
  readonly reduced: ClockFunction;
  readonly core?: Core;
  /** Its first place in a list of updates. */
  readonly index?: number;
}

export interface PreparedRound {
  readonly steps: readonly PreparedFunction[];
  /** m, unless an LFSR's period is not known. */
  readonly length?: bigint;
  readonly widthFree: boolean;
}

type WordShape = Pick<ClockFunction, 'bits' | 'levels' | 'words' | 'widthFree'>;
type Member = Pick<ClockFunction, 'roots' | 'controls'> & Pick<PreparedFunction, 'index'>;

function prepare(
  shape: WordShape,
  members: readonly Member[],
  { proofs = true, budget: scale = 1 }: ProofOptions,
): PreparedFunction[] {
  const budget = new Budget(scale * REWRITING_WORK);
  return members.map(({ roots: given, controls, index }) => {
    // Rewriting adds nodes and may end `widthFree`, so it works on a copy.
    const graph = new Graph(shape.bits);
    const roots = graph.substitute(given);
    const lowered = lower(graph, roots, shape.words, budget);
    const strips = proofs && lowered && shape.words.length === 1 && shape.words[0] === 'x' && !classOf(lowered[0]);
    const core = strips ? coreOf(graph, lowered[0], budget) : undefined;
    // A wider design has more bits of each control word, and binom(c, i) brings them down.
    const lowersControl = reachable(fixedNodes({ roots, words: shape.words })).some(movesBitsDown);
    const widthFree = shape.widthFree && graph.widthFree && !lowersControl;
    const written = { ...shape, roots, controls, lowered: false, widthFree };
    const exact = lowered ? { ...written, roots: lowered, lowered: true } : written;
    return { written, exact, reduced: core ? { ...exact, roots: [core.root] } : exact, core, index };
  });
}

function uncontrolled(odd: boolean): Controls {
  return { kind: 'list', cases: [{ bindings: {}, odd }] };
}

function listedMembers({ updates, graph, words }: Machine, values: readonly bigint[]): Member[] {
  const groups = new Map<string, { roots: readonly Node[]; index?: number; cases: ControlCase[] }>();
  values.forEach((value, step) => {
    const index = updates.length > 1 ? step : undefined;
    const roots = updates[index ?? 0];
    const { cases } = cached(groups, roots.map(({ id }) => id).join(), () => ({ roots, index, cases: [] }));
    cases.push({ bindings: { [CONTROL]: value }, odd: true });
  });
  return [...groups.values()].map(({ roots, index, cases }) => ({
    roots,
    index,
    controls:
      variablesOf(roots).includes(CONTROL) && !words.includes(CONTROL)
        ? { kind: 'list', cases: listOf(cases, graph.bits) }
        : uncontrolled(cases.length % 2 === 1),
  }));
}

function lfsrControls(lfsr: Lfsr, roots: readonly Node[], bits: number): Controls {
  const orbit = lfsrOrbit(lfsr);
  if (!orbit) return { kind: 'orbit', lfsr };
  if (!variablesOf(roots).includes(CONTROL)) return uncontrolled(orbit.period % 2n === 1n);
  if (lfsr.degree > 1 && orbit.period === (1n << BigInt(lfsr.degree)) - 1n)
    return { kind: 'all', names: [CONTROL], degree: lfsr.degree };
  return orbit.period <= MAX_LISTED_PERIOD
    ? { kind: 'list', cases: listOf(orbitOf(lfsr, bits), bits) }
    : { kind: 'orbit', lfsr, orbit };
}

export function prepareRound(machine: Machine, options: ProofOptions): PreparedRound {
  if (!hasOneWidth({ ...machine, outputs: undefined })) throw new Error('the provers of T-functions need one width');
  const { graph, control, words, updates } = machine;
  const shape = { bits: graph.bits, levels: machine.bits, words, widthFree: graph.widthFree };
  const members =
    control.kind === 'list'
      ? listedMembers(machine, control.values)
      : [{ roots: updates[0], controls: lfsrControls(control, updates[0], graph.bits) }];
  const steps = prepare(shape, members, options);
  return { steps, length: roundOf(machine)?.length, widthFree: steps.every(({ written }) => written.widthFree) };
}

/** One expression as a map of x, under every value of its other variables. */
export function prepareExpression(root: Node, bits: number, options: ProofOptions): PreparedRound {
  const names = variablesOf([root]).filter((name) => name !== 'x');
  const controls: Controls = names.length > 0 ? { kind: 'all', names, degree: bits + 1 } : uncontrolled(true);
  const shape = { bits, levels: bits, words: ['x'], widthFree: false };
  return { steps: prepare(shape, [{ roots: [root], controls }], options), length: 1n, widthFree: false };
}
