// The period of a sequence on a known cycle of N steps. It divides N, and has the whole power of a prime p of N unless
// the sequence repeats after N/p steps. So one jump of that length, and one word that differs, settle each prime. A driven
// word cannot be jumped. There it is shown that no value of it at the far end gives the words of the near end.
import { type Position, referenceMachine } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { bitOf, mask } from '../../../generators/words';
import type { Context } from '../../core/context';
import type { Computation } from '../../core/finding';
import { lcmOf } from '../../math/primes/modular';
import { provedDivisor } from '../../math/primes/order';
import type { WalkBudget } from '../../proofs/common/walks';
import { twoPart } from '../derived/per-bit';
import { lengthText } from '../sequence/wording';
import { searchCandidates } from './candidates';
import type { KnownCycle, Landing } from './cycle';
import { bitsReadBy, movedByTopBit, withLowBits } from './top-bits';

const COMPARED_WORDS = 256;
/** Output bits that read no more low bits of a driven word than this are tried under every value of those. */
const MAX_GUESSED_BITS = 8;

export interface CyclePeriods {
  /** A divisor of the period of the words, and a multiple of it. */
  readonly multipleOf: bigint;
  readonly divides: bigint;
  /** A divisor of the period of each bit. */
  readonly ofBits: readonly bigint[];
  /** How many low bits of the free word the sequence reads, if that is not all of them. */
  readonly bitsRead?: number;
  /** Set if a prime is left open only for want of 2^this guesses. */
  readonly neededBits?: number;
  readonly lines: readonly string[];
  readonly computations: readonly Computation[];
}

interface LagResult {
  /** The output bits that do not repeat. */
  readonly bits: bigint;
  /** Set if the words do not repeat: a clause on how that was seen. */
  readonly how?: string;
  readonly neededBits?: number;
}

class LagTest {
  private readonly reference;
  private readonly near: bigint[] = [];
  private position: Position;

  constructor(
    private readonly cycle: KnownCycle,
    /** For each output bit, the low bits of the free word that it reads, if that word is a T-function. */
    private readonly reads: readonly number[] | undefined,
    private readonly context: Context,
    private readonly budget: WalkBudget,
  ) {
    this.reference = referenceMachine(cycle.machine);
    this.position = this.settled(cycle.origin);
  }

  async at(lag: bigint): Promise<LagResult> {
    const { cycle } = this;
    const landing = cycle.jump(lag);
    if (!landing) return { bits: 0n };
    if (landing.unknown.words.length === 0) {
      const all = mask(cycle.machine.outputBits);
      const bits = this.differing(landing.position, all, all);
      return { bits, how: bits === 0n ? undefined : 'a jump ahead gives a word that differs' };
    }
    // If the known words have come round, the origin itself is a candidate that fits.
    if (cycle.free && lag % cycle.free.round === 0n) return { bits: 0n };
    const names = landing.unknown.words.join(', ');
    const guessed = this.byLowBits(landing);
    if (guessed)
      return {
        ...guessed,
        how: `the rest is jumped ahead, and no value of the low bits of ${names} gives the same words`,
      };
    const { ruledOutBy, neededBits } = await searchCandidates(cycle, landing, this.wordAt, this.context, this.budget);
    const how =
      ruledOutBy && `the rest is jumped ahead, and no value of ${names} gives the same words, as ${ruledOutBy} shows`;
    return { bits: 0n, how, neededBits };
  }

  private settled(from: Position): Position {
    return range(this.cycle.settling).reduce((position) => this.reference.next(position), from);
  }

  private readonly wordAt = (index: number): bigint => {
    for (; this.near.length <= index; this.position = this.reference.next(this.position)) {
      this.near.push(this.reference.output(this.position));
    }
    return this.near[index];
  };

  /** Those of the compared bits that are seen to differ from the origin's. It stops at some, and all that are wanted. */
  private differing(from: Position, compared: bigint, wanted: bigint): bigint {
    const count = Math.min(COMPARED_WORDS, Number(this.cycle.length));
    let [position, seen] = [this.settled(from), 0n];
    for (let index = 0; index < count && (seen === 0n || wanted & ~seen); index++) {
      seen |= (this.reference.output(position) ^ this.wordAt(index)) & compared;
      position = this.reference.next(position);
    }
    return seen;
  }

  /** The low bits of a T-function run on by themselves, so bits that read only a few need no more to be guessed. */
  private byLowBits({ position, unknown }: Landing): Pick<LagResult, 'bits'> | undefined {
    const { cycle, reads = [] } = this;
    const plain = range(reads.length).filter((bit) => reads[bit] <= MAX_GUESSED_BITS);
    if (plain.length === 0 || unknown.words.join() !== cycle.free?.words.join()) return undefined;
    const compared = plain.reduce((all, bit) => all | (1n << BigInt(bit)), 0n);
    const guessed = Math.max(...plain.map((bit) => reads[bit]));
    let bits = compared;
    for (let guess = 0n; guess <= mask(guessed); guess++) {
      const seen = this.differing(withLowBits(cycle, position, guess, guessed), compared, bits);
      if (seen === 0n) return undefined;
      bits &= seen;
    }
    return { bits };
  }
}

export async function periodsOnCycle(cycle: KnownCycle, context: Context, budget: WalkBudget): Promise<CyclePeriods> {
  const { machine, length, primes, free } = cycle;
  const reads = free?.isTFunction ? bitsReadBy(machine, free) : undefined;
  const lines = [cycle.line, `So the period divides N = ${lengthText(length)}.`];
  let [ofBits, divides, bitsRead] = [range(machine.outputBits).map(() => 1n), length, undefined as number | undefined];
  if (free && reads) {
    const [moved, most] = [movedByTopBit(cycle, free, reads), Math.max(...reads)];
    ofBits = reads.map((read, bit) => (moved[bit] ? twoPart(free.round << BigInt(read)) : 1n));
    divides = free.round << BigInt(most);
    bitsRead = most < free.widths[0] ? most : undefined;
    lines.push(
      `A bit that reads the low r bits of ${free.words[0]} repeats after 2^r·m steps, where m = ${lengthText(free.round)}. Half as many negate bit r − 1 and keep the rest (Proposition 8.5).`,
      `For ${moved.filter(Boolean).length} of the ${reads.length} bits a position was found at which that changes the bit, so ${lengthText(lcmOf(ofBits))} divides the period.`,
    );
  }

  const test = new LagTest(cycle, reads, context, budget);
  const computations: Extract<Computation, { kind: 'lag' }>[] = [];
  let [multipleOf, neededBits] = [lcmOf(ofBits), undefined as number | undefined];
  for (const prime of primes.filter((candidate) => candidate !== 2n || !reads)) {
    const result = await test.at(length / prime);
    neededBits ??= result.neededBits;
    if (!result.how) continue;
    const power = provedDivisor({ period: length, primes: [prime] });
    ofBits = ofBits.map((divisor, bit) => (bitOf(result.bits, bit) ? divisor * power : divisor));
    multipleOf *= power;
    computations.push({ kind: 'lag', period: String(length), prime: String(prime), how: result.how });
  }
  for (const how of new Set(computations.map((done) => done.how))) {
    const shown = computations.flatMap((done) => (done.how === how ? [done.prime] : []));
    lines.push(`For the primes p = ${shown.join(', ')} of N, it does not repeat after N/p steps: ${how}.`);
  }
  return { multipleOf, divides, ofBits, bitsRead, neededBits, lines, computations };
}
