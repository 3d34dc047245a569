// Over random keys, each early byte of the keystream must be uniform. RC4's second byte is 0 twice as often as it should
// be (Mantin and Shamir, FSE 2001). The search picks a place and a set of values, and the confirmation counts how often
// that byte is in the set. The set is one value, those with a certain bit, or all that were seen too often.
import { range } from '../../../../generators/range';
import { corrected, igamc, logBinomialTwoSided } from '../../tails';
import { CONVINCING, countText, leastBiasSeen, limitText, logLikelihoodRatio, rateText, samplesToShow } from '../bias';
import { type Draw, drawable, drawInputs, type InputSpace } from '../inputs';
import { type AttackValues, BYTES_A_SETUP, type Probe, type SetupRun, type SetupTest } from '../run';
import { type TestResult, tooLittle } from '../run';

const PLACES = BYTES_A_SETUP;
const FIRST_SAMPLES = 2 ** 10;
const LEAST_SAMPLES = 64;
const AT_ONCE = 1024;
const VALUES = range(256);

type FirstByteValues = AttackValues | { readonly p: number; readonly keys: number; readonly leastBias: number };

/** An event in one byte, with the ln of its p-value in the search, corrected for the events of its kind. */
interface ByteEvent {
  readonly place: number;
  readonly values: readonly number[];
  readonly text: string;
  readonly logP: number;
}

/** Four places at a time, which keeps their counts in the cache. */
function countBytes(counts: Uint32Array, bytes: Uint8Array): void {
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  for (let word = 0, row = 0; word < PLACES / 4; word++, row += 4 * 256) {
    for (let at = word; at < words.length; at += PLACES / 4) {
      const four = words[at];
      counts[row + (four & 255)]++;
      counts[row + 256 + ((four >>> 8) & 255)]++;
      counts[row + 512 + ((four >>> 16) & 255)]++;
      counts[row + 768 + (four >>> 24)]++;
    }
  }
}

/** How often each place has each value. */
export const histogramProbe: Probe<{ space: InputSpace; draw: Draw }, Uint32Array> = {
  module: __filename,
  name: 'histogramProbe',
  work: ({ draw }) => draw.count,
  async run(setups, { space, draw }) {
    const counts = new Uint32Array(256 * PLACES);
    for (let done = 0; done < draw.count; done += AT_ONCE) {
      const some = { ...draw, first: draw.first + done, count: Math.min(AT_ONCE, draw.count - done) };
      countBytes(counts, await setups(drawInputs(space, some), PLACES));
    }
    return counts;
  },
};

async function countInto(counts: Uint32Array, run: SetupRun, { isFresh, first, count }: Draw): Promise<void> {
  const { space } = run.settings;
  const requests = run.pieces(count, 1).map((piece) => {
    return { space, draw: { isFresh, first: first + piece.first, count: piece.count } };
  });
  for (const part of await run.map(histogramProbe, requests)) {
    for (let at = 0; at < counts.length; at++) counts[at] += part[at];
  }
}

function hitsOf(counts: Uint32Array, { place, values }: Pick<ByteEvent, 'place' | 'values'>): number {
  return values.reduce((sum, value) => sum + counts[256 * place + value], 0);
}

const WITH_BIT = range(8).map((bit) => VALUES.filter((value) => (value >> bit) & 1));

function eventsAt(counts: Uint32Array, samples: number, place: number): ByteEvent[] {
  const row = counts.subarray(256 * place, 256 * (place + 1));
  const event = (values: readonly number[], text: string, kinds: number): ByteEvent => {
    const ratio = logLikelihoodRatio(hitsOf(counts, { place, values }), samples, values.length / 256);
    return { place, values, text, logP: Math.log(kinds) - ratio };
  };
  const mean = samples / 256;
  const common = VALUES.filter((value) => row[value] > mean);
  const chiSquare = row.reduce((sum, count) => sum + (count - mean) ** 2 / mean, 0);
  const singles = [Math.max(...row), Math.min(...row)].map((count) => row.indexOf(count));
  return [
    ...singles.map((value) => event([value], `is ${value}`, 256)),
    ...WITH_BIT.map((values, bit) => event(values, `has bit ${bit} set`, 8)),
    {
      place,
      values: common,
      text: `has one of ${common.length} certain values`,
      // Where it underflows, one of the plainer events is strong enough.
      logP: Math.log(Math.max(igamc(255 / 2, chiSquare / 2), CONVINCING ** 2)),
    },
  ].filter(({ values }) => values.length > 0);
}

async function testFirstBytes(run: SetupRun): Promise<TestResult<FirstByteValues> | TestResult> {
  const { space, work, alpha } = run.settings;
  const most = Math.min(drawable(space), Math.floor(work / 2));
  if (most < LEAST_SAMPLES) return tooLittle(drawable(space) < LEAST_SAMPLES ? 'inputs' : 'work');

  const counts = new Uint32Array(256 * PLACES);
  let [searched, best]: [number, ByteEvent?] = [0];
  while (!best || (searched < most && corrected(best.logP, PLACES) >= CONVINCING)) {
    const goal = Math.min(most, Math.max(FIRST_SAMPLES, 4 * searched));
    await countInto(counts, run, { isFresh: false, first: searched, count: goal - searched });
    searched = goal;
    const events = range(PLACES).flatMap((place) => eventsAt(counts, goal, place));
    best = events.reduce((strongest, next) => (next.logP < strongest.logP ? next : strongest));
  }

  const samples = Math.min(most, 8 * searched);
  await countInto(counts.fill(0), run, { isFresh: true, first: 0, count: samples });
  const [hits, chance] = [hitsOf(counts, best), best.values.length / 256];
  const p = Math.exp(logBinomialTwoSided(hits, samples, chance));
  if (p >= alpha) {
    const [leastBias, inValue] = [1 / 2, 1 / 256].map((rate) => leastBiasSeen(searched, alpha, rate));
    // Among few keys a count of one value is too far from normal for such an estimate.
    const ofValue =
      inValue < 1 / 256 ? `, and so would a value that comes ${limitText(25600 * inValue)}% too often` : '';
    const summary =
      `No bias was found in the first ${PLACES} bytes under ${countText(searched)} random keys. A bit whose chance is ` +
      `${limitText(Math.min(0.5, leastBias))} away from 1/2 would have been seen${ofValue}.`;
    return { status: 'pass', summary, values: { p, keys: searched, leastBias: Math.min(0.5, leastBias) } };
  }
  const setups = samplesToShow(hits, samples, chance);
  const [seen, fair] = [rateText(hits, samples, chance), `${Number((100 * chance).toPrecision(3))}%`];
  return {
    status: 'fail',
    summary: `Over random keys, byte ${best.place} of the keystream ${best.text} ${seen}, not ${fair}. About ${countText(setups)} keys show it.`,
    values: { p, bias: Math.abs(hits / samples - chance), setups, bytesEach: best.place + 1 },
    witness: { byte: best.place, byteValues: best.values, count: hits, of: samples },
  };
}

export const firstBytes: SetupTest = { id: 'keys/first-bytes', share: 2 / 32, run: testFirstBytes };
