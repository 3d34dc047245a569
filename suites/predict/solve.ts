// From a machine and some of its keystream to what can be said of the bytes that follow.
import { stateBits } from '../../generators/machine';
import { range } from '../../generators/range';
import type { Context } from '../core/context';
import { SURE_METHODS } from './methods';
import { type Attack, type Puzzle, SLOW_TRIAL } from './planning/attack';
import type { MachineForm } from './planning/forms';
import type { Secrets } from './planning/secrets';
import type { Replay } from './running/replay';
import { runAttack, type Starts } from './running/run';
import { attacksOn } from './search';

export const NEXT_BYTES = 16;
/** How far ahead rival states are compared. */
const HORIZON = 1024;
/** So many candidates outside WebAssembly are always allowed, and an estimate may be exceeded so many times. */
const TRIALS = { free: 2 ** 14, overrun: 16 };
/** A guess counts once against the budget unless it is worth more than so many plain ones. */
const LENIENCY = 4;
/** With this many bits beyond the secret's, states that still fit are equivalent rather than lucky. */
const SPARE_BITS = 64;

/** What stays the same from one attempt to the next. */
export interface Victim extends MachineForm {
  readonly secrets: Secrets;
  readonly replay: Replay;
  readonly maxWork: number;
  readonly context: Context;
}

export interface Solution {
  readonly attack: Attack;
  readonly starts: Starts;
}

export function puzzleOf(secrets: Secrets, seen: Uint8Array, clock = 0): Puzzle {
  const bits = secrets.outputBits;
  const wordAt = (index: number): bigint => {
    const bytes = seen.subarray((index * bits) >> 3, Math.ceil(((index + 1) * bits) / 8));
    return BigInt.asUintN(
      bits,
      bytes.reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n) >> BigInt((index * bits) & 7),
    );
  };
  return { secrets, clock, wordAt, length: Math.floor((8 * seen.length) / bits) };
}

export function bytesOfWords({ outputBits }: Secrets, words: number): number {
  return Math.ceil((words * outputBits) / 8);
}

/** How many more bytes it takes to rule out the starts that a form leaves out, as anything but luck. */
export function bytesForRange({ reduced, machine }: Victim, length: number): number {
  return reduced ? Math.max(0, Math.ceil((stateBits(machine) + SPARE_BITS) / 8) - length) : 0;
}

function slowLimit(maxWork: number): number {
  return Math.max(Math.min(TRIALS.free, maxWork), maxWork / SLOW_TRIAL);
}

export function isAffordable({ fast, slow, weight = 1 }: Attack, maxWork: number): boolean {
  return Math.max(1, weight / LENIENCY) * fast <= maxWork && slow <= slowLimit(maxWork);
}

/** Runs the cheapest of the attacks. If that overruns its estimate, it tries a plain guess. */
export async function solve(
  { replay, maxWork, context }: Victim,
  attacks: readonly Attack[],
  seen: Uint8Array,
): Promise<Solution | undefined> {
  const run = async (choices: readonly Attack[]): Promise<Solution | undefined> => {
    const attack = choices.find((one) => isAffordable(one, maxWork));
    if (!attack) return undefined;
    const trials = Math.min(2 * slowLimit(maxWork), Math.max(TRIALS.free, TRIALS.overrun * attack.slow));
    const starts = await runAttack(attack, seen, replay, trials, context);
    return starts && { attack, starts };
  };
  return (await run(attacks)) ?? (attacks[0] && run(attacksOn(attacks[0].puzzle, { methods: SURE_METHODS })));
}

/**
 * The bytes after the first `length`, if all the starts agree on them. Otherwise the fewest further bytes after which
 * those that still fit would agree.
 */
export function continuation(
  { replay, secrets }: Victim,
  { attack, starts }: Solution,
  length: number,
): { next: Uint8Array } | { moreBytes: number } {
  const ahead = starts.secrets.length > 1 ? HORIZON : NEXT_BYTES;
  const futures = starts.secrets
    .map((secret) => replay.bytes(secret, attack.puzzle.clock, length, ahead))
    .sort(Buffer.compare);
  const partings = futures.slice(1).map((future, index) => future.findIndex((byte, at) => byte !== futures[index][at]));
  const moreBytes = range(HORIZON + 1).findIndex(
    (more) => !partings.some((at) => at >= more && at < more + NEXT_BYTES),
  );
  const lacking = starts.extent === 'some' ? Math.ceil((secrets.bits + SPARE_BITS) / 8) - length : 0;
  if (moreBytes === 0 && lacking <= 0) return { next: futures[0].subarray(0, NEXT_BYTES) };
  return { moreBytes: Math.max(moreBytes, starts.extent === 'some' ? Math.ceil(secrets.bits / 8) - length : 0, 1) };
}
