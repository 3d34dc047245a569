// What travels through the queue, and what a worker makes of it. Nothing in it is trusted to name a file.
import { z } from 'zod';
import { STATUSES } from '../../generators/design/spec';
import { InputError, quoted } from '../../generators/errors';
import { validate } from '../../generators/validate';
import { JOB_KINDS } from '../jobs';
import { designOptions } from '../options/library';
import { buildsNatively, type Job, pluginOf } from '../plans/job';
import { VERSION } from '../system/version';

export interface Order {
  readonly version: string;
  /** Names the mailbox for the result. */
  readonly runId: string;
  readonly job: Job;
}

/**
 * Each version has a queue of its own, and so has each revision of a plug-in. So no job reaches a worker that lacks
 * its code or would judge it differently.
 */
export function queueName(revision?: string): string {
  return revision === undefined ? `tcheck-${VERSION}` : `tcheck-${VERSION}-${revision}`;
}

export function queueOf(job: Job): string {
  return queueName(pluginOf(job) && job.revision);
}

const source = z.union([
  z.strictObject({ design: z.looseObject({}) }),
  z.strictObject({ catalogue: z.string() }),
  z.strictObject({ plugin: z.string() }),
]);

const target = z.strictObject({
  source,
  name: z.string(),
  args: z.array(z.string()).optional(),
  bits: z.int().optional(),
  set: z.record(z.string(), z.string()).optional(),
  key: z.string().optional(),
  iv: z.string().optional(),
  ...designOptions,
  seed: z.int().optional(),
});

/** The design and the options are checked where they are used. */
const jobSchema = z.strictObject({
  id: z.string(),
  kind: z.enum(Object.keys(JOB_KINDS)),
  target: target.optional(),
  other: target.optional(),
  plan: z.string().optional(),
  revision: z.string().optional(),
  options: z.record(z.string(), z.unknown()),
  only: z.array(z.string()),
  narrowed: z.boolean().optional(),
  expect: z.union([z.enum(['fail', 'may-fail']), z.record(z.string(), z.enum(STATUSES))]).optional(),
  randomize: z.boolean().optional(),
  seed: z.int(),
  timeout: z.number().positive(),
});

export function needsLocalFiles({ target, other, options }: Job): boolean {
  const otherIsFile = other !== undefined && ('file' in other || 'plugin' in other.source);
  return (target !== undefined && 'file' in target) || otherIsFile || options.corpus !== undefined;
}

/** The job of an order. A plug-in is named by its revision, and must be among the worker's own `plugins`. */
export function acceptOrder(order: Order, plugins: ReadonlyMap<string, string>): Job {
  if (order.version !== VERSION) throw new InputError(`the job is for another version than this worker's ${VERSION}`);
  const job = validate(jobSchema, order.job) as Job;
  if (needsLocalFiles(job)) throw new InputError('a worker opens no file that a job names');
  if (buildsNatively(job)) throw new InputError('a worker starts no compiler');
  const wanted = pluginOf(job);
  if (wanted === undefined || !job.target) return job;
  const plugin = plugins.get(job.revision ?? '');
  if (plugin !== undefined) return { ...job, target: { ...job.target, source: { plugin } } };
  throw new InputError(`the worker has no plug-in with the text of ${quoted(wanted)}: start it with --plugin FILE`);
}
