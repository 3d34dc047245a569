// Any text as LaTeX that prints it, with no package.
import { printable } from './printable';

/** What plain LaTeX would run, misprint or refuse. */
const TEXT: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '"': "''",
  '`': '\\textasciigrave{}',
  '–': '--',
  '—': '---',
  '’': "'",
  '“': '``',
  '”': "''",
  '…': '\\dots{}',
  ...Object.fromEntries([...'#$%&_{}'].map((special) => [special, `\\${special}`])),
};

/** In math mode. */
// prettier-ignore
export const TEX_SYMBOLS: Readonly<Record<string, string>> = {
  '<': '<', '>': '>', '|': '|', '*': '*', '−': '-', '·': '\\cdot', '×': '\\times', '±': '\\pm', '≤': '\\le', '≥': '\\ge',
  '≠': '\\ne', '≈': '\\approx', '≡': '\\equiv', '≢': '\\not\\equiv', '⊕': '\\oplus', '∨': '\\vee', '∧': '\\wedge',
  '¬': '\\neg', '∘': '\\circ', '→': '\\to', '↦': '\\mapsto', '√': '\\surd', '∞': '\\infty', '²': '{}^2', '³': '{}^3',
  'Δ': '\\Delta', 'Σ': '\\Sigma', 'α': '\\alpha', 'λ': '\\lambda', 'ν': '\\nu', 'σ': '\\sigma', 'χ': '\\chi', 'ℓ': '\\ell',
  'γ': '\\gamma', 'θ': '\\theta', 'π': '\\pi', 'ρ': '\\rho', 'ω': '\\omega', '⌊': '\\lfloor', '⌋': '\\rfloor', '′': "{}'",
  'δ': '\\delta', 'Π': '\\Pi', 'φ': '\\varphi', '∈': '\\in', '⌈': '\\lceil', '⌉': '\\rceil',
};

function escapeCharacter(character: string): string {
  if (character in TEXT) return TEXT[character];
  if (character in TEX_SYMBOLS) return `$${TEX_SYMBOLS[character]}$`;
  if (/[ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]/.test(character)) return character;
  return `[U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}]`;
}

export function escapeTex(text: string): string {
  return [...printable(text)].map(escapeCharacter).join('');
}
