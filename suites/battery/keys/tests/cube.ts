// The sum of an output bit over all settings of d input bits is zero if the bit's degree in them is below d, and is
// fair for an ideal cipher (Aumasson, Dinur, Meier and Shamir, FSE 2009). The other bits of the IV are zero, which
// keeps degrees low. For each d in turn, the best cube so far with one more bit races against some usual shapes.
//
// No sum is biased until the cube is nearly good enough, so there is little to climb. In a search for the margin there
// is: the cube grows on the version with fewer rounds that it has broken, and is then tried on the one with more.
import { range } from '../../../../generators/range';
import { Random } from '../../../core/random';
import { bitsText } from '../../../proofs/peeling/wording';
import { countText, leastBiasSeen, limitText, rateText, samplesToShow } from '../bias';
import { bitsOfPart, drawable, inputWitness, PART_NAMES, variedPart } from '../inputs';
import { shuffled } from '../neighbours';
import { bitsOfCandidate, type SumCandidate, Race, stagesOf, type Winner, workOfField } from '../race';
import { type AttackValues, type SetupRun, type SetupTest, type TestResult, tooLittle } from '../run';

const OUTPUT_BYTES = 16;
/** Each dimension gets this many times the work of the one before, and so has fewer candidates. */
const GROWTH = 1.4;
const LEAST_SUMS = 3;
/** Past this many inputs for each candidate, work is better spent on larger cubes. */
const MOST_SUMS = 256;
const MOST_CANDIDATES = 256;
/** Neighbouring bits of a shift register are multiplied, and those of a word or an S-box are best taken together. */
const STRIDES = [3, 1, 2, 3, 8, 4, 3, 5, 6, 3, 7];

type CubeValues = AttackValues | { readonly p: number; readonly cubes: number; readonly dimension: number };

function asCandidate(bits: readonly number[]): SumCandidate {
  return { cube: bits.slice(1), difference: [bits[0]] };
}

/** Evenly spaced bits, and random ones. Those with the stride 1 start or end at the edge of a byte. */
function shapeOf(bits: readonly number[], dimension: number, index: number, random: Random): SumCandidate {
  const stride = STRIDES.at(index % (STRIDES.length + 1)) ?? Infinity;
  const room = bits.length - (dimension - 1) * stride;
  if (!(room > 0)) return asCandidate(shuffled(bits, random, dimension));
  const aligned = 8 * random.below(Math.ceil(room / 8));
  const first = stride > 1 ? random.below(room) : random.oneOf([aligned, room - 1 - aligned]);
  return asCandidate(range(dimension).map((at) => bits[first + at * stride]));
}

/** As many candidates as `work` pays for: by turns one shape, and two ways to grow `best` by a bit. */
function fieldOf(bits: readonly number[], best: readonly number[], work: number, random: Random): SumCandidate[] {
  const others = bits.filter((bit) => !best.includes(bit));
  const grown = shuffled(others, random, MOST_CANDIDATES).map((bit) => ({ cube: best, difference: [bit] }));
  const shapes = best.length === 0 ? 0 : Math.ceil(grown.length / 2);
  const field: SumCandidate[] = [];
  for (let index = 0; index < grown.length; index++) {
    const next = [
      ...(index % 2 === 0 && index / 2 < shapes ? [shapeOf(bits, best.length + 1, index / 2, random)] : []),
      grown[index],
    ];
    const larger = [...field, ...next];
    if (field.length > 0 && workOfField(larger) * stagesOf(larger.length) * LEAST_SUMS > work) break;
    field.push(...next);
  }
  return field;
}

async function search(run: SetupRun, largest: number, work: number): Promise<{ winners: Winner[]; cubes: number }> {
  const { space, weaker } = run.settings;
  const [bits, random] = [bitsOfPart(variedPart(space)), new Random(space.label)];
  const race = new Race(run, OUTPUT_BYTES, true);
  const guide = weaker && new Race(run, 2 * OUTPUT_BYTES, true, weaker.prober);
  const known = ((weaker?.finding.witness?.cube ?? []) as readonly number[]).map((bit) => bits[bit]);
  const winners: Winner[] = [];
  let cubes = 0;
  for (let best: number[] = []; best.length < largest && !winners.at(-1)?.isConvincing;) {
    const weights = range(largest - best.length).reduce((sum, step) => sum + GROWTH ** step, 0);
    let share = (work - run.spent) / weights;
    const winnerOf = (where: Race, field: readonly SumCandidate[]): Promise<Winner> =>
      where.winner(field, Math.min(share, MOST_SUMS * workOfField(field) * stagesOf(field.length)));
    if (guide) share /= 2;
    const field = fieldOf(bits, best, share, random);
    const guided = guide && asCandidate(bitsOfCandidate(await winnerOf(guide, field)));
    const hinted = best.length + 1 === known.length ? asCandidate(known) : guided;
    const shapes = field.filter((candidate) => best.length === 0 || candidate.cube !== best);
    const winner = await winnerOf(race, hinted ? [hinted, ...shapes] : field);
    winners.push(winner);
    cubes += field.length;
    best = bitsOfCandidate(hinted ?? winner);
  }
  return { winners, cubes };
}

async function testCubes(run: SetupRun): Promise<TestResult<CubeValues> | TestResult> {
  const { space, work, alpha } = run.settings;
  const [part, race] = [variedPart(space), new Race(run, OUTPUT_BYTES, true)];
  const [bits, name] = [bitsOfPart(part), PART_NAMES[part.name]];
  // There are fewer cubes of up to d bits than lists of d bits.
  const choices = (dimension: number): number => bits.length ** dimension;
  const toConfirm = (dimension: number): number => race.leastSamples(choices(dimension)) * 2 ** dimension;
  const possible = range(Math.min(bits.length, 30))
    .map((index) => index + 1)
    .filter((dimension) => drawable(space, dimension) >= race.leastSamples(choices(dimension)));
  const largest = possible.findLast((dimension) => 3 * toConfirm(dimension) <= work);
  if (largest === undefined) return tooLittle(possible.length === 0 ? 'inputs' : 'work');

  const { winners, cubes } = await search(run, largest, work - Math.max(work / 4, toConfirm(largest)));
  const winner = winners.reduce((best, next) => (next.isConvincing || next.score > best.score ? next : best));
  const { outputBit, ones, samples, p, example } = await race.confirm(winner, choices(largest));
  if (p >= alpha) {
    const dimension = winners.length;
    const leastBias = Math.min(0.5, leastBiasSeen(samples, alpha / race.comparisons(choices(largest))));
    const seen = leastBias < 0.5 ? `a chance of 1 that is ${limitText(leastBias)} away from 1/2` : 'a constant sum';
    const summary =
      `No bias was found in the sums of the first ${8 * OUTPUT_BYTES} output bits over ${countText(cubes)} cubes of ` +
      `up to ${dimension} ${name} bits. The likeliest was summed ${countText(samples)} times more, which would show ${seen}.`;
    return { status: 'pass', summary, values: { p, cubes, dimension, leastBias } };
  }
  const cube = bitsOfCandidate(winner)
    .map((bit) => bit - bits[0])
    .sort((a, b) => a - b);
  const setups = samplesToShow(ones, samples) * 2 ** cube.length;
  const [value, count] = 2 * ones > samples ? [1, ones] : [0, samples - ones];
  const zeros = space.keyBytes > 0 && space.ivBytes > 0 ? ', with the others 0,' : '';
  const over = `all settings of ${name} ${bitsText(cube)}${zeros}`;
  return {
    status: 'fail',
    summary: `The XOR of output bit ${outputBit} over ${over} is ${value} ${rateText(count, samples)}. About ${countText(setups)} setups show it.`,
    values: { p, bias: count / samples - 0.5, setups, bytesEach: (outputBit >> 3) + 1 },
    witness: { ...inputWitness(space, example), cube, outputBit, ones, of: samples },
  };
}

export const cube: SetupTest = { id: 'keys/cube', share: 13 / 32, run: testCubes };
