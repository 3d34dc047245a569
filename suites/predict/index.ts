// Prediction: works out a generator's state from its keystream, by an attack that is chosen from its graph.
import type { Design } from '../../generators/design/spec';
import { joinState, type Machine, stateBits } from '../../generators/machine';
import { range } from '../../generators/range';
import type { Subject } from '../../generators/subject';
import { type Context, wants } from '../core/context';
import { applyExpectations, type Outcome } from '../core/finding';
import { Random } from '../core/random';
import { confirm } from '../proofs/common/method';
import { ampleBytes, shortestAttacks } from './fewest';
import {
  ambiguous,
  foreign,
  outOfRangeMayFit,
  outOfReach,
  PREDICT_ID,
  predicted,
  type PredictionFinding,
  tooShort,
  unanalysed,
} from './findings';
import { costOfAttack } from './planning/attack';
import { formsOf, type MachineForm } from './planning/forms';
import { secretsOf, secretWords } from './planning/secrets';
import { Replay } from './running/replay';
import { attacksOn } from './search';
import {
  bytesForRange,
  bytesOfWords,
  continuation,
  isAffordable,
  NEXT_BYTES,
  puzzleOf,
  type Victim,
  type Solution,
  solve,
} from './solve';

const DEFAULT_MAX_WORK = 2 ** 36;
/** A keystream may begin at any word of a control list up to this length. */
const MAX_CLOCKS = 64;
/** Rival states that are still there after so many attempts, each with more bytes, are reported. */
const MAX_ATTEMPTS = 24;

export interface PredictionOptions {
  /** Without it, the keystream is that of a start drawn from the seed. */
  readonly keystream?: Uint8Array;
  readonly maxWork?: number;
}

function drawnKeystream(victim: Victim, label: string, length: number): Uint8Array {
  const { secrets, replay, reduced } = victim;
  const start = new Random(label).bits(stateBits(secrets)) & joinState(secrets.relevant, secrets.widths);
  return replay.bytes(reduced?.(start) ?? start, 0, 0, length);
}

/** Reverses the bytes of each whole word, and drops the rest. */
function swapped(bytes: Uint8Array, size: number): Uint8Array {
  return bytes.subarray(0, bytes.length - (bytes.length % size)).map((_, at) => bytes[at + size - 1 - 2 * (at % size)]);
}

/** Says whether a longer input would have allowed an attack. */
function beyondReach(victim: Victim, seen: Uint8Array): PredictionFinding {
  const { secrets, maxWork } = victim;
  const ample = drawnKeystream(victim, 'a longer keystream', Math.max(ampleBytes(victim), bytesOfWords(secrets, 1)));
  const attacks = attacksOn(puzzleOf(secrets, ample));
  const best = attacks.find((attack) => isAffordable(attack, maxWork));
  return best ? tooShort(shortestAttacks(victim, best, ample)[0], seen.length) : outOfReach(victim, attacks[0]);
}

/** If no state fits the input as it stands, it may begin later in a control list, or have its words' bytes reversed. */
async function fromKeystream(victim: Victim, given: Uint8Array): Promise<PredictionFinding> {
  const { secrets, maxWork } = victim;
  const size = secrets.outputBits / 8;
  const attacks = given.length < size ? [] : attacksOn(puzzleOf(secrets, given));
  const first = attacks.find((attack) => isAffordable(attack, maxWork));
  if (!first) return given.length < ampleBytes(victim) ? beyondReach(victim, given) : outOfReach(victim, attacks[0]);
  const everyClock = secrets.clocks <= MAX_CLOCKS && secrets.clocks * costOfAttack(first) <= maxWork;
  const orders = Number.isInteger(size) && size > 1 && given.length % size === 0 ? [false, true] : [false];
  for (const reversed of orders) {
    for (const clock of range(everyClock ? secrets.clocks : 1)) {
      const seen = reversed ? swapped(given, size) : given;
      const solution = await solve(
        victim,
        reversed || clock > 0 ? attacksOn(puzzleOf(secrets, seen, clock)) : attacks,
        seen,
      );
      if (!solution) return outOfReach(victim, first);
      if (solution.starts.secrets.length === 0) continue;
      const result = continuation(victim, solution, seen.length);
      if ('moreBytes' in result) return ambiguous(solution, result.moreBytes);
      const lacking = bytesForRange(victim, seen.length);
      if (lacking > 0) return outOfRangeMayFit(solution, lacking);
      const whole = victim.replay.bytes(
        solution.starts.secrets[0],
        clock,
        seen.length,
        size * Math.ceil(NEXT_BYTES / size),
      );
      const next = reversed ? swapped(whole, size).subarray(0, NEXT_BYTES) : result.next;
      const used = Math.min(seen.length, bytesOfWords(secrets, solution.attack.words));
      return predicted(victim, solution, next, used, `${used} bytes${reversed ? ' of big-endian words' : ''}`);
    }
  }
  if (victim.reduced) return foreign(first, ' from a start below its modulus');
  return foreign(first, everyClock || secrets.clocks === 1 ? '' : ' from its first control word');
}

/** Only `stream` comes from the hidden start. The attack is given ever longer beginnings of it. */
async function fromOwnKeystream(victim: Victim, stream: Uint8Array): Promise<PredictionFinding> {
  const { secrets, maxWork, replay } = victim;
  const ample = attacksOn(puzzleOf(secrets, stream.subarray(0, ampleBytes(victim))));
  const best = ample.find((attack) => isAffordable(attack, maxWork));
  if (!best) return outOfReach(victim, ample[0]);
  const shortest = shortestAttacks(victim, best, stream);
  let length = bytesOfWords(secrets, Math.min(shortest[0].puzzle.length, shortest[0].words));
  let solution: Solution | undefined = await solve(victim, shortest, stream.subarray(0, length));
  for (let attempt = 1; ; attempt++) {
    confirm(solution?.starts.secrets.length !== 0, "that an attack finds the design's own start");
    const result = solution && continuation(victim, solution, length);
    const truth = stream.subarray(length, length + NEXT_BYTES);
    if (solution && result && 'next' in result && Buffer.compare(result.next, truth) === 0)
      return predicted(victim, solution, result.next, length, `${length} bytes of it`);
    const longer = length + (solution?.starts.extent === 'all' ? 1 : Math.ceil(length / 4));
    if (longer + NEXT_BYTES > stream.length || (solution?.starts.extent !== 'all' && attempt > MAX_ATTEMPTS))
      return solution && result && 'moreBytes' in result
        ? ambiguous(solution, result.moreBytes)
        : outOfReach(victim, best);
    const seen = stream.subarray(0, (length = longer));
    if (solution?.starts.extent === 'all') {
      const left: bigint[] = solution.starts.secrets.filter((secret) => replay.matched(secret, 0, seen) === length);
      solution = { ...solution, starts: { secrets: left, extent: 'all' } };
    } else solution = await solve(victim, attacksOn(puzzleOf(secrets, seen)), seen);
  }
}

async function predictForm(
  form: MachineForm,
  { keystream, maxWork = DEFAULT_MAX_WORK }: PredictionOptions,
  context: Context,
): Promise<PredictionFinding> {
  const { machine, analysed } = form;
  const secrets = secretsOf(analysed);
  if (!secrets) return unanalysed('the step is too large to analyse', 'states', stateBits(secretWords(machine)));
  const victim = { ...form, secrets, maxWork, context, replay: await Replay.of(machine) };
  if (keystream) return fromKeystream(victim, keystream);
  return fromOwnKeystream(
    victim,
    drawnKeystream(victim, `hidden start ${context.seed}`, 4 * ampleBytes(victim) + NEXT_BYTES),
  );
}

/** The first form that settles the matter, or else the one with the cheapest attack. */
async function predictMachine(
  machine: Machine,
  options: PredictionOptions,
  context: Context,
): Promise<PredictionFinding> {
  const open: PredictionFinding[] = [];
  for (const form of formsOf(machine)) {
    const finding = await predictForm(form, options, context);
    const { states } = finding.values;
    if (states !== undefined && (states > 0 || !form.reduced)) return finding;
    open.push(finding);
  }
  const workOf = ({ values }: PredictionFinding): number => values.work ?? Infinity;
  return open.reduce((best, finding) => (workOf(finding) < workOf(best) ? finding : best));
}

/** A parameter that nothing gives a value is one more secret word. */
function machineOf({ machine, reading }: Design): Machine {
  return reading?.withParameterWords('unset') ?? machine;
}

export async function predictSubject(
  { design, keying }: Subject,
  options: PredictionOptions,
  context: Context,
): Promise<Outcome> {
  if (!wants(context, PREDICT_ID)) return { findings: [] };
  const finding = design
    ? await predictMachine(machineOf(design), options, context)
    : unanalysed(
        'the subject is given as code, and attacks are chosen from the graph of a design or a C file',
        'keys',
        8 * keying.key.length,
      );
  return { findings: applyExpectations([finding], design?.spec.expect) };
}
