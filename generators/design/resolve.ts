import { createHash } from 'node:crypto';
import { familyOfOne } from '../machine/family';
import { NO_KEYING } from '../machine/keying';
import { formulaConstants } from './constants';
import { readFormulas } from './formulas';
import { readSpec } from './schema';
import type { CSpec, Design, DesignSpec, FormulaSpec } from './spec';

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
  const read = (require('../c') as typeof import('../c')).readC(spec);
  const { startDrawn, parametersDrawn, valueWarnings: warnings } = read.reading;
  const assumed = { startDrawn, parametersDrawn, warnings };
  return { ...read.reading, ...read, assumed, keying: NO_KEYING, family: (free) => familyOfOne(read.machine, free) };
}

function fromFormulas(spec: FormulaSpec): Omit<Design, 'hash'> {
  const read = readFormulas(spec);
  return {
    ...read,
    assumed: { startDrawn: false, parametersDrawn: false, warnings: [] },
    parameters: [],
    withParameterWords: () => read.machine,
    widthOf: () => spec.bits,
    constants: () => formulaConstants(spec),
  };
}

/** Checks a design, as a file holds it, and builds its machine. */
export function resolveDesign(input: unknown): Design {
  const spec = readSpec(input);
  const design = spec.kind === 'c' ? fromC(spec) : fromFormulas(spec);
  return { ...design, hash: hashOf(design.spec) };
}
