// predict/correlation: does the output follow a simple part of the state closely enough for the keystream to show it?
import { type Machine, stateBits } from '../../../generators/machine';
import type { Keystream } from '../../../generators/subject';
import type { Context } from '../../core/context';
import type { Table } from '../../core/finding';
import { Random } from '../../core/random';
import { formsOf } from '../planning/forms';
import { TOO_LARGE } from '../planning/secrets';
import { Replay } from '../running/replay';
import { confirmLeak } from './confirm';
import { confirmed, type CorrelationFinding, leakTable, noCorrelation, notSearched, unconfirmed } from './findings';
import { detectable } from './masks';
import { byWords, type KeystreamLeak, LeakSearch, wordsFor } from './search';

/** How many guesses of the budget buy one sample of the search, and one word of the confirmation. */
const GUESSES = { sample: 2 ** 19, word: 2 ** 9 };
const SAMPLES = { least: 2 ** 14, most: 2 ** 23 };
const WORDS = { least: 2 ** 16, most: 2 ** 30 };
/** So many leaks are held against the keystream. */
const MAX_CONFIRMED = 4;

/** Keystream that the search has not seen. */
export interface FreshKeystream {
  /** As in "512 bytes of the input". */
  readonly name: string;
  readonly bytes: number;
  open(): Promise<Keystream>;
}

const within = ({ least, most }: typeof SAMPLES, value: number): number =>
  Math.min(most, Math.max(least, 2 ** Math.floor(Math.log2(value))));

/** Of those that differ in their mask or their check, the cheapest first. One whose cause is known says more. */
function distinct(leaks: readonly KeystreamLeak[]): KeystreamLeak[] {
  const byKey = new Map<string, KeystreamLeak>();
  for (const leak of leaks.toSorted(byWords)) {
    const key = `${leak.output} ${leak.check.taps ?? leak.check.weight}`;
    const first = byKey.get(key) ?? leak;
    byKey.set(key, { ...first, cause: first.cause ?? leak.cause });
  }
  return [...byKey.values()];
}

/** Without `given`, it confirms on the keystream of a start that is drawn from the seed. */
export async function findCorrelation(
  machine: Machine,
  { given, maxWork }: { readonly given?: FreshKeystream; readonly maxWork: number },
  context: Context,
): Promise<{ finding: CorrelationFinding; table?: Table }> {
  // The last forms have the output read the new words directly, and no spare bits.
  const forms = formsOf(machine);
  const form = forms.findLast(({ restriction }) => restriction) ?? forms.at(-1);
  if (!form) return { finding: notSearched(TOO_LARGE) };
  const { secrets } = form;
  const replay = await Replay.of(form.machine);
  const drawn = (purpose: string): bigint => {
    const start = new Random(`${purpose} ${context.seed}`).bits(stateBits(secrets));
    return form.restriction?.reduced?.(start) ?? start;
  };
  const samples = within(SAMPLES, maxWork / GUESSES.sample);
  const search = new LeakSearch(secrets, samples);
  const leaks = distinct([
    ...(await search.inStates(`states ${context.seed}`)),
    ...search.inKeystream((count) => replay.words(drawn('searched start'), count)),
  ]);

  const own = { name: 'fresh keystream', bytes: Infinity, open: async () => replay.keystream(drawn('fresh start')) };
  const { name, bytes, open } = given ?? own;
  const affordable = within(WORDS, maxWork / GUESSES.word);
  const most = Math.min(affordable, Math.floor((8 * bytes) / secrets.outputBits));
  const isTestable = (leak: KeystreamLeak): boolean => leak.check.taps !== undefined && wordsFor(leak) <= most;
  const tried = leaks.filter((leak) => leak.check.taps && wordsFor(leak) <= 4 * most).slice(0, MAX_CONFIRMED);
  // A leak that names its cause tells the designer what to mend.
  for (const leak of tried.toSorted((left, right) => Number(!left.cause) - Number(!right.cause))) {
    const found = confirmLeak(leak, await open(), secrets.outputBits, most);
    if (found) return { finding: confirmed(secrets, leak, found, name), table: leakTable(secrets, leaks) };
  }
  // What showed in one keystream and not in the next belongs to a start, and not to the design.
  const left = leaks.filter((leak) => leak.cause ?? !isTestable(leak));
  if (left.length === 0) return { finding: noCorrelation(samples, detectable(samples)) };
  const [best] = left;
  const obstacle = isTestable(best)
    ? `It did not show in ${name}.`
    : !best.check.taps
      ? "Its taps, a multiple of the register's polynomial, were not computed."
      : wordsFor(best) > affordable
        ? 'That is more than --max-work allows.'
        : 'The input is shorter: without a file, tcheck makes keystream of its own.';
  return { finding: unconfirmed(secrets, best, obstacle), table: leakTable(secrets, left) };
}
