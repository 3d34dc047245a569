// From a machine and some of its keystream to what can be said of the bytes that follow.
import { range } from '../../generators/range';
import type { Context } from '../core/context';
import { type Attack, type Correlation, deductionCost, type Puzzle, SLOW_TRIAL } from './planning/attack';
import { Equations } from './planning/equations';
import type { MachineForm } from './planning/forms';
import { bytesOfWords } from './planning/secrets';
import type { Replay } from './running/replay';
import { NEXT_BYTES, runAttack, type Starts } from './running/run';
import { attacksOn } from './search';

/** How far ahead rival states are compared. */
const HORIZON = 1024;
/** So many candidates outside WebAssembly are always allowed, and an estimate may be exceeded so many times. */
const TRIALS = { free: 2 ** 14, overrun: 16 };
/** A guess counts once against the budget unless it is worth more than so many plain ones. */
const LENIENCY = 4;
/** With this many bits beyond the secret's, states that still fit are equivalent rather than lucky. */
const SPARE_BITS = 64;
/** An attack that reads more keystream than this is only priced. */
const MAX_BYTES = 2 ** 26;
/** After an attack that belies its estimate, so many others are tried. */
const MAX_FALLBACKS = 2;

/** What stays the same from one attempt to the next. */
export interface Target extends MachineForm {
  readonly correlations: readonly Correlation[];
  readonly replay: Replay;
  readonly maxWork: number;
  readonly context: Context;
}

export interface Solution {
  /** As it was planned before anything ran, and as it ran once its deductions had. */
  readonly planned: Attack;
  readonly attack: Attack;
  readonly starts: Starts;
  /** Whether only the likeliest value of some register was followed up. */
  readonly isStatistical: boolean;
}

export function puzzleOf({ secrets, correlations }: Target, seen: Uint8Array, clock = 0): Omit<Puzzle, 'budget'> {
  const bits = secrets.outputBits;
  const wordAt = (index: number): bigint => {
    const bytes = seen.subarray((index * bits) >> 3, Math.ceil(((index + 1) * bits) / 8));
    return BigInt.asUintN(
      bits,
      bytes.reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n) >> BigInt((index * bits) & 7),
    );
  };
  const known = { equations: new Equations(), stages: [], words: 0, deductions: [] };
  return { secrets, correlations, known, clock, wordAt, length: Math.floor((8 * seen.length) / bits) };
}

/** How many more bytes it takes before a start of so many bits is unlikely to fit by luck. */
export function bytesAgainstLuck(bits: number, length: number): number {
  return Math.max(0, Math.ceil((bits + SPARE_BITS) / 8) - length);
}

function slowLimit(maxWork: number): number {
  return Math.max(Math.min(TRIALS.free, maxWork), maxWork / SLOW_TRIAL);
}

export function isAffordable(attack: Attack, maxWork: number): boolean {
  const { puzzle, words, fast, slow, weight = 1 } = attack;
  const canRun = puzzle.known.deductions.every(({ run }) => run) && bytesOfWords(puzzle.secrets, words) <= MAX_BYTES;
  const guesses = deductionCost(attack) / LENIENCY + Math.max(1, weight / LENIENCY) * fast;
  return canRun && guesses <= maxWork && slow <= slowLimit(maxWork);
}

async function carryOut(target: Target, planned: Attack, seen: Uint8Array): Promise<Solution | undefined> {
  const { replay, maxWork, context } = target;
  const [deduction] = planned.puzzle.known.deductions;
  if (!deduction?.run) {
    const limit = Math.min(2 * slowLimit(maxWork), Math.max(TRIALS.free, TRIALS.overrun * planned.slow));
    const starts = await runAttack(planned, seen, replay, limit, context);
    return starts && { planned, attack: planned, starts, isStatistical: false };
  }
  const { equations, trials } = await deduction.run(context);
  const puzzle = { ...planned.puzzle, known: { ...deduction.known, equations } };
  const attack = attacksOn(puzzle).find((one) => isAffordable(one, maxWork));
  const rest = attack && (await carryOut(target, attack, seen));
  // The likeliest register need not be the true one, so nothing follows if no state fits.
  if (!rest || (deduction.isStatistical && rest.starts.count === 0)) return undefined;
  const starts = { ...rest.starts, trials: trials + rest.starts.trials };
  return { ...rest, planned, starts, isStatistical: rest.isStatistical || deduction.isStatistical === true };
}

/** Runs the cheapest attack on the puzzle. If that belies its estimate, it looks for one without the methods at fault. */
export async function solve(
  target: Target,
  puzzle: Omit<Puzzle, 'budget'>,
  seen: Uint8Array,
  planned?: Attack,
): Promise<Solution | undefined> {
  const without: string[] = [];
  const cheapest = (): Attack | undefined =>
    attacksOn(puzzle, { without }).find((one) => isAffordable(one, target.maxWork));
  for (let [attack, fallbacks] = [planned ?? cheapest(), 0]; attack; attack = cheapest()) {
    const solution = await carryOut(target, attack, seen);
    // What these cost is certain.
    const unsure = attack.stages.map(({ method }) => method).filter((name) => !['peel', 'guess'].includes(name));
    if (solution || unsure.length === 0 || fallbacks++ === MAX_FALLBACKS) return solution;
    without.push(...unsure);
  }
  return undefined;
}

/**
 * The bytes after the first `length`, if every start that fits agrees on them. Otherwise the fewest further bytes after
 * which those that still fit would agree, and whether two are known to differ.
 */
export function continuation(
  { replay, secrets }: Target,
  { attack, starts }: Solution,
  length: number,
): { next: Uint8Array } | { moreBytes: number; differ: boolean } {
  const ahead = starts.secrets.length > 1 ? HORIZON : NEXT_BYTES;
  const futures = starts.secrets
    .map((secret) => replay.bytes(secret, attack.puzzle.clock, length, ahead))
    .sort(Buffer.compare);
  const partings = futures.slice(1).map((future, index) => future.findIndex((byte, at) => byte !== futures[index][at]));
  const moreBytes = range(HORIZON + 1).findIndex(
    (more) => !partings.some((at) => at >= more && at < more + NEXT_BYTES),
  );
  if (moreBytes === 0 && starts.extent !== 'some') return { next: futures[0].subarray(0, NEXT_BYTES) };
  const lacking = starts.extent === 'some' ? Math.ceil(secrets.bits / 8) - length : 0;
  return { moreBytes: Math.max(moreBytes, lacking, 1), differ: moreBytes !== 0 };
}
