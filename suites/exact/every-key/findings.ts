// The findings of `check --for-all`, in words.
import type { Design } from '../../../generators/design/spec';
import { printInteger } from '../../../generators/graph/print';
import { bitLength } from '../../../generators/words';
import type { Finding } from '../../core/finding';
import { plural } from '../../core/lists';
import { TRUE } from '../../math/bdd';
import { reducedShare, type Share } from '../../proofs/every-key/setup/share';
import type { FamilyClaim } from './claims';
import { type FamilyMember, type FreeValues, keyingText } from './free-values';
import type { BrokenMember, CheckedMember } from './members';
import type { Failures } from './ruling';
import { joined } from '../../proofs/every-key/wording';

const MAX_NAMED = 4;
const THEOREM = /(?:Theorem|Proposition|Corollary|Lemma|Note) \d+\.\d+/g;

/** The finding of one member, and what is asked of all. */
export interface Quantified {
  readonly finding: Finding;
  /** "every key and IV". */
  readonly scope: string;
  readonly everyKey: boolean;
  readonly claim?: FamilyClaim;
}

export interface KnownFailures extends Failures {
  /** The opening of a sentence: "Replace C by C | 5". */
  readonly repair?: string;
}

function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

export function scopeOf({ keying }: Design, { parameters, functions, everyKey }: FreeValues): string {
  const keyed = everyKey ? [keying.key.length > 0 ? ['key'] : [], keying.iv.length > 0 ? ['IV'] : []].flat() : [];
  const names = parameters.map(({ name }) => name);
  const isWhole = parameters.every(
    ({ domain }) =>
      domain.min === 0n && domain.mask === 0n && (domain.max & (domain.max + 1n)) === 0n && domain.max > 0xffn,
  );
  const values = names.length > MAX_NAMED ? `the ${names.length} free parameters` : joined(names, 'and');
  const ofWords =
    names.length === 0
      ? []
      : [names.join() === 'start' && isWhole ? 'start' : `${isWhole ? '' : 'allowed '}value of ${values}`];
  const ofFunctions = Object.entries(functions).map(
    ([name, kind]) => `${kind === 'compatible' ? 'T-function' : 'single cycle'} ${name}`,
  );
  return `every ${joined([...keyed, ...ofWords, ...ofFunctions], 'and')}`;
}

/** A sentence on the values that are neither given nor free, and so were drawn or taken as 0. */
export function assumedText({ assumed, parameters, machine }: Design, free: FreeValues): string {
  const isFree = (name: string): boolean => free.parameters.some((one) => one.name === name);
  const isStartSet = isFree('start') || (machine.origins ?? []).some(({ name }) => isFree(name));
  const unset = parameters.flatMap(({ name, given }) => (given || isFree(name) ? [] : [name]));
  const names = [...(assumed.startDrawn && !isStartSet ? ['the start'] : []), ...unset];
  return names.length === 0
    ? ''
    : ` That is with one value for ${joined(names, 'and')}, which nothing gives and --free does not name.`;
}

function owned({ finding: { id, bits, values } }: Quantified): Pick<Finding, 'id' | 'bits' | 'values'> {
  return { id, bits, values: { part: values.part } };
}

export function provedFor(about: Quantified, { statement, criterion, values }: FamilyClaim): Finding {
  const { finding, scope } = about;
  const restricts = criterion.some(({ holds }) => holds.surely !== TRUE);
  const conclusion = restricts
    ? `The condition that results was pulled back to the inputs, as a circuit in their bits: it holds for ${scope}.`
    : 'The condition that results is true whatever the parameters and the start are.';
  const lines = [...new Set(criterion.flatMap((clause) => clause.lines)), conclusion];
  const theorems = [...new Set(lines.join(' ').match(THEOREM))];
  const computations = finding.argument?.computations?.filter(({ kind }) => kind !== 'lag');
  return {
    ...owned(about),
    status: 'pass',
    evidence: 'proved',
    summary: `For ${scope}, ${statement}.`,
    values: { ...owned(about).values, ...values },
    argument: { method: 'every key', allWidths: false, lines, theorems, computations },
  };
}

function shareText({ numerator, denominator }: Share): string {
  if (numerator === denominator) return 'all';
  const isLarge = denominator > 0xffffn && (denominator & (denominator - 1n)) === 0n;
  const total = isLarge ? `2^${bitLength(denominator) - 1}` : String(denominator);
  if (!isLarge || numerator < 0xffffn) return `${numerator} in ${total}`;
  if (denominator - numerator < 0xffffn) return `all but ${denominator - numerator} in ${total}`;
  const log = (value: bigint): number =>
    Math.log2(Number(value >> BigInt(Math.max(0, bitLength(value) - 53)))) + Math.max(0, bitLength(value) - 53);
  const ratio = log(denominator) - log(numerator);
  return ratio < 7 ? `about ${(100 / 2 ** ratio).toPrecision(3)}%` : `about 1 in 2^${ratio.toFixed(1)}`;
}

function memberText(member: FamilyMember, everyKey: boolean): string {
  const { key, iv } = everyKey ? keyingText(member) : { key: undefined, iv: undefined };
  const settings = Object.entries(member.set).map(
    ([name, value]) => `${name} = ${/^\d+$/.test(value) ? printInteger(BigInt(value)) : value}`,
  );
  const named = settings.length > MAX_NAMED ? ['the values of the counterexample'] : settings;
  const items = [...(key ? [`the key ${key}`] : []), ...(iv ? [`the IV ${iv}`] : []), ...named];
  return items.length > 0 ? joined(items, 'and') : 'its own values';
}

export function failing(about: Quantified, { member, finding }: BrokenMember, known: KnownFailures = {}): Finding {
  const { claim, scope, everyKey } = about;
  const { share, repair } = known;
  const condition = claim && known.condition && `${claim.property ?? claim.statement} exactly when ${known.condition}`;
  const isKeyed = everyKey && Object.keys(keyingText(member)).length > 0;
  const fails = share
    ? `It fails for ${shareText(share)} of the ${isKeyed ? 'keys' : 'values'}, such as`
    : 'It fails for';
  const opening = claim && known.condition ? `${capitalised(claim.statement)} exactly when ${known.condition}. ` : '';
  return {
    ...finding,
    summary: `${opening}${fails} ${memberText(member, everyKey)}. In that case: ${finding.summary}`,
    values: {
      ...owned(about).values,
      counterexample: { ...member.set, ...(everyKey && keyingText(member)) },
      condition,
      share: share && `${share.numerator}/${share.denominator}`,
    },
    suggestion:
      repair &&
      `${repair}${isKeyed ? ' at the end of the setup' : ''}. It is proved that this finding then holds for ${scope}.`,
    expected: undefined,
  };
}

export function undecided(about: Quantified, tried: number, reason?: string): Finding {
  const { finding, scope } = about;
  const why =
    finding.status === 'note' ? 'Even for a single member it is only a note.' : (reason ?? `No proof covers ${scope}.`);
  const own = finding.status === 'unknown' ? ' It is not decided for a single one either.' : '';
  return {
    ...owned(about),
    status: 'unknown',
    evidence: 'sampled',
    summary: `${why} It fails for none of the ${plural(tried, 'value')} tried.${own}`,
    values: { ...owned(about).values, tried },
  };
}

/** Of a family whose members were all checked. */
export function listedFor(about: Quantified, outcomes: readonly CheckedMember[], known?: KnownFailures): Finding {
  const broken = outcomes.filter((outcome): outcome is BrokenMember => outcome.finding?.status === 'fail');
  const passed = outcomes.filter(({ finding }) => finding?.status === 'pass').length;
  const isDecided = outcomes.length > 0 && broken.length + passed === outcomes.length;
  const share = isDecided ? reducedShare(BigInt(broken.length), BigInt(outcomes.length)) : undefined;
  if (broken.length > 0) return failing(about, broken[0], { ...known, share });
  if (!isDecided) return undecided(about, outcomes.length, `It is decided for only ${passed} of the values.`);
  const summary = `It holds for ${about.scope}: each of the ${passed} was checked.`;
  const argument = { method: 'enumeration', allWidths: false, lines: [summary] };
  return { ...owned(about), status: 'pass', evidence: 'exhaustive', summary, argument };
}
