// Puts the outcome of an attack into words.
import { printInteger } from '../../generators/graph/print';
import { splitState, stateBits } from '../../generators/machine';
import type { Argument, Finding } from '../core/finding';
import { plural } from '../core/lists';
import { type Attack, costOfAttack } from './planning/attack';
import { bytesOfWords, isAffordable, NEXT_BYTES, type Victim, type Solution } from './solve';

export const PREDICT_ID = 'predict/keystream';

export type PredictionValues = {
  /** The bytes after the input, in hex. */
  readonly next?: string;
  /** The state at the start of the input as one number, and each secret word of it in hex. */
  readonly state?: string;
  readonly words?: Readonly<Record<string, string>>;
  /** The place in a control list at which the input begins, unless that is 0. */
  readonly step?: number;
  /** Set where the first step cannot be undone, so that `state` is the one that made the first word. */
  readonly afterFirstStep?: true;
  readonly bytesUsed?: number;
  /** log2 of the candidates that the attack tries. */
  readonly work?: number;
  readonly methods?: readonly string[];
  /** How many states were found that give back the input. */
  readonly states?: number;
  readonly moreBytes?: number;
};

export type PredictionFinding = Finding<PredictionValues>;

const NO_PROOF = 'This is no proof of security.';
const hex = (bytes: Uint8Array): string => Buffer.from(bytes).toString('hex');
const rounded = (log: number): number => Math.round(10 * log) / 10;

function workOf({ fast, slow, puzzle }: Attack): number {
  return rounded(Math.min(puzzle.secrets.bits, Math.log2(Math.max(1, fast + slow))));
}

function aboutAttack(attack: Attack): { values: PredictionValues; argument: Argument; causes: string } {
  const methods = [...new Set(attack.stages.map(({ method }) => method))];
  const lines = [...new Set(attack.stages.map(({ action }) => action))];
  const causes = [...new Set(attack.stages.flatMap(({ cause }) => cause ?? []))].join('; ');
  const argument = { method: methods.join(', ') || 'reading', allWidths: false, lines };
  return { values: { work: workOf(attack), methods }, argument, causes };
}

function undecided(summary: string, values: PredictionValues, argument?: Argument): PredictionFinding {
  return { id: PREDICT_ID, status: 'unknown', evidence: 'sampled', summary, values, argument };
}

/** `source` says from what the keystream was predicted. */
export function predicted(
  { machine, secrets, retimed, reduced }: Victim,
  { attack, starts }: Solution,
  next: Uint8Array,
  bytesUsed: number,
  source: string,
): PredictionFinding {
  const { values, argument, causes } = aboutAttack(attack);
  const secret = starts.secrets[0] | machine.start;
  const words = Object.fromEntries(
    splitState(secrets, secret).map((word, index) => [secrets.words[index], printInteger(word)]),
  );
  const step = attack.puzzle.clock || undefined;
  const afterFirstStep = retimed || undefined;
  const states = starts.secrets.length;
  const range = reduced ? ' below the modulus' : '';
  const rivals =
    states === 1 ? `One state${range} gives` : `${starts.extent === 'all' ? states : 'Many'} states${range} give`;
  const isSample = starts.extent === 'some';
  const agreeing = isSample ? `the ${states} that were tried` : 'they';
  const check = `${rivals} back the whole input${states === 1 ? '' : `, and ${agreeing} agree on what follows`}.`;
  const effort = attack.beforeGuess ? `about 2^${Math.round(values.work ?? 0)} trials` : 'no guessing';
  const state = String(BigInt.asUintN(stateBits(machine), secret));
  return {
    id: PREDICT_ID,
    status: 'fail',
    evidence: isSample ? 'sampled' : 'proved',
    summary: `The keystream is predicted from ${source}, with ${effort}${causes && `: ${causes}`}. The next ${NEXT_BYTES} bytes are ${hex(next)}${isSample ? `, by ${states} of the states that fit. Others may differ` : ''}.`,
    values: { next: hex(next), state, words, step, afterFirstStep, bytesUsed, ...values, states },
    witness: { ...words, step, afterFirstStep },
    argument: { ...argument, lines: [...argument.lines, check] },
  };
}

export function ambiguous({ attack, starts }: Solution, moreBytes: number): PredictionFinding {
  const { values, argument } = aboutAttack(attack);
  const states = starts.secrets.length;
  const [many, least] = starts.extent === 'all' ? [states, ''] : ['Many', 'at least '];
  const summary = `${many} states give back the whole input, and it does not settle what follows. The attack needs ${least}${plural(moreBytes, 'more byte')}.`;
  return undecided(summary, { ...values, states, moreBytes }, argument);
}

export function outOfRangeMayFit({ attack }: Solution, moreBytes: number): PredictionFinding {
  const { values, argument } = aboutAttack(attack);
  const summary = `A state below the modulus gives back the whole input, but one above it may too. The attack needs ${plural(moreBytes, 'more byte')}.`;
  return undecided(summary, { ...values, moreBytes }, argument);
}

export function tooShort(attack: Attack, length: number): PredictionFinding {
  const { values, argument } = aboutAttack(attack);
  const needed = Math.max(length + 1, bytesOfWords(attack.puzzle.secrets, attack.puzzle.length));
  const summary = `The input is too short for any attack within the budget. With ${plural(needed - length, 'more byte')}, ${needed} in all, one would take about 2^${Math.round(values.work ?? 0)} trials.`;
  return undecided(summary, { ...values, moreBytes: needed - length }, argument);
}

export function foreign(attack: Attack, caveat: string): PredictionFinding {
  const { values, argument } = aboutAttack(attack);
  const summary = `This is not the design's keystream${caveat}: no state gives it back. Check the parameters, the output's width, and how the file was read.`;
  return { ...undecided(summary, { ...values, states: 0 }, argument), evidence: 'proved' };
}

/** Without an attack, none was cheaper than trying every state. */
export function outOfReach({ secrets, maxWork }: Victim, attack?: Attack): PredictionFinding {
  const { values, argument } = attack
    ? aboutAttack(attack)
    : { values: { work: secrets.bits, methods: ['guess'] }, argument: undefined };
  const [methods, trials] = [argument?.method ?? 'guess', `about 2^${Math.round(values.work ?? 0)} trials`];
  if (attack && isAffordable(attack, maxWork))
    return undecided(
      `The cheapest attack found (${methods}; ${trials}) met far more candidates than estimated, and was given up. ${NO_PROOF}`,
      values,
      argument,
    );
  const each = attack ? Math.round(Math.log2(costOfAttack(attack) / (attack.fast + attack.slow))) : 0;
  const slow = each > 0 ? `, each as slow as 2^${each} plain guesses` : '';
  const summary = `No attack was found within 2^${rounded(Math.log2(maxWork))} guesses (--max-work). The cheapest one (${methods}) would take ${trials}${slow}. ${NO_PROOF}`;
  return undecided(summary, values, argument);
}

/** `reason` says why there is no graph to analyse. */
export function unanalysed(reason: string, what: string, bits: number): PredictionFinding {
  const cheapest = bits > 0 ? ` The cheapest that is known is to try each of its 2^${bits} ${what}.` : '';
  return undecided(
    `No attack was looked for: ${reason}.${cheapest} ${NO_PROOF}`,
    bits > 0 ? { work: bits, methods: ['guess'] } : {},
  );
}
