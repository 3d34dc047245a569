// The update and output findings of a state update given as code, from a table of all its values.
import type { StateStep } from '../../../generators/subject';
import { valuation } from '../../../generators/words';
import { uniformity } from '../../math/blocks';
import type { Decision, UpdateDecisions } from '../../proofs/common/decision';
import { observedDecision, ONE_CYCLE } from '../judge/decisions';
import { sampleStates } from '../derived/samples';
import { lengthText, timesText } from '../sequence/wording';

function tableOf(bits: number, apply: (state: bigint) => bigint): Uint32Array {
  return Uint32Array.from({ length: 2 ** bits }, (_, state) => Number(apply(BigInt(state))));
}

/** The refutation, if a change of `bit` in the state changes a lower bit of the next. */
function leakBelow(bit: number, state: bigint, step: (state: bigint) => bigint): Decision | undefined {
  const inputs = [state, state ^ (1n << BigInt(bit))];
  const images = inputs.map(step);
  const changed = valuation(images[0] ^ images[1]);
  if (changed >= bit) return undefined;
  const summary = `Bit ${changed} of the next state depends on bit ${bit}, so the update is not a T-function.`;
  return observedDecision(summary, { inputs: inputs.map(String), images: images.map(String) });
}

function decideCompatible(table: Uint32Array, bits: number): Decision {
  for (let bit = 1; bit < bits; bit++) {
    const top = 1 << bit;
    for (let state = 0; state < top; state++) {
      if (((table[state] ^ table[state + top]) & (top - 1)) === 0) continue;
      return leakBelow(bit, BigInt(state), (input) => BigInt(table[Number(input)])) as Decision;
    }
  }
  return observedDecision('No bit of the next state depends on a higher one.');
}

/** Two of the states below `size` with the same image modulo `size`. */
function collision(table: Uint32Array, size: number): [number, number] | undefined {
  const sources = new Int32Array(size).fill(-1);
  for (let state = 0; state < size; state++) {
    const image = table[state] % size;
    if (sources[image] >= 0) return [sources[image], state];
    sources[image] = state;
  }
  return undefined;
}

/** A state modulo `size` that lies on a cycle, and the length of that cycle. */
function someCycle(table: Uint32Array, size: number): { state: number; length: number } {
  let state = 0;
  for (let step = 0; step < size; step++) state = table[state] % size;
  let length = 1;
  for (let next = table[state] % size; next !== state; next = table[next] % size) length++;
  return { state, length };
}

export function enumerateUpdate({ step }: StateStep, bits: number): UpdateDecisions {
  const table = tableOf(bits, (state) => step(state, bits));
  const compatible = decideCompatible(table, bits);
  // Only a T-function has a meaning modulo each power of 2, and so a first bad bit.
  const layered = compatible.verdict === 'holds';
  let bijective: Decision | undefined;
  let singleCycle: Decision | undefined;
  for (let bit = layered ? 0 : bits - 1; bit < bits; bit++) {
    const size = 2 ** (bit + 1);
    const [modulo, badBit] = layered ? [` modulo 2^${bit + 1}`, bit] : ['', undefined];
    const inputs = bijective ? undefined : collision(table, size)?.map(String);
    if (inputs) {
      const witness = { inputs, image: String(table[Number(inputs[0])] % size), modulus: String(size) };
      const summary = `The states ${inputs.join(' and ')} lead to the same state${modulo}.`;
      bijective = observedDecision(summary, witness, badBit);
    }
    const cycle = singleCycle ? undefined : someCycle(table, size);
    if (cycle && cycle.length < size) {
      const witness = { state: String(cycle.state), returnsAfter: String(cycle.length), modulus: String(size) };
      const summary = `The state ${cycle.state} comes back after only ${lengthText(cycle.length)} steps${modulo}.`;
      singleCycle = observedDecision(summary, witness, badBit);
    }
  }
  return {
    compatible,
    bijective: bijective ?? observedDecision('No two states lead to the same state.'),
    singleCycle: singleCycle ?? ONE_CYCLE,
  };
}

export const UNDECIDED: Decision = {
  verdict: 'unknown',
  summary: 'Undecided: nothing can be proved of code, and it has too many states to try.',
  certainBits: 0,
};

/** For a state that is too wide to enumerate. A sample can only refute. */
export function sampleUpdate({ step, bits }: StateStep): UpdateDecisions {
  const undecided = { compatible: UNDECIDED, bijective: UNDECIDED, singleCycle: UNDECIDED };
  for (let bit = 1; bit < bits; bit++) {
    for (const sample of sampleStates(bits)) {
      const leak = leakBelow(bit, sample, (state) => step(state, bits));
      if (leak) return { ...undecided, compatible: leak };
    }
  }
  return undecided;
}

export function enumerateBalance(output: (state: bigint) => bigint, bits: number, outputBits: number): Decision {
  if (outputBits > bits) {
    const summary = `${bits} bits of state cannot give every word of ${outputBits} bits.`;
    return observedDecision(summary, { bits, outputBits });
  }
  const { uniform, over, under } = uniformity(tableOf(bits, output), outputBits);
  if (uniform) return observedDecision('The output takes every value equally often.');
  return observedDecision(
    `The output takes the value ${over.word} ${timesText(over.count)} and the value ${under.word} ${timesText(under.count)}.`,
    { word: String(over.word), count: over.count, rareWord: String(under.word), rareCount: under.count },
  );
}
