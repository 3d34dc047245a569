// What the reader of C takes, and what it finds beside the machine.
import type { Machine } from '../machine';
import type { Family, NoFamily } from '../machine/family';
import type { Keying } from '../machine/keying';
import type { CompiledCode } from '../running';

/** The keys of a design that say what to read. */
export interface CSource {
  /** The path of the file. Beside `code`, only its name in messages. */
  source?: string;
  code?: string;
  /** In place of `code`: the text of several files by their names, which are linked. */
  files?: Record<string, string>;
  /** The text of each file that the code includes. */
  headers?: Record<string, string>;
  function?: string;
  init?: string;
  fill?: string;
  blockBytes?: number;
  keyBytes?: number;
  ivBytes?: number;
  /** In hex. Zeros by default. */
  key?: string;
  iv?: string;
  include?: string[];
  define?: Record<string, string>;
  undefine?: string[];
  params?: Record<string, string | number | bigint>;
  start?: string | number | bigint;
  /** What the start is drawn from, if nothing gives it. */
  seed?: number;
  /** The width of the widest word of the state. The code decides it. */
  bits?: number;
  outputBits?: number;
  bitOrder?: 'lsb' | 'msb';
}

/** A number that the step of a design in C reaches. */
export interface ReachedConstant<Spec> {
  /** What `--set` takes, if it is a macro, an enumerator or a variable. */
  readonly name?: string;
  /** How to point at it in a sentence. */
  readonly label: string;
  readonly place: string;
  readonly value: bigint;
  /** Whether it stands in the count of a shift. */
  readonly isCount: boolean;
  changedTo(value: bigint): Spec;
}

/** A variable that the step only reads, other than a constant or a table. A drawn one is odd. */
export interface OpenParameter {
  readonly name: string;
  readonly bits: number;
  readonly value: bigint;
  readonly given: boolean;
}

/** What the reader had to choose, because the design does not say. */
export interface Assumptions {
  readonly startDrawn: boolean;
  /** Whether the parameters that nothing gives a value are drawn. Otherwise they are 0. */
  readonly parametersDrawn: boolean;
  /** Those of the design's warnings that say what was drawn, or taken as 0, for want of a value. */
  readonly warnings: readonly string[];
  /** Whether the step's type has a sign, where that type alone decides the width of the output. */
  readonly outputType?: 'signed' | 'unsigned';
  /** Where the start was drawn and the code has a seeding function: the `--init` that calls it, such as `seed(KEY)`. */
  readonly seeding?: string;
}

/** Code as a graph. `Design` explains these. */
export interface CGraph<Spec> {
  readonly machine: Machine;
  family(free?: readonly string[]): Family | NoFamily;
  readonly parameters: readonly OpenParameter[];
  withParameterWords(which: 'all' | 'unset'): Machine;
  constants(): ReachedConstant<Spec>[];
  readonly widthOf: (name: string) => number;
}

/** What was found in reading a design in C. */
export interface CReading<Spec> {
  readonly spec: Spec;
  readonly keying: Keying;
  readonly warnings: readonly string[];
  readonly assumed: Assumptions;
  readonly widthOf: (name: string) => number;
  readonly valueNamed: (name: string) => bigint | undefined;
  /** Or why there is none, and a way to the graph of those words that have one. */
  readonly graph: CGraph<Spec> | { readonly reason: string; part(): CGraph<Spec> | undefined };
  /** Whether the code fills a buffer, in place of returning a word. */
  readonly fills: boolean;
  /** What every request for keystream is a multiple of, if the code serves requests. */
  readonly blockBytes?: number;
  /** The width of the words that the statistical tests read. */
  readonly wordBits: number;
  /** Also compares the result with the graph. Undefined if only the graph can be run. */
  compile(): CompiledCode | undefined;
}
