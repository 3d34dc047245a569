// No two keys, and no two IVs, may give one keystream. The search takes the neighbours of some values, and many random
// ones, which meet by the birthday bound if the setup keeps few bits. Inputs whose keystreams start alike are then
// compared at greater length. If that finds nothing, the graph of the setup is asked.
import { KEYING_PARTS } from '../../../../generators/machine/keying';
import { range } from '../../../../generators/range';
import { drawKey } from '../../../core/keys';
import { seededBytes } from '../../../core/random';
import { bitsText } from '../../../proofs/peeling/wording';
import { describeSize } from '../../sizes';
import { countText } from '../bias';
import { drawable, drawInput, drawInputs, inputBytes, type InputPart, inputWitness, itemOf } from '../inputs';
import { PART_NAMES, partOf, valueOfPart, withValues } from '../inputs';
import { added, doubleFlipsOf, firstOf, neighboursOf } from '../neighbours';
import { BYTES_A_SETUP, type SetupRun, type SetupTest, type TestResult, tooLittle, workOf } from '../run';
import { stateVerdicts } from '../states';

const { floor, imul, max, min } = Math;

/** The lengths at which keystreams are compared, each with the most pairs that go on from there. */
const STAGES = [
  { length: 32, pairs: 512 },
  { length: 2 ** 10, pairs: 4 },
  { length: 2 ** 16, pairs: 1 },
];
const LEAST_WORK = 128;
const MOST_INPUT_BYTES = 2 ** 26;
const MOST_NEARBY = 2 ** 17;
const PATTERNED_VALUES = 8;
const FRESH_PAIRS = 32;
const LISTED_BITS = 8;

type InputPair = readonly [Uint8Array, Uint8Array];

/** Up to `count` inputs that differ in one part only. All its values, if they are no more than that. */
function inputsFor({ settings: { space, seed } }: SetupRun, part: InputPart, count: number): Uint8Array {
  const [base, zero] = [drawInput(space, 0), new Uint8Array(part.bytes)];
  const all = 256 ** part.bytes;
  if (all <= count)
    return withValues(
      base,
      part,
      Array.from({ length: all }, (_, value) => added(zero, value)),
    );
  const nearby = min(MOST_NEARBY, floor(count / 2));
  const centres = [valueOfPart(base, part), ...range(PATTERNED_VALUES).map((at) => drawKey(part.bytes, seed, at).key)];
  function* values(): Generator<Uint8Array> {
    for (const centre of centres) yield* [centre, ...firstOf(neighboursOf(centre), nearby / 2)];
    for (const centre of centres) yield* doubleFlipsOf(centre);
  }
  const near = firstOf(values(), nearby);
  const inputs = Buffer.concat([withValues(base, part, near), Buffer.alloc((count - near.length) * base.length, base)]);
  const random = seededBytes(`${space.label} ${part.name}`, (count - near.length) * part.bytes);
  for (let from = 0, to = near.length * base.length + part.from; to < inputs.length; to += base.length) {
    for (let byte = 0; byte < part.bytes; byte++) inputs[to + byte] = random[from++];
  }
  return inputs;
}

/** The first `most` pairs of distinct inputs with equal outputs. */
function equalPairs(inputs: Uint8Array, size: number, outputs: Uint8Array, most: number): InputPair[] {
  const count = inputs.length / size;
  const [length, bits] = [outputs.length / count, Math.ceil(Math.log2(2 * count))];
  const agree = (items: Uint8Array, each: number, a: number, b: number): boolean => {
    for (let at = 0; at < each; at++) if (items[a * each + at] !== items[b * each + at]) return false;
    return true;
  };
  const [table, pairs] = [new Int32Array(2 ** bits).fill(-1), [] as InputPair[]];
  for (let index = 0; index < count && pairs.length < most; index++) {
    let hash = 0;
    for (let at = index * length; at < (index + 1) * length; at++) hash = imul(hash ^ outputs[at], 0x9e3779b1);
    let slot = hash >>> (32 - bits);
    while (table[slot] >= 0 && !agree(outputs, length, table[slot], index)) slot = (slot + 1) % table.length;
    const earlier = table[slot];
    if (earlier < 0) table[slot] = index;
    else if (!agree(inputs, size, earlier, index))
      pairs.push([itemOf(inputs, size, earlier), itemOf(inputs, size, index)]);
  }
  return pairs;
}

/** Two of the inputs whose keystreams agree as far as `work` beyond the first stage lets them be compared. */
async function twinsAmong(run: SetupRun, all: Uint8Array, work: number): Promise<[InputPair, number] | undefined> {
  const size = inputBytes(run.settings.space);
  let [pairs, length]: [InputPair[], number] = [[], 0];
  for (const [index, stage] of STAGES.entries()) {
    const inputs = index === 0 ? all : Buffer.concat(pairs.slice(0, max(1, floor(work / 16))).flat());
    length = min(stage.length, BYTES_A_SETUP * max(1, floor(work / 2 / (inputs.length / size))));
    pairs = equalPairs(inputs, size, await run.starts(inputs, length), stage.pairs);
    if (pairs.length === 0) return undefined;
  }
  return [pairs[0], length];
}

async function failure(run: SetupRun, part: InputPart, [pair, length]: [InputPair, number]): Promise<TestResult> {
  const { space } = run.settings;
  const [size, name, short] = [inputBytes(space), PART_NAMES[part.name], STAGES[0].length];
  const count = min(FRESH_PAIRS, drawable(space), floor(run.left / 2));
  const fresh = drawInputs(space, { isFresh: true, first: 0, count });
  const moved = fresh.map((byte, at) => byte ^ pair[0][at % size] ^ pair[1][at % size]);
  const [before, after] = [await run.starts(fresh, short), await run.starts(moved, short)];
  const again = range(count).filter(
    (at) => !Buffer.compare(itemOf(before, short, at), itemOf(after, short, at)),
  ).length;
  const [one, other] = pair.map((input) => valueOfPart(input, part));
  const bits = range(8 * part.bytes).filter((bit) => ((one[bit >> 3] ^ other[bit >> 3]) >> (bit & 7)) & 1);
  const where = bits.length > LISTED_BITS ? `${bits.length} bits` : bitsText(bits);
  return {
    status: 'fail',
    summary:
      `Two ${name}s that differ in ${where} give the same keystream, in all ${describeSize(length)} that were compared. ` +
      `The same difference made the first ${short} bytes agree at ${again} of ${count} fresh inputs.`,
    values: { p: 2 ** (64 - 8 * length), bias: 1, setups: 2, bytesEach: short, share: again / count },
    witness: inputWitness(space, ...pair),
  };
}

/** A failure or a proof from the graph, if it gives either. `searched` is what the search has to say. */
async function fromGraph(run: SetupRun, parts: InputPart[], searched: TestResult): Promise<TestResult | undefined> {
  const family = run.prober.subject.design?.family();
  if (!family || 'reason' in family) return undefined;
  const verdictOf = stateVerdicts(family);
  const proofs: { method: string; line: string }[] = [];
  for (const part of parts) {
    const [verdict, name] = [verdictOf(part.name), PART_NAMES[part.name]];
    if (verdict.kind === 'one to one') proofs.push({ ...verdict, line: `The ${name} ${verdict.line}.` });
    if (verdict.kind === 'pair') {
      const twins = await twinsAmong(run, Buffer.concat(verdict.inputs), run.left / 2);
      if (!twins) throw new Error('two inputs with one state gave different keystreams');
      return failure(run, part, twins);
    }
    if (verdict.kind !== 'too small') continue;
    const { stateBits } = verdict;
    return {
      status: 'fail',
      evidence: 'proved',
      summary: `The ${name} has ${8 * part.bytes} bits and the state only ${stateBits}, so two ${name}s give one keystream. It takes at most about 2^${Math.ceil(stateBits / 2)} setups to find such a pair.`,
      values: { p: 0, bias: 1, setups: 2 ** Math.ceil(stateBits / 2), bytesEach: STAGES[0].length },
      witness: { inputBits: 8 * part.bytes, stateBits },
    };
  }
  if (proofs.length < parts.length) return undefined;
  const claim =
    parts.length > 1
      ? 'no two keys lead to one state under the same IV, and no two IVs under the same key'
      : `no two ${PART_NAMES[parts[0].name]}s lead to one state`;
  const method = [...new Set(proofs.map((proof) => proof.method))].join(' and ');
  return {
    ...searched,
    evidence: 'proved',
    summary: `The setup is one to one: ${claim}. Two states may still give one keystream, which was only searched for. ${searched.summary}`,
    argument: { method, allWidths: false, lines: proofs.map(({ line }) => line) },
  };
}

async function testEquivalence(run: SetupRun): Promise<TestResult> {
  const { space, work, proves } = run.settings;
  const parts = KEYING_PARTS.map((name) => partOf(space, name)).filter(({ bytes }) => bytes > 0);
  if (work < LEAST_WORK * parts.length) return tooLittle('work');
  const [size, each] = [inputBytes(space), work / parts.length];
  const toCompare = min(each / 4, 4 * workOf(8, STAGES[2].length));
  const count = floor(min(each - 2 * toCompare, MOST_INPUT_BYTES / (size + STAGES[0].length)));
  const tried: string[] = [];
  for (const part of parts) {
    const inputs = inputsFor(run, part, count);
    const twins = await twinsAmong(run, inputs, toCompare);
    if (twins) return failure(run, part, twins);
    const [amount, name] = [countText(inputs.length / size), PART_NAMES[part.name]];
    tried.push(256 ** part.bytes <= count ? `all ${amount} ${name}s` : `${amount} draws of nearby and random ${name}s`);
  }
  const summary = `No two gave the same keystream among ${tried.join(', or among ')}.`;
  const searched: TestResult = { status: 'pass', summary, values: { p: 1, inputs: count } };
  return (proves ? await fromGraph(run, parts, searched) : undefined) ?? searched;
}

export const equivalent: SetupTest = { id: 'keys/equivalent', share: 4 / 32, run: testEquivalence };
