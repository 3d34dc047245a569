// The parts of one member of a family, held against the step of the whole family: which of them are the same in every
// member, and what is known of the round that the feeders of each give it.
import { usedBits } from '../../../generators/graph/bounds';
import { type Node, variablesOf } from '../../../generators/graph/node';
import { type Machine, offsetsOf, splitState } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { productOf } from '../../math/primes/modular';
import { type DecidedPart, type PartsPeriod, periodOf } from '../parts/period';
import type { ConditionAtom, Atoms } from './atoms';
import { affineRound, type ControlRound, listedRound, registerRound, unknownRound } from './controls';
import { asOpenTFunction, type OpenTFunction } from './prepare';

const MAX_LISTED_ROUND = 256n;

function wordsOf(parts: readonly DecidedPart[]): string[] {
  return parts.flatMap(({ step }) => step.words);
}

/** Where a bit lies in the part's own state, if it is one of its bits. */
function placeIn({ step }: DecidedPart, { node, position }: ConditionAtom): number {
  const word = node.op === 'var' ? step.words.indexOf(node.name) : -1;
  return word < 0 ? word : offsetsOf(step.widths)[word] + position;
}

export class OpenParts {
  private readonly indices: readonly DecidedPart[];

  constructor(
    /** The family's step, without a control. */
    readonly machine: Machine,
    readonly proof: PartsPeriod,
    /** Whether a word has the same start in every member. */
    readonly isFixed: (word: string) => boolean,
  ) {
    this.indices = proof.parts.filter(({ isIndex }) => isIndex);
  }

  rootsOf(words: readonly string[]): Node[] {
    return words.map((word) => this.machine.updates[0][this.machine.words.indexOf(word)]);
  }

  /** Such a word is a parameter to those that read it. */
  keepsValue(word: string): boolean {
    const [root] = this.rootsOf([word]);
    return root.op === 'var' && root.name === word;
  }

  feedersOf({ feeders }: DecidedPart): DecidedPart[] {
    return feeders.map((at) => this.proof.parts[at]).filter(({ step }) => !this.keepsValue(step.words[0]));
  }

  /** What its step reads besides its own words, its feeders and constants: parameters, above all. */
  openInputs(part: DecidedPart): string[] {
    const shown = wordsOf([part, ...this.feedersOf(part), ...this.indices]);
    return variablesOf(this.rootsOf(part.step.words)).filter((name) => !shown.includes(name) && !this.isSetting(name));
  }

  /** Whether it runs through the very same states in every member. */
  isSame(part: DecidedPart): boolean {
    return [part, ...this.feedersOf(part), ...this.indices].every(
      (one) => one.step.words.every(this.isFixed) && this.openInputs(one).length === 0,
    );
  }

  /** Whether these parts, which read no others, run through one cycle in all members in which they give their most. */
  shareOneCycle(parts: readonly DecidedPart[]): boolean {
    const isCopy = ({ step, cycle }: DecidedPart): boolean =>
      cycle.most === 1n && !variablesOf(this.rootsOf(step.words)).includes(step.words[0]);
    const hasOneCycle = (one: DecidedPart): boolean =>
      this.openInputs(one).length === 0 &&
      (one.cycle.span !== undefined || isCopy(one) || one.cycle.proof?.decisions.singleCycle.verdict === 'holds');
    // Where periods share no factor, the phases make no difference.
    const areCoprime = productOf(parts.map(({ gain = 0n }) => gain)) === periodOf(parts).exact?.length;
    return parts.every((one) => this.isSame(one)) || (parts.every(hasOneCycle) && areCoprime);
  }

  /** The part as a T-function of its own words, if it is one of the same size for all parameters. */
  tFunctionOf({ step, cycle }: DecidedPart): OpenTFunction | undefined {
    const roots = this.rootsOf(step.words);
    const [bits, ...others] = roots.map(usedBits);
    const isAlike = others.every((other) => other === bits) && cycle.most === 1n << BigInt(bits * roots.length);
    if (!isAlike || bits === 0 || this.proof.stride > 1n) return undefined;
    return asOpenTFunction({ roots, words: step.words, bits }, new Map());
  }

  /** The word of the only T-function, if it multiplies the period of all the others by 2 to its width. */
  drivenWord(): string | undefined {
    const { parts, exact } = this.proof;
    const [part, ...more] = parts.filter(({ cycle }) => cycle.proof);
    const rest = periodOf(parts.filter((other) => other !== part)).exact;
    if (!part || more.length > 0 || part.step.words.length > 1 || !rest || !this.tFunctionOf(part)) return undefined;
    return exact?.length === rest.length << BigInt(part.step.widths[0]) ? part.step.words[0] : undefined;
  }

  /** The words that change, but for those of the part. */
  othersOf({ step }: DecidedPart): string[] {
    return this.machine.words.filter((word) => !step.words.includes(word) && !this.keepsValue(word));
  }

  /** In a member whose feeders give their most. */
  roundOf(atoms: Atoms, part: DecidedPart): ControlRound {
    const [feeders, others] = [this.feedersOf(part), this.othersOf(part)];
    const [words, length] = [wordsOf(feeders), periodOf(feeders).exact?.length];
    const readsOthers = variablesOf(this.rootsOf(part.step.words)).some(
      (name) => others.includes(name) && !words.includes(name),
    );
    if (!length || readsOthers) return unknownRound(atoms, others);
    if (feeders.length === 0) return listedRound(atoms, [{ bindings: {}, odd: true }]);
    const isOftenOdd = (bit: ConditionAtom): boolean | undefined => {
      const owner = feeders.find((feeder) => placeIn(feeder, bit) >= 0) as DecidedPart;
      const { exact, isOftenOdd: own } = owner.cycle;
      return exact && (length / exact.length) % 2n === 0n ? false : own?.(1n << BigInt(placeIn(owner, bit)));
    };
    const alone = feeders.length === 1 ? this.roundOfOne(atoms, feeders[0], length) : undefined;
    return alone ?? affineRound(atoms, { words, isOddLength: length % 2n === 1n, isOftenOdd });
  }

  private roundOfOne(atoms: Atoms, feeder: DecidedPart, length: bigint): ControlRound | undefined {
    const [{ words }, { span, stateAt }] = [feeder.step, feeder.cycle];
    if (span) return registerRound(atoms, { ...span, words, placeOf: (bit) => placeIn(feeder, bit) });
    if (length > MAX_LISTED_ROUND || !this.isSame(feeder)) return undefined;
    const states = range(Number(length)).map((step) => stateAt?.(BigInt(step)));
    if (!states.every((state) => state !== undefined)) return undefined;
    const cases = states.map((state) => ({
      bindings: Object.fromEntries(splitState(feeder.step, state).map((value, at) => [words[at], value])),
      odd: true,
    }));
    return listedRound(atoms, cases);
  }

  /** A word that comes to rest at the same value in every member. */
  private isSetting(name: string): boolean {
    const rests = this.proof.parts.some(({ step, cycle }) => step.words[0] === name && cycle.exact?.length === 1n);
    return rests && this.isFixed(name) && variablesOf(this.rootsOf([name])).every((read) => read === name);
  }
}
