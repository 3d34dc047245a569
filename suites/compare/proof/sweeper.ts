// Turns expressions into one circuit, in which words that are proved equal become the same gates. Once two are merged,
// all that is computed from them in the same way is merged for free, so each proof has to bridge only one rewrite.
// This is known as SAT sweeping.
import { applyBits, type BitWord, constantBits, sliced } from '../../../generators/graph/bits';
import { boundsOf } from '../../../generators/graph/bounds';
import { add, subtract } from '../../../generators/graph/circuits/arithmetic';
import {
  type Binary,
  memoized,
  type Node,
  operands,
  type Operation,
  type Variable,
} from '../../../generators/graph/node';
import type { Budget } from '../../math/budget';
import { Circuit, type Signal } from '../../math/sat';
import { Signatures } from '../../math/sat/signatures';
import { type Assumer, Equalities } from './equalities';
import { LocalProver } from './local-prover';

type SweptBits = (node: Node) => BitWord<Signal>;

/** a + b < a, which is how code that works in halves spells the carry of a sum. */
function isCarryTest(node: Operation): node is Binary & { a: Binary } {
  return node.op === 'lt' && node.a.op === 'add' && operands(node.a).includes(node.b);
}

export class Sweeper {
  readonly circuit: Circuit;
  readonly signatures: Signatures;
  readonly equalities: Equalities;
  private readonly prover: LocalProver;

  /** `gates` pays for the circuit and `work` for all proofs. `effort` scales what one proof may take. */
  constructor(gates: Budget, work: Budget, effort: number, assume?: Assumer) {
    this.circuit = new Circuit(gates);
    this.signatures = new Signatures(this.circuit);
    this.prover = new LocalProver(this.circuit, work, effort);
    this.equalities = new Equalities(this.signatures, this.prover, assume);
  }

  /** The bits of any node, given those of the variables. */
  readonly bitsWith = (variable: (node: Variable) => BitWord<Signal>): SweptBits =>
    memoized<BitWord<Signal>>((node, of) => {
      if (node.op === 'const') return constantBits(this.circuit, node.value, node.bits);
      const bits = node.op === 'var' ? variable(node) : this.operation(node, of);
      this.equalities.enter(bits);
      return this.equalities.standardForm(bits);
    });

  private operation(node: Operation, of: SweptBits): BitWord<Signal> {
    if (isCarryTest(node)) return sliced(this.circuit, this.withCarry(node.a, of).slice(-1), node.bits);
    if (node.op === 'add' || node.op === 'sub') return this.sum(node, of);
    const bits = applyBits(this.circuit, node, operands(node).map(of));
    if (node.op === 'mul') this.equalities.enter(bits, []);
    return bits;
  }

  private withCarry(node: Binary, of: SweptBits): BitWord<Signal> {
    return (node.op === 'add' ? add : subtract)(this.circuit, [...of(node.a), 0], [...of(node.b), 0]);
  }

  /** Algebra needs the whole of a sum, also where a summand is the high half of another, or its carry. */
  private sum(node: Binary, of: SweptBits): BitWord<Signal> {
    const bits = this.withCarry(node, of);
    this.noteTopBit(node, of, bits[node.bits - 1]);
    const [below] = operands(node)
      .map((operand) => this.equalities.bitsBelow(of(operand)[0]))
      .sort((a, b) => b.length - a.length || (b.at(-1) ?? 0) - (a.at(-1) ?? 0));
    // A carry that is never seen is worth a proof only if the code asks for it.
    const isCarrySeen = !this.signatures.lookAlike(this.signatures.upright(bits[node.bits]), 0);
    this.equalities.enter(isCarrySeen ? bits : bits.slice(0, -1), below);
    return bits.slice(0, -1);
  }

  /** A sum that cannot wrap loses no carry from its top bit. */
  private noteTopBit(node: Binary, of: SweptBits, signal: Signal): void {
    if (node.op !== 'add' || (boundsOf(node.a).max + boundsOf(node.b).max) >> BigInt(node.bits)) return;
    const [a, b] = [of(node.a), of(node.b)];
    const terms = [a, b, add(this.circuit, a.with(-1, 0), b.with(-1, 0))].map((word) => word[node.bits - 1]);
    const gates = terms.filter((term) => term > 1).map((term) => term >> 1);
    if (new Set(gates).size < gates.length || gates.some((gate) => gate >= signal >> 1)) return;
    this.prover.sums.set(signal >> 1, { signal, terms });
  }
}
