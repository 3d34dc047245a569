// The linear part of a state: the largest set of bits whose next values are XORs of bits in the set. It has the LFSRs,
// however they are written, and also such bits as the lowest of a counter. Any XOR of them, at any time, is an XOR of
// bits of the start.
import { Graph } from '../../../generators/graph/graph';
import { joinState } from '../../../generators/machine';
import { bitOf, popcount, valuation } from '../../../generators/words';
import { divide, multiply, X } from '../../math/gf2/polynomials';
import { indicesOf } from '../../math/gf2/vectors';
import { positionsOf } from '../../proofs/common/dependence';
import { cached } from '../../proofs/common/nodes';
import { bitOrbit, sumOf } from '../../proofs/lfsr/minimal';
import { BitView, maskOf } from '../../proofs/peeling/view';
import { type AffineForm, bitsOfForm, formOf } from './equations';
import type { Secrets } from './secrets';

/** An elimination takes time with the cube of this. */
const MAX_LINEAR_BITS = 4200;

type LinearRule = Map<number, { terms: number[]; flip: number }>;

function linearRule(secrets: Secrets): LinearRule {
  const { words, widths } = secrets;
  const graph = new Graph(32);
  const updates = graph.substitute(secrets.stepAt(0).updates);
  const view = new BitView([...words.map((name, word) => graph.variable(name, widths[word])), ...updates]);
  const bits = updates.flatMap((update) => {
    const { forms, offset } = view.of(update);
    return forms.map((form, k) => ({ terms: indicesOf(form), flip: bitOf(offset, k) }));
  });
  const rule = new Map(positionsOf(joinState(secrets.relevant, widths)).map((at) => [at, bits[at]]));
  for (let size = -1; size !== rule.size;) {
    size = rule.size;
    for (const [at, { terms }] of rule) if (!terms.every((term) => rule.has(term))) rule.delete(at);
  }
  return rule;
}

export class LinearPart {
  readonly bits: bigint;
  /** The sets of its bits that have nothing to do with each other. */
  readonly registers: readonly bigint[];
  /** The next value of each entry of a form. */
  private readonly rows: AffineForm[] = [1n];

  constructor(rule: LinearRule) {
    let registers: bigint[] = [];
    for (const [at, { terms, flip }] of rule) {
      this.rows[at + 1] = formOf(maskOf(terms)) | BigInt(flip);
      const own = maskOf([at, ...terms]);
      const joined = registers.filter((bits) => bits & own).reduce((all, bits) => all | bits, own);
      registers = [...registers.filter((bits) => !(bits & own)), joined];
    }
    this.registers = registers;
    this.bits = maskOf([...rule.keys()]);
  }

  /** The form that has, now, the value that the given one has a step later. */
  later(form: AffineForm): AffineForm {
    return sumOf(this.rows, form);
  }

  /** All the bits of the registers that these bits belong to. */
  registersOf(bits: bigint): bigint {
    return this.registers.reduce((all, register) => (register & bits ? all | register : all), 0n);
  }

  /** The minimal polynomial of the XOR of these bits, apart from constants, once `delay` steps have passed. */
  recurrenceOf(bits: bigint): { polynomial: bigint; delay: number } {
    const size = popcount(this.registersOf(bits));
    const orbit = bitOrbit((sum) => bitsOfForm(this.later(formOf(sum))), bits, size, Infinity);
    if (!orbit) throw new Error('a linear sequence has no recurrence');
    const { polynomial, core, states } = orbit;
    const delay = valuation(polynomial);
    const isEnough = sumOf(states, divide(polynomial, X ^ 1n).quotient) === 0n;
    return { polynomial: isEnough ? core : multiply(core, X ^ 1n), delay };
  }
}

const parts = new WeakMap<Secrets, LinearPart>();

/** It is empty under a control list, or where it is too large. */
export function linearPartOf(secrets: Secrets): LinearPart {
  return cached(parts, secrets, () => {
    const rule: LinearRule = secrets.clocks > 1 ? new Map() : linearRule(secrets);
    return new LinearPart(rule.size > MAX_LINEAR_BITS ? new Map() : rule);
  });
}
