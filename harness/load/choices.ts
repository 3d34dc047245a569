// What flags, options and plans change about a subject.
import { resolve } from 'node:path';
import type { CSpec, DesignSpec } from '../../generators/design/spec';
import { withParameters, withWidth } from '../../generators/design/variants';
import { InputError } from '../../generators/errors';

export interface Choices {
  readonly bits?: number;
  readonly set?: Readonly<Record<string, string>>;
  readonly key?: string;
  readonly iv?: string;
  readonly outputBits?: number;
  readonly minPeriod?: string;
  readonly function?: string;
  readonly init?: string;
  readonly fill?: string;
  readonly blockBytes?: number;
  readonly keyBytes?: number;
  readonly ivBytes?: number;
  readonly include?: readonly string[];
  readonly define?: Readonly<Record<string, string>>;
  readonly undefine?: readonly string[];
}

const FOR_C = [
  'function',
  'init',
  'fill',
  'blockBytes',
  'keyBytes',
  'ivBytes',
  'include',
  'define',
  'undefine',
] as const;
const FOR_DESIGNS = ['outputBits', 'minPeriod'] as const;
export const CHOICE_NAMES = ['bits', 'key', 'iv', 'set', ...FOR_DESIGNS, ...FOR_C] as const;

export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** Picks out those that are given. */
export function choicesIn(options: Choices): Choices {
  return Object.fromEntries(
    CHOICE_NAMES.flatMap((name) => (options[name] === undefined ? [] : [[name, options[name]]])),
  );
}

export function choiceArgs(choices: Choices): string[] {
  return Object.entries(choicesIn(choices)).flatMap(([name, given]: [string, unknown]) => {
    const isMap = typeof given === 'object' && given !== null && !Array.isArray(given);
    const values = isMap ? Object.entries(given).map((pair) => pair.join('=')) : [given].flat();
    return values.flatMap((value) => [flagOf(name), String(value)]);
  });
}

/** Refuses those that need a design, or one in C, if the subject is none. */
export function refuseForeignChoices(choices: Choices, spec?: DesignSpec): void {
  const isGiven = (name: keyof Choices): boolean => choices[name] !== undefined;
  const [forC, forDesigns] = [FOR_C.find(isGiven), FOR_DESIGNS.find(isGiven)];
  if (forC && spec?.kind !== 'c') throw new InputError(`${flagOf(forC)} is for a generator in C`);
  if (forDesigns && !spec) throw new InputError(`${flagOf(forDesigns)} is for a design, not for a cipher or a plug-in`);
  if (spec && spec.kind !== 'c' && !spec.keyBytes && !spec.ivBytes && (isGiven('key') || isGiven('iv'))) {
    throw new InputError('this design has no key or IV; --set changes its parameters');
  }
}

/** The design as the choices change it. Its files must have been read, with the same choices. */
export function withChoices(written: DesignSpec, choices: Choices): DesignSpec {
  refuseForeignChoices(choices, written);
  const { bits, set = {}, define, undefine } = choices;
  const spec = withWidth(withParameters(written, set), bits);
  Object.assign(
    spec,
    choicesIn({
      ...choices,
      bits: undefined,
      set: undefined,
      include: undefined,
      define: undefined,
      undefine: undefined,
    }),
  );
  if (spec.kind !== 'c') return spec;
  if (define) spec.define = { ...spec.define, ...define };
  if (undefine) spec.undefine = [...new Set([...(spec.undefine ?? []), ...undefine])];
  return spec;
}

/** Reads the files that a design in C names. Its own paths are relative to `folder`. */
export function withCode(spec: CSpec, folder: string, choices: Choices): CSpec {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a design in C should pay for its reader
  const { filesOf } = require('./c-files') as typeof import('./c-files');
  const { include = [], ...rest } = spec;
  const folders = [...(choices.include ?? []).map((path) => resolve(path)), ...include];
  return { ...rest, ...filesOf({ ...(withChoices(spec, choices) as CSpec), include: folders }, folder) };
}
