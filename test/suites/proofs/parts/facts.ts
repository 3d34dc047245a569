// Holds what `decidePeriod` says against brute force. Each function yields the claims that are false.
import { Graph } from '../../../../generators/graph/graph';
import type { Machine } from '../../../../generators/machine';
import type { DecidedPart, PartsPeriod } from '../../../../suites/proofs/parts/period';
import { type AllStates, functionOf, shortestPeriod, type WalkedCycle, wordsOf } from './brute-force';
import type { DrawnGenerator } from './random-generator';

export interface Truth extends DrawnGenerator {
  readonly cycle: WalkedCycle;
  /** Absent if there are too many. */
  readonly all?: AllStates;
}

function* ofPeriod({ exact, multipleOf, atMost, most, shortfall }: PartsPeriod, { cycle }: Truth): Generator<string> {
  const period = BigInt(cycle.states.length);
  if (period % multipleOf !== 0n || period > atMost || (exact && exact.length !== period))
    yield `the period is ${period}, not ${multipleOf} to ${atMost}`;
  if (exact && exact.primes.reduce((all, prime) => all * prime, 1n) ** 20n % period !== 0n)
    yield `${period} has other primes`;
  if (shortfall ? period >= most : exact && period !== most) yield `the period is ${period}, and the most ${most}`;
}

/** A recipe knows the fault that it put in, and the period at which it is sound. */
export function* ofStatus(status: string, { intent, cycle }: Truth): Generator<string> {
  if (intent.isFaulty && status === 'pass') yield 'a fault that was put in passes';
  if (intent.most === cycle.states.length && status === 'fail') yield 'a sound generator fails';
}

/** Of a part that reads no other, in a generator whose words stay where they are. */
function* ofPart({ words, step, cycle, countedBits, type }: DecidedPart, { machine }: PartsPeriod, truth: Truth) {
  const own = truth.cycle.states.map((state) => words.map((word) => state[word]).join());
  const [period, name] = [shortestPeriod(own), step.words.join()];
  if (cycle.exact && Number(cycle.exact.length) !== period) yield `${name} has the period ${period}`;
  if (cycle.badStarts?.given && period > 1 && period >= cycle.most) yield `the start of ${name} is not bad`;
  // Every bit that is not said to be dropped must double the period.
  const isFull = cycle.exact && !cycle.cause && countedBits !== undefined && !type.endsWith('fibonacci');
  if (isFull && period < 2 ** countedBits - 1) yield `${name} has lost bits that it counts`;
  const later = wordsOf(machine.start, machine.widths).join();
  const phase = truth.cycle.states.findIndex((state) => state.join() === later);
  for (const steps of phase < 0 ? [] : [0, 1, period >> 1, period - 1]) {
    const state = cycle.stateAt?.(BigInt(steps));
    if (state !== undefined && wordsOf(state, step.widths).join() !== own[(phase + steps) % own.length])
      yield `${name} is elsewhere after ${steps} steps`;
  }
}

/** Where the generator gives the most: no start gives more, and just those that are said to give less. */
function* ofStarts(proof: PartsPeriod, { machine, cycle }: Truth, all: AllStates): Generator<string> {
  const { parts, coversAllStarts, sameFor } = proof;
  if (!coversAllStarts && !sameFor) return;
  const flags = parts.flatMap(({ cycle: { shortFrom } }) => shortFrom ?? []);
  if (flags.length < parts.length) return;
  const [flagsAt, period] = [functionOf([...flags, ...(sameFor ? [sameFor] : [])], machine.words), cycle.states.length];
  // An index can hide that another part falls short.
  const mustShow = parts.every(({ isIndex }) => !isIndex);
  for (const [state, words] of all.words.entries()) {
    const values = flagsAt(words);
    if (sameFor && !values.pop()) continue;
    const [isShort, own] = [values.includes(1), all.periods[state]];
    if (isShort ? mustShow && own >= period : own !== period)
      return yield `the start ${words.join()} is ${isShort ? '' : 'not '}said to be short, and has the period ${own}`;
  }
}

function* ofAllStates({ parts }: PartsPeriod, { machine }: Truth, { next, words }: AllStates): Generator<string> {
  const permutes = new Set(next).size === next.length;
  if (!permutes && parts.every(({ cycle }) => cycle.permutes === 'all')) yield 'the step is no bijection';
  if (permutes && parts.some(({ cycle }) => cycle.permutes === 'not')) yield 'the step is a bijection';
  for (const part of parts.filter(({ cycle }) => cycle.badStarts?.text.startsWith('all zeros'))) {
    if (part.words.some((word) => words[next[0]][word] !== 0)) yield `${machine.words[part.words[0]]} leaves 0`;
  }
}

/** Whether a flag was taken as set, an array unwound or a block taken as one step. */
export function isRearranged({ stride, machine }: PartsPeriod, given: Machine): boolean {
  const graph = new Graph(32);
  const [written, arranged] = [given, machine].map(({ updates }) => graph.substitute(updates[0]));
  return stride > 1n || written.some((root, word) => root !== arranged[word]);
}

export function* falseFacts(proof: PartsPeriod, truth: Truth): Generator<string> {
  const { parts, exact, shortfall } = proof;
  yield* ofPeriod(proof, truth);
  yield* ofStatus(shortfall ? 'fail' : exact ? 'pass' : 'unknown', truth);
  if (truth.all && exact && !shortfall) yield* ofStarts(proof, truth, truth.all);
  if (isRearranged(proof, truth.machine)) return;
  for (const part of parts) if (part.feeders.length === 0) yield* ofPart(part, proof, truth);
  if (truth.all) yield* ofAllStates(proof, truth, truth.all);
}
