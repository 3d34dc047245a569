// A line of text with mathematics in it, in a form that both LaTeX and the page can set.

export type Inline =
  | string
  | { readonly kind: 'math' | 'sub' | 'sup'; readonly content: readonly Inline[] }
  /** A name of several letters, an operator such as `mod`, or text that is set as it was typed. */
  | { readonly kind: 'name' | 'operator' | 'code'; readonly text: string }
  /** A statement of the lecture notes, such as "Theorem 7.3". */
  | { readonly kind: 'citation'; readonly text: string };

export type InlineText = readonly Inline[];

export const math = (...content: Inline[]): Inline => ({ kind: 'math', content });
export const sub = (...content: Inline[]): Inline => ({ kind: 'sub', content });
export const sup = (...content: Inline[]): Inline => ({ kind: 'sup', content });
export const operator = (text: string): Inline => ({ kind: 'operator', text });
export const typed = (text: string): Inline => ({ kind: 'code', text });

const CITATION = /(?:Theorem|Proposition|Corollary|Lemma|Note|Definition) \d+\.\d+/;
const SCRIPT = String.raw`[_^](?:\((?:[^()]|\([^()]*\))*\)|⌊[^⌋]*⌋|−?\d+|[a-zA-Z](?![a-zA-Z_]))`;
/** A number or a letter with scripts, or a letter alone that is no word and no part of a name such as g.c or T-function. */
const SYMBOL = String.raw`(?<![\w./'’-])(?:(?:\d+|[a-zA-Z])(?:${SCRIPT})+|(?![aAI] )[a-zA-Z](?![\w'’-]|\.\w))`;
const PIECE = new RegExp(`(${CITATION.source}|${SYMBOL}|(?<=[\\w)]/)[a-z](?![\\w-]))`);

function scripted(text: string): Inline[] {
  const [base, ...scripts] = text.split(new RegExp(`(${SCRIPT})`)).filter(Boolean);
  const inner = (script: string): Inline[] =>
    script
      .slice(1)
      .replace(/^\((.*)\)$/, '$1')
      .split(new RegExp(String.raw`(\w+(?:${SCRIPT})+|log2)`))
      .flatMap((piece, at) =>
        at % 2 === 0 ? [piece] : piece === 'log2' ? [operator('log'), sub('2')] : scripted(piece),
      );
  // Two scripts of one kind in a row would be an error in LaTeX.
  const isValid = new Set(scripts.map((script) => script[0])).size === scripts.length;
  return isValid
    ? [base, ...scripts.map((script) => (script[0] === '_' ? sub : sup)(...inner(script)))]
    : [typed(text)];
}

/** One of tcheck's sentences, in which 2^(j+1) is a power, x_i has an index, and ^ between spaces is an XOR. */
export function prose(sentence: string): Inline[] {
  return sentence
    .replaceAll(' ^ ', ' ⊕ ')
    .replace(new RegExp(`\\((${CITATION.source}(?:, ${CITATION.source})*)\\)`, 'g'), '$1')
    .split(PIECE)
    .map((piece, at) =>
      at % 2 === 0 ? piece : CITATION.test(piece) ? { kind: 'citation', text: piece } : math(...scripted(piece)),
    );
}

export function citationsIn(text: string): string[] {
  return text.match(new RegExp(CITATION, 'g')) ?? [];
}
