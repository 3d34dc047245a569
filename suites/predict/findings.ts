// Puts the outcome of an attack into words. A cost is that of one attack, and so only ever an upper bound on security.
import { printInteger } from '../../generators/graph/print';
import { splitState, stateBits } from '../../generators/machine';
import { hexOf } from '../../generators/machine/keying';
import type { Argument, Finding } from '../core/finding';
import { plural } from '../core/lists';
import { boundsText, type GenericBounds, genericBounds, type SecretSizes } from './bounds';
import type { FoundKey } from './keys/recover';
import type { AttackOutcome, OutcomeOfKind } from './outcome';
import { type Attack, costOfAttack, trialsOf } from './planning/attack';
import { bytesOfWords } from './planning/secrets';
import { NO_PROOF, powerText } from './planning/wording';
import { NEXT_BYTES } from './running/run';
import type { Solution, Target } from './solve';

export const PREDICT_ID = 'predict/keystream';

export type PredictionValues = {
  /** The bytes after the input, in hex. */
  readonly next?: string;
  /** The state at the start of the input as one number, and each secret word of it in hex. */
  readonly state?: string;
  readonly words?: Readonly<Record<string, string>>;
  /** A key that gives the input under the IV in use, in hex. */
  readonly key?: string;
  /** The place in a control list at which the input begins, unless that is 0. */
  readonly step?: number;
  /** Set where `state` is the one after the first step, which made the first word. */
  readonly afterFirstStep?: true;
  readonly bytesUsed?: number;
  /** log2 of the trials that the attack makes: as estimated before it runs, and as counted when it has. */
  readonly work?: number;
  readonly workDone?: number;
  readonly bounds?: GenericBounds;
  readonly methods?: readonly string[];
  /** How many states were found that give back the input. */
  readonly states?: number;
  readonly moreBytes?: number;
};

export type PredictionFinding = Finding<PredictionValues>;

/** The parts of a finding that depend on how the attack ended. */
type Wording = Pick<PredictionFinding, 'summary'> &
  Partial<Pick<PredictionFinding, 'values' | 'argument' | 'evidence'>>;

const log = (count: number): number => Math.round(10 * Math.log2(Math.max(1, count))) / 10;
const workOf = (attack: Attack): number => Math.min(attack.puzzle.secrets.bits, log(trialsOf(attack)));
const sentences = (...texts: string[]): string => texts.filter(Boolean).join(' ');

function aboutAttack(attack: Attack): { values: PredictionValues; argument: Argument } {
  const methods = [...new Set(attack.stages.map(({ method }) => method))];
  const lines = [...new Set(attack.stages.map(({ action }) => action))];
  const argument = { method: methods.join(', ') || 'reading', allWidths: false, lines };
  return { values: { work: workOf(attack), methods }, argument };
}

function aboutSolution({ planned, attack, starts }: Solution): { values: PredictionValues; argument: Argument } {
  const { values, argument } = aboutAttack(attack);
  return { values: { ...values, work: workOf(planned), workDone: log(starts.trials), states: starts.count }, argument };
}

/** Which states a form speaks of, with a space before it. */
function scopeOf({ restriction, assumption }: Target): string {
  const texts = [restriction?.text, assumption].filter(Boolean);
  return texts.length > 0 ? ` ${texts.join(', and ')}` : '';
}

function fitText({ target, solution: { starts, isStatistical } }: OutcomeOfKind<'predicted'>): string {
  const scope = `${scopeOf(target)}${isStatistical ? ' with the likeliest registers' : ''}`;
  if (starts.count === 1) return `One state${scope} gives back the whole input.`;
  const many = starts.extent === 'all' ? starts.count : 'Many';
  return `${many} states${scope} give back the whole input, and all of them agree on what follows.`;
}

function keyText({ key, idleBits }: FoundKey): string {
  const idle = idleBits > 0 ? ` Flipping any one of ${idleBits} of its bits changes nothing.` : '';
  return `The key ${hexOf(key)} gives this keystream under the IV in use.${idle}`;
}

function predicted(outcome: OutcomeOfKind<'predicted'>, sizes: SecretSizes, key?: FoundKey): PredictionFinding {
  const { target, solution, bytesUsed, source } = outcome;
  const { machine, secrets, retimed, restriction } = target;
  const { planned, attack, starts, isStatistical } = solution;
  const { values, argument } = aboutSolution(solution);
  const secret = starts.secrets[0] | machine.start;
  const words = Object.fromEntries(
    splitState(secrets, secret).map((word, index) => [secrets.words[index], printInteger(word)]),
  );
  const place = { step: attack.puzzle.clock || undefined, afterFirstStep: retimed || undefined };
  const [next, state] = [hexOf(outcome.next), String(BigInt.asUintN(stateBits(machine), secret))];
  const causes = [...new Set(attack.stages.flatMap(({ cause }) => cause ?? []))].join('; ');
  const isGuessed = attack.beforeGuess ?? attack.finishes ?? planned.puzzle.known.deductions[0];
  const effort = isGuessed ? `about ${powerText(2 ** (values.work ?? 0))} trials` : 'no guessing';
  const from = restriction ? `From a state ${restriction.text}, the` : 'The';
  return {
    id: PREDICT_ID,
    status: 'fail',
    evidence: isStatistical ? 'sampled' : 'proved',
    summary: sentences(
      `The keystream is predicted from ${source}, with ${effort}${causes && `: ${causes}`}.`,
      `${from} next ${NEXT_BYTES} bytes are ${next}.`,
      key ? keyText(key) : '',
    ),
    values: { next, state, words, key: key && hexOf(key.key), ...place, bytesUsed, ...values },
    witness: { ...words, ...place },
    argument: { ...argument, lines: [...argument.lines, fitText(outcome), boundsText(sizes)] },
  };
}

function ambiguous({ target, solution, moreBytes, differ }: OutcomeOfKind<'ambiguous'>): Wording {
  const { values, argument } = aboutSolution(solution);
  const [many, least] = solution.starts.extent === 'all' ? [solution.starts.count, ''] : ['Many', 'at least '];
  const doubt = differ ? 'it does not settle what follows' : 'one that was not tried may go on otherwise';
  const summary = `${many} states${scopeOf(target)} give back the whole input, and ${doubt}. The attack needs ${least}${plural(moreBytes, 'more byte')}.`;
  return { summary, values: { ...values, moreBytes }, argument };
}

function partial({ target, solution, moreBytes }: OutcomeOfKind<'partial'>): Wording {
  const { values, argument } = aboutSolution(solution);
  const summary = `A state${scopeOf(target)} gives back the whole input, but one that was not tried may too. The attack needs ${plural(moreBytes, 'more byte')}.`;
  return { summary, values: { ...values, moreBytes }, argument };
}

function short({ target, attack, length }: OutcomeOfKind<'short'>): Wording {
  const { values, argument } = aboutAttack(attack);
  const needed = Math.max(length + 1, bytesOfWords(target.secrets, attack.words));
  const summary = `The input is too short for any attack within the budget. With ${plural(needed - length, 'more byte')}, ${needed} in all, one would take about ${powerText(2 ** workOf(attack))} trials.`;
  return { summary, values: { ...values, moreBytes: needed - length }, argument };
}

/** Only where every state was looked at is the keystream said to be another's. */
function foreign({ target, attack, fromFirstClock, isOwn }: OutcomeOfKind<'foreign'>): Wording {
  const { values, argument } = aboutAttack(attack);
  const scope = `${scopeOf(target)}${fromFirstClock ? ' at the first word of the control' : ''}`;
  const advice = isOwn ? NO_PROOF : "Check the parameters, any IV, the output's width, and how the file was read.";
  const summary = scope
    ? `No state${scope} gives the keystream back. Other states were not tried. ${advice}`
    : `This is not the design's keystream: no state gives it back. ${advice}`;
  return { summary, values: { ...values, states: 0 }, argument, evidence: 'proved' };
}

function abandoned({ attack }: OutcomeOfKind<'abandoned'>, sizes: SecretSizes): Wording {
  const about = aboutAttack(attack);
  const failure = `The cheapest attack found (${about.argument.method}; about ${powerText(2 ** workOf(attack))} trials) did not go as estimated, and was given up.`;
  return { ...about, summary: sentences(failure, boundsText(sizes), NO_PROOF) };
}

function dear({ target, attack }: OutcomeOfKind<'dear'>, sizes: SecretSizes): Wording {
  const { secrets, maxWork } = target;
  const none = `No attack was found within 2^${log(maxWork)} guesses (--max-work).`;
  const exhaustive = genericBounds(sizes)?.exhaustive ?? secrets.bits;
  if (!attack || workOf(attack) >= exhaustive) {
    const summary = sentences(
      none,
      'None that was priced beats the generic ones.',
      boundsText(sizes),
      upperBounds(sizes),
    );
    return { summary, values: { work: exhaustive, methods: ['guess'] } };
  }
  const about = aboutAttack(attack);
  const each = Math.round(Math.log2(costOfAttack(attack) / trialsOf(attack)));
  const slow = each > 0 ? `, each as slow as 2^${each} plain guesses` : '';
  const bytes = bytesOfWords(secrets, attack.words).toLocaleString('en-US');
  const price = `The cheapest one (${about.argument.method}) would take about ${powerText(2 ** workOf(attack))} trials${slow}, on ${bytes} bytes${scopeOf(target) && ` from a state${scopeOf(target)}`}.`;
  return { ...about, summary: sentences(none, price, boundsText(sizes), upperBounds(sizes)) };
}

function upperBounds(sizes: SecretSizes): string {
  const caution = 'Each such cost is an upper bound on security, which may be far less.';
  return sentences(genericBounds(sizes) ? caution : '', NO_PROOF);
}

function undecided(
  { summary, values, argument, evidence = 'sampled' }: Wording,
  sizes: SecretSizes,
): PredictionFinding {
  const bounds = genericBounds(sizes);
  return { id: PREDICT_ID, status: 'unknown', evidence, summary, values: { ...values, bounds }, argument };
}

export function findingOf(outcome: AttackOutcome, sizes: SecretSizes, key?: FoundKey): PredictionFinding {
  switch (outcome.kind) {
    case 'predicted': {
      const finding = predicted(outcome, sizes, key);
      return { ...finding, values: { ...finding.values, bounds: genericBounds(sizes) } };
    }
    case 'ambiguous':
      return undecided(ambiguous(outcome), sizes);
    case 'partial':
      return undecided(partial(outcome), sizes);
    case 'short':
      return undecided(short(outcome), sizes);
    case 'foreign':
      return undecided(foreign(outcome), sizes);
    case 'abandoned':
      return undecided(abandoned(outcome, sizes), sizes);
    case 'dear':
      return undecided(dear(outcome, sizes), sizes);
  }
}

/** `reason` says why there is no graph to analyse. */
export function unanalysed(reason: string, sizes: SecretSizes): PredictionFinding {
  const work = genericBounds(sizes)?.exhaustive;
  const summary = sentences(`No attack was looked for: ${reason}.`, boundsText(sizes), upperBounds(sizes));
  return undecided({ summary, values: work ? { work, methods: ['guess'] } : {} }, sizes);
}
