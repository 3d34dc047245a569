// A small difference in the input must leave every bit of the output's difference fair. The candidates are each single
// bit, and each bit with the one 32 places above it, since the words of a setup are often added to each other.
import { Random } from '../../../core/random';
import { bitsText } from '../../../proofs/peeling/wording';
import { countText, leastBiasSeen, limitText, rateText, samplesToShow } from '../bias';
import { bitsOfPart, drawable, inputWitness, PART_NAMES, variedPart, withFlips } from '../inputs';
import { shuffled } from '../neighbours';
import { Race, stagesOf } from '../race';
import { type AttackValues, type SetupRun, type SetupTest, type TestResult, tooLittle } from '../run';

const OUTPUT_BYTES = 64;
const SEARCH_SHARE = 3 / 4;
const MOST_CANDIDATES = 1024;
/** With fewer pairs for each candidate, the race would be decided by chance. */
const LEAST_PAIRS = 32;

type DifferentialValues =
  AttackValues | { readonly p: number; readonly differences: number; readonly leastBias: number };

async function testDifferences(run: SetupRun): Promise<TestResult<DifferentialValues> | TestResult> {
  const { space, work, alpha } = run.settings;
  const [part, race] = [variedPart(space), new Race(run, OUTPUT_BYTES)];
  const [bits, name, random] = [bitsOfPart(part), PART_NAMES[part.name], new Random(space.label)];
  const pairs = bits.slice(32).map((bit) => [bit - 32, bit]);
  const all = [bits.map((bit) => [bit]), pairs].flatMap((differences) => shuffled(differences, random));
  const affordable = Math.floor((SEARCH_SHARE * work) / stagesOf(all.length) / LEAST_PAIRS) - 1;
  const differences = all.slice(0, Math.max(0, Math.min(affordable, MOST_CANDIDATES)));
  const least = race.leastSamples(differences.length || 1);
  if (drawable(space, pairs.length > 0 ? 2 : 1) < least) return tooLittle('inputs');
  if (differences.length === 0 || (1 - SEARCH_SHARE) * work < 2 * least) return tooLittle('work');

  const cube: number[] = [];
  const field = differences.map((difference) => ({ cube, difference }));
  const winner = await race.winner(field, SEARCH_SHARE * work);
  const { outputBit, ones, samples, p, example } = await race.confirm(winner, field.length);
  if (p >= alpha) {
    const leastBias = Math.min(
      0.5,
      Math.max(
        leastBiasSeen(winner.samplesEach, 1 / (8 * OUTPUT_BYTES * field.length)),
        leastBiasSeen(samples, alpha / race.comparisons(field.length)),
      ),
    );
    const singles = Math.min(field.length, bits.length);
    const tried =
      `${singles === bits.length ? 'each' : singles} of the ${bits.length} ${name} bits` +
      (field.length > singles ? `, and ${field.length - singles} pairs of them,` : '');
    const summary =
      `Flipping ${tried} showed no bias in the first ${8 * OUTPUT_BYTES} output bits. ` +
      `A chance of a flip that is ${limitText(leastBias)} away from 1/2 would have been seen.`;
    return { status: 'pass', summary, values: { p, differences: field.length, leastBias } };
  }
  const inputBits = winner.difference.map((bit) => bit - bits[0]);
  const needed = samplesToShow(ones, samples);
  const flipping = `Flipping ${name} ${bitsText(inputBits)}`;
  return {
    status: 'fail',
    summary: `${flipping} flips output bit ${outputBit} ${rateText(ones, samples)}, not half. About ${countText(needed)} pairs show it.`,
    values: { p, bias: Math.abs(ones / samples - 0.5), setups: 2 * needed, bytesEach: (outputBit >> 3) + 1 },
    witness: {
      ...inputWitness(space, example, withFlips(example, winner.difference)),
      inputBits,
      outputBit,
      flips: ones,
      of: samples,
    },
  };
}

export const differential: SetupTest = { id: 'keys/differential', share: 6 / 32, run: testDifferences };
