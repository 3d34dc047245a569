// `state/period` against the promise that each part gives the most that its type can.
import { stateBits } from '../../../generators/machine';
import type { Table } from '../../core/finding';
import { type DecidedPart, periodOf, type PartsPeriod } from '../../proofs/parts/period';
import { periodValues } from '../checks/period';
import { exactPeriod, type PeriodFact } from '../sequence/bounds';
import type { Claim } from '../sequence/claim';
import type { PartValues } from '../parts/values';
import { partName, partTitle, periodText, placeOf, productText, wordsOf } from '../parts/wording';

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

export function partValues(proof: PartsPeriod): PartValues[] {
  return proof.parts.map((part) => ({
    words: wordsOf(part),
    type: typeOf(part),
    place: placeOf(part),
    reads: part.reads,
    period: periodOf([part], proof.stride).exact?.length.toString(),
    most: mostOf(part, proof)?.toString(),
    droppedBits: part.droppedBits > 0 ? part.droppedBits : undefined,
  }));
}

/** A sentence to append, where "the most" is that of fewer bits than the words have. */
export function droppedText({ parts }: PartsPeriod): string {
  const dropping = parts.filter(({ droppedBits, hasMemory, isIndex }) => droppedBits > 0 && hasMemory && !isIndex);
  const counts = dropping.map((part) => `${part.droppedBits} of the ${stateBits(part.step)} bits of ${partName(part)}`);
  return counts.length > 0 ? ` Left out as lost, never set or never read: ${counts.join('; ')}.` : '';
}

/** Which parts fall short, and why. There must be a shortfall. */
export function blameOf({ shortfall, stride }: PartsPeriod): Pick<Claim, 'summary' | 'witness'> {
  const { parts, factor } = shortfall as NonNullable<PartsPeriod['shortfall']>;
  const [part] = parts;
  const summary = factor
    ? `The periods of ${parts.map(partTitle).join(' and ')} share the factor ${periodText(factor)}.`
    : `${partTitle(part)}: ${part.cycle.cause}`;
  const singleCycle = part.cycle.proof?.decisions.singleCycle;
  const { exact } = periodOf(parts, stride);
  const ofSplit = singleCycle?.verdict === 'refuted' ? singleCycle.witness : {};
  return {
    summary,
    witness: { words: parts.flatMap(wordsOf), ...(exact ? { repeatsAfter: String(exact.length) } : ofSplit) },
  };
}

/** Why the period is not known. */
export function obstacleOf({ parts, multipleOf }: PartsPeriod): string {
  const part = parts.find(({ cycle }) => !cycle.exact) ?? parts[0];
  const known = multipleOf > 1n ? ` The period is a multiple of ${periodText(multipleOf)}.` : '';
  return `${partTitle(part)}: ${part.cycle.obstacle ?? 'Its period is not known.'}${known}`;
}

export function stateAgainstParts(fact: PeriodFact, proof: PartsPeriod): Claim {
  const { parts, shortfall, most, machine } = proof;
  const [period, values] = [exactPeriod(fact), periodValues(fact, 'state', most)];
  if (shortfall) {
    const { summary, witness } = blameOf(proof);
    const size = period
      ? `is ${periodText(period)}, where ${periodText(most)} is`
      : `is less than the ${periodText(most)} that is`;
    return { holds: false, summary: `${summary} The period ${size} possible.`, values, witness };
  }
  if (!proof.exact || !period) return { summary: obstacleOf(proof), values };
  if (period === 1n) {
    const witness = { state: String(machine.start), repeatsAfter: '1' };
    return { holds: false, summary: 'The state comes to rest: the period is 1.', values, witness };
  }
  const limit =
    parts.length > 1 ? 'its parts' : `a${/^[aeiou]/.test(parts[0].type) ? 'n' : ''} ${parts[0].type} step of this size`;
  return {
    holds: true,
    summary: `The period is ${productText(period, proof)}, the most that ${limit} can give.`,
    values,
  };
}

export function partsTable(proof: PartsPeriod): Table {
  const { parts } = proof;
  // A buffer would have a row for each word.
  const copies = parts.filter(({ hasMemory, isIndex }) => !hasMemory && !isIndex);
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
        most && part.hasTheory ? periodText(most) : '',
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
