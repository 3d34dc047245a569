// Reads a design of formulas: its step and output, and the setup that a key and an IV go through.
import { didYouMean, isInputError, type Path, PlacedError, quoted } from '../errors';
import { Formulas } from '../formula/formula';
import { Scope } from '../formula/scope';
import { Graph } from '../graph/graph';
import { type Node, type Variable, variablesIn } from '../graph/node';
import { type Machine, splitState, stateBits, variableFor } from '../machine';
import { type Family, type FreeInput, memberOf } from '../machine/family';
import { byteVariables, type Keying, keyingBytes, wordOfBytes } from '../machine/keying';
import { range } from '../range';
import { abc } from './kinds/abc';
import type { Adapter } from './kinds/adapter';
import { multiword } from './kinds/multiword';
import { tFunction } from './kinds/t-function';
import { wreath } from './kinds/wreath';
import type { Design, FormulaSpec } from './spec';

const ADAPTERS: Readonly<Record<FormulaSpec['kind'], Adapter<FormulaSpec>>> = {
  't-function': tFunction,
  wreath,
  abc,
  multiword,
};

/** The key of `setup` that gives the start of an LFSR control. */
export const REGISTER = 'lfsr';

export function wordsOfSpec(spec: FormulaSpec): readonly string[] {
  return spec.kind === 'multiword' ? spec.words : ['x'];
}

/** The numbers that a design names: its `params`, and those that its kind lists. */
export function constantsOf(spec: FormulaSpec): Record<string, string> {
  const all = { ...spec.params, ...ADAPTERS[spec.kind].constants?.(spec) };
  return Object.fromEntries(Object.entries(all).map(([name, value]) => [name, String(value)]));
}

/** k0, k1, … and v0, v1, …, each as an expression in its bytes. */
export function keyWordsOf({ bits, keyBytes = 0, ivBytes = 0 }: FormulaSpec): Map<string, (graph: Graph) => Node> {
  const parts = [
    ['k', 'key', keyBytes],
    ['v', 'iv', ivBytes],
  ] as const;
  return new Map(
    parts.flatMap(([letter, part, length]) =>
      range(Math.ceil((8 * length) / bits)).map((index) => [
        `${letter}${index}`,
        (graph: Graph) => wordOfBytes(graph, byteVariables(graph, part, length), index * bits, bits),
      ]),
    ),
  );
}

/** The names that `setup` gives a value, other than words and the register. */
function keyedParameters(spec: FormulaSpec): string[] {
  return Object.keys(spec.setup ?? {}).filter((name) => name !== REGISTER && !wordsOfSpec(spec).includes(name));
}

/** The parameters in `symbols` become variables. Some of them are `free`, and the key decides the others. */
function machineOf(
  spec: FormulaSpec,
  symbols: readonly string[] = [],
  free: readonly string[] = [],
): { machine: Machine; warnings: string[] } {
  const { bits, bitOrder = 'lsb' } = spec;
  const adapter = ADAPTERS[spec.kind];
  const graph = new Graph(bits);
  const scope = new Scope(adapter.variables(spec), spec, symbols, free);
  const parts = adapter.build(spec, new Formulas(graph, scope));
  const { words = ['x'], control = { kind: 'list', values: [0n] }, updates } = parts;
  // An output is often tied to one width, but an argument about the updates can still hold for every n.
  const { widthFree } = graph;
  const declared = parts.outputs();
  graph.widthFree = widthFree;

  const allBits = bits * words.length;
  const wholeState = !declared && (spec.outputBits ?? allBits) === allBits;
  const outputBits = wholeState ? allBits : (spec.outputBits ?? bits);
  if (!wholeState && outputBits > bits) throw new PlacedError(['outputBits'], `cannot exceed bits, which is ${bits}`);
  const outputs = wholeState ? undefined : (declared ?? [graph.variable(words[0])]);

  const written = BigInt(String(spec.start ?? 0));
  const start = BigInt.asUintN(allBits, written);
  const warnings = [...scope.warnings];
  if (written > start) warnings.push(`start: it does not fit in ${allBits} bits, and is read as ${start}.`);
  const widths = words.map(() => bits);
  return { machine: { bits, graph, words, widths, control, updates, outputs, outputBits, start, bitOrder }, warnings };
}

/** The formula that `setup` has for a name, which must be one. */
function oneFormula(spec: FormulaSpec, name: string): string | undefined {
  const text = spec.setup && Object.hasOwn(spec.setup, name) ? spec.setup[name] : undefined;
  if (Array.isArray(text)) throw new PlacedError(['setup', name], `expected one formula: only ${REGISTER} has a list`);
  return text;
}

function registerOf(spec: FormulaSpec, { control }: Machine, build: (text: string, path: Path) => Node): Node[] {
  const [written, path] = [spec.setup?.[REGISTER] ?? [], ['setup', REGISTER]];
  const most = control.kind === 'lfsr' ? Math.ceil(control.degree / spec.bits) : 0;
  const texts = [written].flat();
  if (texts.length > most) {
    const reason = `the register holds ${most} ${most === 1 ? 'word' : 'words'} of ${spec.bits} bits`;
    throw new PlacedError(path, most === 0 ? 'the design has no LFSR' : `${reason}, not ${texts.length}`);
  }
  return texts.map((text, at) => build(text, Array.isArray(written) ? [...path, at] : path));
}

/** `free` may name constants, words and `start`. As with `--set`, a free value wins over the setup. */
function familyWith(spec: FormulaSpec, free: readonly string[]): Family & { warnings: string[] } {
  const { keyBytes = 0, ivBytes = 0, discard = 0 } = spec;
  const [keyWords, words] = [keyWordsOf(spec), wordsOfSpec(spec)];
  const freeConstants = free.filter((name) => name !== 'start' && !words.includes(name));
  const keyed = keyedParameters(spec).filter((name) => !free.includes(name));
  const symbols = [...keyWords.keys(), ...freeConstants, ...keyed];
  const { machine, warnings } = machineOf(spec, symbols, freeConstants);

  const graph = new Graph(spec.bits);
  const computed = Object.fromEntries(keyed.map((name) => [name, oneFormula(spec, name) as string]));
  const scope = new Scope([], { ...spec, params: constantsOf(spec), computed }, symbols, freeConstants);
  const formulas = new Formulas(graph, scope);
  const inBytes = (root: Node): Node =>
    graph.rewrite([root], (node) => (node.op === 'var' ? keyWords.get(node.name)?.(graph) : undefined))[0];
  const build = (text: string, path: Path): Node => inBytes(formulas.build(text, path));

  const inputs: FreeInput[] = free.map((name) => ({
    name,
    variable: graph.variable(variableFor(name), name === 'start' ? stateBits(machine) : spec.bits) as Variable,
  }));
  const inputOf = (name: string): Node | undefined => inputs.find((input) => input.name === name)?.variable;
  const starts = splitState(machine, machine.start).map((own, at) => {
    const [whole, text] = [inputOf('start'), oneFormula(spec, words[at])];
    const given = inputOf(words[at]) ?? (whole && graph.resize(graph.unary('shr', whole, at * spec.bits), spec.bits));
    return given ?? (text === undefined ? graph.constant(own) : build(text, ['setup', words[at]]));
  });
  const read = new Set(variablesIn([...machine.updates.flat(), ...(machine.outputs ?? [])]).map(({ name }) => name));
  const used = symbols.filter((name) => read.has(variableFor(name)));
  const valueOf = (name: string): Node => inBytes(formulas.definition(name));
  const register = registerOf(spec, machine, build);
  const setup = {
    graph,
    parameters: used.map(valueOf),
    words: starts,
    register: register.length > 0 ? register : undefined,
    discard,
  };
  // A misspelt name would otherwise leave the real parameter without its key.
  const known = [...Object.keys(constantsOf(spec)), ...words, REGISTER];
  const stray = keyed.find((name) => !known.includes(name) && !used.includes(name) && !formulas.hasUsed(name));
  if (stray !== undefined) {
    const reason = `${quoted(stray)} is no word or parameter of the design.${didYouMean(stray, known)}`;
    throw new PlacedError(['setup', stray], reason, 'key');
  }
  const parameters = used.map((name) => machine.graph.variable(variableFor(name)) as Variable);
  const all = [...new Set([...warnings, ...scope.warnings])];
  return { machine, parameters, keyBytes, ivBytes, free: inputs, fixed: [], setup, warnings: all };
}

/** A name stays fixed if it is no number, or if a formula needs its value: as a count, a modulus or a divisor. */
function familyOf(spec: FormulaSpec, wanted: readonly string[]): Family {
  const numbers = [...Object.keys(constantsOf(spec)), ...keyedParameters(spec), ...wordsOfSpec(spec), 'start'];
  const tried = (free: readonly string[]): Family | undefined => {
    try {
      return familyWith(spec, free);
    } catch (error) {
      if (free.length > 0 && isInputError(error)) return undefined;
      throw error;
    }
  };
  const named = wanted.filter((name) => numbers.includes(name));
  const family =
    tried(named) ??
    familyWith(
      spec,
      named.filter((name) => tried([name])),
    );
  return { ...family, fixed: wanted.filter((name) => !family.free.some((input) => input.name === name)) };
}

export function readFormulas(spec: FormulaSpec): Pick<Design, 'spec' | 'keying' | 'family' | 'machine' | 'warnings'> {
  const keying: Keying = {
    key: keyingBytes('key', spec.keyBytes ?? 0, spec.key, 'the design'),
    iv: keyingBytes('iv', spec.ivBytes ?? 0, spec.iv, 'the design'),
  };
  const family = (free: readonly string[] = []): Family => familyOf(spec, free);
  const hasSetup = [spec.keyBytes, spec.ivBytes, spec.setup, spec.discard].some(Boolean);
  if (!hasSetup) return { spec, keying, family, ...machineOf(spec) };
  const { warnings, ...keyed } = familyWith(spec, []);
  return { spec, keying, family, machine: memberOf(keyed, keying), warnings };
}
