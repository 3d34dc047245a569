import { createHash } from 'node:crypto';
import { basename, dirname, extname, resolve } from 'node:path';
import { DESIGNS } from '../../generators/catalogue';
import { CIPHERS } from '../../generators/ciphers';
import { type CipherInC, cipherSubject, specOfCipher } from '../../generators/ciphers/cipher';
import { membersOf } from '../../generators/design/members';
import { readDesign, resolveDesign } from '../../generators/design/resolve';
import { readSpec } from '../../generators/design/schema';
import type { DesignSpec } from '../../generators/design/spec';
import { deltaSpec } from '../../generators/design/variants';
import { didYouMean, InputError, PlacedError, quoted, within } from '../../generators/errors';
import { UnknownName } from '../../generators/formula/scope';
import { subjectOf } from '../../generators/keystream';
import type { Plugin } from '../../generators/plugin/plugin';
import { pluginSubject } from '../../generators/plugin/subject';
import type { Subject } from '../../generators/subject';
import type { SubjectInfo } from '../../reports/report';
import { refuseUnknownIds } from '../options/explanations';
import { statOf } from '../system/files';
import { choiceArgs, type Choices, choicesIn, refuseForeignChoices, withChoices, withCode } from './choices';
import { otherLanguageMessage } from './other-languages';

export type { Choices };

export interface SubjectFlags extends Choices {
  readonly expr?: string;
  readonly delta?: string;
  readonly seed?: number;
}

/** Names a subject in plain data, which can cross threads and queues. */
export interface SubjectRef extends Choices {
  readonly source: { readonly design: DesignSpec } | { readonly catalogue: string } | { readonly plugin: string };
  readonly name: string;
  /** How the command line named it: a file, a name, or `--expr` and a formula. */
  readonly args?: readonly string[];
  /** For a design in C whose start is drawn. */
  readonly seed?: number;
}

export const DESIGN_FILE = /\.(ya?ml|json)$/i;
export const C_FILE = /\.[ch]$/i;
const PLUGIN_FILE = /\.[cm]?[jt]s$/i;
const HASHED_BYTES = 1024;
export const CATALOGUE_NAMES = [...Object.keys(DESIGNS), ...Object.keys(CIPHERS)];

/** `free` is the flag of `fuzz`. */
type FormulaFlags = SubjectFlags & { readonly free?: Readonly<Record<string, string>> };

/** A C file, or a folder of them. A name of the catalogue is that first. */
export function namesCode(argument: string): boolean {
  return C_FILE.test(argument) || (!CATALOGUE_NAMES.includes(argument) && statOf(argument)?.isDirectory() === true);
}

/** Whether an argument names a subject, and not a file of bits. */
export function isSubject(argument: string): boolean {
  return (
    [DESIGN_FILE, PLUGIN_FILE].some((ending) => ending.test(argument)) ||
    namesCode(argument) ||
    CATALOGUE_NAMES.includes(argument)
  );
}

/** A formula has no `params`, so `--set` and `--free` declare the names that it uses. The values are stand-ins. */
function withNamesOf(spec: DesignSpec, formula: string, { set = {}, free = {} }: FormulaFlags): DesignSpec {
  const declared = [...Object.keys(set), ...Object.keys(free).flatMap((key) => membersOf(key))];
  const named = structuredClone(spec);
  for (const [, name, call] of formula.matchAll(/([\p{L}_][\p{L}\p{N}_]*)\s*(\()?/gu)) {
    if (!declared.includes(name) || name === 'x' || name === 'n') continue;
    if (call) named.functions = { ...named.functions, [name]: set[name] ?? 'x + 1' };
    else named.params = { ...named.params, [name]: '1' };
  }
  return named;
}

function formulaRef(flag: '--expr' | '--delta', formula: string, flags: FormulaFlags): SubjectRef {
  const { bits } = flags;
  if (bits === undefined) throw new InputError(`${flag} needs the word size: add --bits N`);
  const bare: DesignSpec = flag === '--expr' ? { kind: 't-function', bits, update: formula } : deltaSpec(formula, bits);
  const design = withNamesOf(bare, formula, flags);
  try {
    resolveDesign(design);
  } catch (error) {
    if (!(error instanceof PlacedError)) throw error;
    const hint =
      error instanceof UnknownName ? ' --set NAME=VALUE defines one, and so does --free of "check" and "fuzz".' : '';
    throw new PlacedError([flag], error.reason + hint, error.at);
  }
  return { source: { design }, name: flag === '--expr' ? formula : `1 + x + 2Δ(${formula})` };
}

/** A design as a user wrote it, if it builds and its expectations name real findings. Paths start at `folder`. */
export function checkedSpec(data: unknown, folder = '.', choices: Choices = {}): DesignSpec {
  if (typeof data === 'object' && data !== null && 'jobs' in data) {
    throw new PlacedError(['jobs'], 'this is a plan, not a design: "tcheck run" runs it', 'key');
  }
  const written = readSpec(data);
  const spec = written.kind === 'c' ? withCode(written, folder, choices) : written;
  // Code may need the choices before it can be read, such as the name of its step.
  readDesign(spec.kind === 'c' ? withChoices(spec, choices) : spec);
  for (const id of Object.keys(spec.expect ?? {})) {
    within(['expect', id], () => refuseUnknownIds([id], { whole: true }), 'key');
  }
  return spec;
}

function namedRef(argument: string, choices: Choices, forFormulas = 'use --expr'): SubjectRef {
  const name = basename(argument, extname(argument));
  if (PLUGIN_FILE.test(argument)) return { source: { plugin: argument }, name };
  if (CATALOGUE_NAMES.includes(argument)) return { source: { catalogue: argument }, name: argument };
  if (namesCode(argument)) {
    const design = withCode({ kind: 'c', source: argument }, '.', choices);
    return { source: { design }, name: design.files ? basename(resolve(argument)) : name };
  }
  const foreign = otherLanguageMessage(argument);
  if (foreign) throw new InputError(foreign);
  if (!DESIGN_FILE.test(argument)) {
    const otherwise = /\.\w+$/.test(argument)
      ? ' A design ends in .yaml or .json, C in .c or .h, and a plug-in in .ts, .js or .mjs.'
      : ` For a formula, ${forFormulas}.`;
    const hint = didYouMean(argument, CATALOGUE_NAMES) || otherwise;
    throw new InputError(`${quoted(argument)} is not a design file, a plug-in or a name in "tcheck list".${hint}`);
  }
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a design file should pay for the YAML parser
  const { readYamlFile } = require('./yaml-file') as typeof import('./yaml-file');
  const spec = readYamlFile(argument, (data) => checkedSpec(data, dirname(argument), choices));
  return { source: { design: spec }, name: spec.name ?? name };
}

export function subjectRefOf(argument: string | undefined, flags: FormulaFlags): SubjectRef {
  const { expr, delta, seed } = flags;
  const given = [argument, expr, delta].filter((choice) => choice !== undefined);
  if (given.length !== 1) {
    const kinds =
      'a design file, a C file or folder, a plug-in, a name in "tcheck list", or --expr or --delta with --bits';
    throw new InputError(`${given.length === 0 ? 'name a subject' : 'name only one subject'}: ${kinds}`);
  }
  const choices = choicesIn(flags);
  if (argument !== undefined) return { ...namedRef(argument, choices), args: [argument], ...choices, seed };
  const flag = expr === undefined ? '--delta' : '--expr';
  return { ...formulaRef(flag, given[0], flags), args: [flag, given[0]], ...choices };
}

/** A subject as a program gives it: a design, a name or a path. */
export function givenRef(source: DesignSpec | string, options: SubjectFlags): SubjectRef {
  const choices = { ...choicesIn(options), seed: options.seed };
  if (typeof source === 'string') {
    return { ...namedRef(source, choices, "give { kind: 't-function', bits, update }"), args: [source], ...choices };
  }
  const spec = checkedSpec(source, '.', choices);
  return {
    source: { design: spec },
    name: spec.name ?? ('update' in spec ? String(spec.update) : spec.kind),
    ...choices,
  };
}

/** The arguments that name the subject again on a command line. */
export function subjectArgs(ref: SubjectRef): string[] {
  const { source, name, args } = ref;
  return [...(args ?? ['plugin' in source ? source.plugin : name]), ...choiceArgs(ref)];
}

async function sourceOf({
  source,
}: SubjectRef): Promise<{ spec: DesignSpec; cipher?: CipherInC } | { plugin: Plugin; file?: string }> {
  if ('design' in source) return { spec: source.design };
  if ('plugin' in source) {
    const { loadPlugin } = await import('./plugins.js');
    return { plugin: await loadPlugin(source.plugin), file: source.plugin };
  }
  if (Object.hasOwn(DESIGNS, source.catalogue)) return { spec: DESIGNS[source.catalogue] };
  if (Object.hasOwn(CIPHERS, source.catalogue)) {
    const cipher = await CIPHERS[source.catalogue].load();
    return 'code' in cipher ? { spec: specOfCipher(source.catalogue, cipher), cipher } : { plugin: cipher };
  }
  throw new InputError(`${quoted(source.catalogue)} is not a name in "tcheck list"`);
}

export async function openSubject(ref: SubjectRef): Promise<Subject> {
  const source = await sourceOf(ref);
  if ('plugin' in source) {
    refuseForeignChoices(ref);
    return pluginSubject(source.plugin, { ...ref, file: source.file });
  }
  const spec = withChoices(source.spec, ref);
  if (source.cipher && spec.kind === 'c') return cipherSubject(ref.name, source.cipher, spec);
  const subject = subjectOf(spec.kind === 'c' ? { ...spec, seed: spec.seed ?? ref.seed } : spec, ref.name);
  if (!('catalogue' in ref.source) || ref.set || !subject.design) return subject;
  // The catalogue's own formulas mean what they say.
  const design = { ...subject.design, warnings: [] };
  return { ...subject, design, written: design };
}

export async function describeSubject(subject: Subject): Promise<SubjectInfo> {
  const { name, written, keying } = subject;
  const start = new Uint8Array(HASHED_BYTES);
  (await subject.open()).fill(start);
  const hex = (bytes: Uint8Array): string | undefined => Buffer.from(bytes).toString('hex') || undefined;
  return {
    name,
    design: written?.spec,
    hash: written?.hash,
    keystreamHash: createHash('sha256').update(start).digest('hex'),
    key: hex(keying.key),
    iv: hex(keying.iv),
  };
}
