// `output/period` of a generator of parts. It divides the period N of the parts that the output reads, and has the whole
// power of a prime p of N if two words that lie N/p apart differ.
import { variablesOf } from '../../../generators/graph/node';
import { joinState, type Machine, referenceMachine, splitState } from '../../../generators/machine';
import { range } from '../../../generators/range';
import type { Context } from '../../core/context';
import type { Finding } from '../../core/finding';
import { provedDivisor } from '../../math/primes/order';
import { machineOf, upstreamOf } from '../../proofs/parts/components';
import { type DecidedPart, periodOf, type PartsPeriod } from '../../proofs/parts/period';
import { type PeriodOptions, QUICK_WALK_BITS } from '../../proofs/parts/walk';
import type { PeriodValues } from '../checks/period';
import { outputsDiffer } from '../derived/lag';
import { streamedPeriod, walkMachine } from '../measured/observe';
import { partName, periodText, productText } from './wording';

export const OUTPUT_PERIOD_ID = 'output/period';

/** The longest chain of parts that read each other. */
function depthOf(parts: readonly DecidedPart[], all: readonly DecidedPart[]): number {
  const depths: number[] = [];
  for (const { reads } of all) depths.push(1 + Math.max(0, ...reads.map((read) => depths[read])));
  return Math.max(...parts.map((part) => depths[all.indexOf(part)]));
}

/** Whether the outputs are seen to differ that many steps apart. `machine` has the words of `parts`, in their order. */
function differsAtLag(
  machine: Machine,
  parts: readonly DecidedPart[],
  { parts: all, stride }: PartsPeriod,
  period: bigint,
  prime: bigint,
): boolean {
  const lag = period / prime;
  // A copy is right again once those that feed it have been for a step, unless a part with a memory has read it.
  const isIdle = (part: DecidedPart): boolean =>
    part.type === 'copy' && !parts.some(({ type, feeders }) => type !== 'copy' && feeders.includes(all.indexOf(part)));
  const [early, late] = [0n, lag / stride].map((steps) =>
    parts.map((part) => (isIdle(part) ? 0n : part.cycle.stateAt?.(steps))),
  );
  const lost = parts.filter((_, at) => late[at] === undefined);
  if (early.includes(undefined) || lost.length > 1) return false;
  const [driven] = lost;
  if (driven && (driven.type !== 'driven' || parts.some(({ feeders }) => feeders.includes(all.indexOf(driven)))))
    return false;
  const [from, to] = [early, late].map((states) => ({
    state: joinState(
      parts.flatMap(({ step }, at) => splitState(step, states[at] ?? 0n)),
      machine.widths,
    ),
    clock: 0n,
  }));
  const { next } = referenceMachine(machine);
  const within = range(Number(lag % stride)).reduce((position) => next(position), to);
  const skipped = parts.some(isIdle) ? Number(stride) * depthOf(parts, all) : 0;
  // Within a block a driven word need not be a T-function.
  if (driven && stride > 1n) return false;
  return outputsDiffer(machine, from, within, {
    period,
    skipped,
    unknownWord: driven?.step.words[0],
    wordBits: driven?.graph.bits,
  });
}

export async function outputPeriodFinding(
  proof: PartsPeriod,
  context: Context,
  { proofs = true, walkBits = QUICK_WALK_BITS }: PeriodOptions = {},
): Promise<Finding<Partial<PeriodValues>>> {
  const { parts: all, machine: whole, shortfall, stride } = proof;
  const names = new Set(whole.outputs && stride === 1n ? variablesOf(whole.outputs) : whole.words);
  const direct = all.flatMap(({ step }, at) => (step.words.some((word) => names.has(word)) ? [at] : []));
  const upstream = upstreamOf(
    direct,
    all.map(({ reads }) => reads),
  );
  const parts = all.filter((_, at) => upstream.has(at));
  const { exact, atMost } = periodOf(parts, stride);
  const wanted = periodOf(
    all.filter((part) => !part.isIndex || parts.includes(part)),
    stride,
  ).exact?.length;
  const shared = { id: OUTPUT_PERIOD_ID, evidence: 'proved', bits: whole.bits } as const;
  if (!exact) {
    const values = { atMost: String(atMost) };
    if (!shortfall)
      return {
        ...shared,
        status: 'note',
        summary: 'The period of the state is not known, so neither is that of the output.',
        values,
      };
    return {
      ...shared,
      status: 'fail',
      summary: 'The output repeats early, because the state does.',
      values,
      witness: values,
    };
  }

  const { length, primes } = exact;
  const machine = {
    ...machineOf(
      whole,
      parts.flatMap(({ words }) => words),
    ),
    outputs: whole.outputs,
    outputBits: whole.outputBits,
  };
  const shown = whole.outputs ? primes.filter((prime) => differsAtLag(machine, parts, proof, length, prime)) : primes;
  const walk =
    shown.length < primes.length &&
    (!proofs || length < 2 ** Math.min(walkBits, QUICK_WALK_BITS)) &&
    (await walkMachine(machine, { length: 1n, primes: [], tail: 0 }, { limit: Infinity }, context));
  const least = walk ? BigInt(streamedPeriod(walk, 'outputs')) : provedDivisor({ period: length, primes: shown });
  const most = walk ? least : length;
  const lines = [
    `The output reads ${parts.map(partName).join('; ') || 'no word'}, so its period divides N = ${length}.`,
    walk
      ? 'The words of a whole period were compared.'
      : `For p = ${shown.join(', ') || 'no prime'}, two of its words that lie N/p apart differ.`,
  ];
  const bounds = least === most ? { period: String(most) } : { atLeast: String(least), atMost: String(most) };
  const known = {
    ...shared,
    evidence: walk ? 'exhaustive' : 'proved',
    values: { ...bounds, expected: wanted?.toString() },
    argument: { method: walk ? 'walk' : 'jumps ahead', allWidths: false, lines },
  } as const;
  const size =
    least === most
      ? `is ${productText(most, proof)}`
      : `${least > 1n ? `is a multiple of ${periodText(least)} and ` : ''}divides ${productText(most, proof)}`;
  if (shortfall || most === 1n || (wanted && most < wanted)) {
    const unread = all.filter((part) => !parts.includes(part) && !part.isIndex && part.gain !== 1n);
    const cause = shortfall
      ? 'because the state does'
      : unread.length > 0
        ? `because it does not read ${unread.map(partName).join('; ')}`
        : 'before the state does';
    return {
      ...known,
      status: 'fail',
      summary: `The output repeats early, ${cause}: its period ${size}.`,
      witness: { repeatsAfter: String(most) },
    };
  }
  if (least === most && wanted) return { ...known, status: 'pass', summary: `The period ${size}.` };
  return {
    ...known,
    status: 'note',
    summary: `The period ${size}${least === most ? '' : '; its exact value is not known'}.`,
  };
}
