// The signals of a circuit that are XORs of its inputs.
import { attempt, GiveUp } from '../../../math/budget';
import { type GateAlgebra, translated } from '../../../math/cone';
import { dependenciesOf } from '../../../math/gf2/echelon';
import type { Circuit, Signal } from '../../../math/sat';
import { bitOf } from '../../../../generators/words';
import { positionsOf } from '../../common/dependence';
import { range } from '../../../../generators/range';

/** Bit 0 of a form is its constant, and bit i + 1 says whether it has input i. */
const AFFINE: GateAlgebra<bigint> = {
  zero: 0n,
  not: (a) => a ^ 1n,
  xor: (a, b) => a ^ b,
  majority(a, b, c) {
    if ((a ^ b) <= 1n) return a === b ? a : c;
    if ((a ^ c) <= 1n) return a === c ? a : b;
    if ((b ^ c) <= 1n) return b === c ? b : a;
    throw new GiveUp();
  },
};

export interface AffineForms {
  readonly forms: readonly bigint[];
  readonly inputs: readonly Signal[];
}

export function affineForms(circuit: Circuit, signals: readonly Signal[]): AffineForms | undefined {
  const inputs: Signal[] = [];
  const forms = attempt(() => translated(circuit, signals, AFFINE, (input) => 1n << BigInt(inputs.push(input))));
  return forms && { forms, inputs };
}

/** The inputs that are 1 in some solution of the equations that make every form 1. */
export function solveForOnes({ forms, inputs }: AffineForms): Set<Signal> | undefined {
  const column = (place: number): bigint =>
    forms.reduceRight((all, form) => (all << 1n) | BigInt(bitOf(form ^ 1n, place)), 0n);
  const columns = [...range(inputs.length).map((input) => column(input + 1)), column(0)];
  const solution = dependenciesOf(columns).find((sum) => bitOf(sum, inputs.length));
  return solution === undefined
    ? undefined
    : new Set(
        positionsOf(solution)
          .slice(0, -1)
          .map((place) => inputs[place]),
      );
}
