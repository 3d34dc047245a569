import { type SourcePlace, refuse } from '../refusal';

/** Where a number is spelled out, which for one from a macro is not where it is used. */
export interface Spelling extends SourcePlace {
  readonly offset: number;
  readonly text: string;
}

export interface CToken extends SourcePlace {
  readonly kind: 'name' | 'number' | 'string' | 'character' | 'symbol' | 'end';
  readonly text: string;
  /** Whether white space comes before it. */
  readonly spaced?: boolean;
  readonly spelling?: Spelling;
  /** The object-like macro that stands for this number alone. */
  readonly macro?: string;
  /** Of a macro's name inside its own expansion, which is never expanded again. */
  readonly painted?: boolean;
  /** Why it is not known what stands here. Whatever has to read the token is refused with this. */
  readonly doubt?: string;
  /** If it stands for whole declarations or statements: the names that they may declare. */
  readonly declares?: readonly string[];
}

const KINDS = ['string', 'character', 'name', 'number', 'symbol'] as const;
// A quote that is never closed runs to the end of its line, as in gcc: it may stand in text that #if leaves out.
const TOKEN = new RegExp(
  [
    String.raw`("(?:[^"\\\r\n]|\\.)*"?)`,
    String.raw`('(?:[^'\\\r\n]|\\.)*'?)`,
    String.raw`([\p{L}_$][\p{L}\d_$]*)`,
    String.raw`(\.?\d(?:[eEpP][+-]|'?\w|\.)*)`,
    String.raw`(\.\.\.|<<=?|>>=?|->|\+\+|--|&&|\|\||##|[-+*/%&|^<>=!]=|[^])`,
  ].join('|'),
  'uy',
);
const BLANK = /[^\S\r\n]+|\/\/[^\r\n]*/y;
const SPLICE = /\\[ \t]{0,80}(?:\r\n?|\n)/g;

/** Follows offsets of the text without its line splices, in rising order, back to the text as it was written. */
function locator(written: string): (at: number) => { offset: number; line: number } {
  const splices = [...written.matchAll(SPLICE)];
  const breaks = [...written.matchAll(/\r\n?|\n/g)].map(({ index }) => index);
  let [passed, removed, line] = [0, 0, 1];
  return (at) => {
    while (passed < splices.length && splices[passed].index <= at + removed) removed += splices[passed++][0].length;
    while (breaks[line - 1] < at + removed) line++;
    return { offset: at + removed, line };
  };
}

/** The tokens of each logical line that has any. */
export function tokenLines(file: string, written: string): CToken[][] {
  const [text, locate] = [written.replace(SPLICE, ''), locator(written)];
  const lines: CToken[][] = [[]];
  for (let at = 0, spaced = false; at < text.length;) {
    const from = (BLANK.lastIndex = TOKEN.lastIndex = at);
    if (text[at] === '\n' || text[at] === '\r') {
      if (lines[lines.length - 1].length > 0) lines.push([]);
      [at, spaced] = [at + 1, true];
    } else if (BLANK.test(text)) [at, spaced] = [BLANK.lastIndex, true];
    else if (text.startsWith('/*', at)) {
      [at, spaced] = [text.indexOf('*/', at + 2) + 2, true];
      if (at < 2) refuse({ file, ...locate(from) }, 'this comment is never closed');
    } else {
      const match = TOKEN.exec(text) as RegExpExecArray;
      const [kind, { offset, line }] = [KINDS[match.indexOf(match[0], 1) - 1], locate(at)];
      const isWhole = kind === 'number' && written.startsWith(match[0], offset);
      const spelling = isWhole ? { file, line, offset, text: match[0] } : undefined;
      lines[lines.length - 1].push({ kind, text: match[0], file, line, spaced, spelling });
      [at, spaced] = [TOKEN.lastIndex, false];
    }
  }
  return lines.filter((line) => line.length > 0);
}

/** The tokens of a text that stands in no file, as if they were at `place`. */
export function tokensAt({ file, line }: SourcePlace, text: string): CToken[] {
  return tokenLines(file, text)
    .flat()
    .map((token) => ({ ...token, line, spelling: undefined }));
}

export function textOf(tokens: readonly CToken[]): string {
  return tokens.map(({ text, spaced }, index) => (spaced && index > 0 ? ` ${text}` : text)).join('');
}
