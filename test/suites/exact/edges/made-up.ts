// Sequences and premises made by hand, so that a test can stand exactly on an edge.
import { resolveDesign } from '../../../../generators/design/resolve';
import { inlineWorkers, quietContext } from '../../../../suites/core/context';
import { sequenceOfFormula } from '../../../../suites/exact/facts/sequences';
import { orbitOf } from '../../../../suites/exact/sequence/orbit';
import { roundOf } from '../../../../suites/proofs/round';

export const machineOf = (spec = {}) =>
  resolveDesign({ kind: 't-function', bits: 4, update: 'x + 1', ...spec }).machine;

/** By default, the states of one word of 4 bits. */
export function sequenceWith(more = {}) {
  return { name: 'state', bits: 4, stateBits: 4, round: 1n, bitOrder: 'lsb', lowestBit: 0, ...more };
}
export const MIXED_OUTPUT = { name: 'output', lowestBit: undefined };
export const SEVERAL_WORDS = { lowestBit: undefined };

export const holds = (allWidths = true) => ({
  verdict: 'holds',
  evidence: 'proved',
  summary: 'Holds.',
  argument: { method: 'made up', allWidths, lines: [] },
});
export const refuted = (firstBadBit?, more = {}) => ({
  ...holds(),
  verdict: 'refuted',
  firstBadBit,
  witness: { made: 'up' },
  ...more,
});
export const unknown = (certainBits = 0) => ({ verdict: 'unknown', summary: 'Unknown.', certainBits });

export function premisesWith(more = {}) {
  return {
    machine: machineOf(),
    round: { length: 1n, primes: [], tail: 0 },
    compatible: holds(),
    singleCycle: holds(),
    ...more,
  };
}

/** No cycle is walked, but candidates are tried. */
export const NO_WALKS = { context: quietContext(), options: { walkBits: 0 }, searchBits: 16 };

/** The facts about a sequence, as if the provers had decided this. */
export function factsOf(machine, name, decisions = {}, sources = {}) {
  const decided = { compatible: holds(), bijective: holds(), singleCycle: holds(), ...decisions };
  return sequenceOfFormula({ machine, decisions: decided, round: roundOf(machine) }, name, sources, NO_WALKS);
}

export const counter = (length) => Array.from({ length }, (_, index) => index);

/** The words whose bit j runs round and round through the digits of `planes[j]`. */
export function wordsOf(planes, length) {
  return counter(length).map((index) =>
    planes.reduce((word, digits, j) => word | (digits[index % digits.length] << j), 0),
  );
}

export async function measure(check, words, more = {}, tail = 0) {
  const sequence = sequenceWith(more);
  return check.measure(orbitOf(Uint32Array.from(words), sequence, tail), sequence, inlineWorkers);
}

export const derive = (check, premises = {}, sequence = {}) =>
  check.derive(premisesWith(premises), sequenceWith(sequence));
