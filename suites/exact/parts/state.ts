// `state/period` of a generator of parts.
import type { Finding, Table, Values } from '../../core/finding';
import { type DecidedPart, periodOf, type PartsPeriod } from '../../proofs/parts/period';
import { type PartsPeriodValues, type PartValues, STATE_PERIOD_ID } from './values';
import { partName, partTitle, periodText, placeOf, productText, wordsOf } from './wording';

const MAX_COPIES_SHOWN = 3;

function mostOf({ feeders, cycle }: DecidedPart, { parts, stride }: PartsPeriod): bigint | undefined {
  const { exact } = periodOf(
    feeders.map((feeder) => parts[feeder]),
    stride,
  );
  return exact && exact.length * cycle.most;
}

function typeOf({ type, isIndex }: DecidedPart): PartValues['type'] {
  return isIndex ? 'index' : type;
}

function valuesOf(proof: PartsPeriod): PartsPeriodValues {
  const { exact, multipleOf, atMost, most } = proof;
  const parts = proof.parts.map((part) => ({
    words: wordsOf(part),
    type: typeOf(part),
    place: placeOf(part),
    reads: part.reads,
    period: periodOf([part], proof.stride).exact?.length.toString(),
    most: mostOf(part, proof)?.toString(),
  }));
  const known = exact ? { period: String(exact.length) } : { multipleOf: String(multipleOf), atMost: String(atMost) };
  return { ...known, expected: String(most), parts };
}

function failure(
  proof: PartsPeriod,
  { parts, factor }: NonNullable<PartsPeriod['shortfall']>,
): { summary: string; witness: Values } {
  const { exact, most } = proof;
  const [part] = parts;
  const cause = factor
    ? `The periods of ${parts.map(partTitle).join(' and ')} share the factor ${periodText(factor)}.`
    : `${partTitle(part)}: ${part.cycle.cause}`;
  const outcome = exact
    ? `is ${periodText(exact.length)}, where ${periodText(most)} is`
    : `is less than the ${periodText(most)} that is`;
  const singleCycle = part.cycle.proof?.decisions.singleCycle;
  const { exact: own } = periodOf(parts, proof.stride);
  const shown = own
    ? { repeatsAfter: String(own.length) }
    : singleCycle?.verdict === 'refuted'
      ? singleCycle.witness
      : {};
  return { summary: `${cause} The period ${outcome} possible.`, witness: { words: parts.flatMap(wordsOf), ...shown } };
}

function obstacle({ parts, multipleOf }: PartsPeriod): string {
  const part = parts.find(({ cycle }) => !cycle.exact) as DecidedPart;
  const known = multipleOf > 1n ? ` The period is a multiple of ${periodText(multipleOf)}.` : '';
  return `${partTitle(part)}: ${part.cycle.obstacle ?? 'Its period is not known.'}${known}`;
}

function linesOf({ parts, exact, stride }: PartsPeriod): string[] {
  if (parts.length === 1) return [...parts[0].cycle.lines];
  const own = parts.flatMap((part) =>
    part.cycle.lines.map((line, at) => (at === 0 ? `${partTitle(part)}: ${line}` : line)),
  );
  const blocks = stride > 1n ? [`An index comes round every ${stride} steps. Below, a step is such a block.`] : [];
  return [
    ...blocks,
    ...own,
    exact
      ? `The period of the whole is ${stride > 1n ? `${stride} times ` : ''}the lcm of those of the parts: ${exact.length}.`
      : 'The period of each part, with those that feed it, divides that of the whole.',
  ];
}

export function statePeriodFinding(proof: PartsPeriod): Finding<PartsPeriodValues> {
  const { parts, exact, shortfall, machine } = proof;
  const walked = exact !== undefined && parts.some(({ cycle }) => cycle.walked);
  const method = [...new Set(parts.map(({ type, cycle }) => (cycle.walked ? 'walk' : type)))].join(', ');
  const lines = linesOf(proof);
  const shared = {
    id: STATE_PERIOD_ID,
    evidence: walked ? 'exhaustive' : 'proved',
    bits: machine.bits,
    values: valuesOf(proof),
    argument: lines.length > 0 ? { method, allWidths: false, lines } : undefined,
  } as const;
  if (shortfall) return { ...shared, status: 'fail', ...failure(proof, shortfall) };
  if (!exact)
    return {
      ...shared,
      status: 'unknown',
      evidence: proof.multipleOf > 1n ? 'proved' : 'sampled',
      summary: obstacle(proof),
    };
  if (exact.length === 1n) {
    return {
      ...shared,
      status: 'fail',
      summary: 'The state comes to rest: the period is 1.',
      witness: { state: String(machine.start), repeatsAfter: '1' },
    };
  }
  const limit = parts.length > 1 ? 'its parts' : `a ${parts[0].type} step of this size`;
  return {
    ...shared,
    status: 'pass',
    summary: `The period is ${productText(exact.length, proof)}, the most that ${limit} can give.`,
  };
}

export function partsTable(proof: PartsPeriod): Table {
  const { parts } = proof;
  // A buffer would have a row for each word.
  const copies = parts.filter(({ type, isIndex }) => (type === 'copy' || type === 'constant') && !isIndex);
  const hidden = copies.length > MAX_COPIES_SHOWN ? copies : [];
  const rows = parts
    .filter((part) => !hidden.includes(part))
    .map((part) => {
      const [{ cause }, { exact }] = [part.cycle, periodOf([part], proof.stride)];
      const most = mostOf(part, proof);
      const feeders = part.reads.map((read) => partName(parts[read])).join('; ');
      const period = exact ? periodText(exact.length) : cause ? 'less' : 'unknown';
      return [
        partName(part),
        typeOf(part),
        placeOf(part) ?? '',
        feeders,
        period,
        most && part.type !== 'chaotic' ? periodText(most) : '',
      ];
    });
  const columns = ['words', 'type', 'line', 'fed by', 'period', 'at best'];
  const isUsed = (_: string, at: number): boolean => rows.some((row) => row[at] !== '');
  return {
    title: `Parts of the state${hidden.length > 0 ? `, besides ${hidden.length} words without a memory` : ''}`,
    columns: columns.filter(isUsed),
    rows: rows.map((row) => row.filter(isUsed)),
  };
}
