import { didYouMean, type Path, PlacedError, quoted } from '../errors';
import { misreading } from './misreadings';
import { parse } from './parse';
import type { Syntax } from './syntax';
import { isName } from './tokens';

const MAX_WARNINGS = 20;
const RESERVED = ['rotl', 'rotr', 'rev', 'bit', 'binom'] as const;
/** A design may use the names of the last three for its own definitions, which then count. */
export const BUILT_INS = [...RESERVED, 'clz', 'ctz', 'popcount'] as const;

export function isBuiltIn(name: string): name is (typeof BUILT_INS)[number] {
  return BUILT_INS.some((builtIn) => builtIn === name);
}

export class UnknownName extends PlacedError {
  constructor(path: Path, name: string, known: readonly string[], at: number) {
    const hint = didYouMean(name, known) || ` Known here: ${known.slice(0, 12).join(', ')}.`;
    super(path, `unknown name ${quoted(name)}.${hint}`, at);
  }
}

export interface Definitions {
  readonly params?: Readonly<Record<string, string | number | bigint>>;
  readonly functions?: Readonly<Record<string, string>>;
  readonly let?: Readonly<Record<string, string>>;
  readonly tables?: Readonly<Record<string, readonly (string | number | bigint)[]>>;
  /** In the scope of a setup: the parameters that it computes, which its other formulas may use. */
  readonly computed?: Readonly<Record<string, string>>;
}

/** The names that a design's formulas can use. */
export class Scope {
  readonly params = new Map<string, bigint>();
  readonly functions = new Map<string, Syntax>();
  readonly lets = new Map<string, Syntax>();
  readonly tables = new Map<string, readonly bigint[]>();
  /** Parameters that have no value yet, and so are variables. */
  readonly symbols = new Set<string>();
  private readonly computed: readonly string[];
  readonly warnings = new Set<string>();
  private readonly values = new Set(['n']);
  private readonly taken = new Set(['n', ...RESERVED]);

  constructor(
    readonly variables: readonly string[],
    definitions: Definitions,
    symbols: readonly string[] = [],
    /** The symbols that stand for a whole number which the user may choose, and not for a word that is computed. */
    readonly free: readonly string[] = [],
  ) {
    const entries = (key: 'params' | 'let' | 'functions' | 'computed'): [string, string][] =>
      Object.entries(definitions[key] ?? {}).map(([name, value]) => [name, String(value)]);
    variables.forEach((name, index) => this.declare(name, ['words', index]));
    this.taken.add('x');
    this.values.add('x');
    for (const key of ['params', 'let', 'functions', 'tables'] as const) {
      for (const name of Object.keys(definitions[key] ?? {})) this.declare(name, [key, name]);
    }
    for (const [name, text] of entries('params')) this.params.set(name, BigInt(text));
    for (const name of symbols) if (!this.params.has(name)) this.declare(name, ['setup', name]);
    for (const name of symbols) this.symbols.add(name);
    this.computed = entries('computed').map(([name]) => name);
    for (const [name, text] of entries('computed')) this.lets.set(name, this.read(text, ['setup', name]));
    for (const [name, text] of entries('let')) this.lets.set(name, this.read(text, ['let', name]));
    for (const [name, text] of entries('functions')) this.functions.set(name, this.read(text, ['functions', name]));
    for (const [name, table] of Object.entries(definitions.tables ?? {})) this.tables.set(name, table.map(BigInt));
  }

  /** Where a named subexpression was written. */
  pathOf(name: string): Path {
    return [this.computed.includes(name) ? 'setup' : 'let', name];
  }

  read(text: string, path: Path, word?: string): Syntax {
    const syntax = parse(text, path, (name) => this.values.has(name), word);
    const warning = misreading(text, syntax);
    if (warning) this.warn(path, warning);
    return syntax;
  }

  warn(path: Path, reason: string, at?: number): void {
    if (this.warnings.size < MAX_WARNINGS) this.warnings.add(new PlacedError(path, reason, at).message);
  }

  private declare(name: string, path: Path): void {
    const hint = name.includes('(') ? ': write the name alone, and call the argument x' : '';
    if (!isName(name)) throw new PlacedError(path, `${quoted(name)} cannot be a name in a formula${hint}`, 'key');
    if (this.taken.has(name)) throw new PlacedError(path, `the name ${quoted(name)} is already in use`, 'key');
    this.taken.add(name);
    if (path[0] !== 'functions' && path[0] !== 'tables') this.values.add(name);
  }
}
