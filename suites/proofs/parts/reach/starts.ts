// What a type proves of the starts within its limits, as a condition on any start of the words as they are written.
import { boundsOf } from '../../../../generators/graph/bounds';
import { Graph } from '../../../../generators/graph/graph';
import type { Node } from '../../../../generators/graph/node';
import { type Machine, splitState, stateBits } from '../../../../generators/machine';
import { mask } from '../../../../generators/words';
import type { PartStarts } from '../part';

/** In nodes: how far steps are composed to see every start come within the limits. */
const MAX_NODES = 1000;
const MAX_STEPS = 64;

/** Flags of one bit, in one graph. */
export class StartFlags {
  private readonly graph = new Graph(1);

  /** That the words have the values which they have at the start. */
  atStart(machine: Machine, chosen: readonly number[]): Node[] {
    const [variables, values] = [this.variablesOf(machine), splitState(machine, machine.start)];
    return chosen.map((word) => this.compare('eq', variables[word], values[word]));
  }

  all(flags: readonly Node[]): Node {
    return flags.reduce((both, flag) => this.graph.binary('and', both, flag), this.graph.constant(1n));
  }

  /** `shortFrom` is exact for the starts at which all that is `assumed` holds. `step` has the part's own words. */
  ofStarts(step: Machine, { limits, mask: counted = mask(stateBits(step)), short }: PartStarts): StartCondition {
    const { graph } = this;
    const variables = this.variablesOf(step);
    const beyond = (words: readonly Node[]): number[] =>
      (limits ?? []).flatMap((limit, word) => (boundsOf(words[word]).max > limit ? [word] : []));
    const [size, masks] = [graph.size, splitState(step, counted)];
    let later = variables;
    for (let steps = 0; beyond(later).length > 0 && steps < MAX_STEPS && graph.size < size + MAX_NODES; steps++)
      later = graph.substitute(
        step.updates[0],
        Object.fromEntries(step.words.map((name, word) => [name, later[word]])),
      );
    const [words, outside] = beyond(later).length === 0 ? [later, []] : [variables, beyond(variables)];
    const seen = words.map((word, at) => graph.binary('and', word, graph.constant(masks[at], word.bits)));
    const isAt = (state: bigint): Node =>
      this.all(splitState(step, state).map((value, word) => this.compare('eq', seen[word], value)));
    return {
      shortFrom: short.map(isAt).reduce((either, flag) => graph.binary('or', either, flag), graph.constant(0n)),
      assumed: outside.map((word) => this.compare('lt', variables[word], (limits?.[word] ?? 0n) + 1n)),
    };
  }

  private variablesOf({ words, widths }: Machine): Node[] {
    return words.map((name, word) => this.graph.variable(name, widths[word]));
  }

  private compare(op: 'eq' | 'lt', word: Node, value: bigint): Node {
    return this.graph.resize(this.graph.binary(op, word, this.graph.constant(value, word.bits)), 1);
  }
}

export interface StartCondition {
  readonly shortFrom: Node;
  readonly assumed: readonly Node[];
}
