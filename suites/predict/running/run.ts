// Runs an attack, stage within stage, and collects the starts that give back the whole keystream.
import { joinState } from '../../../generators/machine';
import type { Context } from '../../core/context';
import { GiveUp, unlessGivenUp } from '../../math/budget';
import type { Attack } from '../planning/attack';
import { programOf, ProgramValues } from './program';
import type { Replay } from './replay';

const MAX_STARTS = 256;

export interface Starts {
  readonly secrets: readonly bigint[];
  /** `all` of them; the `ends` of runs of them; or `some` of too many. */
  readonly extent: 'all' | 'ends' | 'some';
}

/** `trials` is how many candidates may be followed up outside WebAssembly. Undefined if that settles nothing. */
export async function runAttack(
  attack: Attack,
  seen: Uint8Array,
  replay: Replay,
  trials: number,
  context: Context,
): Promise<Starts | undefined> {
  const { secrets, clock } = attack.puzzle;
  const program = programOf(attack);
  const values = new ProgramValues(program);
  const found = new Set<bigint>();
  let [extent, spent]: [Starts['extent'], number] = ['all', 0];
  const spend = (): void => {
    if (++spent > trials) throw new GiveUp();
    if (spent % 1024 === 0) context.progress('trying candidates', spent, spent < attack.slow ? attack.slow : trials);
  };

  const descend = async (index: number): Promise<number> => {
    if (index === program.stages.length) {
      const secret = joinState(
        program.start.map((word) => values.of(word)),
        secrets.widths,
      );
      const matched = replay.matched(secret, clock, seen);
      if (matched === seen.length && found.add(secret).size > MAX_STARTS) throw new GiveUp();
      return matched;
    }
    const { stage, reads, checks } = program.stages[index];
    let best = 0;
    await stage.run?.({
      context,
      known: reads.map((node) => values.of(node)),
      checks: () => values.checksOf(index),
      spend,
      skipped: () => (extent = 'ends'),
      async visit(candidate) {
        spend();
        values.set(index, candidate);
        // The last stage is checked on the keystream itself, which also tells how far a candidate gets.
        const goesOn = index + 1 === program.stages.length || checks.every((check) => values.of(check) === 0n);
        const matched = goesOn ? await descend(index + 1) : 0;
        best = Math.max(best, matched);
        return matched;
      },
    });
    return best;
  };
  const finished = (await descend(0).catch(unlessGivenUp)) !== undefined;
  if (found.size > MAX_STARTS) return { secrets: [...found], extent: 'some' };
  return finished && (extent === 'all' || found.size > 0) ? { secrets: [...found], extent } : undefined;
}
