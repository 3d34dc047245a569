// Reads a function of the parameters' bits on all the control words of a round.
import { wordOf } from '../../../../generators/graph/bits';
import { type Bindings, evaluator } from '../../../../generators/graph/evaluate';
import { type Node, reachable } from '../../../../generators/graph/node';
import { movesBitsDown } from '../../../../generators/graph/operators';
import { bitOf } from '../../../../generators/words';
import { type Bdd, FALSE, TRUE } from '../../../math/bdd';
import { wordsOfNodes } from '../../bdd/words';
import { firstCases, namesOf, orbitOf } from '../../common/controls';
import type { Controls } from '../../common/clock-function';
import { cached } from '../../common/nodes';
import type { Transducer } from './transducer';
import { SPARE_VARIABLES } from './variables';

const ORBIT_WORDS_TRIED = 1024;

export class Parameters {
  private readonly values = new Map<Bindings, Map<Node | string, bigint>>();
  private readonly sums = new Map<Bdd, boolean | undefined>();
  private readonly evaluate: (control: Bindings) => bigint[];
  private readonly controls: Controls;

  constructor(private readonly transducer: Transducer) {
    this.evaluate = evaluator(transducer.variables.parameters);
    this.controls = transducer.clock.controls;
  }

  /** Whether f is true for an odd number of the round's steps. */
  isOdd(f: Bdd): boolean | undefined {
    return f !== FALSE && cached(this.sums, f, () => this.sum(f));
  }

  /** Some control words for which f is true: none only if there are none, and undefined if that is not known. */
  satisfying(f: Bdd): Bindings[] | undefined {
    const { controls } = this;
    const { space, clock } = this.transducer;
    if (f === FALSE) return [];
    if (controls.kind === 'list')
      return controls.cases.map(({ bindings }) => bindings).filter((control) => this.at(f, control));
    if (controls.kind === 'orbit') {
      const found = firstCases(orbitOf(controls.lfsr, clock.bits), ORBIT_WORDS_TRIED).filter((control) =>
        this.at(f, control),
      );
      return found.length > 0 ? found : undefined;
    }
    const { names, degree } = controls;
    const nonzero =
      degree > clock.bits
        ? TRUE
        : this.register(degree).reduceRight((any, bit) => space.or(space.variable(bit), any), FALSE);
    const wanted = space.and(this.ofControl(f, degree), nonzero);
    if (wanted === FALSE) return [];
    const control = Object.fromEntries(names.map((name) => [name, 0n]));
    for (const index of space.satisfy(wanted).map((variable) => variable - SPARE_VARIABLES)) {
      control[names[index % names.length]] |= 1n << BigInt(Math.floor(index / names.length));
    }
    return [control];
  }

  private sum(f: Bdd): boolean | undefined {
    const { controls } = this;
    const { space } = this.transducer;
    if (controls.kind === 'list')
      return controls.cases.filter(({ odd, bindings }) => odd && this.at(f, bindings)).length % 2 === 1;
    const atZero = this.at(f, Object.fromEntries(namesOf(controls).map((name) => [name, 0n])));
    if (controls.kind === 'all') {
      // The sum over all values of the register is 0 unless f reads all its bits. Then the value 0 is taken out.
      const { degree } = controls;
      if (degree > this.controlBits(f)) return atZero;
      return (space.eliminate(this.ofControl(f, degree), this.register(degree), 'xor') === TRUE) !== atZero;
    }
    // On any other cycle only an affine function can be summed: it is its value at the sum of the states.
    const { orbit } = controls;
    if (!orbit) return undefined;
    const exact = this.ofControl(f, controls.lfsr.degree);
    const flips = (variable: number): boolean => space.eliminate(exact, [variable], 'xor') === TRUE;
    if (!space.support(exact).every(flips)) return undefined;
    const atSum = space.evaluate(exact, (variable) => bitOf(orbit.xorSum, variable - SPARE_VARIABLES));
    return atSum !== (atZero && orbit.period % 2n === 0n);
  }

  private at(f: Bdd, control: Bindings): boolean {
    const { space, variables } = this.transducer;
    space.budget.spend(2);
    const values = cached(
      this.values,
      control,
      () => new Map(this.evaluate(control).map((value, index) => [variables.parameters[index], value])),
    );
    return space.evaluate(f, (variable) => {
      const { node, position = 0 } = variables.leafOf(variable);
      return bitOf(values.get(node) as bigint, position);
    });
  }

  private register(degree: number): number[] {
    return Array.from({ length: degree }, (_, position) => SPARE_VARIABLES + position);
  }

  /** How many low bits of the control word f can depend on. */
  private controlBits(f: Bdd): number {
    const { space, variables, clock } = this.transducer;
    if (reachable(variables.parameters).some(movesBitsDown)) return clock.bits;
    return Math.max(0, ...space.support(f).map((variable) => (variables.leafOf(variable).position ?? 0) + 1));
  }

  /** f as a function of the bits of the control word itself, which has `degree` of them. */
  private ofControl(f: Bdd, degree: number): Bdd {
    const { space, variables } = this.transducer;
    const names = namesOf(this.controls);
    const width = this.controlBits(f);
    const word = wordsOfNodes(space, width, (node) => {
      if (node.op !== 'var') return undefined;
      const first = SPARE_VARIABLES + names.indexOf(node.name);
      return wordOf(width, (position) => (position < degree ? space.variable(first + position * names.length) : FALSE));
    });
    return space.compose(f, (variable) => {
      const { node, position = 0 } = variables.leafOf(variable);
      return word(node as Node)[position];
    });
  }
}
