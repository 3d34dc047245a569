// How papers, PDFs and C write what a formula needs, and what to say of that which it cannot take.

export const SPELLINGS = new Map(
  Object.entries({
    '^': '⊕ ⨁ ⊻ ˆ xor',
    '|': '∨ ⋁ ∣ or',
    '&': '∧ ⋀ and',
    '~': '¬ ∼ ˜ not',
    '*': '· × ⋅ ∙ • ∗ ⊠',
    '/': '÷ ∕ ⁄',
    '-': '− – — ‐ ‑ ‒ ⊟',
    '+': '⊞',
    '<<': '≪',
    '>>': '≫',
    '<=': '≤',
    '>=': '≥',
    '!=': '≠',
  }).flatMap(([symbol, spellings]) => spellings.split(' ').map((spelling) => [spelling, symbol] as const)),
);

export const HINTS = new Map(
  Object.entries({
    mod: 'every result is already reduced modulo 2^n; for another modulus, write (v) % m',
    '<<< >>> ⋘ ⋙': 'it can mean a shift or a rotation; write >>, <<, rotl(v, k) or rotr(v, k)',
    '&&': 'the bitwise operator is &',
    '||': 'the bitwise operator is |',
    '!': 'the bitwise operator is ~, and the logical one is v == 0',
    '? :': 'a comparison is 0 or 1, so multiply by it; or give the C file itself',
    ';': 'a formula is one expression; name its steps under let in a design file, or give the C file itself',
    '//': 'write / for the 2-adic quotient, >> for a shift, or /* */ around a comment',
    '← → ↦ ≡': 'write only the right-hand side',
    '\\ { } $': 'this looks like LaTeX; write ** for a power, and ^ | & ~ for XOR, OR, AND and NOT',
    '“ ” ‘ ’': 'drop the curly quotes, or make them straight',
    '.': 'a formula has only whole numbers and plain names',
  }).flatMap(([symbols, hint]) => symbols.split(' ').map((symbol) => [symbol, hint] as const)),
);

/** Raised digits and signs, and the letters that papers use as exponents. */
export const RAISED = '⁰¹²³⁴⁵⁶⁷⁸⁹⁻ˣⁿ';

/** Italic letters from a PDF and full-width forms as ASCII. */
export function plain(text: string): string {
  return text.replace(/[\u{1d400}-\u{1d7ff}\uff01-\uff5e\u210e]/gu, (character) => character.normalize('NFKC'));
}
