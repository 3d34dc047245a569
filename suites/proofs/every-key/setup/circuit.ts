// A setup as a circuit, in which each atom of a condition is a signal.
import { boundsOf } from '../../../../generators/graph/bounds';
import { constantBits } from '../../../../generators/graph/bits';
import { isLess } from '../../../../generators/graph/circuits/arithmetic';
import type { Bindings } from '../../../../generators/graph/evaluate';
import type { Node } from '../../../../generators/graph/node';
import { bitOf, mask } from '../../../../generators/words';
import { type Bdd, TRUE } from '../../../math/bdd';
import { Budget } from '../../../math/budget';
import type { Circuit, Signal } from '../../../math/sat';
import { GraphCircuit } from '../../common/circuits';
import { cached } from '../../common/nodes';
import type { Atoms } from '../atoms';
import type { OpenSetup } from './inputs';

const GATES = 2_000_000;

export class SetupSignals {
  readonly circuit: Circuit;
  private readonly words = new GraphCircuit(new Budget(GATES));
  private readonly sources = new Map<Node, Node>();
  /** The input and the position of each input signal. */
  private readonly places = new Map<Signal, readonly [string, number]>();
  /** One for each input whose domain is a range, and 1 within it. */
  readonly limits: Signal[] = [];

  constructor(
    readonly atoms: Atoms,
    readonly setup: OpenSetup,
  ) {
    const { circuit } = this.words;
    this.circuit = circuit;
    for (const { variable, domain } of setup.inputs) {
      const bits = this.words.bitsOf(variable);
      bits.forEach((input, position) => this.places.set(input, [variable.name, position]));
      if (domain.min === 0n && domain.max === mask(variable.bits)) continue;
      const word = bits.map((input, position) =>
        bitOf(domain.mask, position) ? bitOf(domain.value, position) : input,
      );
      const [min, max] = [domain.min, domain.max].map((limit) => constantBits(circuit, limit, variable.bits));
      this.limits.push(circuit.not(circuit.or(isLess(circuit, word, min), isLess(circuit, max, word))));
    }
  }

  /** A node of the atoms as an expression in the inputs. */
  sourceOf(node: Node): Node {
    const { graph, values } = this.setup;
    const given = (inner: Node): Node | undefined => {
      const value = inner.op === 'var' ? values.get(inner.name) : undefined;
      if (inner.op === 'var' && !value) throw new Error(`a condition reads ${inner.name}, which no setup gives`);
      return value && graph.resize(value, inner.bits);
    };
    return cached(this.sources, node, () => graph.rewrite([node], given)[0]);
  }

  signalOf(variable: number): Signal {
    const { node, position } = this.atoms.atomOf(variable);
    return this.words.bitsOf(this.sourceOf(node))[position];
  }

  /** f, where each value that it reads lies between the bounds that its expression shows, as a remainder does. */
  withinBounds(f: Bdd): Bdd {
    const { atoms } = this;
    const nodes = new Set(atoms.space.support(f).map((variable) => atoms.atomOf(variable).node));
    const within = [...nodes].reduce((all, node) => {
      const { min, max, ones, sure } = boundsOf(this.sourceOf(node));
      const saysMore = node.op === 'var' && (min > sure || max < ones);
      return saysMore ? atoms.space.and(all, atoms.isWithin(node, min, max)) : all;
    }, TRUE);
    return atoms.space.and(f, within);
  }

  goalOf(f: Bdd): Signal {
    return this.atoms.space.fold(f, 0, 1, (variable, low, high) =>
      this.circuit.ite(this.signalOf(variable), high, low),
    );
  }

  /** It gives up when the budget is spent. */
  satisfy(goals: readonly Signal[], budget: Budget): Bindings | 'none' {
    const found = this.words.satisfy([...goals, ...this.limits], budget);
    return found === 'none' ? found : this.inputsWhere((input) => this.valueIn(found, input));
  }

  valueIn(inputs: Bindings, input: Signal): number {
    const [name, position] = this.places.get(input) ?? ['', 0];
    return bitOf(inputs[name] ?? 0n, position);
  }

  /** The inputs with these bits, but for those that a domain fixes. */
  inputsWhere(valueOf: (input: Signal) => number): Bindings {
    const words = new Map(this.setup.inputs.map(({ variable }) => [variable.name, 0n]));
    for (const [input, [name, position]] of this.places)
      if (valueOf(input)) words.set(name, (words.get(name) as bigint) | (1n << BigInt(position)));
    return Object.fromEntries(
      this.setup.inputs.map(({ variable: { name }, domain }) => [
        name,
        ((words.get(name) as bigint) & ~domain.mask) | domain.value,
      ]),
    );
  }
}
