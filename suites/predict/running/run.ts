// Runs an attack, stage within stage, and collects the starts that give back the whole keystream.
import { joinState } from '../../../generators/machine';
import type { Context } from '../../core/context';
import { GiveUp, unlessGivenUp } from '../../math/budget';
import type { Attack } from '../planning/attack';
import { programOf, ProgramValues } from './program';
import type { Replay } from './replay';

export const NEXT_BYTES = 16;
/** So many starts are kept. Any others are only held against the first, for what they say of the next bytes. */
const KEPT_STARTS = 256;
/** Running through so many bytes of the keystream counts as one trial. */
const BYTES_A_TRIAL = 4096;

export interface Starts {
  readonly secrets: readonly bigint[];
  /** How many were found. Those that are not listed agree with the first on the next bytes. */
  readonly count: number;
  /** `all` of them; the `ends` of intervals of them; or `some`, because the search was stopped. */
  readonly extent: 'all' | 'ends' | 'some';
  /** Where the start is made of other unknowns, their values for the first of them. */
  readonly unknowns: readonly bigint[];
  /** How many trials were made. */
  readonly trials: number;
}

/** `limit` is how many candidates may be followed up outside WebAssembly. Undefined if that settles nothing. */
export async function runAttack(
  attack: Attack,
  seen: Uint8Array,
  replay: Replay,
  limit: number,
  context: Context,
): Promise<Starts | undefined> {
  const { secrets, clock } = attack.puzzle;
  const program = programOf(attack);
  const values = new ProgramValues(program);
  const [found, futures] = [new Set<bigint>(), new Set<string>()];
  let [extent, unknowns]: [Starts['extent'], bigint[]] = ['all', []];
  let [spent, counted, unlisted] = [0, 0, 0];
  const spend = (): void => {
    if (++spent > limit) throw new GiveUp();
    if (spent % 1024 === 0) context.progress('trying candidates', spent, spent < attack.slow ? attack.slow : limit);
  };
  const start = (): bigint =>
    joinState(
      program.start.map((word) => values.of(word)),
      secrets.widths,
    );

  const hold = (secret: bigint): number => {
    const matched = replay.matched(secret, clock, seen);
    if (matched < Infinity || found.has(secret)) return matched;
    if (found.size === 0 && secrets.origin) unknowns = program.unknowns.map((node) => values.of(node));
    futures.add(Buffer.from(replay.bytes(secret, clock, seen.length, NEXT_BYTES)).toString('hex'));
    if (found.size < KEPT_STARTS) found.add(secret);
    else if (futures.size === 1) {
      unlisted++;
      for (let bytes = BYTES_A_TRIAL; bytes < seen.length; bytes += BYTES_A_TRIAL) spend();
    } else {
      // Two starts differ on what follows, and no others can mend that.
      found.add(secret);
      throw new GiveUp();
    }
    return matched;
  };

  const descend = async (index: number): Promise<void> => {
    if (index === program.stages.length) return void hold(start());
    const { stage, reads, checks } = program.stages[index];
    await stage.run?.({
      context,
      known: reads.map((node) => values.of(node)),
      checks: () => values.formulasOf(index, checks),
      start: () => values.formulasOf(index, program.start),
      startOf(candidate) {
        values.set(index, candidate);
        return start();
      },
      async visit(candidate) {
        spend();
        values.set(index, candidate);
        // The last stage is checked on the keystream itself.
        const goesOn = index + 1 === program.stages.length || checks.every((check) => values.of(check) === 0n);
        if (goesOn) await descend(index + 1);
      },
      offer(secret) {
        spend();
        return hold(secret);
      },
      spend,
      count: (trials) => (counted += trials),
      skipped: () => (extent = 'ends'),
    });
  };
  const finished = await descend(0).then(() => true, unlessGivenUp);
  if (!finished && found.size < 2) return undefined;
  const count = found.size + unlisted;
  return { secrets: [...found], count, extent: finished ? extent : 'some', unknowns, trials: counted + spent };
}
