// The sources of what is known of a period: a walk, the theorems on a whole update, the parts, and jumps on a cycle.
// Each gives bounds. They must agree, and the tightest are kept.
import { type Machine, stateBits } from '../../../generators/machine';
import type { Computation } from '../../core/finding';
import { lcmOf } from '../../math/primes/modular';
import { decideMaximal } from '../../proofs/lfsr';
import { type DecidedPart, type PartsPeriod, periodOf } from '../../proofs/parts/period';
import { clockPeriod } from '../derived/clock-period';
import { partTitle } from '../parts/wording';
import { exactPeriod, type PeriodFact } from '../sequence/bounds';
import { type Premises, singleCycleLine, soundBits } from '../sequence/premises';
import { fullPeriod, sequenceOf } from '../sequence/sequence';
import { contradiction } from '../sequence/trial';
import { lengthText } from '../sequence/wording';
import type { CyclePeriods } from './lags';

export function nothingKnown(atMost: bigint): PeriodFact {
  return { multipleOf: 1n, atMost, evidence: 'sampled' };
}

/** What two sources say together. The first keeps the word unless the second knows more. */
export function together(first: PeriodFact, second: PeriodFact): PeriodFact {
  const multipleOf = lcmOf([first.multipleOf, second.multipleOf]);
  const atMost = first.atMost < second.atMost ? first.atMost : second.atMost;
  if (multipleOf > atMost) {
    const [one, other] = [first, second].map((fact) => `a multiple of ${fact.multipleOf}, at most ${fact.atMost}.`);
    throw contradiction('a period', one, other);
  }
  if (multipleOf === first.multipleOf && atMost === first.atMost && first.evidence !== 'sampled') return first;
  const [sure, cause] = [exactPeriod(second) !== undefined || !first.argument, first.cause ?? second.cause];
  const lines = [...(first.argument?.lines ?? []), ...(second.argument?.lines ?? [])];
  const argument = sure ? second.argument : second.argument ? { ...second.argument, lines } : first.argument;
  const evidence = second.evidence === 'sampled' ? first.evidence : second.evidence;
  return {
    ...first,
    ...second,
    multipleOf,
    atMost,
    evidence,
    argument,
    cause,
    witness: first.witness ?? second.witness,
  };
}

/** The computations that give the period of a control. */
export function controlComputations({ control }: Machine): readonly Computation[] {
  const decision = control.kind === 'lfsr' ? decideMaximal(control) : undefined;
  return decision?.verdict === 'holds' ? (decision.argument.computations ?? []) : [];
}

/** For a round that is a single cycle. */
function byClockFunctions({ machine, round, compatible, singleCycle }: Premises): PeriodFact {
  const sequence = { ...sequenceOf('state', machine, round.length), lowestBit: undefined };
  const { length, shortest } = clockPeriod(machine, round);
  const [states, repeats] = [1n << BigInt(stateBits(machine)), length < round.length];
  const lines = [singleCycleLine(sequence)];
  if (round.length > 1n) lines.push('So the shortest period of x_i is 2^n times that of the clock functions g_i.');
  if (repeats) lines.push(`The formulas of g_i and g_(i+${length}) are the same for every i.`);
  else if (round.length > 1n && shortest) {
    lines.push(
      'Theirs is m: the square of a map is never a single cycle, and for each odd prime p of m a state was found at ' +
        'which some g_i and g_(i+m/p) differ.',
    );
  }
  const general = [compatible, singleCycle].every((one) => one.verdict === 'holds' && one.argument.allWidths);
  return {
    multipleOf: shortest ? length * states : states,
    atMost: length * states,
    tail: 0,
    evidence: 'proved',
    argument: {
      method: round.length === 1n ? 'single cycle' : 'Theorem 7.3',
      allWidths: general && round.length === 1n,
      lines,
      computations: controlComputations(machine),
    },
    cause: repeats ? 'The clock functions repeat within a round' : undefined,
    witness: repeats ? { clockFunctionsRepeatAfter: String(length), repeatsAfter: String(length * states) } : undefined,
  };
}

/** The period of the state, from the decisions on the whole update. */
export function periodOfUpdate(premises: Premises): PeriodFact {
  const { machine, round, compatible, singleCycle } = premises;
  if (singleCycle.verdict === 'holds') return byClockFunctions(premises);
  const full = fullPeriod(sequenceOf('state', machine, round.length));
  const sound = soundBits(premises);
  const multipleOf = 1n << BigInt(sound * machine.words.length);
  const lines =
    sound > 0
      ? [`A round of updates is a single cycle modulo 2^${sound}, so ${lengthText(multipleOf)} divides the period.`]
      : [];
  if (singleCycle.verdict === 'unknown') {
    if (sound === 0) return nothingKnown(full);
    return { multipleOf, atMost: full, evidence: 'proved', argument: { method: 'low bits', allWidths: false, lines } };
  }
  lines.push(
    'A round of updates is not a single cycle (update/single-cycle), so no cycle passes through every position.',
  );
  return {
    multipleOf,
    // In a T-function of one word, every cycle lasts a power of 2 of rounds.
    atMost: compatible.verdict === 'holds' && machine.words.length === 1 ? full / 2n : full - 1n,
    evidence: 'proved',
    argument: { method: 'refuted single cycle', allWidths: false, lines },
    cause: 'The update is not a single cycle',
    witness: singleCycle.witness,
  };
}

function linesOf(parts: readonly DecidedPart[], stride: bigint, length?: bigint): string[] {
  if (parts.length === 1) return [...parts[0].cycle.lines];
  return [
    ...(stride > 1n ? [`An index comes round every ${stride} steps. Below, a step is such a block.`] : []),
    ...parts.flatMap((part) => part.cycle.lines.map((line, at) => (at === 0 ? `${partTitle(part)}: ${line}` : line))),
    length
      ? `The period of the whole is ${stride > 1n ? `${stride} times ` : ''}the lcm of those of the parts: ${length}.`
      : 'The period of each part, with those that feed it, divides that of the whole.',
  ];
}

/** The period of some parts that read no others. */
export function periodOfParts({ stride, parts: all }: PartsPeriod, parts = all): PeriodFact {
  const { exact, multipleOf, atMost } = periodOf(parts, stride);
  const lines = linesOf(parts, stride, exact?.length);
  const argument = {
    method: [...new Set(parts.map(({ type, cycle }) => (cycle.walked ? 'walk' : type)))].join(', '),
    allWidths: false,
    lines,
    theorems: parts.flatMap(({ cycle }) => cycle.theorems ?? []),
    computations: parts.flatMap(({ cycle }) => cycle.computations ?? []),
  };
  const isWalked = exact !== undefined && parts.some(({ cycle }) => cycle.walked);
  const isProved = multipleOf > 1n || exact !== undefined || parts.some(({ cycle }) => cycle.cause);
  const evidence = isWalked ? 'exhaustive' : isProved ? 'proved' : 'sampled';
  return { multipleOf, atMost, evidence, argument: lines.length > 0 ? argument : undefined };
}

/** What a function of some words inherits from them: it repeats when they do. */
export function boundFrom({ atMost, evidence, argument, cause, witness }: PeriodFact): PeriodFact {
  const lines = [...(argument?.lines ?? []), 'The output repeats when the state does.'];
  return {
    multipleOf: 1n,
    atMost,
    evidence,
    argument: argument && { ...argument, allWidths: false, lines },
    cause,
    witness,
  };
}

/** `ofCycle` is the fact that gives the length of the cycle. */
export function periodByJumps(periods: CyclePeriods, ofCycle: PeriodFact): PeriodFact {
  const { multipleOf, divides, bitsRead, neededBits, lines } = periods;
  const computations = [...(ofCycle.argument?.computations ?? []), ...periods.computations];
  return {
    multipleOf,
    atMost: divides,
    tail: ofCycle.tail,
    evidence: 'proved',
    argument: { method: 'jumps ahead', allWidths: false, lines, computations },
    isOnKnownCycle: true,
    neededBits,
    ...(bitsRead !== undefined && {
      cause: `The output ignores the state from bit ${bitsRead} up`,
      witness: { stateBitsRead: bitsRead, repeatsAfter: String(divides) },
    }),
  };
}
