// Directives: conditions, includes and definitions.
import { quoted } from '../../errors';
import { C_LIMITS, type SourcePlace, placeText, refuse } from '../refusal';
import { type Macro, macroOf, Macros } from './macros';
import { bodyWithValue, soleNumber } from './numbers';
import { BUILT_IN, PREDEFINED, standardHeader } from './standard';
import { type CToken, textOf, tokenLines, tokensAt } from './tokens';

export interface SourceFile {
  readonly name: string;
  readonly text: string;
}

export interface Inclusion {
  readonly name: string;
  /** Whether it is in quotes, and so is looked for beside the file that includes it. */
  readonly isLocal: boolean;
  readonly from: SourcePlace;
}

export interface Sources {
  readonly main: SourceFile;
  readonly define: Readonly<Record<string, string>>;
  /** Values that take the place of the bodies of object-like macros. */
  readonly settings: ReadonlyMap<string, bigint>;
  find(inclusion: Inclusion): SourceFile | undefined;
}

interface Conditional {
  readonly place: SourcePlace;
  /** Whether its lines are read now, and whether no later branch may be. */
  active: boolean;
  settled: boolean;
  hadElse?: boolean;
}

const IGNORED = ['line', 'warning', 'ident', 'sccs'];
const QUERIES = ['__has_include', '__has_builtin', '__has_attribute'];
const KEPT_FILES = 64;

const tokenized = new Map<string, { text: string; lines: CToken[][] }>();

/** Fuzzing reads the same files for every trial. */
export function linesOf({ name, text }: SourceFile): CToken[][] {
  const key = `${name} ${text.length}`;
  const kept = tokenized.get(key);
  if (kept?.text === text) return kept.lines;
  if (tokenized.size >= KEPT_FILES) tokenized.clear();
  const lines = tokenLines(name, text);
  tokenized.set(key, { text, lines });
  return lines;
}

export class Preprocessor {
  readonly tokens: CToken[] = [];
  readonly macros = new Macros();
  readonly warnings: string[] = [];
  /** The object-like macros of the user's own. */
  readonly settable = new Set<string>();
  /** Whether `#pragma pack` occurs. */
  packs = false;
  private waiting: CToken[] = [];
  private readonly once = new Set<string>();

  constructor(
    private readonly sources: Sources,
    private readonly isTrue: (condition: readonly CToken[], place: SourcePlace) => boolean,
    private readonly isBuiltin: (name: string) => boolean,
  ) {
    this.read({ name: BUILT_IN, text: PREDEFINED }, 0);
    for (const [name, body] of Object.entries(sources.define)) {
      const place = { file: `-D ${name}`, line: 0 };
      this.define(macroOf(place, tokensAt(place, `${name} ${body}`)), place);
    }
    this.read(sources.main, 0);
  }

  private read(file: SourceFile, depth: number): void {
    const open: Conditional[] = [];
    for (const line of linesOf(file)) {
      const active = open.at(-1)?.active ?? true;
      this.macros.spend(active ? line.length : 1, line[0]);
      if (line[0].text !== '#') {
        if (active) for (const token of line) this.waiting.push(token);
      } else if (/^(?:(?:el)?if(?:n?def)?|else|endif)$/.test(line[1]?.text)) this.branch(open, line[1], line.slice(2));
      else if (active && line.length > 1) this.directive(line[1], line.slice(2), depth);
    }
    if (open.length > 0) refuse(open[open.length - 1].place, 'this #if has no #endif');
    this.flush();
  }

  private flush(): void {
    for (const token of this.macros.expand(this.waiting)) this.tokens.push(token);
    this.waiting = [];
  }

  private branch(open: Conditional[], keyword: CToken, rest: readonly CToken[]): void {
    const { text } = keyword;
    if (text.startsWith('if')) open.push({ place: keyword, active: false, settled: open.at(-1)?.active === false });
    const current = open.at(-1) ?? refuse(keyword, `this #${text} has no #if`);
    if (text === 'endif') return void open.pop();
    if (current.hadElse) refuse(keyword, `this #${text} comes after #else`);
    current.hadElse = text === 'else';
    current.active = !current.settled && (current.hadElse || this.holds(keyword, rest));
    current.settled ||= current.active;
  }

  private holds(keyword: CToken, rest: readonly CToken[]): boolean {
    const isDefined = (token?: CToken): boolean =>
      token?.kind === 'name'
        ? this.macros.defined.has(token.text) || QUERIES.includes(token.text)
        : refuse(keyword, 'expected the name of a macro');
    if (keyword.text.endsWith('def')) return isDefined(rest[0]) !== keyword.text.endsWith('ndef');
    const answered = (tokens: readonly CToken[]): CToken[] => {
      const result: CToken[] = [];
      for (let at = 0; at < tokens.length; at++) {
        const token = tokens[at];
        if (token.text !== 'defined' && !QUERIES.includes(token.text)) {
          result.push(token);
          continue;
        }
        const from = tokens[at + 1]?.text === '(' ? at + 2 : at + 1;
        const isBracketed = from > ++at;
        while (isBracketed && tokens[at]?.text !== ')') if (++at > tokens.length) refuse(keyword, 'expected ")"');
        const subject = tokens.slice(from, isBracketed ? at : at + 1);
        const answer = token.text === 'defined' ? isDefined(subject[0]) : this.has(token, subject);
        result.push({ ...token, kind: 'number', text: String(Number(answer)) });
      }
      return result;
    };
    // Every number here is as wide as intmax_t, and a name that is left is 0.
    const widened = answered(this.macros.expand(answered(rest))).map((token): CToken => {
      if (token.kind === 'name') return { ...token, kind: 'number', text: '0L' };
      return token.kind === 'number' && !/l/i.test(token.text) ? { ...token, text: `${token.text}L` } : token;
    });
    return this.isTrue(widened, keyword);
  }

  private has(query: CToken, subject: readonly CToken[]): boolean {
    if (query.text === '__has_attribute') return true;
    if (query.text === '__has_builtin') return this.isBuiltin(textOf(subject));
    const inclusion = this.inclusion(query, subject);
    return (standardHeader(inclusion.name) ?? this.sources.find(inclusion)) !== undefined;
  }

  private directive(keyword: CToken, rest: readonly CToken[], depth: number): void {
    const { text } = keyword;
    if (IGNORED.includes(text) || keyword.kind === 'number') return;
    if (text === 'pragma') {
      if (rest[0]?.text === 'once') this.once.add(keyword.file);
      if (rest[0]?.text === 'push_macro') refuse(keyword, '#pragma push_macro cannot be read: use #undef and #define');
      this.packs ||= rest[0]?.text === 'pack';
      return;
    }
    this.flush();
    if (text === 'define') this.define(macroOf(keyword, rest), keyword);
    else if (text === 'undef') this.macros.defined.delete(rest[0]?.text);
    else if (text === 'include') this.include(this.inclusion(keyword, rest), depth + 1);
    else if (text === 'error') refuse(keyword, `#error ${quoted(textOf(rest))}. -D NAME=VALUE defines a macro.`);
    else refuse(keyword, 'this is no directive of C');
  }

  private define(macro: Macro, place: SourcePlace): void {
    const { name, parameters } = macro;
    let { body } = macro;
    // One such as "#define x (g->x)" leaves its name to the word.
    if (!parameters && place.file !== BUILT_IN && !body.some(({ text }) => text === name)) {
      const value = this.sources.settings.get(name);
      if (value !== undefined) body = bodyWithValue(body, value, place);
      const sole = soleNumber(body);
      body = body.map((token) => (token === sole ? { ...token, macro: name } : token));
      this.settable.add(name);
    }
    this.macros.defined.set(name, { ...macro, body });
  }

  private inclusion(from: SourcePlace, written: readonly CToken[]): Inclusion {
    const text = textOf(written[0]?.kind === 'name' ? this.macros.expand(written) : written);
    const [, local, system] = /^(?:"([^"]+)"|<([^>]+)>)/.exec(text) ?? refuse(from, 'expected "file.h" or <file.h>');
    return { name: local ?? system, isLocal: local !== undefined, from };
  }

  private include(inclusion: Inclusion, depth: number): void {
    const { name, isLocal, from } = inclusion;
    if (depth > C_LIMITS.includeDepth) {
      refuse(from, `includes nest more than ${C_LIMITS.includeDepth} deep, which is the limit`);
    }
    const standard = standardHeader(name);
    const own = isLocal || standard === undefined ? this.sources.find(inclusion) : undefined;
    const file = own ?? (standard === undefined ? undefined : { name: BUILT_IN, text: standard });
    const missing = `${quoted(name)} is not in the file's folder or in one that -I names`;
    if (file) return this.once.has(file.name) ? undefined : this.read(file, depth);
    if (isLocal) refuse(from, `${missing}. Add its folder with -I DIR.`);
    this.warnings.push(`${placeText(from)}: ${missing}, and is passed over.`);
  }
}
