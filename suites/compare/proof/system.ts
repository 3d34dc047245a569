// A family in the form in which two are compared: parameters and the control are words like any other, and one stride
// is as many steps as it takes for the two to give the same number of bits.
import { type BitWord, bitsOfNodes } from '../../../generators/graph/bits';
import { type Node, type Variable, variablesIn } from '../../../generators/graph/node';
import { startOf } from '../../../generators/machine';
import { stateNode, withControlAsWord } from '../../../generators/machine/controls';
import type { Family } from '../../../generators/machine/family';
import { range } from '../../../generators/range';
import type { Circuit, Signal } from '../../math/sat';

export interface SystemWord {
  readonly name: string;
  readonly bits: number;
  /** An expression in the bytes of the key and the IV. */
  readonly start: Node;
  readonly update: Node;
  /** Whether the step leaves it as it is, as it does a parameter. */
  readonly isFixed: boolean;
  /** The "file:line" at which code writes it, in the setup and in the step. */
  readonly places: Readonly<Record<string, string | undefined>>;
}

export interface StepSystem {
  /** Only those on which the keystream can depend. */
  readonly words: readonly SystemWord[];
  readonly output: Node;
  readonly outputBits: number;
  readonly discard: number;
}

export type Both<T> = readonly [left: T, right: T];

export function onBoth<T>(make: (side: 0 | 1) => T): Both<T> {
  return [make(0), make(1)];
}

function controlStart({ machine, setup: { graph, register } }: Family, bits: number): Node {
  if (!register || machine.control.kind !== 'lfsr') return graph.constant(startOf(machine).clock, bits);
  return register.reduceRight(
    (higher, word) => {
      const moved = graph.binary('mul', higher, graph.constant(1n << BigInt(word.bits), bits));
      return graph.binary('or', moved, graph.resize(word, bits));
    },
    graph.constant(0n, bits),
  );
}

export function systemOf(family: Family): StepSystem {
  const { parameters, setup } = family;
  const machine = withControlAsWord(family.machine);
  const words = machine.words.map((name, at): SystemWord => {
    const [bits, update] = [machine.widths[at], machine.updates[0][at]];
    const start = setup.words.at(at) ?? controlStart(family, bits);
    const isFixed = update.op === 'var' && update.name === name;
    const places = { setup: setup.places?.[name], step: family.machine.origins?.at(at)?.place };
    return { name, bits, start, update, isFixed, places };
  });
  const all = [
    ...parameters.map((update, at) => {
      const { name, bits } = update;
      return {
        name,
        bits,
        start: setup.parameters[at],
        update,
        isFixed: true,
        places: { setup: setup.places?.[name] },
      };
    }),
    ...words,
  ];
  const output = machine.outputs?.[0] ?? stateNode(machine.graph, machine);
  const live = new Set<string>();
  for (let roots = [output]; roots.length > 0;) {
    const added = new Set(variablesIn(roots).flatMap(({ name }) => (live.has(name) ? [] : [name])));
    for (const name of added) live.add(name);
    roots = all.filter(({ name }) => added.has(name)).map(({ update }) => update);
  }
  const { outputBits } = machine;
  return { words: all.filter(({ name }) => live.has(name)), output, outputBits, discard: setup.discard };
}

/** The fewest steps of each after which both have given the same number of bits. */
export function stridesOf([left, right]: Both<StepSystem>): Both<number> {
  let steps = 1;
  while ((steps * left.outputBits) % right.outputBits !== 0) steps++;
  return [steps, (steps * left.outputBits) / right.outputBits];
}

/** Gives the bits of nodes from those of their variables. */
export type BitSource = (variable: (node: Variable) => BitWord<Signal>) => (node: Node) => BitWord<Signal>;

export function plainBits(circuit: Circuit): BitSource {
  return (variable) => bitsOfNodes(circuit, variable);
}

function fitted(word: BitWord<Signal>, bits: number): Signal[] {
  return range(bits).map((index) => word.at(index) ?? 0);
}

/** A state is the bits of all words in a row. `input` gives those of a byte of the key or the IV. */
export function startState(
  system: StepSystem,
  source: BitSource,
  input: (byte: Variable) => BitWord<Signal>,
): Signal[] {
  const bitsOf = source(input);
  return system.words.flatMap(({ start, bits }) => fitted(bitsOf(start), bits));
}

export function wordsOfState<T>({ words }: StepSystem, state: readonly T[]): T[][] {
  let end = 0;
  return words.map(({ bits }) => state.slice(end, (end += bits)));
}

/** The bits of any node of the step or the output, in one state. */
export function inState(
  system: StepSystem,
  source: BitSource,
  state: readonly Signal[],
): (node: Node) => BitWord<Signal> {
  const words = new Map(wordsOfState(system, state).map((word, at) => [system.words[at].name, word]));
  return source(({ name }) => words.get(name) as Signal[]);
}

export interface Stride {
  readonly next: readonly Signal[];
  /** It is built only if it is asked for. */
  output(): Signal[];
}

export function advance(system: StepSystem, source: BitSource, state: readonly Signal[], steps: number): Stride {
  const frames: ((node: Node) => BitWord<Signal>)[] = [];
  let next = state;
  for (let step = 0; step < steps; step++) {
    const bitsOf = inState(system, source, next);
    frames.push(bitsOf);
    next = system.words.flatMap(({ update, bits }) => fitted(bitsOf(update), bits));
  }
  return { next, output: () => frames.flatMap((bitsOf) => fitted(bitsOf(system.output), system.outputBits)) };
}
