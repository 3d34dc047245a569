// Samples states, and looks for XORs of output bits that follow an XOR of some bits of the state. Whatever the graph
// shows to enter an output bit by XOR is taken out first, so that only the rest has to be searched.
import { blockFunction } from '../../../generators/engine';
import { offsetsOf, splitState } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { limbsOf } from '../../../generators/words';
import { seededBytes } from '../../core/random';
import { positionsOf, supportOf } from '../../proofs/common/dependence';
import { maskOf } from '../../proofs/peeling/view';
import type { Correlation } from '../planning/attack';
import type { Secrets } from '../planning/secrets';
import { biasedMasks, runsOf, WINDOW_BITS } from './masks';
import { type Plane, planesOf, sumOfPlanes } from './planes';

/** Of a wider output word, only so many bits are searched. */
export const MAX_OUTPUT_BITS = 128;
/** Pairs are tried among so many bits, and so many windows of both output and state. */
export const MAX_PAIRED_BITS = 64;
const MAX_WINDOWS = 128;
/** In bits of all samples together. */
const MAX_SAMPLED_BITS = 2 ** 29;

export interface StateSamples {
  readonly outputs: readonly Plane[];
  /** By their places in the state. Only the words that the output reads are there. */
  readonly state: readonly Plane[];
}

/** Up to `most` states, a power of 2, with every bit drawn at random. */
export async function sampleStates(secrets: Secrets, most: number, label: string): Promise<StateSamples> {
  const { words, widths, outputBits } = secrets;
  const { output } = secrets.stepAt(0);
  const tapped = splitState(secrets, secrets.taps);
  const read = widths.reduce((sum, bits, word) => sum + (tapped[word] ? 32 * limbsOf(bits) : 0), outputBits);
  const count = Math.min(most, 2 ** Math.floor(Math.log2(MAX_SAMPLED_BITS / read)));
  const [inputs, state]: [Record<string, Uint32Array>, Plane[]] = [{}, []];
  const unread = new Uint32Array(count * limbsOf(Math.max(...widths)));
  offsetsOf(widths).forEach((offset, word) => {
    const [name, bits, limbs] = [words[word], widths[word], limbsOf(widths[word])];
    if (!tapped[word]) return void (inputs[name] = unread);
    const block = (inputs[name] = new Uint32Array(seededBytes(`${label} ${name}`, 4 * limbs * count).buffer));
    for (let at = limbs - 1; at < block.length; at += limbs) block[at] &= -1 >>> (32 * limbs - bits);
    planesOf(block, bits).forEach((plane, bit) => (state[offset + bit] = plane));
  });
  const [block] = (await blockFunction([output], count))(inputs, count);
  return { outputs: planesOf(block, outputBits, Math.min(outputBits, MAX_OUTPUT_BITS)), state };
}

/** With the bits of the state under the mask `part`. The strongest come first. */
export function correlationsWith(
  { outputReads }: Secrets,
  { outputs, state }: StateSamples,
  part: bigint,
): Correlation[] {
  const places = range(outputs.length).filter((place) => supportOf([outputReads[place]]) & part);
  if (places.length === 0) return [];
  const linear = outputs.map((_, place) => outputReads[place].linear & part);
  const rest = outputs.map((plane, place) =>
    sumOfPlanes([plane, ...positionsOf(linear[place]).map((at) => state[at])], plane.length),
  );
  const taps = positionsOf(places.reduce((all, place) => all | outputReads[place].other, 0n) & part);
  const mixed = runsOf(places, WINDOW_BITS / 2).map((group) => {
    const own = positionsOf(group.reduce((all, place) => all | outputReads[place].other, 0n) & part);
    const [indices, room] = [own.map((at) => rest.length + taps.indexOf(at)), WINDOW_BITS - group.length];
    return own.length === 0 ? [] : runsOf(indices, room, WINDOW_BITS / 2).map((run) => [...group, ...run]);
  });
  const windows = [
    ...runsOf(range(rest.length), WINDOW_BITS, WINDOW_BITS / 2),
    ...mixed.flatMap((runs) => runs.slice(0, Math.ceil(MAX_WINDOWS / mixed.length))),
  ];
  const search = { singles: places, windows, pairs: range(Math.min(rest.length, MAX_PAIRED_BITS)) };
  return biasedMasks([...rest, ...taps.map((at) => state[at])], search)
    .map(({ members, value }) => {
      const bits = members.filter((index) => index < rest.length);
      const tapped = maskOf(members.slice(bits.length).map((index) => taps[index - rest.length]));
      return { output: maskOf(bits), state: bits.reduce((sum, place) => sum ^ linear[place], tapped), value };
    })
    .filter((correlation) => correlation.output !== 0n && correlation.state !== 0n);
}
