import * as yaml from 'yaml';
import { InputError, messageOf, pathText, PlacedError, quoted } from '../../generators/errors';
import { LIMITS } from '../../generators/limits';
import { readText } from '../system/files';
import { bareKey, notAPair, plainWordsFor, withoutWrapping } from './yaml-slips';

/** Every scalar stays text, so that no integer is rounded and `010`, `no` or `1e3` is never guessed at. */
const OPTIONS = { schema: 'failsafe', uniqueKeys: false, prettyErrors: false, logLevel: 'error' } as const;

type Refusal = (offset: number, reason: string) => InputError;

/** A value comes with a comma or a dash. Blanks and comments cost little, and are not counted. */
const MAX_TOKENS = 2 * LIMITS.values;
const UNCOUNTED = new Set<string | null>(['space', 'newline', 'comment', 'scalar']);

/** The composer recurses, and keeps every value and every error, so depth and size are counted before it runs. */
function refuseExcess(text: string, refusal: Refusal): void {
  const parser = new yaml.Parser();
  let tokens = 0;
  for (const token of new yaml.Lexer().lex(text)) {
    for (const parsed of parser.next(token)) {
      if (parsed.type === 'error') throw refusal(parsed.offset, parsed.message);
    }
    if (parser.stack.length > LIMITS.nesting) {
      throw refusal(parser.offset, `nested too deep: the limit is ${LIMITS.nesting} levels`);
    }
    // Each escape can be an error of its own.
    if (!UNCOUNTED.has(yaml.CST.tokenType(token))) tokens += token.split('\\').length;
    if (tokens > MAX_TOKENS) throw refusal(parser.offset, `too many values: the limit is about ${LIMITS.values}`);
  }
}

function refuseAmbiguities(document: yaml.Document, refusal: Refusal): void {
  let aliases = 0;
  const startOf = (node: unknown): number => (yaml.isNode(node) ? (node.range?.[0] ?? 0) : 0);
  yaml.visit(document, {
    Map(_key, map) {
      const seen = new Set<string>();
      for (const { key, value } of map.items) {
        if (!yaml.isScalar(key)) throw refusal(startOf(key), 'a key must be a plain name');
        const name = String(key.value);
        if (seen.has(name)) throw refusal(startOf(key), `the key ${quoted(name)} occurs twice`);
        if (name === '__proto__') throw refusal(startOf(key), `${quoted(name)} cannot be a key`);
        if (map.flow && !value) throw refusal(startOf(key), bareKey(name));
        seen.add(name);
      }
    },
    Alias(_key, alias, ancestors) {
      if (++aliases > LIMITS.aliases) throw refusal(startOf(alias), `too many aliases: the limit is ${LIMITS.aliases}`);
      const anchored = alias.resolve(document);
      if (!anchored) throw refusal(startOf(alias), 'a value that starts with * is an alias: put quotes around it');
      if (ancestors.includes(anchored)) throw refusal(startOf(alias), 'this alias refers to a value that holds it');
    },
  });
}

/** Where the character at `index` of a scalar's value stands in the file, through quotes and folded lines. */
function offsetInScalar(text: string, scalar: yaml.Scalar, index: number): number {
  const [start, end] = scalar.range ?? [0, 0];
  let offset = scalar.type?.startsWith('BLOCK') ? text.indexOf('\n', start) : start;
  for (const character of String(scalar.value)
    .slice(0, index + 1)
    .replace(/\s/g, '')) {
    const found = text.indexOf(character, offset);
    if (found < 0 || found >= end) return start;
    offset = found + 1;
  }
  return index < String(scalar.value).trimEnd().length ? offset - 1 : offset;
}

function offsetOf(text: string, document: yaml.Document, { path, at }: PlacedError): number {
  let node: unknown = document.contents;
  for (const [depth, step] of path.entries()) {
    const pair = yaml.isMap(node) ? node.items.find(({ key }) => yaml.isScalar(key) && key.value === step) : undefined;
    const wantsKey = at === 'key' && depth === path.length - 1;
    const inner = yaml.isSeq(node) ? node.items[Number(step)] : wantsKey ? pair?.key : (pair?.value ?? pair?.key);
    if (!inner) break;
    node = inner;
  }
  if (yaml.isScalar(node) && typeof at === 'number') return offsetInScalar(text, node, at);
  return yaml.isNode(node) ? (node.range?.[0] ?? 0) : 0;
}

/** Interprets YAML or JSON text, and gives every refusal its line and column. */
export function interpretYaml<T>(name: string, written: string, interpret: (data: unknown) => T): T {
  const lines = written.replace(/[\u00a0\u2000-\u200a\u202f\u3000]/g, ' ').split(/\r\n?|\n/, LIMITS.lines + 1);
  if (lines.length > LIMITS.lines) throw new InputError(`${name}: too many lines: the limit is ${LIMITS.lines}`);
  const text = withoutWrapping(lines).join('\n');
  const refusal: Refusal = (offset, reason) => {
    const before = text.slice(0, offset).split('\n');
    return new InputError(`${name}, line ${before.length}, column ${before[before.length - 1].length + 1}: ${reason}`);
  };
  if (text.includes('\0')) throw refusal(text.indexOf('\0'), 'this is binary data, not YAML or JSON');
  refuseExcess(text, refusal);
  const document = yaml.parseDocument(text, OPTIONS);
  const [problem] = [...document.errors, ...document.warnings];
  const lineAt = (offset: number): string => text.slice(text.lastIndexOf('\n', offset) + 1).split('\n', 1)[0];
  if (problem) throw refusal(problem.pos[0], plainWordsFor(problem, lineAt(problem.pos[0])));
  const { contents } = document;
  if (!contents || (yaml.isScalar(contents) && !contents.value)) throw new InputError(`${name}: the file is empty`);
  if (yaml.isScalar(contents)) throw refusal(contents.range[0], notAPair(lineAt(contents.range[0])));
  refuseAmbiguities(document, refusal);
  let data: unknown;
  try {
    data = document.toJS({ maxAliasCount: LIMITS.aliases });
  } catch (error) {
    throw new InputError(`${name}: aliases repeat more than ${LIMITS.aliases} values (${messageOf(error)})`);
  }
  try {
    return interpret(data);
  } catch (error) {
    if (!(error instanceof PlacedError)) throw error;
    const place = pathText(error.at === 'key' ? error.path.slice(0, -1) : error.path);
    throw refusal(offsetOf(text, document, error), place ? `${place}: ${error.reason}` : error.reason);
  }
}

export function readYamlFile<T>(path: string, interpret: (data: unknown) => T): T {
  return interpretYaml(path, readText(path), interpret);
}
