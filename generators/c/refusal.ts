import { InputError } from '../errors';

export interface SourcePlace {
  readonly file: string;
  readonly line: number;
}

/** The most that is read. docs/c.md states these. */
export const C_LIMITS = {
  characters: 2 ** 24,
  includeDepth: 32,
  tokens: 4_000_000,
  nesting: 200,
  /** Of calls, statements and operators together, as the code runs. */
  depth: 1000,
  objectBytes: 2 ** 20,
  rounds: 4096,
  varyingRounds: 256,
  indexedWords: 64,
  tableEntries: 65_536,
  words: 256,
  work: 2_000_000,
  setupWork: 8_000_000,
} as const;

const MAX_LISTED = 12;

export const PIPE_INSTEAD = 'compile the generator and pipe its output to "tcheck battery -"';

export function placeText({ file, line }: SourcePlace): string {
  return line > 0 ? `${file}:${line}` : file;
}

export function refusal(place: SourcePlace, reason: string): InputError {
  return new InputError(`${placeText(place)}: ${reason}`);
}

export function refuse(place: SourcePlace, reason: string): never {
  throw refusal(place, reason);
}

/** The reason to give for valid C that has no translation. */
export function notRead(construct: string, remedy = 'Write it with plain integer operations'): string {
  return `${construct} cannot be read. ${remedy}, or ${PIPE_INSTEAD}.`;
}

/** The reason to give for C that runs, but that the graph back end cannot unroll. */
export function notAGraph(construct: string, remedy?: string): string {
  return `${construct} cannot be turned into formulas.${remedy === undefined ? '' : ` ${remedy}.`}`;
}

export function listed(all: readonly { readonly name: string }[]): string {
  const names = all.slice(0, MAX_LISTED).map(({ name }) => name);
  return names.join(', ') + (all.length > MAX_LISTED ? ` and ${all.length - MAX_LISTED} more` : '');
}
