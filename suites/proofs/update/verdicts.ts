// Puts the results of the levels into words.
import type { Machine } from '../../../generators/machine';
import type { Argument } from '../../core/finding';
import type { LevelResults, Contribution } from './levels';
import type { Certainty, Decision, Refuted } from '../common/decision';
import { enumeration } from '../methods/enumeration';
import { listText } from '../../core/lists';
import type { LevelQuestion } from '../common/method';
import type { PreparedRound } from './prepare';
import { collisionWitness, splitWitness, whereIn } from './witness';

const CRITERIA = {
  single:
    'A bijective T-function is a single cycle exactly when every P(k), the sum of bit k of f(z) over z < 2^k, is odd (Theorem 6.21).',
  wreath:
    'A round of bijective T-functions is a single cycle exactly when every P(k), the sum of bit k of g_j(z) over z < 2^k and all steps j, is odd (Theorem 7.3).',
  multiword:
    'A bijective T-function of several words is a single cycle exactly when, for each k, the permutations of column k multiply to a single cycle over one lap of the columns below.',
};
const MAX_LINES_A_METHOD = 3;

function shapeOf({ steps, length }: PreparedRound): keyof typeof CRITERIA {
  if (steps[0].written.words.length > 1) return 'multiword';
  return length === 1n ? 'single' : 'wreath';
}

function unitOf(round: PreparedRound): string {
  return shapeOf(round) === 'multiword' ? 'column' : 'bit';
}

function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

function linesOf(parts: readonly Contribution[], question: LevelQuestion, unit: string): string[] {
  return parts.flatMap(({ levels, provers }) => {
    const lines = [...new Set([...provers].flatMap((prover) => prover.explain(question)))].slice(0, MAX_LINES_A_METHOD);
    const label = `${capitalised(unit)}${levels.size > 1 ? 's' : ''} ${listText([...levels])}: `;
    return parts.length > 1 ? [label + lines[0], ...lines.slice(1)] : lines;
  });
}

function groundsOf(
  round: PreparedRound,
  results: LevelResults,
  question: LevelQuestion,
  conclusion: string,
  allWidths: boolean,
): { evidence: Certainty; argument: Argument } {
  const parts = results.contributions(question);
  const rewrites = [...new Set(round.steps.flatMap(({ core }) => core?.lines ?? []))].slice(0, MAX_LINES_A_METHOD + 1);
  const names = new Set([...(rewrites.length > 0 ? ['structure'] : []), ...parts.map(({ method }) => method.name)]);
  const criterion = question === 'parity' ? [CRITERIA[shapeOf(round)]] : [];
  const lines = [...criterion, ...rewrites, ...linesOf(parts, question, unitOf(round)), conclusion];
  const method = [...names].join(', ') || 'counterexample';
  const enumerated = names.size === 1 && parts.some((part) => part.method === enumeration);
  return { evidence: enumerated ? 'exhaustive' : 'proved', argument: { method, allWidths, lines } };
}

function holds(round: PreparedRound, results: LevelResults, question: LevelQuestion, summary: string): Decision {
  const questions: LevelQuestion[] = question === 'parity' ? ['bijective', 'parity'] : ['bijective'];
  const allWidths = round.widthFree && questions.every((asked) => results.holdsAbove(asked));
  const { levels } = round.steps[0].written;
  const range = allWidths ? 'every k' : `every k < ${levels}`;
  const conclusion = `The condition holds for ${range}, so for ${allWidths ? 'all n' : `n = ${levels}`}.`;
  return { verdict: 'holds', summary, ...groundsOf(round, results, question, conclusion, allWidths) };
}

function unknown(property: string, certainBits: number, unit: string): Decision {
  const known = certainBits > 0 ? `It is ${property} modulo 2^${certainBits}, but no` : 'No';
  return {
    verdict: 'unknown',
    certainBits,
    summary: `${known} method decides ${unit} ${certainBits} within its budget.`,
  };
}

/** A fault at `level` is the first one only if everything below is known to hold. */
function located(level: number, certain: number): Pick<Refuted, 'firstBadBit'> {
  return level === certain ? { firstBadBit: level } : {};
}

function undecidedBelow(level: number, certain: number, unit: string): string {
  return level === certain ? '' : ` ${capitalised(unit)} ${certain} is undecided, so this may not be the first fault.`;
}

export function bijectiveVerdict(round: PreparedRound, results: LevelResults): Decision {
  const { collision, certain } = results;
  const unit = unitOf(round);
  if (collision) {
    const { level, step, point } = collision;
    const conclusion = `Two inputs that differ only in ${unit} ${level} have the same image modulo 2^${level + 1}.`;
    return {
      verdict: 'refuted',
      summary: `${capitalised(unit)} ${level} loses information${whereIn(step, point)}, so inputs collide modulo 2^${level + 1}.${undecidedBelow(level, certain.bijective, unit)}`,
      ...groundsOf(round, results, 'bijective', conclusion, false),
      ...located(level, certain.bijective),
      witness: collisionWitness(step, point, level),
    };
  }
  const { levels, words } = round.steps[0].written;
  if (certain.bijective < levels) return unknown('bijective', certain.bijective, unit);
  const subject = shapeOf(round) === 'wreath' ? 'Every clock function' : 'The update';
  return holds(round, results, 'bijective', `${subject} permutes the 2^${levels * words.length} states.`);
}

export function singleCycleVerdict(
  machine: Machine,
  round: PreparedRound,
  results: LevelResults,
  bijective: Decision,
): Decision {
  const { split, collision, certain } = results;
  const [shape, unit] = [shapeOf(round), unitOf(round)];
  if (split) {
    const { level, checked } = split;
    const fault =
      shape === 'multiword' ? 'does not run through all its values in a lap' : 'flips an even number of times per lap';
    const conclusion = shape === 'multiword' ? `For k = ${level} they do not.` : `P(${level}) is even.`;
    return {
      verdict: 'refuted',
      summary: `${capitalised(unit)} ${level} ${fault}, so the cycle splits modulo 2^${level + 1}.${undecidedBelow(level, certain.parity, unit)}`,
      ...groundsOf(round, results, 'parity', conclusion, false),
      ...located(level, certain.parity),
      witness: splitWitness(machine, round, level, checked),
    };
  }
  if (collision && bijective.verdict === 'refuted') {
    const { level } = collision;
    const { evidence, argument, witness } = bijective;
    const summary = `The update is not bijective at ${unit} ${level}, so it is not a single cycle modulo 2^${level + 1}.${undecidedBelow(level, certain.parity, unit)}`;
    return { verdict: 'refuted', summary, evidence, argument, witness, ...located(level, certain.parity) };
  }
  if (certain.parity < machine.bits) return unknown('a single cycle', certain.parity, unit);
  const subject = shape === 'wreath' ? 'One round of the clock functions' : 'The update';
  return holds(
    round,
    results,
    'parity',
    `${subject} is a single cycle through all 2^${machine.bits * machine.words.length} states.`,
  );
}
