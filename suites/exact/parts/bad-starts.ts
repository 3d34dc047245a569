// `state/bad-starts`: the seeds and parameters for which the period is less.
import type { Design } from '../../../generators/design/spec';
import { variablesOf } from '../../../generators/graph/node';
import type { Machine } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { quietContext } from '../../core/context';
import type { Finding } from '../../core/finding';
import { upstreamMachine } from '../../proofs/parts/components';
import { type DecidedPart, decidePeriod, type PartsPeriod } from '../../proofs/parts/period';
import { partName } from './wording';

export const BAD_STARTS_ID = 'state/bad-starts';
/** The classical conditions on a constant are on its residue modulo this. */
const RESIDUES = 8;
const MAX_PARAMETERS = 4;
const TRIAL_OPTIONS = { budget: 0.05, walks: false };

export type BadStart = {
  /** The words of a part, or a parameter. */
  readonly name: string;
  readonly avoid: string;
  readonly given: boolean;
};

export type BadStartsValues = { readonly badStarts: readonly BadStart[]; readonly givenIsBad: boolean };

/** The part and its feeders, with the parameters at these values. */
function withValues(open: Machine, { step }: DecidedPart, values: ReadonlyMap<string, bigint>): Machine {
  const constants = [...values].map(([name, value]) => [
    name,
    open.graph.constant(value, open.widths[open.words.indexOf(name)]),
  ]);
  const updates = [open.graph.substitute(open.updates[0], Object.fromEntries(constants))];
  return upstreamMachine({ ...open, updates }, step.words) as Machine;
}

function residuesText(bad: readonly number[]): string {
  if (bad.length === RESIDUES / 2 && bad.every((residue) => residue % 2 === bad[0]))
    return `an ${bad[0] ? 'odd' : 'even'} value`;
  return `a value of ${bad.join(', ')} modulo ${RESIDUES}`;
}

/** Each parameter of a T-function is proved anew with every value of its low bits. */
async function badParameters({ reading, machine }: Design, { parts }: PartsPeriod): Promise<BadStart[]> {
  if (!reading || reading.parameters.length === 0 || !parts.some(({ cycle }) => cycle.proof)) return [];
  const open = reading.withParameterWords('all');
  const words = open.words.slice(machine.words.length);
  const values = new Map(words.map((word, at) => [word, reading.parameters[at].value]));
  const uses = parts.flatMap((part) => {
    const read = part.cycle.proof
      ? variablesOf(part.step.words.map((word) => open.updates[0][open.words.indexOf(word)]))
      : [];
    return words.flatMap((word, at) => (read.includes(word) ? [{ part, word, ...reading.parameters[at] }] : []));
  });
  const found: BadStart[] = [];
  for (const { part, word, name, value } of uses.slice(0, MAX_PARAMETERS)) {
    const [own, bad] = [value % BigInt(RESIDUES), [] as number[]];
    for (const residue of range(RESIDUES)) {
      const trial = withValues(open, part, new Map(values).set(word, value - own + BigInt(residue)));
      const { shortfall, exact } = await decidePeriod(trial, quietContext(), TRIAL_OPTIONS);
      if (shortfall || exact?.length === 1n) bad.push(residue);
    }
    if (bad.length > 0 && bad.length < RESIDUES)
      found.push({ name, avoid: residuesText(bad), given: bad.includes(Number(own)) });
  }
  return found;
}

function summaryOf(badStarts: readonly BadStart[], { parts, shortfall }: PartsPeriod): string {
  const given = badStarts.filter((bad) => bad.given).map(({ name }) => name);
  const isOpen =
    shortfall !== undefined ||
    parts.some(({ cycle, type, isIndex }) => !cycle.exact || cycle.walked || (type === 'constant' && !isIndex));
  if (badStarts.length === 0)
    return isOpen
      ? 'The period may depend on the start, but no start is known to be worse.'
      : 'Every start has the same period.';
  const verdict =
    given.length > 0 ? `The given ${given.join(' and ')} is such a one.` : 'The given start is none of these.';
  return `Avoid ${badStarts.map(({ name, avoid }) => `for ${name}: ${avoid}`).join('; ')}. ${verdict}${isOpen && given.length === 0 ? ' There may be others.' : ''}`;
}

export function badStartsNote(badStarts: readonly BadStart[], summary: string): Finding<BadStartsValues> {
  const givenIsBad = badStarts.some(({ given }) => given);
  return {
    id: BAD_STARTS_ID,
    status: 'note',
    evidence: 'proved',
    summary,
    values: { badStarts, givenIsBad },
    holds: !givenIsBad,
  };
}

export async function badStartsFinding(design: Design, proof: PartsPeriod): Promise<Finding<BadStartsValues>> {
  const ofWords = proof.parts.flatMap((part) => {
    const { badStarts } = part.cycle;
    return badStarts ? [{ name: partName(part), avoid: badStarts.text, given: badStarts.given }] : [];
  });
  const badStarts = [...ofWords, ...(await badParameters(design, proof))];
  return badStartsNote(badStarts, summaryOf(badStarts, proof));
}

/** Of a wreath product, where only the control's register has a start of its own. */
export function badControlFinding({ control }: Machine): Finding<BadStartsValues> {
  if (control.kind === 'list')
    return badStartsNote([], 'The control is a list, and no start of x is known to be worse.');
  const given = control.start === 0n;
  return badStartsNote(
    [{ name: 'lfsr', avoid: 'all zeros', given }],
    `Avoid for the LFSR: all zeros. The given start is ${given ? 'that' : 'another'}.`,
  );
}
