// One pass over a stream of bytes, which feeds the word tests and NIST's.
import { wants, type Context } from '../core/context';
import type { Finding, NoValues, Outcome } from '../core/finding';
import type { NistConsumer, NistOptions } from './nist';
import { describeSize } from './sizes';
import { WordConsumer, type WordLayout } from './words';

export const DEFAULT_MAX_BYTES = 2 ** 27;

/** Long reads cost less, and short ones let Ctrl-C through sooner. */
const chunkBytesAfter = (bytes: number): number => Math.max(2 ** 20, Math.floor(bytes / 2 ** 26) * 2 ** 20);

export interface ByteReader {
  /** Fills `target` and returns how many bytes that was: fewer only at the end. */
  read(target: Uint8Array): number | Promise<number>;
  /** How many bits were read so far, where the last byte may be padded. */
  readonly bits?: number;
}

export interface StreamOptions extends NistOptions, WordLayout {
  readonly maxBytes?: number;
}

async function nistIfWanted(options: NistOptions, context: Context): Promise<NistConsumer | undefined> {
  if (!wants(context, 'nist') && !context.only.some((prefix) => prefix.startsWith('nist'))) return undefined;
  return (await import('./nist/index.js')).nistConsumer(options, context);
}

export function joinOutcomes(outcomes: readonly Outcome[]): Outcome {
  const details = outcomes.flatMap((outcome) => outcome.details ?? []);
  return {
    findings: outcomes.flatMap(({ findings }) => findings),
    details: details.length > 0 ? details : undefined,
    figures: outcomes.find(({ figures }) => figures)?.figures,
  };
}

/** `cutShort` says that the tests would have read on, had `maxBytes` or its default allowed it. */
export async function testStream(
  source: ByteReader,
  options: StreamOptions,
  context: Context,
): Promise<{ outcome: Outcome; cutShort: boolean }> {
  const words = new WordConsumer(options, context);
  const nist = await nistIfWanted(options, context);
  const nistBytes = nist?.bytesWanted ?? 0;
  const limit = options.maxBytes ?? Math.max(DEFAULT_MAX_BYTES, nistBytes);
  const wanted = (): number => Math.min(limit, Math.max(nistBytes, words.bytesWanted));
  let bytes = 0;
  for (let ended = false; !ended && bytes < wanted() && !context.signal?.aborted;) {
    const target = words.room().subarray(0, Math.min(chunkBytesAfter(bytes), wanted() - bytes));
    const chunk = target.subarray(0, await source.read(target));
    const padded = (source.bits ?? Infinity) < 8 * (bytes + chunk.length);
    // NIST copies the bytes first, because the word tests may repack them where they lie.
    await nist?.push(chunk);
    await words.take(padded ? chunk.length - 1 : chunk.length);
    bytes += chunk.length;
    ended = padded || chunk.length < target.length;
    context.progress(words.failures > 0 ? `testing (${words.failures} failed so far)` : 'testing', bytes, wanted());
  }
  if (context.signal?.aborted) context.warn(`interrupted: the findings cover the first ${describeSize(bytes)}`);
  const outcomes = [await words.finish(), ...(nist ? [await nist.finish(source.bits)] : [])];
  return { outcome: joinOutcomes(outcomes), cutShort: bytes === limit && words.bytesWanted > limit };
}

/** A battery in which nothing ran has shown nothing, and must not pass. */
export function requireATest(outcome: Outcome): Outcome {
  const { findings } = outcome;
  if (findings.length === 0 || findings.some(({ status }) => status !== 'skipped')) return outcome;
  const untested: Finding<NoValues> = {
    id: 'battery/tested',
    status: 'unknown',
    evidence: 'sampled',
    summary: 'No test could run, so nothing is known. Each says what it needs.',
    values: {},
  };
  return { ...outcome, findings: [untested, ...findings] };
}
