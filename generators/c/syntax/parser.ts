// What the parts of the grammar share: the tokens, the scopes, and the way into each other.
import { InputError, quoted } from '../../errors';
import { C_LIMITS, type SourcePlace, refuse } from '../refusal';
import type { CToken } from '../text/tokens';
import type { CFunction, CVariable, Expression, Initializer, Statement } from './tree';
import { type CType, VOID } from './types';

export type Declared =
  | CVariable
  | CFunction
  /** `isRealigned` says that an attribute gave the name another alignment than its type has. */
  | { readonly kind: 'type'; readonly type: CType; readonly isRealigned?: boolean }
  /** `varying` is an array whose length is no constant. */
  | { readonly kind: 'enumerator' | 'varying'; readonly value: Expression };

/** A map that can take back the changes since a mark. */
class RecordingMap extends Map<string, Declared> {
  changes: [string, Declared | undefined][] = [];

  override set(name: string, declared: Declared): this {
    this.changes.push([name, this.get(name)]);
    return super.set(name, declared);
  }
}

/** The tags of structs, unions and enums are kept under "tag NAME". */
export class Names {
  readonly own = new RecordingMap();

  constructor(readonly outer?: Names) {}

  find(name: string): Declared | undefined {
    return this.own.get(name) ?? this.outer?.find(name);
  }

  /** Returns a function that takes back what is declared from now on, and lists the names. */
  remember(): () => string[] {
    const { own } = this;
    own.changes = [];
    return () =>
      own.changes.toReversed().map(([name, earlier]) => {
        if (earlier) own.set(name, earlier);
        else own.delete(name);
        return name;
      });
  }

  /** What the name is outside every function. The outermost names are the library's. */
  findGlobal(name: string): Declared | undefined {
    return this.outer?.outer ? this.outer.findGlobal(name) : this.find(name);
  }
}

export interface Grammar {
  /** Without the comma operator. */
  assignment(parser: CParser): Expression;
  block(parser: CParser): Statement[];
  /** Also gives the type, with the length of an array that had none. */
  initializer(parser: CParser, type: CType): { type: CType; initializer: Initializer };
  valueOf(expression: Expression): bigint;
}

/** What holds throughout a file. */
export interface Surroundings {
  readonly grammar: Grammar;
  /** Values that take the place of those of enumerators. */
  readonly settings: ReadonlyMap<string, bigint>;
  readonly settable: Set<string>;
  /** Why a declaration that has this name in it was passed over. */
  readonly faults: Map<string, InputError>;
  /** The names whose meaning is in doubt, even where a declaration of theirs was read. */
  readonly doubtful: Map<string, InputError>;
  /** The headers that were not found. */
  readonly missing: readonly string[];
  readonly packs: boolean;
  declared: number;
  depth: number;
}

const CLOSERS = new Map(Object.entries({ '(': ')', '[': ']', '{': '}' }));

export class CParser {
  at = 0;
  /** The named labels so far, and how many others the innermost `switch` has. */
  readonly labels = new Set<string>();
  cases = 0;
  /** The local constants that were made static, because they are the same in every call. */
  readonly constants = new Set<CVariable>();
  /** What `sizeof` gives for each array whose length is no constant. */
  readonly varyingSizes = new Map<Expression, Expression>();
  /** Of the function that is being read. */
  returns = VOID;
  private readonly end: CToken;

  constructor(
    readonly tokens: readonly CToken[],
    public names: Names,
    readonly file: Surroundings,
    start: SourcePlace,
  ) {
    const { file: name, line } = tokens.at(-1) ?? start;
    this.end = { kind: 'end', text: '', file: name, line };
  }

  peek(ahead = 0): CToken {
    return this.tokens[this.at + ahead] ?? this.end;
  }

  next(): CToken {
    this.refuseDoubt();
    return this.pass();
  }

  /** Refuses the next token if the preprocessor could not tell what it stands for. */
  refuseDoubt(): void {
    const { doubt } = this.peek();
    if (doubt) throw new InputError(doubt);
  }

  private pass(): CToken {
    return this.tokens[this.at++] ?? refuse(this.end, 'the code ends too early');
  }

  is(text: string): boolean {
    const token = this.peek();
    return token.text === text && !token.doubt;
  }

  accept(text: string): boolean {
    return this.is(text) && ++this.at > 0;
  }

  /** Only punctuation is quoted, since the text may not be C at all. */
  fail(expected: string): never {
    this.refuseDoubt();
    const token = this.peek();
    const found = token.kind === 'end' ? 'the end' : /^[!-/:-@[-^{-~]+$/.test(token.text) && `"${token.text}"`;
    const isStray = token.kind === 'symbol' && !found;
    const before = found ? ` before ${found}` : isStray ? ', not a character that C does not have' : '';
    return refuse(token, `expected ${expected}${before}`);
  }

  expect(text: string): void {
    if (!this.accept(text)) this.fail(`"${text}"`);
  }

  name(): CToken {
    return this.peek().kind === 'name' ? this.next() : this.fail('a name');
  }

  /** Moves past one token, or past a bracket with all that it holds, and returns what it passed. */
  skip(): readonly CToken[] {
    const from = this.at;
    const open: CToken[] = [];
    do {
      const innermost = open.at(-1);
      if (innermost && this.peek().kind === 'end') refuse(innermost, `this "${innermost.text}" is never closed`);
      const token = this.pass();
      if (CLOSERS.has(token.text)) open.push(token);
      else if (innermost && token.text === CLOSERS.get(innermost.text)) open.pop();
      else if (/^[)\]}]$/.test(token.text)) refuse(token, `this "${token.text}" closes no bracket of its kind`);
    } while (open.length > 0);
    return this.tokens.slice(from, this.at);
  }

  nested<T>(parse: () => T): T {
    const { nesting } = C_LIMITS;
    if (this.file.depth >= nesting) refuse(this.peek(), `the code nests more than ${nesting} deep, which is the limit`);
    this.file.depth++;
    try {
      return parse();
    } finally {
      this.file.depth--;
    }
  }

  scoped<T>(parse: () => T): T {
    const outer = this.names;
    this.names = new Names(outer);
    try {
      return this.nested(parse);
    } finally {
      this.names = outer;
    }
  }

  /** How to supply a name that nothing declares. `example` is a value that it could have. */
  remedyFor(name: string, example: string): string {
    const [header] = this.file.missing;
    const include =
      header === undefined ? '' : ` If it comes from ${quoted(header)}, add that header's folder with -I DIR.`;
    return `If it is a macro, -D ${name}=${example} defines it.${include}`;
  }

  /** Whether the tokens from this position on, up to the next, may assign to something or call a function. */
  mayHaveEffect(from: number): boolean {
    const isCalled = (text: string, at: number): boolean =>
      this.tokens[from + at + 1]?.text === '(' &&
      (/^[)\]]$/.test(text) ? !this.endsCast(from + at) : this.names.find(text) !== undefined);
    return this.tokens
      .slice(from, this.at)
      .some(({ text }, at) => /^(?:\+\+|--|(?:[-+*/%&|^]|<<|>>)?=)$/.test(text) || isCalled(text, at));
  }

  private endsCast(at: number): boolean {
    const { text } = this.tokens[at - 1];
    return this.names.find(text)?.kind === 'type' || /^(?:char|short|int|long|unsigned|\*)$/.test(text);
  }

  constant(): bigint {
    const { grammar } = this.file;
    return grammar.valueOf(grammar.assignment(this));
  }

  variable(name: string, place: SourcePlace, type: CType, { isStatic = false, isConst = false } = {}): CVariable {
    return { kind: 'variable', name, place, type, isStatic, isConst, order: this.file.declared++ };
  }
}
