// A cycle whose length is proved, and on which one can jump ahead. That is all that the theorems on a keystream need,
// and it has two sources: a whole update that is a single cycle, and parts whose periods are known.
import { usedBits } from '../../../generators/graph/bounds';
import { Graph } from '../../../generators/graph/graph';
import { variablesOf } from '../../../generators/graph/node';
import {
  joinState,
  type Machine,
  type Position,
  referenceMachine,
  splitState,
  startOf,
  stateBits,
} from '../../../generators/machine';
import { stateNode } from '../../../generators/machine/controls';
import { range } from '../../../generators/range';
import { lfsrJump } from '../../proofs/lfsr';
import { machineOf, upstreamOf } from '../../proofs/parts/components';
import { type DecidedPart, type PartsPeriod, periodOf } from '../../proofs/parts/period';
import { partName } from '../parts/wording';
import { type Premises, singleCycleLine } from '../sequence/premises';
import { sequenceOf } from '../sequence/sequence';
import { lengthText } from '../sequence/wording';

/** Words of the state, each with the number of its low bits that can be 1. */
export type WordWidths = Pick<Machine, 'words' | 'widths'>;

/** Words that no others read, and that take each of their values once beside each position of the others. */
export interface FreeWords extends WordWidths {
  /** Whether they are one word whose update is a T-function, so that its low bits run on by themselves. */
  readonly isTFunction: boolean;
  /** m: the period of the others. */
  readonly round: bigint;
}

/** A position of which some words could not be computed. Their bits in `position` mean nothing. */
export interface Landing {
  readonly position: Position;
  readonly unknown: WordWidths;
}

export interface KnownCycle {
  /** Its outputs are the sequence in question. */
  readonly machine: Machine & Required<Pick<Machine, 'outputs'>>;
  readonly length: bigint;
  readonly primes: readonly bigint[];
  /** A position on the cycle. */
  readonly origin: Position;
  /** The position so many steps after the origin. */
  jump(steps: bigint): Landing | undefined;
  /** After that many steps from the origin or from a landing, the words without a memory are right as well. */
  readonly settling: number;
  readonly free?: FreeWords;
  /** Why the sequence repeats after `length` steps. */
  readonly line: string;
}

const NO_WORDS: WordWidths = { words: [], widths: [] };

/** `machine` with the values of these words for its output. */
function showing(machine: Machine, shown: WordWidths, graph: Graph): KnownCycle['machine'] {
  return { ...machine, outputs: [stateNode(graph, shown)], outputBits: stateBits(shown) };
}

/** The cycle of the output or of the state, if a round of the whole update is a single cycle. */
export function cycleOfFormula(premises: Premises, name: 'state' | 'output'): KnownCycle | undefined {
  const { machine, round, compatible, singleCycle } = premises;
  if (singleCycle.verdict !== 'holds') return undefined;
  const { control, words, widths, outputs, outputBits } = machine;
  const ofState = showing(machine, machine, new Graph(machine.bits));
  const length = round.length << BigInt(stateBits(machine));
  const isTFunction = compatible.verdict === 'holds' && words.length === 1;
  return {
    machine: name === 'state' ? ofState : { ...machine, outputs: outputs ?? ofState.outputs, outputBits },
    length,
    primes: [...new Set([2n, ...round.primes])],
    origin: startOf(machine),
    jump(steps) {
      const phase = steps % round.length;
      const clock = control.kind === 'list' ? phase : lfsrJump(control, phase);
      return { position: { state: 0n, clock }, unknown: machine };
    },
    settling: 0,
    free: { words, widths, isTFunction, round: round.length },
    line: singleCycleLine({ ...sequenceOf('state', machine, round.length), lowestBit: undefined }),
  };
}

/** The parts that decide these words. Within a block of several steps, any word may be read. */
export function partsBehind({ parts, stride }: PartsPeriod, words: readonly string[]): DecidedPart[] {
  const direct = range(parts.length).filter((at) => stride > 1n || parts[at].step.words.some((w) => words.includes(w)));
  const upstream = upstreamOf(
    direct,
    parts.map(({ reads }) => reads),
  );
  return parts.filter((_, at) => upstream.has(at));
}

/** The words of parts, as wide as they are on the cycle. */
export function wordsOnCycle(parts: readonly DecidedPart[]): WordWidths {
  return {
    words: parts.flatMap(({ step }) => step.words),
    widths: parts.flatMap(({ step }) => step.updates[0].map((root) => Math.max(1, usedBits(root)))),
  };
}

/** The longest chain of parts that read each other. */
function depthOf(parts: readonly DecidedPart[], all: readonly DecidedPart[]): number {
  const depths: number[] = [];
  for (const { reads } of all) depths.push(1 + Math.max(0, ...reads.map((read) => depths[read])));
  return Math.max(...parts.map((part) => depths[all.indexOf(part)]));
}

/** The T-function among the parts that multiplies the period of the others by the number of its states. */
export function freePart({ parts: all, stride }: PartsPeriod, parts: readonly DecidedPart[]): DecidedPart | undefined {
  const whole = periodOf(parts).exact?.length;
  return parts.findLast((part) => {
    if (stride > 1n || part.cycle.proof?.decisions.singleCycle.verdict !== 'holds') return false;
    if (parts.some(({ feeders }) => feeders.includes(all.indexOf(part)))) return false;
    const others = periodOf(parts.filter((other) => other !== part)).exact;
    return others !== undefined && whole === others.length << BigInt(stateBits(wordsOnCycle([part])));
  });
}

/** The cycle of the output, or of the words that are shown, if the periods of all the parts behind them are known. */
export function cycleOfParts(proof: PartsPeriod, shown?: WordWidths): KnownCycle | undefined {
  const { machine: whole, parts: all, stride } = proof;
  const { outputs, outputBits } =
    whole.outputs && !shown ? { ...whole, outputs: whole.outputs } : showing(whole, shown ?? whole, whole.graph);
  const parts = partsBehind(proof, variablesOf(outputs));
  const { exact } = periodOf(parts, stride);
  if (!exact) return undefined;
  const places = parts.flatMap(({ words }) => words);
  const machine = { ...machineOf(whole, places), outputs, outputBits: shown ? outputBits : whole.outputBits };

  // A word without a memory is right again once its feeders have been for a step, unless one with a memory reads it.
  const isIdle = (part: DecidedPart): boolean =>
    !part.hasMemory &&
    !part.cycle.stateAt &&
    !parts.some(({ hasMemory, feeders }) => hasMemory && feeders.includes(all.indexOf(part)));
  const landingAt = (steps: bigint): Landing => {
    const states = parts.map((part) => (isIdle(part) ? 0n : part.cycle.stateAt?.(steps)));
    const values = parts.flatMap(({ step }, at) => splitState(step, states[at] ?? 0n));
    const unknown = wordsOnCycle(parts.filter((_, at) => states[at] === undefined));
    return { position: { state: joinState(values, machine.widths), clock: 0n }, unknown };
  };
  const [origin, free] = [landingAt(0n), freePart(proof, parts)];
  const isPlaced = origin.unknown.words.length === 0;
  const freeWords = free && isPlaced ? wordsOnCycle([free]) : undefined;
  return {
    machine,
    ...exact,
    origin: origin.position,
    jump(steps) {
      const landing = isPlaced ? landingAt(steps / stride) : undefined;
      if (!landing || stride === 1n) return landing;
      if (landing.unknown.words.length > 0) return undefined;
      const { next } = referenceMachine(machine);
      return { position: range(Number(steps % stride)).reduce((at) => next(at), landing.position), unknown: NO_WORDS };
    },
    settling: parts.some(isIdle) ? Number(stride) * depthOf(parts, all) : 0,
    free: freeWords && {
      ...freeWords,
      isTFunction: freeWords.words.length === 1,
      round: exact.length >> BigInt(stateBits(freeWords)),
    },
    line: `It is computed from ${parts.map(partName).join('; ') || 'no word'}, whose period is ${lengthText(exact.length)} (state/period).`,
  };
}
