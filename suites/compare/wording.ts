// The findings of a comparison.
import { hexOf, type Keying } from '../../generators/machine/keying';
import { range } from '../../generators/range';
import type { Finding, Values } from '../core/finding';
import { plural } from '../core/lists';
import { type Implementation, isKeyed } from './implementation';
import type { FaultSite } from './locate';
import type { EquivalenceProof, ProofResult } from './proof';
import { type Both, onBoth, type StepSystem, wordsOfState } from './proof/system';
import type { KeystreamDifference } from './sampling';

export const COMPARE_ID = 'compare/keystream';
const MAX_LISTED = 24;

export function byteText(value: number): string {
  return value.toString(16).padStart(2, '0');
}

export function keyingValues({ key, iv }: Keying): Values {
  return { key: hexOf(key) || undefined, iv: hexOf(iv) || undefined };
}

export function sampledPass(summary: string, values: Values): Finding {
  return { id: COMPARE_ID, status: 'pass', evidence: 'sampled', summary, values };
}

/** The key, the IV and the byte are both the result and its witness. */
export function failure(summary: string, keying: Keying, byte: number | undefined, more: Values = {}): Finding {
  const witness = { ...keyingValues(keying), byte };
  return { id: COMPARE_ID, status: 'fail', evidence: 'proved', summary, values: { ...witness, ...more }, witness };
}

function listed(items: readonly string[]): string {
  const rest = items.length - MAX_LISTED;
  return items.slice(0, MAX_LISTED).join(', ') + (rest > 0 ? `, and ${rest} more` : '');
}

function siteOf(sides: Both<Implementation>, site: FaultSite): { sentence: string; values: Values } {
  const { stage } = site;
  const words = stage === 'output' ? undefined : site.words;
  const places = onBoth((side) => {
    const word = words?.[side];
    return word?.places[stage] ?? sides[side].placeOf?.(stage, word?.name) ?? sides[side].name;
  });
  const values = { stage, words: words?.map(({ name }) => name), places };
  if (!words) return { sentence: `Their states agree, so the outputs differ: ${places.join(' and ')}.`, values };
  const named = onBoth((side) => `${words[side].name} (${places[side]})`);
  return { sentence: `The ${stage}s give different values to ${named.join(' and ')}.`, values };
}

export function differenceFinding(
  sides: Both<Implementation>,
  { keying, byte, values, requests }: KeystreamDifference,
  site?: FaultSite,
): Finding {
  const [left, right] = values.map(byteText);
  if (requests) {
    const sizes = requests.sizes.join(' and then ');
    const summary =
      `The keystream of ${requests.of} depends on the sizes of the requests. Byte ${byte} is ${left} if it is asked ` +
      `for a block at a time, and ${right} if it is asked for ${sizes} ${sizes === '1' ? 'byte' : 'bytes'}.`;
    return failure(summary, keying, byte, { sizes: requests.sizes });
  }
  const found = site && siteOf(sides, site);
  const summary = `The keystreams first differ at byte ${byte}, which is ${left} in ${sides[0].name} and ${right} in ${sides[1].name}.`;
  return failure(found ? `${summary} ${found.sentence}` : summary, keying, byte, found?.values);
}

export function provedFinding(sides: Both<Implementation>, { strides, matched }: EquivalenceProof): Finding {
  const [left, right] = sides.map(({ name }) => name);
  const scope = isKeyed(sides[0].keying) ? 'for every key, IV and length' : 'from their starts, at every length';
  const steps = onBoth((side) => `${plural(strides[side], 'step')} of ${sides[side].name}`);
  const pairs = listed(matched.map(([a, b]) => (a === b ? a : `${a} with ${b}`)));
  const lines = [
    ...(matched.length > 0 ? [`The states are matched bit by bit: ${pairs}.`] : []),
    'The matched bits agree after the setups.',
    `Wherever they agree, ${steps.join(' and ')} give the same output and leave them in agreement.`,
    ...sides.flatMap(({ name, requests }) =>
      requests
        ? [`A step of ${name} is a request for ${plural(requests.blockBytes, 'byte')}. Other sizes were sampled.`]
        : [],
    ),
  ];
  return {
    id: COMPARE_ID,
    status: 'pass',
    evidence: 'proved',
    summary: `${left} and ${right} give the same keystream ${scope}.`,
    values: {},
    argument: { method: 'induction over matched states', allWidths: false, lines },
  };
}

/** `bits` has a 0 or a 1 for each bit of the state. */
function stateValues(system: StepSystem, bits: readonly number[]): Record<string, string> {
  const words = wordsOfState(system, bits).map((word) => BigInt(`0b${word.toReversed().join('')}`));
  return Object.fromEntries(range(words.length).map((at) => [system.words[at].name, `0x${words[at].toString(16)}`]));
}

/** `agreement` is the sentence on the samples. */
export function undecidedFinding(
  sides: Both<Implementation>,
  systems: Both<StepSystem>,
  result: Exclude<ProofResult, EquivalenceProof>,
  agreement: string,
): Finding {
  const undecided = (reason: string, values: Values = {}): Finding => {
    return { id: COMPARE_ID, status: 'unknown', evidence: 'sampled', summary: `${agreement} ${reason}`, values };
  };
  if (result.kind === 'too hard') return undecided('A proof that they always agree takes more work than is allowed.');
  if (result.kind === 'unmatched') {
    return undecided(
      'They are not proved equal, since no match of their states was found that makes the outputs equal.',
    );
  }
  const states = onBoth((side) => stateValues(systems[side], result.divergence.states[side]));
  const texts = onBoth((side) => {
    const words = Object.entries(states[side]).map((entry) => entry.join(' = '));
    return `${listed(words)} in ${sides[side].name}`;
  });
  const reach = isKeyed(sides[0].keying)
    ? 'No key was found that leads there.'
    : 'Whether they get there is not known.';
  return undecided(`But they part from the state ${texts.join(' and ')}. ${reach}`, { states });
}
