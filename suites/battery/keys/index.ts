// The tests of the setup. Each is one row here, and sees a subject only through its sizes and its keystreams.
import { type Finding, skipped } from '../../core/finding';
import { inputBytes, type InputSpace, PART_NAMES, partOf } from './inputs';
import { Interrupted, type Prober, type RunSettings, SetupRun, type SetupTest } from './run';
import { ivAvalanche, keyAvalanche } from './tests/avalanche';
import { countedIvs } from './tests/counted-ivs';
import { cube } from './tests/cube';
import { differential } from './tests/differential';
import { equivalent } from './tests/equivalent';
import { firstBytes } from './tests/first-bytes';
import { related } from './tests/related';
import { shifted } from './tests/shifted';

/** Their shares leave a thirty-second of the work for the sweep of keys. */
export const SETUP_TESTS: readonly SetupTest[] = [
  keyAvalanche,
  ivAvalanche,
  countedIvs,
  equivalent,
  shifted,
  related,
  firstBytes,
  differential,
  cube,
];

/** In setups, for all the tests together. */
export const DEFAULT_MAX_WORK = 2 ** 22;

export interface TestSettings extends Omit<RunSettings, 'space' | 'wordBits'> {
  readonly wordBits?: number;
  /** Tells the draws of this run from those of others with the same seed. */
  readonly label?: string;
}

export function interrupted(id: string): Finding {
  return { id, status: 'unknown', evidence: 'sampled', summary: 'Interrupted before it ended.', values: {} };
}

/** A test's finding, and the work that it took. */
export async function runSetupTest(
  test: SetupTest,
  prober: Prober,
  { wordBits = prober.subject.wordBits, label = '', ...settings }: TestSettings,
): Promise<{ finding: Finding; spent: number }> {
  const [{ id, needs }, { key, iv }] = [test, prober.subject.keying];
  const space: InputSpace = { keyBytes: key.length, ivBytes: iv.length, label: `${id} ${settings.seed} ${label}` };
  if ((needs ? partOf(space, needs).bytes : inputBytes(space)) === 0) {
    const lacking = needs ? PART_NAMES[needs] : 'key and no IV';
    return { finding: skipped(id, `The subject has no ${lacking}.`, 'sampled'), spent: 0 };
  }
  const run = new SetupRun(prober, { ...settings, space, wordBits, work: Math.floor(settings.work) });
  try {
    const { status, evidence = 'sampled', ...rest } = await test.run(run);
    return { finding: { id, status, evidence, ...rest }, spent: run.spent };
  } catch (error) {
    if (error instanceof Interrupted) return { finding: interrupted(id), spent: run.spent };
    throw error;
  }
}
