import { type Path, PlacedError, quoted } from '../errors';
import { LIMITS } from '../limits';
import { LEVELS, type Link, type Operator, type Syntax } from './syntax';
import { type Token, tokenize } from './tokens';

const C_TYPE = /^(u?int\d+_t|[ui](8|16|32|64|128)|unsigned|int|long)$/;

function exponentOf(text: string, at: number): Syntax {
  if (text.startsWith('-')) return { kind: '-', operand: exponentOf(text.slice(1), at), at };
  return /\d/.test(text) ? { kind: 'number', text, at } : { kind: 'name', name: text, at };
}

class Parser {
  private index = 0;
  private depth = 0;
  private readonly tokens: Token[];

  constructor(
    private readonly text: string,
    private readonly path: Path,
    private readonly isValue: (name: string) => boolean,
  ) {
    this.tokens = tokenize(text, path);
  }

  /** `x += E` is x + (E), if x is the word that the formula updates. */
  statement(word?: string): Syntax {
    const [target, sign] = this.tokens;
    if (target.kind === 'end') throw new PlacedError(this.path, 'the formula is empty');
    if (target.kind !== 'name' || sign.kind !== 'assignment') return this.expression();
    if (target.text !== word) {
      const value = sign.text ? `${target.text} ${sign.text} (...)` : 'only the right-hand side';
      const reason = word ? `this formula updates ${word}, so call the word that` : `write ${value}`;
      throw this.error(`cannot assign to ${quoted(target.text)} here: ${reason}`, target.at);
    }
    this.index = 2;
    const operand = this.expression();
    if (!sign.text) return operand;
    const link = {
      operator: sign.text as Operator,
      operand: { kind: 'group', operand, at: operand.at },
      at: sign.at,
    } as const;
    return { kind: 'chain', first: { kind: 'name', name: word, at: target.at }, links: [link], at: target.at };
  }

  private expression(): Syntax {
    const syntax = this.chain(0);
    if (this.next.text === ')') throw this.error('this ")" closes no bracket');
    if (this.next.kind !== 'end') throw this.unexpected('an operator');
    return syntax;
  }

  private get next(): Token {
    return this.tokens[this.index];
  }

  private take(symbol: string): boolean {
    const found = this.next.kind === 'symbol' && this.next.text === symbol;
    if (found) this.index++;
    return found;
  }

  private error(reason: string, at = this.next.at): PlacedError {
    return new PlacedError(this.path, reason, at);
  }

  private unexpected(wanted: string): PlacedError {
    const { kind, at, end } = this.next;
    if (kind === 'assignment') return this.error('only a whole update can be an assignment, as in x += ...');
    if (this.next.text === '[') return this.error('unexpected "[": only a table takes it, as in S[v]; group with ( )');
    const found = kind === 'end' ? 'end of the formula' : quoted(this.text.slice(at, end));
    return this.error(`unexpected ${found}, expected ${wanted}`);
  }

  private chain(level: number): Syntax {
    if (level === LEVELS.length) return this.signed();
    const first = this.chain(level + 1);
    const links: Link[] = [];
    for (;;) {
      const { at } = this.next;
      const operator = LEVELS[level].find((symbol) => this.take(symbol)) ?? this.impliedProduct(level, links);
      if (!operator) return links.length === 0 ? first : { kind: 'chain', first, links, at: first.at };
      links.push({ operator, operand: this.chain(level + 1), at });
    }
  }

  /** `2x`, `x(2x + 1)`, `(x + 1)x` and `x²y` are products, but two names in a row are more likely a slip. */
  private factorFollows(): boolean {
    return this.next.text === '(' || (this.next.kind === 'name' && this.tokens[this.index - 1].kind !== 'name');
  }

  private impliedProduct(level: number, links: readonly Link[]): Operator | undefined {
    if (!LEVELS[level].includes('*') || !this.factorFollows()) return undefined;
    const last = links.at(-1)?.operator;
    if (last === '/' || last === '%') throw this.error('is this factor part of the divisor? Write brackets or *');
    return '*';
  }

  private signed(): Syntax {
    const { at } = this.next;
    if (++this.depth > LIMITS.nesting) throw this.error(`nested too deep: the limit is ${LIMITS.nesting} levels`);
    const sign = (['-', '~', '+'] as const).find((symbol) => this.take(symbol));
    const operand = sign ? this.signed() : this.power();
    this.depth--;
    return sign === '-' || sign === '~' ? { kind: sign, operand, at } : operand;
  }

  private power(): Syntax {
    const first = this.primary();
    const { kind, text, at } = this.next;
    let operand: Syntax;
    if (kind === 'superscript') {
      operand = exponentOf(text, at);
      this.index++;
    } else if (this.take('**')) {
      operand = this.signed();
      if (this.factorFollows()) throw this.error('is this factor part of the exponent? Write brackets or *');
    } else return first;
    return { kind: 'chain', first, links: [{ operator: '**', operand, at }], at: first.at };
  }

  private primary(): Syntax {
    const { kind, text, suffix, at } = this.next;
    if (this.take('(')) return this.closed({ kind: 'group', operand: this.chain(0), at }, at);
    if (kind !== 'number' && kind !== 'name') throw this.unexpected('a number, a name or "("');
    if (suffix && suffix !== 'n' && this.isValue(suffix)) {
      throw this.error(`"${suffix}" could be C's suffix or your own name; write ${text} or ${text}*${suffix}`);
    }
    if (C_TYPE.test(text) && !this.isValue(text) && this.tokens[this.index + 1].text !== '(') {
      throw this.error(
        'a formula has no casts: every value is an n-bit word. Mask it with &, or give the C file itself',
      );
    }
    this.index++;
    if (kind === 'number') return { kind, text, at };
    const bracket = this.next.at;
    if (this.take('[')) {
      const operand = this.chain(0);
      if (!this.take(']')) throw this.unexpected('an operator or "]"');
      return { kind: 'entry', name: text, operand, at };
    }
    if (this.isValue(text) || !this.take('(')) return { kind, name: text, at };
    const args = [this.chain(0)];
    while (this.take(',')) args.push(this.chain(0));
    return this.closed({ kind: 'call', name: text, args, at }, bracket);
  }

  private closed(syntax: Syntax, bracket: number): Syntax {
    if (this.take(')')) return syntax;
    if (this.next.kind !== 'end') throw this.unexpected('an operator or ")"');
    const inList = typeof this.path.at(-1) === 'number' && syntax.kind === 'call';
    const hint = inList ? ' (in a [list], put quotes around a formula that has a comma)' : '';
    throw this.error(`this bracket is never closed: a ")" is missing${hint}`, bracket);
  }
}

/** `isValue` tells the product `x(x + 1)` from the call `g(x + 1)`. */
export function parse(text: string, path: Path, isValue: (name: string) => boolean, word?: string): Syntax {
  if (text.length > LIMITS.formulaCharacters) {
    throw new PlacedError(path, `the formula is too long: the limit is ${LIMITS.formulaCharacters} characters`);
  }
  return new Parser(text, path, isValue).statement(word);
}
