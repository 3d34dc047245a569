// Reads a plan into its jobs. Whatever can be refused is refused here, before any work.
import { basename, dirname, extname, isAbsolute, join } from 'node:path';
import { DESIGNS } from '../../generators/catalogue';
import { freeParameters } from '../../generators/design/free';
import { readDesign } from '../../generators/design/resolve';
import { didYouMean, InputError, isInputError, PlacedError, quoted, within } from '../../generators/errors';
import { range } from '../../generators/range';
import { validate } from '../../generators/validate';
import { refuseUnknownIds } from '../options/explanations';
import { designOptions } from '../options/library';
import { JOB_KINDS } from '../jobs';
import type { FuzzOptions } from '../jobs/fuzz';
import { type Choices, choicesIn, refuseForeignChoices, withChoices } from '../load/choices';
import { readYamlFile } from '../load/yaml-file';
import { comparisonsOf, type PlannedTarget } from './comparisons';
import type { Job } from './job';
import { type PlanEntry, ENTRY_SCHEMAS, outlineSchema } from './schema';
import { commonPrefixes } from './selection';
import { type NamedTarget, targetsOf } from './targets';

export interface Plan {
  readonly name: string;
  readonly seed: number;
  /** Seconds after which no job starts. */
  readonly time: number;
  readonly jobs: readonly Job[];
}

const MAX_JOBS = 10_000;
const MAX_SHARDS = 1000;
const DEFAULT_TIMEOUT = 600;
const KINDS = Object.keys(JOB_KINDS) as Job['kind'][];

function refuseTooMany(jobs: number): void {
  if (jobs > MAX_JOBS) throw new InputError(`too many jobs: the limit for a plan is ${MAX_JOBS}`);
}

function variationsOf({ bits, set = {}, key, iv }: PlanEntry): Choices[] {
  let variations: Choices[] = [{}];
  const vary = <T>(values: readonly T[] | undefined, change: (variation: Choices, value: T) => Choices): void => {
    refuseTooMany(variations.length * (values?.length ?? 1));
    if (values) variations = variations.flatMap((variation) => values.map((value) => change(variation, value)));
  };
  vary(bits, (rest, value) => ({ ...rest, bits: value }));
  for (const [name, values] of Object.entries(set)) {
    vary(values, (rest, value) => ({ ...rest, set: { ...rest.set, [name]: value } }));
  }
  vary(key, (rest, value) => ({ ...rest, key: value }));
  vary(iv, (rest, value) => ({ ...rest, iv: value }));
  return variations;
}

/** The choices that are the same for all the jobs of an entry. */
function sharedChoices(entry: PlanEntry, folder: string): Choices {
  const shared = Object.fromEntries(Object.entries(entry).filter(([key]) => key in designOptions));
  const include = entry.include?.map((path) => (isAbsolute(path) ? path : join(folder, path)));
  return choicesIn({ ...shared, include });
}

function varied(
  { target, label }: NamedTarget,
  variation: Choices,
  { format }: PlanEntry,
  seed: number,
): Job['target'] {
  const [changed] = Object.keys(variation);
  if (!target || 'file' in target) {
    if (changed) throw new PlacedError([changed], `does not apply to ${label}`, 'key');
    return target && { ...target, format };
  }
  const { source } = target;
  const spec = 'design' in source ? source.design : 'catalogue' in source ? DESIGNS[source.catalogue] : undefined;
  try {
    refuseForeignChoices(variation, spec);
    const resolved = spec && (changed || spec.kind === 'c') && readDesign(withChoices(spec, variation)).written.spec;
    // Code that gives no start draws one.
    if (resolved && 'seed' in resolved && !('seed' in spec)) return { ...target, ...variation, seed };
  } catch (error) {
    throw isInputError(error) ? new InputError(`${label}: ${error.message}`) : error;
  }
  return { ...target, ...variation };
}

function kindOf(written: object): Job['kind'] {
  const keys = Object.keys(written);
  const kinds = KINDS.filter((kind) => keys.includes(kind));
  if (kinds.length === 1) return kinds[0];
  const hint = kinds.length === 0 ? didYouMean(keys[0] ?? '', KINDS) : '';
  throw new InputError(`a job has exactly one of the keys ${KINDS.join(', ')}.${hint}`);
}

/** What `fuzz` would refuse only once its job had started. */
function refuseBadFuzzing({ law = [], free = {} }: FuzzOptions): void {
  const ids = law.map((id) => id.replace(/^(law\/)?/, 'law/'));
  within(['law'], () => refuseUnknownIds(ids, { whole: true }));
  validate(freeParameters, free, ['free']);
}

function refuseForeignIds(only: readonly string[], kind: Job['kind'], target: Job['target']): void {
  const areas = JOB_KINDS[kind].areas(target);
  if (only.length === 0 || commonPrefixes(only, areas).length > 0) return;
  throw new PlacedError(['only'], `${quoted(only[0])} is no finding of this job, which has ${areas.join(', ')}`);
}

function sharded(jobs: readonly Job[], shards: number): Job[] {
  if (shards > MAX_SHARDS) throw new PlacedError(['shards'], `the limit is ${MAX_SHARDS}`);
  refuseTooMany(jobs.length * shards);
  const parts = range(shards, 1).map((part) => `${part}/${shards}`);
  return jobs.flatMap((job) =>
    parts.map((shard) => ({ ...job, id: `${job.id} shard=${shard}`, options: { ...job.options, shard } })),
  );
}

function jobsOf(written: Record<string, unknown>, path: string, defaults: Pick<Job, 'seed' | 'timeout'>): Job[] {
  const kind = kindOf(written);
  const entry: PlanEntry & Record<string, unknown> = validate<PlanEntry>(ENTRY_SCHEMAS[kind], written);
  const { name = kind, only = [], expect, randomize } = entry;
  within(['only'], () => refuseUnknownIds(only));
  if (typeof expect === 'object') within(['expect'], () => refuseUnknownIds(Object.keys(expect), { whole: true }));
  const options = Object.fromEntries(Object.entries(entry).filter(([key]) => key in JOB_KINDS[kind].options.shape));
  if (kind === 'fuzz') refuseBadFuzzing(options);
  if (typeof options.corpus === 'string' && !isAbsolute(options.corpus))
    options.corpus = join(dirname(path), options.corpus);
  // A job that was told how long to search is not cut short for doing so.
  const timeout = entry.timeout ?? defaults.timeout + Number(options.time ?? 0);
  const [shared, variations] = [sharedChoices(entry, dirname(path)), variationsOf(entry)];
  const forReading = { ...shared, set: variations[0].set };
  const listed = (key: string, read: (subject: string | object) => NamedTarget[]): NamedTarget[] =>
    ((entry[key] ?? []) as (string | object)[]).flatMap((subject, index) =>
      within(Array.isArray(written[key]) ? [key, index] : [key], () => read(subject)),
    );
  const targets: PlannedTarget[] =
    kind === 'compare'
      ? comparisonsOf(listed, entry, options, path, forReading)
      : listed(kind, (subject) => targetsOf(kind, subject, path, forReading));
  for (const { target } of targets) refuseForeignIds(only, kind, target);
  refuseTooMany(targets.length * variations.length);
  const jobs = targets.flatMap((named) =>
    variations.map((variation) => {
      const { set, ...rest } = variation;
      const settings = [...Object.entries(rest), ...Object.entries(set ?? {})].map((pair) => pair.join('='));
      const id = [name, named.label, ...settings].join(' ');
      const choices = { ...shared, ...variation };
      // Of two subjects, each takes the choices that fit it, which the job finds out.
      const isPair = named.other && 'source' in named.other;
      const target =
        named.target && isPair ? { ...named.target, ...choices } : varied(named, choices, entry, defaults.seed);
      return {
        id,
        kind,
        target,
        other: named.other && isPair ? { ...named.other, ...choices } : named.other,
        plan: named.plan,
        revision: named.revision,
        options,
        only,
        expect,
        randomize: target && 'seed' in target && kind !== 'compare' ? true : randomize,
        ...defaults,
        timeout,
      };
    }),
  );
  return entry.shards === undefined ? jobs : sharded(jobs, entry.shards);
}

/** Numbers the jobs that would share an id. */
function withFinalIds(jobs: readonly Job[]): Job[] {
  const uses = new Map<string, number>();
  return jobs.map((job) => {
    let { id } = job;
    let number = uses.get(id) ?? 1;
    while (uses.has(id)) id = `${job.id} #${++number}`;
    uses.set(id, 1).set(job.id, number);
    return { ...job, id };
  });
}

export function readPlan(path: string, givenSeed?: number): Plan {
  return readYamlFile(path, (data) => {
    if (typeof data === 'object' && data !== null && 'kind' in data) {
      throw new PlacedError(['kind'], 'this is a design, not a plan: "tcheck check" checks it', 'key');
    }
    const outline = validate(outlineSchema, data);
    const today = Number(new Date().toISOString().slice(0, 10).replaceAll('-', ''));
    const seed = givenSeed ?? (outline.seed === 'daily' ? today : (outline.seed ?? 1));
    const jobs: Job[] = [];
    outline.jobs.forEach((entry, index) =>
      within(['jobs', index], () => {
        jobs.push(...jobsOf(entry, path, { seed, timeout: outline.timeout ?? DEFAULT_TIMEOUT }));
        refuseTooMany(jobs.length);
      }),
    );
    const name = outline.name ?? basename(path, extname(path));
    return { name, seed, time: outline.time ?? Infinity, jobs: withFinalIds(jobs) };
  });
}
