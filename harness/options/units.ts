// Counts, sizes and times as people write them, on the command line and in plans.
import { LIMITS } from '../../generators/limits';

export const MAX_SEED = LIMITS.seed;
export const MAX_JOBS = 256;

const AMOUNT = /^\s*(?:(\d+)(?:\^|\*\*)(\d+)|(0x[\da-f]+|\d+(?:\.\d+)?(?:e\d+)?))\s*([a-z]*)\s*$/;
const SECONDS = new Map(Object.entries({ '': 1, ms: 0.001, s: 1, sec: 1, m: 60, min: 60, h: 3600, d: 86_400 }));
const BYTES = new Map([
  ['', 1],
  ['b', 1],
  ...[...'kmgt'].flatMap((prefix, index): [string, number][] => [
    [prefix, 1024 ** (index + 1)],
    [`${prefix}ib`, 1024 ** (index + 1)],
    [`${prefix}b`, 1000 ** (index + 1)],
  ]),
]);
/** Timers overflow beyond 2^31 ms. */
const MAX_SECONDS = 24 * 86_400;

function parseAmount(text: string, units: ReadonlyMap<string, number>): number {
  const match = AMOUNT.exec(text.toLowerCase().replace(/(?<=\d)_(?=\d)/g, ''));
  if (!match) return NaN;
  const [, base, exponent, plain, unit] = match;
  return (base ? Number(base) ** Number(exponent) : Number(plain)) * (units.get(unit) ?? NaN);
}

function whole(value: number): number | undefined {
  return Number.isSafeInteger(value) ? value : undefined;
}

export function parseCount(text: string): number | undefined {
  return whole(parseAmount(text, new Map([['', 1]])));
}

/** Bytes. `KiB` and `K` are 1024, `kB` is 1000. */
export function parseSize(text: string): number | undefined {
  return whole(parseAmount(text, BYTES));
}

/** Seconds. */
export function parseDuration(text: string): number | undefined {
  const seconds = parseAmount(text, SECONDS);
  return seconds > 0 && seconds <= MAX_SECONDS ? seconds : undefined;
}
