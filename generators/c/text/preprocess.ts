// Directives: conditions, includes and definitions.
// A condition whose value is not known is never guessed, and need not stop the reading either. Its lines are left out, and
// all that they could have defined is in doubt: one token stands for their text, and is refused if the step reaches it.
import { InputError, quoted } from '../../errors';
import { C_LIMITS, type SourcePlace, placeText, refuse } from '../refusal';
import { conditionValue } from './conditions';
import { MacroDoubts } from './doubts';
import { API_HEADER, frameworkHeader } from './frameworks';
import { FOREIGN_HEADER, systemHeader } from './headers';
import { type Macro, macroOf, Macros } from './macros';
import { bodyWithValue, soleNumber } from './numbers';
import { QUERIES } from './queries';
import { BUILT_IN, HARMLESS_PRAGMAS, IMPLIED, PREDEFINED } from './standard';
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

/** A macro that stands for a variable of its own name. */
export interface OpenMacro {
  readonly type: string;
  readonly body: string;
}

export interface Sources {
  readonly main: SourceFile;
  readonly define: Readonly<Record<string, string>>;
  /** The names that are certain not to be macros, as -U says. */
  readonly undefine?: readonly string[];
  /** Values that take the place of the bodies of object-like macros. */
  readonly settings: ReadonlyMap<string, bigint>;
  readonly open?: ReadonlyMap<string, OpenMacro>;
  find(inclusion: Inclusion): SourceFile | undefined;
}

interface Conditional {
  readonly place: SourcePlace;
  /** Whether its lines are read now, and whether no later branch may be. */
  active: boolean;
  settled: boolean;
  hadElse?: boolean;
  /** Why it is not known whether this branch and the later ones are read, and the text that they hold. */
  doubt?: { readonly reason: string; readonly tokens: CToken[] };
}

const IGNORED = ['line', 'warning', 'ident', 'sccs'];
const BRANCH = /^(?:(?:el)?if(?:n?def)?|else|endif)$/;
const STRICT = ['_POSIX_SOURCE', '_POSIX_C_SOURCE', '_XOPEN_SOURCE', '_ISOC99_SOURCE', '_ISOC11_SOURCE'];
const LENIENT = ['_GNU_SOURCE', '_DEFAULT_SOURCE', '_BSD_SOURCE', '_SVID_SOURCE'];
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

function isQuery(name: string): boolean {
  return name === '__has_include' || Object.hasOwn(QUERIES, name);
}

/** Whether a condition is followed at once by a definition of its own name that only marks it as seen. */
function isGuard(condition: readonly CToken[], next: readonly CToken[] = []): boolean {
  const [, directive, name, ...body] = next.map(({ text }) => text);
  return directive === 'define' && /^1?$/.test(body.join()) && condition.some(({ text }) => text === name);
}

export class Preprocessor {
  readonly tokens: CToken[] = [];
  readonly macros = new Macros();
  readonly doubts = new MacroDoubts();
  readonly warnings: string[] = [];
  /** The object-like macros of the user's own. */
  readonly settable = new Set<string>();
  /** The files that were read. */
  readonly seen = new Set<string>();
  /** Whether `#pragma pack` occurs. */
  packs = false;
  private waiting: CToken[] = [];
  private readonly once = new Set<string>();
  private readonly implied = new Set<Macro>();

  constructor(private readonly sources: Sources) {
    this.read({ name: BUILT_IN, text: IMPLIED }, 0);
    for (const macro of this.macros.defined.values()) this.implied.add(macro);
    this.read({ name: BUILT_IN, text: PREDEFINED }, 0);
    for (const [name, { type }] of sources.open ?? []) this.read({ name: BUILT_IN, text: `${type} ${name};` }, 0);
    for (const [name, body] of Object.entries(sources.define)) {
      const place = { file: `-D ${name}`, line: 0 };
      this.define(macroOf(place, tokensAt(place, `${name} ${body}`)), place);
    }
    for (const name of sources.undefine ?? []) this.undefine(name);
    this.read(sources.main, 0);
  }

  private read(file: SourceFile, depth: number): void {
    const [open, lines]: [Conditional[], CToken[][]] = [[], linesOf(file)];
    // The limit is for what multiplies the text, so a file's first reading is free.
    if (!this.seen.has(file.name)) this.macros.allow(lines.reduce((sum, { length }) => sum + length, 0));
    this.seen.add(file.name);
    lines.forEach((line, at) => {
      const { active = true, doubt } = open.at(-1) ?? {};
      const [first, keyword, rest] = [line[0], line[1], line.slice(2)];
      this.macros.spend(active || doubt ? line.length : 1, first);
      if (first.text !== '#')
        for (const token of active || doubt ? line : []) (doubt?.tokens ?? this.waiting).push(token);
      else if (BRANCH.test(keyword?.text)) {
        this.branch(open, keyword, rest, isGuard(rest, lines[at + 1]) ? (at === 0 ? 'file' : 'group') : undefined);
      } else if (doubt && keyword) this.doubtfulDirective(keyword, rest, doubt.reason);
      else if (active && keyword) this.directive(keyword, rest, depth);
    });
    if (open.length > 0) refuse(open[open.length - 1].place, 'this #if has no #endif');
    this.flush();
  }

  private flush(): void {
    const expanded = this.macros.expand(this.waiting);
    this.waiting = [];
    for (let at = 0; at < expanded.length; at++) {
      const [token, text] = [expanded[at], expanded[at + 2]];
      if (token.text !== '_Pragma' || text?.kind !== 'string') this.tokens.push(token);
      else this.pragma(token, tokensAt(token, expanded[(at += 3) - 1].text.slice(1, -1)));
    }
  }

  private branch(open: Conditional[], keyword: CToken, rest: readonly CToken[], guards?: 'file' | 'group'): void {
    const { text } = keyword;
    if (text.startsWith('if')) {
      const { active = true, doubt } = open.at(-1) ?? {};
      open.push({ place: keyword, active: false, settled: !active, doubt });
    }
    const current = open.at(-1) ?? refuse(keyword, `this #${text} has no #if`);
    if (text === 'endif') {
      open.pop();
      return current.doubt && !open.at(-1)?.doubt ? this.leaveOut(keyword, current.doubt) : undefined;
    }
    if (current.hadElse) refuse(keyword, `this #${text} comes after #else`);
    current.hadElse = text === 'else';
    const holds = !current.settled && (current.hadElse || this.holds(keyword, rest, guards));
    if (typeof holds === 'string') current.doubt = { reason: `${placeText(keyword)}: ${holds}`, tokens: [] };
    current.active = holds === true;
    current.settled ||= holds !== false;
  }

  /** Puts one token in the place of text that may or may not be read. */
  private leaveOut(place: SourcePlace, { reason, tokens }: NonNullable<Conditional['doubt']>): void {
    let depth = 0;
    const names = tokens.filter(({ kind, text }) => {
      depth += Number(text === '{') - Number(text === '}');
      return kind === 'name' && depth <= 0;
    });
    const isWhole = depth === 0 && /^[;}]$/.test(tokens.at(-1)?.text ?? '');
    const declares = isWhole ? names.map(({ text }) => text) : undefined;
    if (depth !== 0 || tokens.some(({ text }) => text.includes('constructor'))) throw new InputError(reason);
    if (tokens.length > 0) this.waiting.push({ ...place, kind: 'symbol', text: '', doubt: reason, declares });
  }

  /** A text says why it is not known. */
  private holds(keyword: CToken, rest: readonly CToken[], guards?: 'file' | 'group'): boolean | string {
    const { macros, doubts } = this;
    const isDefined = (token?: CToken): boolean | string => {
      if (token?.kind !== 'name') refuse(keyword, 'expected the name of a macro');
      const macro = macros.defined.get(token.text);
      const isKnown = (macro !== undefined && !this.implied.has(macro)) || isQuery(token.text);
      return macros.doubtful.get(token.text) ?? (isKnown || (doubts.about(token.text, guards) ?? false));
    };
    if (keyword.text.endsWith('def')) {
      const answer = isDefined(rest[0]);
      return typeof answer === 'string' ? answer : answer !== keyword.text.endsWith('ndef');
    }
    const answered = (tokens: readonly CToken[]): CToken[] => {
      const result: CToken[] = [];
      for (let at = 0; at < tokens.length; at++) {
        const token = tokens[at];
        if (token.text !== 'defined' && !isQuery(token.text)) {
          result.push(token);
          continue;
        }
        const from = tokens[at + 1]?.text === '(' ? at + 2 : at + 1;
        const isBracketed = from > ++at;
        while (isBracketed && tokens[at]?.text !== ')') if (++at > tokens.length) refuse(keyword, 'expected ")"');
        const subject = tokens.slice(from, isBracketed ? at : at + 1);
        const answer = token.text === 'defined' ? isDefined(subject[0]) : this.has(token, subject);
        const doubt = typeof answer === 'string' ? answer : undefined;
        result.push({ ...token, kind: 'number', text: String(Number(answer === true)), doubt });
      }
      return result;
    };
    const tokens = answered(macros.expand(answered(rest))).map((token) =>
      token.kind === 'name' ? { ...token, doubt: token.doubt ?? doubts.about(token.text) } : token,
    );
    return conditionValue(tokens, keyword);
  }

  private has(query: CToken, subject: readonly CToken[]): boolean | string {
    const unknown = `gcc's answer to ${query.text}(${textOf(subject).slice(0, 60)}) is not known. Write 0 or 1 for it.`;
    if (query.text !== '__has_include') return QUERIES[query.text](textOf(subject)) ?? unknown;
    const inclusion = this.inclusion(query, subject);
    if (systemHeader(inclusion.name) ?? this.sources.find(inclusion) ?? this.frameworkText(inclusion)) return true;
    return inclusion.isLocal || FOREIGN_HEADER.test(inclusion.name) ? false : unknown;
  }

  private directive(keyword: CToken, rest: readonly CToken[], depth: number): void {
    const { text } = keyword;
    if (IGNORED.includes(text) || keyword.kind === 'number') return;
    if (text === 'pragma') return this.pragma(keyword, rest);
    this.flush();
    if (text === 'define') this.define(macroOf(keyword, rest), keyword);
    else if (text === 'undef') this.undefine(rest[0]?.text);
    else if (text === 'include') this.include(this.inclusion(keyword, rest), depth + 1);
    else if (text === 'error') refuse(keyword, `#error ${quoted(textOf(rest))}. -D NAME=VALUE defines a macro.`);
    else refuse(keyword, 'this is no directive of C');
  }

  /** One that may or may not be read. */
  private doubtfulDirective(keyword: CToken, rest: readonly CToken[], reason: string): void {
    const { text } = keyword;
    this.flush();
    if (text === 'pragma' && rest[0]?.text !== 'once') this.pragma(keyword, rest);
    if (text === 'define' || text === 'undef') this.macros.doubtful.set(rest[0]?.text, reason);
    if (text !== 'include') return;
    const inclusion = this.inclusion(keyword, rest);
    if (this.sources.find(inclusion)) throw new InputError(reason);
    if (systemHeader(inclusion.name)) this.doubts.include(inclusion.name);
    else if (!FOREIGN_HEADER.test(inclusion.name)) this.doubts.missing.push(inclusion.name);
  }

  private pragma(place: SourcePlace, [first, second]: readonly CToken[]): void {
    if (first?.text === 'once') this.once.add(place.file);
    this.packs ||= first?.text === 'pack';
    this.doubts.hasTarget ||= second?.text === 'target';
    if (!first || first.text === 'pack' || HARMLESS_PRAGMAS.test(first.text)) return;
    refuse(place, `#pragma ${quoted(first.text)} is not known, and may change what the code does. Take it out.`);
  }

  private undefine(name: string): void {
    this.macros.defined.delete(name);
    this.macros.doubtful.delete(name);
    this.doubts.undefine(name);
  }

  private define(macro: Macro, place: SourcePlace): void {
    const { name, parameters } = macro;
    const open = this.sources.open?.get(name);
    let body = open ? tokensAt(place, open.body) : macro.body;
    // One such as "#define x (g->x)" leaves its name to the word.
    if (!parameters && place.file !== BUILT_IN && !body.some(({ text }) => text === name)) {
      const value = this.sources.settings.get(name);
      if (value !== undefined) body = bodyWithValue(body, value, place);
      const sole = soleNumber(body);
      body = body.map((token) => (token === sole ? { ...token, macro: name } : token));
      this.settable.add(name);
    }
    this.macros.doubtful.delete(name);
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
    const isSystem = systemHeader(name) !== undefined;
    const file = isLocal || !isSystem ? this.sources.find(inclusion) : undefined;
    if (file) return this.once.has(file.name) ? undefined : this.read(file, depth);
    if (isSystem) return this.includeSystem(name);
    const text = this.frameworkText(inclusion);
    if (text !== undefined) return this.read({ name: BUILT_IN, text }, depth);
    const missing = `${quoted(name)} is not in the file's folder or in one that -I names`;
    const remedy = 'Add its folder with -I DIR.';
    if (isLocal && !/\.h$/i.test(name)) refuse(from, `${missing}. ${remedy}`);
    this.doubts.missing.push(name);
    this.warnings.push(`${placeText(from)}: ${missing}, and is passed over.`);
    // Inside a function or a table, it is part of the code.
    const doubt = `${placeText(from)}: ${missing}. ${remedy}`;
    this.waiting.push({ ...from, kind: 'symbol', text: '', doubt, declares: [] });
  }

  private frameworkText({ name, from }: Inclusion): string | undefined {
    return frameworkHeader(name, () => this.sources.find({ name: API_HEADER, isLocal: false, from })?.text);
  }

  private includeSystem(name: string): void {
    const { text, includes = [], usually = [] } = systemHeader(name) ?? {};
    // Each reading of assert.h looks at NDEBUG afresh.
    if (this.seen.has(`<${name}>`) && name !== 'assert.h') return;
    this.seen.add(`<${name}>`);
    this.doubts.include(name);
    const isSet = (macro: string): boolean => this.macros.defined.has(macro);
    const isStrict = STRICT.some(isSet) && !LENIENT.some(isSet);
    for (const other of isStrict ? includes : [...includes, ...usually]) this.includeSystem(other);
    if (text) this.read({ name: BUILT_IN, text }, 0);
  }
}
