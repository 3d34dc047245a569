// Puts a leak into words.
import { splitState } from '../../../generators/machine';
import type { Finding, Table } from '../../core/finding';
import { listText } from '../../core/lists';
import { positionsOf } from '../../proofs/common/dependence';
import type { Correlation } from '../planning/attack';
import { bytesOfWords, type Secrets } from '../planning/secrets';
import { NO_PROOF, powerText } from '../planning/wording';
import type { ParityCheck } from './checks';
import type { Confirmation } from './confirm';
import { type KeystreamLeak, wordsFor } from './search';

export const CORRELATION_ID = 'predict/correlation';
const MAX_LISTED = { taps: 6, bits: 8, rows: 8 };

export type CorrelationValues = {
  /** In hex: of the output word, and of each word of the state where the cause is known. */
  readonly masks?: { readonly output: string; readonly state?: Readonly<Record<string, string>> };
  /** How far from 1/2 the share is in which the masks agree. Without a mask of the state, as `checkBias`. */
  readonly bias?: number;
  /** The steps over which the output's mask is XORed, and how far from 1/2 the share of zeros is then. */
  readonly taps?: readonly number[];
  readonly checkBias?: number;
  /** The keystream that showed it, or that would. */
  readonly bytes?: number;
  /** Where nothing was found: about the least bias that the search would have seen. */
  readonly detectable?: number;
};

export type CorrelationFinding = Finding<CorrelationValues>;

const hex = (bits: bigint): string => `0x${bits.toString(16)}`;
const biasOf = (value: number): number => Number((Math.abs(value) / 2).toPrecision(3));
const percent = (share: number): string => `${(100 * share).toFixed(Math.abs(share - 0.5) < 0.005 ? 3 : 1)}%`;

function sumText(bits: bigint, of: string): string {
  const places = positionsOf(bits);
  if (places.length > MAX_LISTED.bits) return `the bits ${hex(bits)} of ${of}`;
  return `${places.length > 1 ? 'bits' : 'bit'} ${listText(places)} of ${of}`;
}

const xorText = (bits: bigint, text: string): string => (bits & (bits - 1n) ? `the XOR of ${text}` : text);

function wordMasks(secrets: Secrets, { state }: Correlation): [string, bigint][] {
  return splitState(secrets, state).flatMap((bits, word) => (bits ? [[secrets.words[word], bits]] : []));
}

function stateText(secrets: Secrets, cause: Correlation): string {
  const texts = wordMasks(secrets, cause).map(([word, bits]) => sumText(bits, word));
  return xorText(cause.state, texts.join(' and '));
}

function checkText({ taps, weight, span }: ParityCheck): string {
  if (!taps) return `a sum of ${weight} outputs over about ${powerText(span)} steps`;
  const terms = taps.map((tap) =>
    tap === 0 ? 'y[t]' : `y[t+${tap > 2 ** 16 && Number.isInteger(Math.log2(tap)) ? powerText(tap) : tap}]`,
  );
  return (terms.length > MAX_LISTED.taps ? [...terms.slice(0, 4), '…', terms[terms.length - 1]] : terms).join(' ⊕ ');
}

function causeText(secrets: Secrets, { output, cause }: KeystreamLeak): string {
  if (!cause) return '';
  const [strength, agrees] = [Math.abs(cause.value), cause.value < 0 ? 'differs from' : 'equals'];
  const where = strength === 1 ? 'every sampled state' : `${percent((1 + strength) / 2)} of sampled states`;
  return `In ${where}, ${xorText(output, sumText(output, 'the output'))} ${agrees} ${stateText(secrets, cause)}. `;
}

function valuesOf(
  secrets: Secrets,
  { output, check, cause }: KeystreamLeak,
  strength: number,
  words: number,
): CorrelationValues {
  const state = cause && Object.fromEntries(wordMasks(secrets, cause).map(([word, bits]) => [word, hex(bits)]));
  return {
    masks: { output: hex(output), state },
    bias: biasOf(cause?.value ?? strength),
    taps: check.taps,
    checkBias: biasOf(strength),
    bytes: Math.min(Number.MAX_VALUE, bytesOfWords(secrets, words)),
  };
}

/** `source` says which keystream confirmed it. */
export function confirmed(
  secrets: Secrets,
  leak: KeystreamLeak,
  found: Confirmation,
  source: string,
): CorrelationFinding {
  const { taps, sums, zeros, words } = found;
  const values = valuesOf(secrets, leak, (2 * zeros) / sums - 1, words);
  const sum = xorText(leak.output, sumText(leak.output, checkText(leak.check)));
  return {
    id: CORRELATION_ID,
    status: 'fail',
    evidence: 'sampled',
    summary: `${causeText(secrets, leak)}The keystream shows a bias without the state: in ${values.bytes?.toLocaleString('en-US')} bytes of ${source}, ${sum} is 0 for ${percent(zeros / sums)} of the steps t, not half.`,
    values,
    witness: { mask: hex(leak.output), taps, sums, zeros },
  };
}

/** `obstacle` says why no keystream confirms it. */
export function unconfirmed(secrets: Secrets, leak: KeystreamLeak, obstacle: string): CorrelationFinding {
  const values = valuesOf(secrets, leak, leak.strength, wordsFor(leak));
  const sum = xorText(leak.output, sumText(leak.output, checkText(leak.check)));
  const bias = `2^${Math.log2(leak.strength / 2).toFixed(1)}`;
  const summary = `${causeText(secrets, leak)}About ${powerText(values.bytes ?? 0)} bytes of keystream should show a bias of ${bias} in ${sum}. ${obstacle} A better attack may need far less.`;
  return { id: CORRELATION_ID, status: 'unknown', evidence: 'sampled', summary, values };
}

export function noCorrelation(samples: number, least: number): CorrelationFinding {
  const summary = `No mask that was tried is biased, in ${powerText(samples)} samples. A bias below about 2^${Math.log2(least / 2).toFixed(1)} would not have shown. ${NO_PROOF}`;
  return { id: CORRELATION_ID, status: 'unknown', evidence: 'sampled', summary, values: { detectable: biasOf(least) } };
}

export function notSearched(reason: string): CorrelationFinding {
  const summary = `No correlation was looked for: ${reason}. ${NO_PROOF}`;
  return { id: CORRELATION_ID, status: 'unknown', evidence: 'sampled', summary, values: {} };
}

/** Each pair of masks once, with its cheapest check. */
export function leakTable(secrets: Secrets, leaks: readonly KeystreamLeak[]): Table {
  const isFirst = (leak: KeystreamLeak, at: number): boolean =>
    leaks.findIndex(({ output, cause }) => output === leak.output && cause?.state === leak.cause?.state) === at;
  return {
    title: 'The strongest correlations of the output',
    columns: ['output', 'state', 'agree', 'shows in', 'bytes'],
    rows: leaks
      .filter(isFirst)
      .slice(0, MAX_LISTED.rows)
      .map((leak) => [
        sumText(leak.output, 'y'),
        leak.cause
          ? wordMasks(secrets, leak.cause)
              .map(([word, bits]) => sumText(bits, word))
              .join(', ')
          : '',
        leak.cause ? percent((1 + leak.cause.value) / 2) : '',
        checkText(leak.check),
        powerText(bytesOfWords(secrets, wordsFor(leak))),
      ]),
  };
}
