// `output/period` against the promise that each part gives its most, and that the output shows them all.
import { variablesOf } from '../../../generators/graph/node';
import { type PartsPeriod, periodOf } from '../../proofs/parts/period';
import { boundsText, periodValues } from '../checks/period';
import { partsBehind } from '../facts/cycle';
import { exactPeriod, type PeriodFact } from '../sequence/bounds';
import type { Claim } from '../sequence/claim';
import { partName, productText } from '../parts/wording';

export function outputAgainstParts(fact: PeriodFact, proof: PartsPeriod): Claim {
  const { parts: all, machine, shortfall, stride } = proof;
  const read = partsBehind(proof, machine.outputs ? variablesOf(machine.outputs) : machine.words);
  const counted = all.filter((part) => !part.isIndex || read.includes(part));
  const [wanted, period] = [periodOf(counted, stride).exact?.length, exactPeriod(fact)];
  const values = periodValues(fact, 'output', shortfall ? proof.most : wanted);
  const text = (length: bigint): string => productText(length, proof);
  const size = period ? `is ${text(period)}` : fact.isOnKnownCycle ? boundsText(fact, text) : undefined;
  if (!shortfall && fact.atMost > 1n && !(wanted && fact.atMost < wanted)) {
    const summary = size
      ? `The period ${size}.`
      : 'The period of the state is not known, so neither is that of the output.';
    return { holds: (period !== undefined && wanted !== undefined) || undefined, summary, values };
  }
  const unread = counted.filter((part) => !read.includes(part) && part.gain !== 1n);
  const cause = shortfall
    ? 'The output repeats early, because the state does'
    : unread.length > 0
      ? `The output repeats early, because it does not read ${unread.map(partName).join('; ')}`
      : fact.witness?.stateBitsRead === undefined
        ? 'The output repeats early, before the state does'
        : fact.cause;
  const witness = { [size ? 'repeatsAfter' : 'atMost']: String(fact.atMost) };
  return { holds: false, summary: `${cause}${size ? `: its period ${size}` : ''}.`, values, witness };
}
