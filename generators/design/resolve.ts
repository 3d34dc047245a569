import { createHash } from 'node:crypto';
import type { CGraph, CReading } from '../c/reading';
import { InputError } from '../errors';
import { once } from '../once';
import { formulaConstants } from './constants';
import { constantsOf, readFormulas } from './formulas';
import { readSpec } from './schema';
import type { CSpec, Design, DesignSpec, FormulaSpec, NoGraph, WrittenDesign } from './spec';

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

/** A design, whether or not it is a graph. */
export interface ReadDesign {
  readonly written: WrittenDesign;
  readonly graph: Design | NoGraph;
  /** Of source code, which also runs without its graph. */
  readonly code?: Pick<CReading<CSpec>, 'compile' | 'fills' | 'blockBytes' | 'wordBits'>;
}

/** A family may take seconds to build, and several suites ask for it. */
function remembered(build: Design['family']): Design['family'] {
  const families = new Map<string, ReturnType<Design['family']>>();
  return (free = []) => {
    const family = families.get(free.join()) ?? build(free);
    families.set(free.join(), family);
    return family;
  };
}

function fromC(given: CSpec): ReadDesign {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a design in C should pay for its reader
  const code = (require('../c') as typeof import('../c')).readC(given);
  const { spec, keying, warnings, assumed, widthOf, valueNamed, graph } = code;
  const written = { spec, keying, warnings, assumed, widthOf, valueNamed, hash: hashOf(spec) };
  const designOf = (made: CGraph<CSpec>): Design => ({
    ...written,
    ...made,
    family: remembered(made.family),
  });
  if ('machine' in graph) return { written, code, graph: designOf(graph) };
  const part = once(() => {
    const made = graph.part();
    return made && designOf(made);
  });
  const noGraph = {
    reason: graph.reason,
    // Only the proofs ask for it.
    get part(): Design | undefined {
      return part();
    },
  };
  return { written, code, graph: noGraph };
}

function fromFormulas(spec: FormulaSpec): ReadDesign {
  const read = readFormulas(spec);
  const design: Design = {
    ...read,
    hash: hashOf(spec),
    family: remembered(read.family),
    assumed: { startDrawn: false, parametersDrawn: false, warnings: [] },
    parameters: [],
    withParameterWords: () => read.machine,
    widthOf: () => spec.bits,
    valueNamed(name) {
      const numbers = new Map(Object.entries({ discard: spec.discard ?? 0, ...constantsOf(spec) }));
      const value = numbers.get(name);
      return value === undefined ? undefined : BigInt(value);
    },
    constants: () => formulaConstants(spec),
  };
  return { written: design, graph: design };
}

/** Checks a design, as a file holds it, and builds what can be built of it. */
export function readDesign(input: unknown): ReadDesign {
  const spec = readSpec(input);
  return spec.kind === 'c' ? fromC(spec) : fromFormulas(spec);
}

/** The same for a design that must be a graph. */
export function resolveDesign(input: unknown): Design {
  const { graph } = readDesign(input);
  if ('reason' in graph) throw new InputError(graph.reason);
  return graph;
}
