// Results wait in a list for each run. As BullMQ's return values they would also stay in its stream of events.
import type { Redis } from 'ioredis';
import type { JobResult } from '../plans/job';

/** What no run collects expires after this many seconds. */
export const KEEP_SECONDS = 7 * 86_400;
const BATCH = 100;

export interface Delivery {
  readonly jobId: string;
  readonly done: JobResult;
}

export function mailboxOf(runId: string): string {
  return `tcheck:results:${runId}`;
}

export async function deliver(redis: Redis, runId: string, delivery: Delivery): Promise<void> {
  await redis.rpush(mailboxOf(runId), JSON.stringify(delivery));
  await redis.expire(mailboxOf(runId), KEEP_SECONDS);
}

/** Takes every result that has come. */
export async function collect(redis: Redis, runId: string): Promise<Delivery[]> {
  const texts: string[] = [];
  for (let more = true; more;) {
    const batch = await redis.lrange(mailboxOf(runId), 0, BATCH - 1);
    if (batch.length > 0) await redis.ltrim(mailboxOf(runId), batch.length, -1);
    texts.push(...batch);
    more = batch.length === BATCH;
  }
  return texts.map((text) => JSON.parse(text) as Delivery);
}
