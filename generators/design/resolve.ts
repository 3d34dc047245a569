import { createHash } from 'node:crypto';
import { PlacedError } from '../errors';
import { Formulas } from '../formula/formula';
import { Graph } from '../graph/graph';
import { Scope } from '../formula/scope';
import { abc } from './kinds/abc';
import type { Adapter } from './kinds/adapter';
import { multiword } from './kinds/multiword';
import { tFunction } from './kinds/t-function';
import { wreath } from './kinds/wreath';
import { readSpec } from './schema';
import type { CSpec, Design, DesignSpec, FormulaSpec } from './spec';

const ADAPTERS: Readonly<Record<FormulaSpec['kind'], Adapter<FormulaSpec>>> = {
  't-function': tFunction,
  wreath,
  abc,
  multiword,
};

const ANNOTATIONS = ['$schema', 'name', 'description', 'free', 'minPeriod', 'expect', 'source', 'include', 'seed'];

function hashOf(spec: DesignSpec): string {
  const behaviour = Object.fromEntries(Object.entries(spec).filter(([key]) => !ANNOTATIONS.includes(key)));
  const sorted = (_key: string, value: unknown): unknown =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([left], [right]) => (left < right ? -1 : 1)))
      : value;
  const text = JSON.stringify(behaviour, sorted);
  // A checkout on Windows changes the line ends of code, and a design file its unusual spaces.
  const plain = spec.kind === 'c' ? text.replaceAll('\\r\\n', '\\n').replace(/\p{Zs}/gu, ' ') : text;
  return createHash('sha256').update(plain).digest('hex');
}

function fromC(spec: CSpec): Omit<Design, 'hash'> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a design in C should pay for its reader
  return (require('../c') as typeof import('../c')).readC(spec);
}

function fromFormulas(spec: FormulaSpec): Omit<Design, 'hash'> {
  const { bits, bitOrder = 'lsb' } = spec;
  const adapter = ADAPTERS[spec.kind];
  const graph = new Graph(bits);
  const scope = new Scope(adapter.variables(spec), spec);
  const parts = adapter.build(spec, new Formulas(graph, scope));
  const { words = ['x'], control = { kind: 'list', values: [0n] }, updates } = parts;
  // An output is often tied to one width, but an argument about the updates can still hold for every n.
  const { widthFree } = graph;
  const declared = parts.outputs();
  graph.widthFree = widthFree;

  const stateBits = bits * words.length;
  const wholeState = !declared && (spec.outputBits ?? stateBits) === stateBits;
  const outputBits = wholeState ? stateBits : (spec.outputBits ?? bits);
  if (!wholeState && outputBits > bits) throw new PlacedError(['outputBits'], `cannot exceed bits, which is ${bits}`);
  const outputs = wholeState ? undefined : (declared ?? [graph.variable(words[0])]);

  const written = BigInt(String(spec.start ?? 0));
  const start = BigInt.asUintN(stateBits, written);
  const warnings = [...scope.warnings];
  if (written > start) warnings.push(`start: it does not fit in ${stateBits} bits, and is read as ${start}.`);
  const machine = {
    bits,
    graph,
    words,
    widths: words.map(() => bits),
    control,
    updates,
    outputs,
    outputBits,
    start,
    bitOrder,
  };
  return { spec, machine, warnings };
}

/** Checks a design, as a file holds it, and builds its machine. */
export function resolveDesign(input: unknown): Design {
  const spec = readSpec(input);
  const design = spec.kind === 'c' ? fromC(spec) : fromFormulas(spec);
  return { ...design, hash: hashOf(design.spec) };
}
