// Macro expansion, as in section 6.10.3 of the C standard.
import { C_LIMITS, type SourcePlace, refuse } from '../refusal';
import { type CToken, textOf, tokensAt } from './tokens';

export interface Macro {
  readonly name: string;
  /** Undefined for an object-like macro. */
  readonly parameters?: readonly string[];
  readonly variadic?: boolean;
  readonly body: readonly CToken[];
}

/** The tokens that are still to be read, last first. A string marks where the expansion of that macro ends. */
type Pending = (CToken | string)[];

const MAX_PARAMETERS = 256;

/** From the tokens after `#define`. */
export function macroOf(place: SourcePlace, [name, ...rest]: readonly CToken[]): Macro {
  if (name?.kind !== 'name') refuse(place, '#define needs a name');
  if (rest[0]?.text !== '(' || rest[0].spaced) return { name: name.text, body: rest };
  const close = rest.findIndex(({ text }) => text === ')');
  const list = rest.slice(1, close).map(({ text }) => text);
  const variadic = list.at(-1) === '...';
  if (variadic) list.splice(-1, 1, ...(list.length % 2 === 1 ? ['__VA_ARGS__'] : []));
  const alternates = list.every((text, index) => (text === ',') === (index % 2 === 1));
  if (close < 0 || !alternates) refuse(place, "expected the macro's parameters, with commas, and a closing bracket");
  if (list.length > 2 * MAX_PARAMETERS) refuse(place, `a macro has at most ${MAX_PARAMETERS} parameters`);
  return { name: name.text, parameters: list.filter((text) => text !== ','), variadic, body: rest.slice(close + 1) };
}

function pasted(left: CToken, right: CToken, place: SourcePlace): CToken {
  if (left.doubt ?? right.doubt) return left.doubt ? left : right;
  const text = left.text + right.text;
  const tokens = text === '/*' ? [] : tokensAt(place, text);
  if (tokens.length !== 1 || text.length > 1024) refuse(place, '## does not give one token here');
  // As in UINT64_C(5), where a suffix joins a number.
  const keepsValue = /^[ul]+$/i.test(right.text);
  return { ...tokens[0], spaced: left.spaced, ...(keepsValue && { spelling: left.spelling, macro: left.macro }) };
}

export class Macros {
  readonly defined = new Map<string, Macro>();
  /** The names that may or may not be macros, each with the reason. */
  readonly doubtful = new Map<string, string>();
  private readonly active = new Set<string>();
  private spent = 0;

  allow(tokens: number): void {
    this.spent -= tokens;
  }

  spend(tokens: number, place: SourcePlace): void {
    this.spent += tokens;
    if (this.spent <= C_LIMITS.tokens) return;
    refuse(place, `macros and includes add more than ${C_LIMITS.tokens} tokens, which is the limit`);
  }

  expand(tokens: readonly CToken[], depth = 0): CToken[] {
    const pending: Pending = tokens.toReversed();
    const expanded: CToken[] = [];
    for (let token = this.take(pending); token; token = this.take(pending)) {
      const macro = token.kind === 'name' && !token.painted ? this.defined.get(token.text) : undefined;
      const doubt = token.kind === 'name' ? this.doubtful.get(token.text) : undefined;
      if (doubt) {
        expanded.push({ ...token, doubt });
        continue;
      }
      if (!macro || (macro.parameters && !this.opens(pending))) {
        expanded.push(token.text === '__LINE__' ? { ...token, kind: 'number', text: String(token.line) } : token);
        continue;
      }
      if (depth > C_LIMITS.nesting) refuse(token, `macros nest more than ${C_LIMITS.nesting} deep, which is the limit`);
      const body = this.substituted(macro, macro.parameters ? this.arguments(macro, pending, token) : [], token, depth);
      if (body.length > 0) body[0] = { ...body[0], spaced: token.spaced };
      this.active.add(macro.name);
      pending.push(macro.name);
      for (const part of body.reverse()) pending.push(part);
    }
    return expanded;
  }

  private take(pending: Pending): CToken | undefined {
    let next = pending.pop();
    for (; typeof next === 'string'; next = pending.pop()) this.active.delete(next);
    return next && this.active.has(next.text) ? { ...next, painted: true } : next;
  }

  private opens(pending: Pending): boolean {
    const next = this.take(pending);
    if (next && next.text !== '(') pending.push(next);
    return next?.text === '(';
  }

  private arguments({ name, parameters = [], variadic }: Macro, pending: Pending, place: SourcePlace): CToken[][] {
    const given: CToken[][] = [[]];
    for (let open = 1; ;) {
      const token = this.take(pending) ?? refuse(place, `the arguments of the macro ${name} are never closed`);
      this.spend(1, place);
      open += Number(token.text === '(') - Number(token.text === ')');
      if (open === 0) break;
      if (token.text === ',' && open === 1 && !(variadic && given.length === parameters.length)) given.push([]);
      else given[given.length - 1].push(token);
    }
    if (variadic && given.length === parameters.length - 1) given.push([]);
    if (given.length === parameters.length || (parameters.length === 0 && given.length + given[0].length === 1)) {
      return given;
    }
    return refuse(place, `the macro ${name} takes ${parameters.length} arguments, not ${given.length}`);
  }

  private substituted(macro: Macro, given: readonly CToken[][], use: CToken, depth: number): CToken[] {
    const { parameters, variadic } = macro;
    const indexOf = (token?: CToken): number => (token && parameters ? parameters.indexOf(token.text) : -1);
    const expanded: CToken[][] = [];
    const expandedAt = (index: number): CToken[] => (expanded[index] ??= this.expand(given[index], depth + 1));
    const body = variadic ? withOptions(macro.body, () => expandedAt(given.length - 1).length > 0) : macro.body;
    const result: CToken[] = [];
    for (let at = 0, leftIsEmpty = true; at < body.length; at++) {
      const pastes = body[at].text === '##' && at + 1 < body.length;
      const token = body[pastes ? ++at : at];
      const index = indexOf(token);
      let tokens: readonly CToken[] = [{ ...token, file: use.file, line: use.line }];
      if (token.text === '#' && indexOf(body[at + 1]) >= 0) {
        tokens = [{ ...tokens[0], kind: 'string', text: JSON.stringify(textOf(given[indexOf(body[++at])])) }];
        this.spend(tokens[0].text.length, use);
      } else if (index >= 0) tokens = pastes || body[at + 1]?.text === '##' ? given[index] : expandedAt(index);
      this.spend(tokens.length + 1, use);
      // gcc's ", ## __VA_ARGS__" drops the comma before no arguments.
      const afterComma = pastes && variadic && index === given.length - 1 && result.at(-1)?.text === ',';
      if (afterComma && tokens.length === 0) result.pop();
      const joins = pastes && !afterComma && !leftIsEmpty && tokens.length > 0;
      if (joins) result.push(pasted(result.pop() as CToken, tokens[0], use));
      for (const part of tokens.slice(Number(joins))) result.push(part);
      leftIsEmpty = tokens.length === 0 && (leftIsEmpty || !pastes);
    }
    return result;
  }
}

/** Keeps or drops what each `__VA_OPT__(…)` holds. */
function withOptions(body: readonly CToken[], keeps: () => boolean): CToken[] {
  let open = 0;
  return body.filter(({ text }, at) => {
    if (text === '__VA_OPT__') return false;
    const opens = body[at - 1]?.text === '__VA_OPT__';
    if (open === 0 && !opens) return true;
    open += Number(text === '(') - Number(text === ')');
    return open > 0 && !opens && keeps();
  });
}
