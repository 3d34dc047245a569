// Tests that take counts under each of several settings. Blocks are independent, so their counts simply add up.
import { scoped } from '../kernels/arena';
import type { WordSample } from '../kernels/sample';
import { type WordJudgement, type PartTested, strongest, type WordTest } from './test';

/** Hundreds of small objects a block would keep the main thread busy cloning, so all settings share three. */
export interface Tallies {
  /** The list of settings, as JSON. */
  readonly settings: string;
  /** Where each setting's counts end. */
  readonly ends: Uint32Array;
  readonly counts: Float64Array;
}

/** Kept between blocks, because large arrays are dear to allocate. */
let gathered = new Float64Array(0);

/** What is left of the memory that `withTalliesIn` was given. */
let spare: Float64Array = new Float64Array(0);

/** Tallies that are made meanwhile lie in `memory` while it lasts. If that is shared, threads need not copy them. */
export function withTalliesIn<T>(memory: Float64Array, work: () => T): T {
  spare = memory;
  try {
    return work();
  } finally {
    spare = new Float64Array(0);
  }
}

function copyOf(counts: Float64Array): Float64Array {
  if (counts.length > spare.length) return counts.slice();
  const copy = spare.subarray(0, counts.length);
  copy.set(counts);
  spare = spare.subarray(counts.length);
  return copy;
}

function tally<Setting>(settings: readonly Setting[], count: (setting: Setting) => ArrayLike<number>): Tallies {
  let end = 0;
  const gather = (counts: ArrayLike<number>): number => {
    if (end + counts.length > gathered.length) {
      const longer = new Float64Array(2 * (end + counts.length));
      longer.set(gathered);
      gathered = longer;
    }
    gathered.set(counts, end);
    return (end += counts.length);
  };
  const ends = Uint32Array.from(settings, (setting) => scoped(() => gather(count(setting))));
  return { settings: JSON.stringify(settings), ends, counts: copyOf(gathered.subarray(0, end)) };
}

function entriesOf<Setting>({ settings, ends, counts }: Tallies): [Setting, Float64Array][] {
  return (JSON.parse(settings) as Setting[]).map((one, at) => [one, counts.subarray(ends[at - 1] ?? 0, ends[at])]);
}

function addTo(total: Float64Array, more: ArrayLike<number>): void {
  for (let index = 0; index < total.length; index++) total[index] += more[index];
}

function merge(earlier: Tallies, later: Tallies): Tallies {
  if (earlier.settings === later.settings) {
    addTo(earlier.counts, later.counts);
    return earlier;
  }
  // The last block may be too short for some settings, or need others.
  const totals = new Map<string, [unknown, Float64Array]>();
  for (const [setting, counts] of [...entriesOf(earlier), ...entriesOf(later)]) {
    const total = totals.get(JSON.stringify(setting))?.[1];
    if (total) addTo(total, counts);
    else totals.set(JSON.stringify(setting), [setting, counts]);
  }
  const merged = new Map(totals.values());
  return tally([...merged.keys()], (setting) => merged.get(setting) as Float64Array);
}

/** A setting must survive JSON. */
export function countingTest<Setting>(parts: {
  readonly part?: PartTested;
  settings(sample: WordSample): readonly Setting[];
  count(sample: WordSample, setting: Setting): ArrayLike<number>;
  judge(counts: Float64Array, setting: Setting): WordJudgement;
}): WordTest<Tallies> {
  const observe = (sample: WordSample): Tallies => tally(parts.settings(sample), (one) => parts.count(sample, one));
  return {
    part: parts.part,
    observe,
    merge,
    add(earlier, sample) {
      if (earlier.settings !== JSON.stringify(parts.settings(sample))) return merge(earlier, observe(sample));
      for (const [setting, total] of entriesOf<Setting>(earlier))
        scoped(() => addTo(total, parts.count(sample, setting)));
      return earlier;
    },
    judge: (tallies) => strongest(entriesOf<Setting>(tallies).map(([setting, counts]) => parts.judge(counts, setting))),
  };
}
