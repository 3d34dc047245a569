// `battery --keys N` and `battery --rounds NAME=A..B`: the sweep of keys, the tests of the setup, and the margin.
import type { Subject } from '../../generators/subject';
import { joinOutcomes } from '../../suites/battery';
import { DEFAULT_MAX_WORK, interrupted, runSetupTest, SETUP_TESTS } from '../../suites/battery/keys';
import { defaultMarginWork, marginOf, type RoundsRange } from '../../suites/battery/keys/margin';
import { MARGIN } from '../../suites/battery/keys/margin-values';
import type { SetupTest } from '../../suites/battery/keys/run';
import { KEYS_ALPHA } from '../../suites/battery/keys/shared';
import { KEY_BATTERY } from '../../suites/battery/keys/worst-key';
import { type Context, wants } from '../../suites/core/context';
import type { Finding, Outcome } from '../../suites/core/finding';
import { subjectArgs, type SubjectRef } from '../load/subjects';
import { parseRounds, parseShard, type Shard } from '../options/ranges';
import { commandLine } from '../system/command-line';
import { proberOf, shared } from './prober';
import { roundsRange } from './rounds';
import { sweepKeys, type SweepOptions } from './sweep';

export interface KeysOptions extends Partial<SweepOptions> {
  readonly maxWork?: number;
  readonly rounds?: string;
  readonly shard?: string;
}

interface KeysJob {
  readonly ref: SubjectRef;
  readonly subject: Subject;
  readonly options: KeysOptions;
  readonly context: Context;
}

/** Each shard searches with draws of its own, and has an equal part of the work and of the chance of a false alarm. */
function shardOf({ shard }: KeysOptions): Shard & { readonly label?: string } {
  const { index, of } = parseShard(shard ?? '') ?? { index: 1, of: 1 };
  return { index, of, label: of > 1 ? `${index}/${of}` : undefined };
}

/** A test's work and draws do not depend on what else runs, so the same flags with `--only` give its finding again. */
function withReplay(finding: Finding, { ref, options, context }: KeysJob): Finding {
  if (finding.status !== 'fail' && !finding.witness) return finding;
  const { keys, rounds, maxWork, shard, wordBits } = options;
  const own = finding.id === MARGIN ? { rounds } : { keys };
  const values = { ...own, 'max-work': maxWork, shard, 'word-bits': wordBits, only: finding.id, seed: context.seed };
  const flags = Object.entries(values).flatMap(([name, value]) =>
    value === undefined ? [] : [`--${name}`, `${value}`],
  );
  return { ...finding, replay: commandLine(['battery', ...subjectArgs(ref), ...flags]) };
}

async function testKeys(job: KeysJob, keys: number): Promise<Outcome> {
  const { ref, subject, options, context } = job;
  const [{ maxWork, wordBits }, { seed, progress }, { index, of, label }] = [options, context, shardOf(options)];
  const handle = shared(ref, subject);
  const outcomes: Outcome[] = [];
  if (index === 1 && wants(context, KEY_BATTERY)) {
    const isStopped = context.signal?.aborted;
    outcomes.push(
      isStopped ? { findings: [interrupted(KEY_BATTERY)] } : await sweepKeys(handle, { ...options, keys }, context),
    );
  }
  // What searches for nothing would be the same in every shard.
  const tests = SETUP_TESTS.filter(({ id, isFixed }) => wants(context, id) && (index === 1 || !isFixed));
  const shareOf = ({ share, isFixed }: SetupTest): number =>
    (share * (maxWork ?? DEFAULT_MAX_WORK)) / (isFixed ? 1 : of);
  const total = tests.reduce((sum, test) => sum + shareOf(test), 0);
  let before = 0;
  for (const test of tests) {
    const { finding } = await runSetupTest(test, proberOf(handle, subject, context), {
      ...{ seed, keys, wordBits, label, proves: index === 1 },
      work: test.isFixed && maxWork === undefined ? Infinity : shareOf(test),
      alpha: KEYS_ALPHA / (test.isFixed ? 1 : of),
      progress: (done) => progress(test.id, before + Math.min(done, shareOf(test)), total),
    });
    before += shareOf(test);
    outcomes.push({ findings: [withReplay(finding, job)] });
  }
  return joinOutcomes(outcomes);
}

async function findMargin(job: KeysJob, range: RoundsRange): Promise<Outcome> {
  const { options, context } = job;
  const [{ maxWork = defaultMarginWork(range.rounds.length), wordBits }, { of, label }] = [options, shardOf(options)];
  const settings = { seed: context.seed, keys: 1, wordBits, label, work: maxWork / of, alpha: KEYS_ALPHA / of };
  const { findings, details } = await marginOf(range, settings, context);
  return { findings: findings.map((finding) => withReplay(finding, job)), details };
}

/** Refuses at once what cannot work, and gives the work itself, which the battery does last. */
export async function keysJob(
  ref: SubjectRef,
  subject: Subject,
  options: KeysOptions,
  context: Context,
): Promise<() => Promise<Outcome>> {
  const job = { ref, subject, options, context };
  const written = wants(context, MARGIN) ? parseRounds(options.rounds ?? '') : undefined;
  const range = written && (await roundsRange(ref, subject, written, context));
  return async () => {
    const outcomes = [
      ...(options.keys === undefined ? [] : [await testKeys(job, options.keys)]),
      ...(range ? [await findMargin(job, range)] : []),
    ];
    if (context.signal?.aborted) context.warn('interrupted: the tests of keys that had not ended are unknown');
    return joinOutcomes(outcomes);
  };
}
