// Expressions as circuits, so that the SAT solver can answer questions about their variables.
import { type BitWord, bitsOfNodes, wordOf } from '../../../generators/graph/bits';
import { isNonzero } from '../../../generators/graph/circuits/selection';
import type { Bindings } from '../../../generators/graph/evaluate';
import type { Node } from '../../../generators/graph/node';
import type { Budget } from '../../math/budget';
import { type SatModel, Circuit, CircuitSolver, type Signal } from '../../math/sat';
import { cached } from './nodes';

export function wordValue(word: BitWord<Signal>, model: SatModel): bigint {
  return word.reduceRight((higher, signal) => (higher << 1n) | BigInt(model(signal)), 0n);
}

/** The nodes may come from several graphs. Variables of one name are one input, and must have one width. */
export class GraphCircuit {
  readonly circuit: Circuit;
  readonly bitsOf: (node: Node) => BitWord<Signal>;
  private readonly solver: CircuitSolver;
  private readonly inputs = new Map<string, BitWord<Signal>>();

  /** The budget pays for the gates, and for each question that is given none of its own. */
  constructor(private readonly budget: Budget) {
    this.circuit = new Circuit(budget);
    this.solver = new CircuitSolver(this.circuit);
    this.bitsOf = bitsOfNodes(this.circuit, ({ name, bits }) => {
      const word = cached(this.inputs, name, () => wordOf(bits, () => this.circuit.input()));
      if (word.length !== bits) throw new Error(`the variable ${name} has two widths`);
      return word;
    });
  }

  /** Values of the variables met so far that make all the goals 1, or 'none'. It gives up when the budget is spent. */
  satisfy(goals: readonly Signal[], budget = this.budget): Bindings | 'none' {
    const found = this.solver.satisfy(goals, budget);
    if (found === 'none') return found;
    return Object.fromEntries([...this.inputs].map(([name, word]) => [name, wordValue(word, found)]));
  }
}

/** Values of their variables for which none of the nodes is 0, or 'none'. It gives up when the budget is spent. */
export function makeNonzero(nodes: readonly Node[], budget: Budget): Bindings | 'none' {
  const question = new GraphCircuit(budget);
  return question.satisfy(nodes.map((node) => isNonzero(question.circuit, question.bitsOf(node))));
}
