// What each finding claims of every member, and the criterion that decides it.
import { type Node, variablesOf } from '../../../generators/graph/node';
import { CONTROL, CONTROL_TOP, type Machine, stateBits } from '../../../generators/machine';
import { hasControl } from '../../../generators/machine/controls';
import { type Finding, ownerOf, type Values } from '../../core/finding';
import { attempt, Budget } from '../../math/budget';
import { ALWAYS } from '../../math/estimate';
import { dependentBits } from '../../proofs/common/dependence';
import type { FamilyProver } from '../../proofs/every-key';
import { type Criteria, type Criterion, NO_CRITERION, sufficient } from '../../proofs/every-key/clause';
import { ofNextState } from '../../proofs/parts/components';
import { periodText } from '../parts/wording';

const WORK = 400_000;

export interface FamilyClaim {
  /** What holds, as a clause without a capital: "the update is a single cycle". */
  readonly statement: string;
  /** The same before "exactly when", where a shorter form reads better. */
  readonly property?: string;
  readonly criterion: Criterion;
  /** Those of the member's values that are the same for all. */
  readonly values?: Values;
  /** Whether the criterion proves the statement even where the check of one member gave only a note. */
  readonly standsAlone?: boolean;
}

export interface ClaimGrounds {
  readonly prover: FamilyProver;
  readonly machine: Machine;
  /** Whether the author promises one T-function, which the criteria of parts do not speak of. */
  readonly promisesWhole: boolean;
  readonly hasMinPeriod: boolean;
}

interface Consequence {
  readonly statement: string;
  readonly theorem: string;
  /** The values that do not depend on the member, and those that do not if there is no control. */
  readonly kept?: readonly string[];
  readonly keptWithoutControl?: readonly string[];
}

/** The theorems on a run of bits of a single cycle, by the names of their checks. */
const CONSEQUENCES: Readonly<Record<string, Consequence>> = {
  uniform: { statement: 'every word occurs equally often', theorem: 'Theorem 7.3' },
  'k-distribution': {
    statement: 'all patterns as long as a word occur equally often',
    theorem: 'Theorem 8.2',
    kept: ['atLeast'],
  },
  'knuth-q1': {
    statement: "no pattern strays from its share by more than Knuth's limit",
    theorem: 'Corollary 8.4',
    kept: ['failingK'],
  },
  'half-period': {
    statement: 'each bit is negated after half its period',
    theorem: 'Proposition 8.5',
    kept: ['failingBits'],
  },
  'bit-periods': {
    statement: 'the period of each bit is as the theory says',
    theorem: 'Theorem 8.8',
    keptWithoutControl: ['perBit'],
  },
  'linear-complexity': {
    statement: 'the linear complexity of each bit is as the theory says',
    theorem: 'Theorem 8.8',
    keptWithoutControl: ['perBit'],
  },
  'error-linear-complexity': {
    statement: 'the error linear complexity of each bit is as the theory says',
    theorem: 'Proposition 8.9',
  },
  'two-adic-span': { statement: 'the 2-adic fraction of each bit is as the theory says', theorem: 'Theorem 8.12' },
};
/** What is claimed of an output that mixes the bits of an n-bit word (Proposition 9.1). */
const OF_LONG_BITS: Readonly<Record<string, (n: number) => string>> = {
  'bit-periods': (n) => `each bit of the output has a period of at least 2^${n}`,
  'linear-complexity': (n) => `each bit of the output has a linear complexity above 2^${n - 1}`,
};
const PERIOD_VALUES = ['period', 'tail', 'expected', 'minPeriod', 'parts'];

function picked({ values }: Finding, names: readonly string[] = []): Values {
  return Object.fromEntries(Object.entries(values).filter(([name]) => names.includes(name)));
}

function because(criterion: Criterion, line: string): Criterion {
  return [...sufficient(criterion), { holds: ALWAYS, lines: [line] }];
}

/** The lowest bit of the state that the output shows, if it is a run of bits of the only word, before or after the step. */
function lowestBitShown(machine: Machine): number | undefined {
  const { outputs, outputBits, words } = machine;
  if (words.length > 1 || (outputs && outputs.length > 1)) return undefined;
  if (!outputs) return 0;
  const root: Node = (hasControl(machine) ? undefined : ofNextState(outputs[0], machine)) ?? outputs[0];
  const bits = attempt(() => dependentBits([root], machine, new Budget(WORK)).get(root))?.slice(0, outputBits) ?? [];
  const isRun =
    bits.length === outputBits &&
    bits.every(({ linear, offset }, at) => offset === 0 && linear === bits[0].linear << BigInt(at));
  const lowest = isRun ? bits[0].linear.toString(2) : '';
  return /^10*$/.test(lowest) ? lowest.length - 1 : undefined;
}

function periodStatement(what: string, { status, values }: Finding): string {
  const [period, { minPeriod }] = [status === 'pass' ? values.period : values.expected, values];
  if (typeof minPeriod === 'string') return `the period${what} is at least ${periodText(BigInt(minPeriod))}`;
  return `the period${what} is ${typeof period === 'string' ? periodText(BigInt(period)) : 'the most that it can be'}`;
}

async function outputPeriod({ prover, machine }: ClaimGrounds, criteria: Criteria): Promise<Criterion> {
  const { outputs = [], outputBits } = machine;
  const [lowest, bits] = [lowestBitShown(machine), stateBits(machine)];
  if (lowest !== undefined && !hasControl(machine))
    return because(criteria.alike(), 'Bit j of a single cycle has the period 2^(j+1) (Proposition 8.5).');
  const readsControl =
    outputs.length > 1 ||
    (hasControl(machine) && variablesOf(outputs).some((name) => [CONTROL, CONTROL_TOP].includes(name)));
  if (outputBits < bits || readsControl) {
    const kept = await prover.fullPeriod();
    return kept === NO_CRITERION ? kept : [...criteria.alike(), ...kept];
  }
  const line = 'The output is a bijection of the state, so it has the same period.';
  return because([...criteria.period(), ...(await prover.balanced())], line);
}

async function ofSequence(
  finding: Finding,
  grounds: ClaimGrounds,
  criteria: Criteria,
): Promise<FamilyClaim | undefined> {
  const { prover, machine, promisesWhole } = grounds;
  const [group, name] = finding.id.split('/');
  if (!Object.hasOwn(CONSEQUENCES, name)) return undefined;
  const { statement, theorem, kept = [], keptWithoutControl = [] } = CONSEQUENCES[name];
  const [isOneWord, isControlled] = [machine.words.length === 1, hasControl(machine) || machine.words.length > 1];
  const claim = { statement, values: picked(finding, isControlled ? kept : [...kept, ...keptWithoutControl]) };
  const line = `This follows from the single cycle (${theorem}).`;
  if (promisesWhole && !prover.isWhole) return { ...claim, criterion: NO_CRITERION };
  // Beyond the theorems, a finding may pass by a measurement, or by an argument about the one member.
  const isOfOneWord = isOneWord || ownerOf(finding).part !== undefined;
  const isBeyond =
    name === 'knuth-q1' && isControlled
      ? !finding.argument?.theorems?.includes(theorem) || !isOfOneWord
      : name !== 'uniform' && !isOfOneWord;
  if (group === 'state' || lowestBitShown(machine) !== undefined) {
    const isNeeded = group === 'state' && isOneWord && !isControlled && (name === 'uniform' || name === 'half-period');
    const criterion = isNeeded ? [...criteria.singleCycle(), ...because([], line)] : because(criteria.alike(), line);
    return { ...claim, criterion: isBeyond ? NO_CRITERION : criterion };
  }
  if (Object.hasOwn(OF_LONG_BITS, name)) {
    const long = await prover.longBits();
    return {
      statement: OF_LONG_BITS[name](prover.drivenBits),
      standsAlone: long !== NO_CRITERION,
      criterion: long === NO_CRITERION ? long : [...criteria.alike(), ...long],
    };
  }
  const balanced = name === 'uniform' ? await prover.uniform() : NO_CRITERION;
  if (balanced === NO_CRITERION) return { ...claim, criterion: balanced };
  const premises = [...criteria.alike(), ...balanced];
  return {
    ...claim,
    criterion: because(premises, 'A balanced function of a single cycle is uniform (Corollary 7.6).'),
  };
}

async function ownClaim(finding: Finding, grounds: ClaimGrounds, criteria: Criteria): Promise<FamilyClaim | undefined> {
  const { prover, machine, promisesWhole, hasMinPeriod } = grounds;
  const part = ownerOf(finding).part;
  const word =
    part === undefined
      ? undefined
      : (machine.words.find((name, at) => part.split(/,| …/)[0] === (machine.origins?.[at].name ?? name)) ?? part);
  const isAsPromised = prover.isWhole === promisesWhole;
  const subject = part === undefined ? 'the update' : `the update of ${part}`;
  switch (finding.id) {
    case 'update/compatible':
      return {
        statement: `${subject} is a T-function`,
        criterion: isAsPromised ? criteria.compatible(word) : NO_CRITERION,
      };
    case 'update/bijective':
      return {
        statement: 'the update is a bijection',
        property: 'a bijection',
        criterion: part === undefined ? criteria.bijective() : sufficient(criteria.singleCycle(word)),
      };
    case 'update/single-cycle': {
      const statement = `${hasControl(machine) ? 'a round of ' : ''}${subject} is a single cycle`;
      return {
        statement,
        property: 'a single cycle',
        criterion: isAsPromised ? criteria.singleCycle(word) : NO_CRITERION,
      };
    }
    case 'control/maximal':
      return { statement: 'the LFSR has its longest period', criterion: criteria.maximal() };
    case 'output/balanced':
      return { statement: 'the output function is balanced', property: 'balanced', criterion: await prover.balanced() };
    case 'state/period': {
      const isExact = isAsPromised && !hasMinPeriod && part === undefined;
      const criterion = isExact ? criteria.period() : prover.isWhole ? sufficient(criteria.period()) : criteria.alike();
      return { statement: periodStatement('', finding), criterion, values: picked(finding, PERIOD_VALUES) };
    }
    case 'output/period':
      return {
        statement: periodStatement(' of the output', finding),
        criterion: await outputPeriod(grounds, criteria),
        values: picked(finding, PERIOD_VALUES),
      };
    default:
      return ofSequence(finding, grounds, criteria);
  }
}

/** `finding` is that of one member. Undefined where no criterion is known for its id. */
export async function claimOf(finding: Finding, grounds: ClaimGrounds): Promise<FamilyClaim | undefined> {
  const { criteria } = grounds.prover;
  const claim = criteria && (await ownClaim(finding, grounds, criteria));
  // Only Q1 cuts the cycle open, and so depends on where it starts.
  const isOfCycle = /^(state|output)\/(?!knuth-q1|balanced)/.test(finding.id);
  if (!claim || claim.criterion !== NO_CRITERION || !isOfCycle || !criteria.shareOneCycle) return claim;
  const line =
    'The step and the output have no parameters, so all members run through one cycle, and differ only in where they start.';
  return {
    ...claim,
    criterion: [...because(criteria.alike(), line), { holds: ALWAYS, lines: finding.argument?.lines ?? [] }],
  };
}
