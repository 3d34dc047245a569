// Two searches for a bias that the keystream shows by itself. One samples states, and turns each correlation with a
// linear part or a short-period bit into a parity check. The other XORs keystream over likely taps, and looks at what is left.
import { range } from '../../../generators/range';
import { popcount } from '../../../generators/words';
import { cached } from '../../proofs/common/nodes';
import { maskOf } from '../../proofs/peeling/view';
import type { Correlation } from '../planning/attack';
import { linearPartOf } from '../planning/registers';
import type { Secrets } from '../planning/secrets';
import { checkOfPeriod, checkOver, checksOfPolynomial, type ParityCheck, shortPeriods } from './checks';
import { biasedMasks, runsOf, WINDOW_BITS } from './masks';
import { balanceOf, planesOf, sumOverTaps } from './planes';
import { correlationsWith, MAX_OUTPUT_BITS, MAX_PAIRED_BITS, sampleStates } from './sampling';

/** A bias is to stand so many standard deviations above chance, in at least so many sums. */
const CLEAR = { sigmas: 10, sums: 256 };
/** So many correlations with one part are followed up, and the polynomials of so many registers are tried blindly. */
const MAX = { correlations: 12, registers: 4 };
/** A recurrence takes time with the cube of this. */
const MAX_REGISTER_BITS = 1100;
/** Two outputs are compared at the distances 1, 2, 4 and so on, below 2 to this. */
const LAG_BITS = 11;
/** An XOR over more taps than this hides all but a perfect correlation, which sampling finds. */
const MAX_BLIND_TAPS = 9;

/** An XOR of output bits over the taps of a check that is biased. */
export interface KeystreamLeak {
  readonly output: bigint;
  readonly check: ParityCheck;
  /** The share of zeros less the share of ones that the XOR is expected to have, without its sign. */
  readonly strength: number;
  /** The correlation that causes it, where that is known. */
  readonly cause?: Correlation;
}

/** How many sums show it clearly. */
export function sumsFor({ strength }: Pick<KeystreamLeak, 'strength'>): number {
  return Math.max(CLEAR.sums, Math.ceil((CLEAR.sigmas / strength) ** 2));
}

export function wordsFor(leak: KeystreamLeak): number {
  return sumsFor(leak) + leak.check.span;
}

/** The cheapest first. Of two that differ only by the noise of sampling, the one with fewer bits. */
export function byWords(left: KeystreamLeak, right: KeystreamLeak): number {
  const price = (leak: KeystreamLeak): number => wordsFor(leak) * (8 + popcount(leak.output));
  return price(left) - price(right);
}

export class LeakSearch {
  private readonly checks = new Map<bigint, ParityCheck[]>();

  constructor(
    private readonly secrets: Secrets,
    private readonly samples: number,
  ) {}

  /** Each correlation with its best check, and also with the best whose taps are known. */
  async inStates(label: string): Promise<KeystreamLeak[]> {
    const { secrets } = this;
    const [linear, depths] = [linearPartOf(secrets).bits, shortPeriods(secrets)];
    const parts = [
      { bits: linear, checksOf: (bits: bigint) => this.checksOfLinear(bits) },
      { bits: maskOf([...depths.keys()]), checksOf: (bits: bigint) => [checkOfPeriod(depths, bits, secrets.clocks)] },
    ].filter(({ bits }) => bits & secrets.taps);
    if (parts.length === 0) return [];
    const samples = await sampleStates(secrets, this.samples, label);
    return parts.flatMap(({ bits, checksOf }) =>
      correlationsWith(secrets, samples, bits)
        .slice(0, MAX.correlations)
        .flatMap((cause) => {
          const leaks = checksOf(cause.state)
            .map((check) => ({ output: cause.output, check, strength: Math.abs(cause.value) ** check.weight, cause }))
            .sort(byWords);
          return leaks.slice(0, 1 + leaks.findIndex(({ check }) => check.taps));
        }),
    );
  }

  /** `outputs` gives the first so many words of a keystream. */
  inKeystream(outputs: (count: number) => Uint32Array): KeystreamLeak[] {
    const { secrets, samples } = this;
    const tapped = linearPartOf(secrets)
      .registers.filter((bits) => popcount(bits) > 2)
      .slice(0, MAX.registers)
      .flatMap((bits) => this.checksOfLinear(bits & secrets.taps || bits))
      .flatMap(({ taps, weight, span }) => (taps && weight <= MAX_BLIND_TAPS && span <= samples ? [taps] : []));
    const lagged = range(LAG_BITS).map((exponent): readonly number[] => [0, secrets.clocks * 2 ** exponent]);
    const all = [[0], ...tapped, ...lagged.filter(([, lag]) => lag <= samples)];
    const count = samples + 32 * Math.ceil(Math.max(...all.flat()) / 32);
    const planes = planesOf(outputs(count), secrets.outputBits, Math.min(secrets.outputBits, MAX_OUTPUT_BITS));
    // A bit that is always the same is no correlation, and would pass every check.
    const places = range(planes.length).filter((place) => Math.abs(balanceOf(planes[place])) < 1);
    return all.flatMap((taps) => {
      const isLag = lagged.includes(taps);
      const windows = runsOf(places, WINDOW_BITS, isLag ? WINDOW_BITS : WINDOW_BITS / 2);
      const search = { singles: places, windows, pairs: isLag ? [] : places.slice(0, MAX_PAIRED_BITS) };
      const sums = planes.map((plane) => sumOverTaps(plane, taps, samples / 32));
      return biasedMasks(sums, search)
        .slice(0, 1)
        .map(({ members, value }) => ({ output: maskOf(members), check: checkOver(taps), strength: Math.abs(value) }));
    });
  }

  private checksOfLinear(bits: bigint): ParityCheck[] {
    const part = linearPartOf(this.secrets);
    if (popcount(part.registersOf(bits)) > MAX_REGISTER_BITS) return [];
    const { polynomial } = part.recurrenceOf(bits);
    return cached(this.checks, polynomial, () => checksOfPolynomial(polynomial));
  }
}
