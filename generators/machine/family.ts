// A generator before anything is chosen: key and IV → setup → parameters and state → step → output.
// A family is what a cipher's designer writes down, and what a theorem for every key speaks of. Giving it a key, an IV
// and the values of its free parameters makes one member, which is a plain machine.
import { type Bindings, evaluator } from '../graph/evaluate';
import { Graph } from '../graph/graph';
import type { Node, Variable } from '../graph/node';
import { joinState, type Machine, type Position, referenceMachine, splitState, startOf } from '.';
import { type Keying, keyingBindings } from './keying';

/** A value that the user left open. Its variable can occur in the setup only. */
export interface FreeInput {
  /** What `--set` takes. */
  readonly name: string;
  readonly variable: Variable;
}

/** Expressions in the bytes of the key and the IV (see `byteName`) and in the free inputs. They have their own graph. */
export interface Setup {
  readonly graph: Graph;
  /** One for each of the family's parameters, and one for each word of the state. */
  readonly parameters: readonly Node[];
  readonly words: readonly Node[];
  /** The start of an LFSR control, in words lowest first, to be cut to its degree. Without it, the control's own. */
  readonly register?: readonly Node[];
  /** The steps that are taken from that start before the first output. */
  readonly discard: number;
  /** The "file:line" at which code last writes a word or a parameter, by the name of its variable, where it is known. */
  readonly places?: Readonly<Record<string, string>>;
}

export interface Family {
  /** The step and the output, with a variable for each parameter. Its start means nothing: the setup gives it. */
  readonly machine: Machine;
  /** What the step only reads, and the key, the IV or a free input decides. Other parameters are constants by now. */
  readonly parameters: readonly Variable[];
  readonly keyBytes: number;
  readonly ivBytes: number;
  readonly free: readonly FreeInput[];
  /** The names that were to be free but needed a value, as the count of a shift does. No claim covers them. */
  readonly fixed: readonly string[];
  readonly setup: Setup;
}

/** Why a design has no family, with the place if there is one: its setup runs, but is no graph. */
export interface NoFamily {
  readonly reason: string;
}

/** The family whose only member is this machine. */
export function familyOfOne(machine: Machine, fixed: readonly string[] = []): Family {
  const graph = new Graph(machine.bits);
  const words = splitState(machine, machine.start).map((word, at) => graph.constant(word, machine.widths[at]));
  const setup = { graph, parameters: [], words, discard: 0 };
  return { machine, parameters: [], keyBytes: 0, ivBytes: 0, free: [], fixed, setup };
}

/** The machine with constants for some of its variables. */
export function withValues(machine: Machine, values: ReadonlyMap<string, bigint>): Machine {
  const graph = new Graph(machine.graph.bits);
  const copy = (roots: readonly Node[]): Node[] =>
    graph.rewrite(roots, (node) => {
      const value = node.op === 'var' ? values.get(node.name) : undefined;
      return value === undefined ? undefined : graph.constant(value, node.bits);
    });
  const updates = machine.updates.map(copy);
  const outputs = machine.outputs && copy(machine.outputs);
  // The values were computed at one width.
  graph.widthFree = false;
  return { ...machine, graph, updates, outputs };
}

/** The same generator, started at a later position. A control that is a list then begins with another word. */
export function startedAt(machine: Machine, { state, clock }: Position): Machine {
  const { control, updates, outputs } = machine;
  if (control.kind === 'lfsr') return { ...machine, start: state, control: { ...control, start: clock } };
  const turned = <T>(list: readonly T[]): T[] => list.map((_, at) => list[(at + Number(clock)) % list.length]);
  return {
    ...machine,
    start: state,
    control: { ...control, values: turned(control.values) },
    updates: turned(updates),
    outputs: outputs && turned(outputs),
  };
}

/** What a setup computes, before the steps that it discards. */
export interface SetupValues {
  readonly parameters: ReadonlyMap<string, bigint>;
  readonly position: Position;
}

/** `free` gives the free inputs by the names of their variables. */
export function runSetup({ machine, parameters, setup }: Family, keying: Keying, free: Bindings = {}): SetupValues {
  const { register = [] } = setup;
  const values = evaluator([...setup.parameters, ...setup.words, ...register])({ ...keyingBindings(keying), ...free });
  const named = new Map(parameters.map(({ name }) => [name, values.shift() as bigint]));
  const state = joinState(values.splice(0, setup.words.length), machine.widths);
  const { control } = machine;
  const widths = register.map(({ bits }) => bits);
  const isSet = control.kind === 'lfsr' && register.length > 0;
  const clock = isSet ? BigInt.asUintN(control.degree, joinState(values, widths)) : startOf(machine).clock;
  return { parameters: named, position: { state, clock } };
}

/** The member for one key and IV, at its first output. This is the slow and obvious way. */
export function memberOf(family: Family, keying: Keying, free: Bindings = {}): Machine {
  const given = runSetup(family, keying, free);
  const machine = given.parameters.size > 0 ? withValues(family.machine, given.parameters) : family.machine;
  const { next } = referenceMachine(machine);
  let { position } = given;
  for (let step = 0; step < family.setup.discard; step++) position = next(position);
  return startedAt(machine, position);
}
