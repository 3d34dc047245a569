// Shows that the output does not repeat at a lag, from the positions at its two ends.
import { type Machine, offsetsOf, type Position, referenceMachine } from '../../../generators/machine';
import { bitLength, mask } from '../../../generators/words';
import { attempt, Budget } from '../../math/budget';
import { dependentBits, supportOf } from '../../proofs/common/dependence';

const COMPARED_WORDS = 256;
const MAX_GUESSED_BITS = 8;
/** In bits of nodes. */
const WORK = 400_000;

interface LagOptions {
  /** Of the positions. No more words than this are compared. */
  readonly period: bigint;
  /** Words at the beginning that are not compared. */
  readonly skipped?: number;
  /** A word that is not known at the far end. It must be a T-function that no other word reads. */
  readonly unknownWord?: string;
  /** The bits of it that can be 1. */
  readonly wordBits?: number;
}

/** The output bits that read only a few low bits of a word, and how many that is. */
function plainBits(
  { outputs = [], outputBits }: Machine,
  word: string,
  bits: number,
  used: number,
): { compared: bigint; guessed: number } {
  const found = attempt(() => dependentBits(outputs, { words: [word], widths: [bits] }, new Budget(WORK)));
  let [compared, guessed] = [0n, 0];
  for (let bit = 0; found && bit < outputBits; bit++) {
    const read = bitLength(supportOf(outputs.flatMap((root) => found.get(root)?.[bit] ?? [])) & mask(used));
    if (read <= MAX_GUESSED_BITS) [compared, guessed] = [compared | (1n << BigInt(bit)), Math.max(guessed, read)];
  }
  return { compared, guessed };
}

/** False proves nothing. Of an unknown word every value of the low bits is tried, and those bits run on by themselves. */
export function outputsDiffer(
  machine: Machine,
  from: Position,
  to: Position,
  { period, skipped = 0, unknownWord, wordBits }: LagOptions,
): boolean {
  const { next, output } = referenceMachine(machine);
  const word = machine.words.indexOf(unknownWord ?? '');
  const width = machine.widths[word];
  const { compared, guessed } = unknownWord
    ? plainBits(machine, unknownWord, width, wordBits ?? width)
    : { compared: -1n, guessed: 0 };
  const offset = BigInt(offsetsOf(machine.widths)[word] ?? 0);
  const differs = (start: Position): boolean => {
    for (
      let [early, late, done] = [from, start, 0];
      done < skipped + Math.min(COMPARED_WORDS, Number(period));
      done++
    ) {
      if (done >= skipped && (output(early) ^ output(late)) & compared) return true;
      [early, late] = [next(early), next(late)];
    }
    return false;
  };
  if (compared === 0n) return false;
  for (let guess = 0n; guess <= mask(guessed); guess++) {
    if (!differs({ ...to, state: (to.state & ~(mask(guessed) << offset)) | (guess << offset) })) return false;
  }
  return true;
}
