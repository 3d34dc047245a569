// Runs an attack on one form of a machine: on keystream that the user gave, or on that of a hidden start.
import { range } from '../../generators/range';
import { ampleBytes, shortestAttack } from './fewest';
import type { AttackOutcome } from './outcome';
import { type Attack, costOfAttack } from './planning/attack';
import { bytesOfWords } from './planning/secrets';
import { NEXT_BYTES } from './running/run';
import { bytesAgainstLuck, continuation, puzzleOf, type Solution, solve, type Target } from './solve';

/** A keystream may begin at any word of a control list up to this length. */
const MAX_CLOCKS = 64;
/** Rival states that are still there after so many runs of an attack, each on more bytes, are reported. */
const MAX_RUNS = 8;
/** The hidden start's keystream is read to so many times the length that should suffice. */
const MAX_LENGTHENING = 4;

/** Reverses the bytes of each whole word, and drops the rest. */
function swapped(bytes: Uint8Array, size: number): Uint8Array {
  return bytes.subarray(0, bytes.length - (bytes.length % size)).map((_, at) => bytes[at + size - 1 - 2 * (at % size)]);
}

function outcomeOf(target: Target, solution: Solution, length: number, reversed: boolean): AttackOutcome {
  const { secrets, restriction, replay } = target;
  const result = continuation(target, solution, length);
  if ('moreBytes' in result) return { kind: 'ambiguous', target, solution, ...result };
  // The starts that were not looked at must at least be unable to fit by luck.
  const bits = restriction?.bits ?? (solution.isStatistical ? secrets.bits : -Infinity);
  const moreBytes = bytesAgainstLuck(bits, length);
  if (moreBytes > 0) return { kind: 'partial', target, solution, moreBytes };
  const [size, { puzzle, words }] = [secrets.outputBits / 8, solution.attack];
  const whole = (): Uint8Array =>
    replay.bytes(solution.starts.secrets[0], puzzle.clock, length, size * Math.ceil(NEXT_BYTES / size));
  const next = reversed ? swapped(whole(), size).subarray(0, NEXT_BYTES) : result.next;
  const bytesUsed = Math.min(length, bytesOfWords(secrets, words));
  const source = `${bytesUsed} bytes${reversed ? ' of big-endian words' : ''}`;
  return { kind: 'predicted', target, solution, next, bytesUsed, source };
}

/** If no state fits the input as it stands, it may begin later in a control list, or have its words' bytes reversed. */
export async function attackGiven(target: Target, first: Attack, given: Uint8Array): Promise<AttackOutcome> {
  const { secrets, maxWork } = target;
  const size = secrets.outputBits / 8;
  const everyClock = !secrets.origin && secrets.clocks <= MAX_CLOCKS && secrets.clocks * costOfAttack(first) <= maxWork;
  const orders = Number.isInteger(size) && size > 1 && given.length % size === 0 ? [false, true] : [false];
  for (const reversed of orders) {
    for (const clock of range(everyClock ? secrets.clocks : 1)) {
      const seen = reversed ? swapped(given, size) : given;
      const planned = reversed || clock > 0 ? undefined : first;
      const solution = await solve(target, puzzleOf(target, seen, clock), seen, planned);
      if (!solution) return { kind: 'abandoned', target, attack: first };
      if (solution.starts.count > 0) return outcomeOf(target, solution, seen.length, reversed);
    }
  }
  return { kind: 'foreign', target, attack: first, fromFirstClock: !everyClock && secrets.clocks > 1 };
}

/** Only `hidden` knows the start. The attack is given ever longer beginnings of its keystream. */
export async function attackHidden(
  target: Target,
  best: Attack,
  hidden: (length: number) => Uint8Array,
): Promise<AttackOutcome> {
  const { secrets, replay } = target;
  const most = MAX_LENGTHENING * Math.max(ampleBytes(secrets), bytesOfWords(secrets, best.words));
  const stream = hidden(most + NEXT_BYTES);
  const shortest = shortestAttack(target, best, stream);
  const attacked = (length: number, planned?: Attack): Promise<Solution | undefined> =>
    solve(target, puzzleOf(target, stream.subarray(0, length)), stream.subarray(0, length), planned);
  let length = bytesOfWords(secrets, shortest.words);
  // An attack that was planned on an endless keystream is planned again on what it has asked for.
  let solution = await attacked(length, shortest.puzzle.isEndless ? undefined : shortest);
  for (let runs = 1; ;) {
    if (solution?.starts.count === 0) return { kind: 'foreign', target, attack: shortest, isOwn: true };
    const result = solution && continuation(target, solution, length);
    const truth = stream.subarray(length, length + NEXT_BYTES);
    if (solution && result && 'next' in result && Buffer.compare(result.next, truth) === 0)
      return { kind: 'predicted', target, solution, next: truth, bytesUsed: length, source: `${length} bytes of it` };
    const listed = solution?.starts.extent === 'all' && solution.starts.count === solution.starts.secrets.length;
    // Starts that are too many and all agree are not told apart by more of the same.
    const isFutile = result && 'differ' in result && !result.differ && bytesAgainstLuck(secrets.bits, length) === 0;
    const longer = length + (listed ? 1 : Math.ceil((length * runs) / 4));
    if (longer > most || isFutile || (!listed && runs++ === MAX_RUNS))
      return solution && result && 'moreBytes' in result
        ? { kind: 'ambiguous', target, solution, ...result }
        : { kind: 'abandoned', target, attack: best };
    const seen = stream.subarray(0, (length = longer));
    if (solution && listed) {
      const left: bigint[] = solution.starts.secrets.filter((secret) => replay.matched(secret, 0, seen) === Infinity);
      solution = { ...solution, starts: { ...solution.starts, secrets: left, count: left.length } };
    } else solution = await attacked(length);
  }
}
