// A finding that is quoted alone must not pass for more than it is. So it says which of the values behind it the author
// did not choose, and that it speaks of one key.
import { listed } from '../../../generators/c/refusal';
import type { Design } from '../../../generators/design/spec';
import { usedBits } from '../../../generators/graph/bounds';
import type { Machine } from '../../../generators/machine';
import { range } from '../../../generators/range';
import type { Finding } from '../../core/finding';
import { keptWidth } from '../../proofs/parts/reach/widths';
import { narrowedTo } from '../facts/narrow';
import { BALANCED_ID } from '../judge/decisions';
import { OUTPUT_PERIOD_ID, STATE_PERIOD_ID } from '../parts/values';

/** What is left of a `short`, an `int` and a `long` without the sign, as in rand(). */
const UNSIGNED_PARTS = [15, 31, 63];
const HALF_LONG = 32;

/**
 * The machine with the output that its author meant, where only the return type gave the width: a signed number that is
 * never negative, or the 32 bits of a generator that keeps all its values in a `long`. Any other bit that is always 0 is a fault.
 */
export function withMeantOutput({ machine, assumed: { outputType } }: Design): Machine {
  if (!outputType || !machine.outputs) return machine;
  if (outputType === 'unsigned' && machine.outputBits <= HALF_LONG) return machine;
  const kept = keptWidth(machine, range(machine.words.length), new Map()) ?? Infinity;
  const widths = machine.widths.map((bits) => Math.min(bits, kept));
  const { outputs = [], updates } = narrowedTo(machine, { words: machine.words, widths });
  const outputBits = Math.max(...outputs.map(usedBits));
  const isUnsignedPart = outputType === 'signed' && UNSIGNED_PARTS.includes(outputBits);
  const isHalfLong = outputBits === HALF_LONG && updates[0].every((root) => usedBits(root) <= HALF_LONG);
  return (isUnsignedPart || isHalfLong) && outputBits < machine.outputBits ? { ...machine, outputBits } : machine;
}

export interface Circumstances {
  /** The width at which the output was judged. */
  readonly outputBits: number;
  /** Whether every start is known to lie on the one cycle. */
  readonly isOneCycle: boolean;
  /** Whether the run is a part of one for every key. */
  readonly forAll?: boolean;
}

function assumedText({ id, status, evidence }: Finding, { assumed, parameters }: Design, isOneCycle: boolean): string {
  const unset = parameters.filter(({ given }) => !given);
  const isOfSequence = /^(state|output)\//.test(id) && id !== BALANCED_ID;
  const restsOnStart = isOfSequence ? !isOneCycle || evidence !== 'proved' : !isOneCycle && status !== 'pass';
  const drawn = [
    ...(assumed.startDrawn && restsOnStart ? ['the start'] : []),
    ...(assumed.parametersDrawn && unset.length > 0 ? [listed(unset)] : []),
  ];
  const values = [
    ...(drawn.length > 0 ? [`${drawn.join(' and ')} drawn from the seed`] : []),
    ...(!assumed.parametersDrawn && unset.length > 0 ? [`0 for ${listed(unset)}`] : []),
  ];
  if (values.length === 0) return '';
  const isHeeded = id === STATE_PERIOD_ID || status === 'fail' || status === 'unknown';
  const remedy = assumed.seeding && isHeeded ? ` Use --init '${assumed.seeding}' for the code's own start.` : '';
  return ` That is with ${values.join(', and ')}, for want of a value.${remedy}`;
}

function everyKeyText({ keying: { key, iv }, spec: { free = {} } }: Design): string {
  if (key.length + iv.length > 0) return ' This is for one key and IV; --for-all decides it for every one.';
  return Object.keys(free).length > 0
    ? ' This is for one choice of the free values; --for-all decides it for every one.'
    : '';
}

export function withCaveats(
  finding: Finding,
  design: Design,
  { outputBits, isOneCycle, forAll }: Circumstances,
): Finding {
  const { id, status, summary } = finding;
  if (status === 'skipped') return finding;
  const returned = design.machine.outputBits;
  const isOfWords = outputBits < returned && id.startsWith('output/') && id !== OUTPUT_PERIOD_ID;
  const caveats = [
    isOfWords ? ` That is of the low ${outputBits} of the ${returned} bits returned; the rest are always 0.` : '',
    assumedText(finding, design, isOneCycle),
    id === STATE_PERIOD_ID && !forAll ? everyKeyText(design) : '',
  ];
  return { ...finding, summary: summary + caveats.join('') };
}
