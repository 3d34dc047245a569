// A multiplicative lagged Fibonacci generator: x_n = x_(n−s)·x_(n−r) modulo 2^w. Every odd word is ±5^e for one e below
// 2^(w−2), so the exponents are an additive generator of w − 2 bits, and the signs one of a single bit.
import { usedBits } from '../../../../generators/graph/bounds';
import { Graph } from '../../../../generators/graph/graph';
import { operands } from '../../../../generators/graph/node';
import { inOneWidth } from '../../../../generators/graph/simplify/one-width';
import { joinState, splitState } from '../../../../generators/machine';
import { range } from '../../../../generators/range';
import { bitOf, inverse, mask, power } from '../../../../generators/words';
import { ascending } from '../../../math/primes/factors';
import { lcmOf } from '../../../math/primes/modular';
import { isClosed } from '../components';
import { recurrenceFrom, recurrenceOrbit, type WordRecurrence } from '../integers/word-recurrence';
import type { Component, PartCycle, PartType } from '../part';
import { byLowestBits, MAX_LAG, returnLine } from './lagged';

export interface ProductShape {
  readonly type: 'multiplicative-fibonacci';
  readonly bits: number;
  readonly countedBits: number;
  readonly exponents: WordRecurrence;
}

function recognise(component: Component): ProductShape | undefined {
  const { words, updates } = component.step;
  const bits = Math.min(...updates[0].map(usedBits));
  if (!isClosed(component) || words.length < 2 || words.length > MAX_LAG || bits < 4) return undefined;
  if (updates[0].some((root) => usedBits(root) > bits && root.op !== 'var')) return undefined;
  const graph = new Graph(bits);
  const roots = inOneWidth(graph, updates[0], (node) => (node.op === 'var' ? graph.variable(node.name) : undefined));
  const factors = roots?.map((root) => (root.op === 'mul' ? operands(root) : [root])) ?? [];
  const [newest, other] = range(factors.length).filter((word) => factors[word].length > 1);
  if (newest === undefined || other !== undefined || factors.flat().some(({ op }) => op !== 'var')) return undefined;
  const rows = factors.map((own) =>
    words.map((name) => BigInt(own.filter((node) => node === graph.variable(name)).length)),
  );
  const exponents = recurrenceFrom(
    rows,
    bits - 2,
    words.map((_, word) => BigInt(word === newest)),
  );
  return exponents && { type: 'multiplicative-fibonacci', bits, countedBits: bits * words.length, exponents };
}

/** e, for an odd word ±5^e. Since 5^(2^k) ≡ 1 + 2^(k+2) modulo 2^(k+3), it is found from its lowest bit up. */
function exponentOf(word: bigint, bits: number): bigint {
  let [rest, exponent, factor] = [bitOf(word, 1) ? BigInt.asUintN(bits, -word) : word, 0n, inverse(5n, bits)];
  for (let k = 0; k < bits - 2; k++, factor = BigInt.asUintN(bits, factor * factor)) {
    if (bitOf(rest, k + 2)) [rest, exponent] = [BigInt.asUintN(bits, rest * factor), exponent | (1n << BigInt(k))];
  }
  return exponent;
}

function decide({ step, bits, exponents }: Component & ProductShape): PartCycle {
  const [start, low] = [splitState(step, step.start), byLowestBits(exponents)];
  const lines = [
    `The step multiplies two of its words modulo 2^${bits}, and so adds their exponents to the base 5.`,
    ...low.lines,
  ];
  const isEven = start.some((word) => word % 2n === 0n);
  const badStarts = { text: 'an even word, and words that are all 1 or 7 modulo 8', given: isEven };
  if (start.some((word) => word > mask(bits)))
    return { most: low.most, atMost: low.most, lines, obstacle: `Its start does not come below 2^${bits}.` };
  if (isEven) {
    const cause = 'Its start has an even word, and the factors 2 spread until its products are 0.';
    return { most: low.most, atMost: low.most - 1n, cause, badStarts, lines: [cause] };
  }
  const logarithms = start.map((word) => exponentOf(word, bits));
  const sizes = recurrenceOrbit(exponents, logarithms);
  const signs = recurrenceOrbit(
    { ...exponents, bits: 1 },
    start.map((word) => BigInt(bitOf(word, 1))),
  );
  if (!sizes || !signs) return { ...low, badStarts, lines };

  const [length, primes] = [lcmOf([sizes.period, signs.period]), ascending([...sizes.primes, ...signs.primes])];
  const given = logarithms.every((exponent) => exponent % 2n === 0n);
  const cause = given ? 'No word of its start is 3 or 5 modulo 8.' : 'Not every further bit doubles its period.';
  const stateAt = (steps: bigint): bigint => {
    const negated = signs.at(steps);
    const words = sizes.at(steps).map((exponent, word) => power(5n, exponent, bits) * (negated[word] ? -1n : 1n));
    return joinState(
      words.map((word) => BigInt.asUintN(bits, word)),
      step.widths,
    );
  };
  return {
    ...low,
    atMost: length,
    exact: { length, primes },
    cause: length < low.most ? (low.cause ?? cause) : undefined,
    permutes: 'used',
    badStarts: { ...badStarts, given },
    stateAt,
    lines: [...lines, returnLine(length, primes)],
  };
}

export const laggedProduct: PartType<ProductShape> = { traits: { neverFull: true }, recognise, decide };
