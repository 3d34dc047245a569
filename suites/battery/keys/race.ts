// Finds the sum with the most biased output bit among many, and confirms it. The search is a race: all candidates get a
// few inputs, and the best quarter goes on with more. It may be as greedy as it likes, because the p-value comes from
// the confirmation alone.
import { range } from '../../../generators/range';
import { corrected, logBinomialTwoSided } from '../tails';
import { CONVINCING, logLikelihoodRatio, samplesToShow } from './bias';
import { drawable, drawInputs, hasFreshKeys } from './inputs';
import type { SetupRun } from './run';
import { sumsProbe, workOfSums } from './sums';

const { abs, ceil, exp, floor, log, log1p, log2, max, min } = Math;

/** The output bits that go on to the confirmation. */
const PICKED_BITS = 4;
/** The score takes this share of the output bits to be biased. */
const BIASED_SHARE = 1 / 16;
const FIRST_SAMPLES = 32;

/** How a difference changes the sum over a cube. Candidates with one `cube` object share half of their work. */
export interface SumCandidate {
  readonly cube: readonly number[];
  readonly difference: readonly number[];
}

export interface SumTally extends SumCandidate {
  samples: number;
  /** For each output bit. */
  readonly ones: Int32Array;
}

export interface Winner extends SumTally {
  /** ln of the odds that it is biased, after paying for the size of the field. */
  readonly score: number;
  readonly isConvincing: boolean;
  /** How many inputs every candidate of the field got. */
  readonly samplesEach: number;
}

export interface Confirmed {
  readonly outputBit: number;
  readonly ones: number;
  readonly samples: number;
  readonly p: number;
  /** One of the inputs at which it was measured. */
  readonly example: Uint8Array;
}

export function bitsOfCandidate({ cube, difference }: SumCandidate): number[] {
  return [...cube, ...difference];
}

function groupsOf<Member extends SumCandidate>(field: readonly Member[]): Member[][] {
  const groups = new Map<SumCandidate['cube'], Member[]>(field.map(({ cube }) => [cube, []]));
  for (const member of field) groups.get(member.cube)?.push(member);
  return [...groups.values()];
}

function shapeOf(group: readonly SumCandidate[]): Parameters<typeof workOfSums>[0] {
  return { cube: group[0].cube, differences: group.map(({ difference }) => difference) };
}

/** The work of one input for each candidate. */
export function workOfField(field: readonly SumCandidate[]): number {
  return groupsOf(field).reduce((sum, group) => sum + workOfSums(shapeOf(group)), 0);
}

/** The stages of a race, the last of which has a few candidates left. */
export function stagesOf(candidates: number): number {
  return max(1, ceil(log2(candidates) / 2));
}

/** It grows with one strong bias and with many weak ones, so that a search can climb before any is certain. */
function scoreOf({ ones, samples }: SumTally): number {
  const prior = log(BIASED_SHARE / (1 - BIASED_SHARE)) - log(samples) / 2;
  return ones.reduce((sum, count) => {
    const odds = prior + logLikelihoodRatio(count, samples);
    return sum + max(odds, 0) + log1p(exp(-abs(odds))) - log1p(exp(prior));
  }, 0);
}

function mostBiased({ ones, samples }: SumTally, among = range(ones.length)): number[] {
  const excess = (bit: number): number => abs(2 * ones[bit] - samples);
  return among.toSorted((a, b) => excess(b) - excess(a));
}

export class Race {
  /** `length` is the bytes of output that are looked at. */
  constructor(
    private readonly run: SetupRun,
    private readonly length: number,
    private readonly zeroIv = false,
    private readonly prober = run.prober,
  ) {}

  /** The best of a field, within `work`, which must pay for one input in each stage. */
  async winner(candidates: readonly SumCandidate[], work: number): Promise<Winner> {
    let field = candidates.map((candidate) => this.blank(candidate));
    const flipped = max(...candidates.map((candidate) => bitsOfCandidate(candidate).length));
    const [end, most] = [this.run.spent + work, drawable(this.run.settings.space, flipped)];
    let [samplesEach, isConvincing] = [0, false];
    for (let stages = stagesOf(field.length); stages > 0 && !isConvincing; stages--) {
      const goal = min(most, field[0].samples + floor((end - this.run.spent) / stages / workOfField(field)));
      while (field[0].samples < goal && !isConvincing) {
        await this.sample(field, min(goal, max(FIRST_SAMPLES, 4 * field[0].samples)));
        const scores = new Map(field.map((tally) => [tally, scoreOf(tally)]));
        field.sort((a, b) => Number(scores.get(b)) - Number(scores.get(a)));
        const [{ ones, samples }] = field;
        const tail = logBinomialTwoSided(ones[mostBiased(field[0])[0]], samples);
        isConvincing = corrected(tail, ones.length * candidates.length) < CONVINCING;
      }
      samplesEach ||= field[0].samples;
      field = field.slice(0, ceil(field.length / 4));
    }
    return { ...field[0], score: scoreOf(field[0]) - log(candidates.length), isConvincing, samplesEach };
  }

  /** What the p-value of a confirmation is multiplied by, if the search had so many candidates to choose from. */
  comparisons(choices: number): number {
    // Without fresh keys the search may have seen the same inputs, and it chose among the sample sizes too.
    return hasFreshKeys(this.run.settings.space) ? PICKED_BITS : choices * 8 * this.length * 32;
  }

  /** The fewest inputs at which a sum that never changes makes the test fail. */
  leastSamples(choices: number): number {
    const least = floor(log2((2 * this.comparisons(choices)) / this.run.settings.alpha)) + 1;
    return hasFreshKeys(this.run.settings.space) ? least : 2 ** ceil(log2(least));
  }

  /** Measures the winner's best output bits again, on inputs of the other half. */
  async confirm(winner: Winner, choices: number): Promise<Confirmed> {
    const { space, alpha } = this.run.settings;
    const [picked, flipped] = [mostBiased(winner).slice(0, PICKED_BITS), bitsOfCandidate(winner)];
    const enough = samplesToShow(winner.ones[picked[0]], winner.samples, 0.5, alpha / this.comparisons(choices));
    const affordable = min(drawable(space, flipped.length), floor(this.run.left / workOfField([winner])));
    const wanted = winner.isConvincing ? min(affordable, 16 * enough) : affordable;
    const samples = hasFreshKeys(space) ? wanted : 2 ** floor(log2(wanted));
    const fresh = this.blank(winner);
    await this.sample([fresh], samples, true);
    const [outputBit] = mostBiased(fresh, picked);
    const ones = fresh.ones[outputBit];
    const p = corrected(logBinomialTwoSided(ones, samples), this.comparisons(choices));
    const example = drawInputs(space, { isFresh: true, first: 0, count: 1, flipped, zeroIv: this.zeroIv });
    return { outputBit, ones, samples, p, example };
  }

  private blank({ cube, difference }: SumCandidate): SumTally {
    return { cube, difference, samples: 0, ones: new Int32Array(8 * this.length) };
  }

  /** Brings every tally, all of which have had the same number of inputs, up to `samples`. */
  private async sample(field: readonly SumTally[], samples: number, isFresh = false): Promise<void> {
    const [{ run, length, zeroIv }, done] = [this, field[0].samples];
    const work = groupsOf(field).flatMap((group) => {
      const shape = { ...shapeOf(group), length, space: run.settings.space };
      const flipped = group.length === 1 ? bitsOfCandidate(group[0]) : shape.cube;
      return run.pieces(samples - done, workOfSums(shape)).map(({ first, count }) => {
        return { group, request: { ...shape, draw: { isFresh, first: done + first, count, flipped, zeroIv } } };
      });
    });
    const requests = work.map(({ request }) => request);
    (await run.map(sumsProbe, requests, this.prober)).forEach((counts, index) => {
      work[index].group.forEach(({ ones }, member) => {
        for (let bit = 0; bit < ones.length; bit++) ones[bit] += counts[member * ones.length + bit];
      });
    });
    for (const tally of field) tally.samples = samples;
  }
}
