// proofs.tex: the appendix as a document that pdflatex sets with the packages of any installation.
import type { Report } from '../report';
import { escapeTex, TEX_SYMBOLS } from '../text/tex';
import { type AppendixChapter, appendixOf, type AppendixTheorem } from '.';
import { LECTURE_NOTES } from './background';
import type { AppendixBlock } from './generator';
import type { Inline, InlineText } from './inline';

const PREAMBLE = String.raw`\documentclass[a4paper]{article}
\usepackage{amsmath,amsthm}
\addtolength{\textwidth}{2.4cm}\addtolength{\hoffset}{-1.2cm}
\addtolength{\textheight}{3cm}\addtolength{\voffset}{-1.5cm}
\theoremstyle{definition}
\newtheorem{result}{Theorem}
\renewcommand{\theresult}{A\arabic{result}}
% In a paper with a bibliography, this can be \cite[#1]{notes}.
\newcommand{\notes}[1]{\textup{[1,~#1]}}
\allowdisplaybreaks
\sloppy`;

/** A number of a thousand digits must be able to break across lines. */
function breakable(tex: string): string {
  return tex.replace(/[\da-f]{24,}/g, (digits) => digits.replace(/.{8}(?=.)/g, '$&\\allowbreak{}'));
}

function inMath(piece: Inline): string {
  if (typeof piece === 'string') {
    const symbol = (character: string): string =>
      character in TEX_SYMBOLS
        ? `${TEX_SYMBOLS[character]} `
        : /[a-zA-Z\d+\-=(),/[\] ]/.test(character)
          ? character
          : `\\text{${escapeTex(character)}}`;
    return breakable([...piece].map(symbol).join(''));
  }
  if ('content' in piece) {
    const content = piece.content.map(inMath).join('');
    return piece.kind === 'math' ? content : `${piece.kind === 'sub' ? '_' : '^'}{${content}}`;
  }
  const command = { name: 'textit', operator: 'textup', code: 'texttt', citation: 'textup' }[piece.kind];
  return `\\text{\\${command}{${escapeTex(piece.text)}}}`;
}

function inText(text: InlineText): string {
  const set = (piece: Inline): string => {
    if (typeof piece === 'string') return breakable(escapeTex(piece));
    if (piece.kind === 'citation') return `\\notes{${piece.text.replace(' ', '~')}}`;
    return piece.kind === 'code' ? `\\texttt{${breakable(escapeTex(piece.text))}}` : `$${inMath(piece)}$`;
  };
  return text.map(set).join('');
}

function block(given: AppendixBlock): string {
  if ('text' in given) return inText(given.text);
  const lines = given.equations.map(
    ({ left, right }) => `  ${left.map(inMath).join('')} &= ${right.map(inMath).join('')}`,
  );
  return `\\begin{align*}\n${lines.join(' \\\\\n')}\n\\end{align*}`;
}

function theorem({ title, hypothesis, statement, proof }: AppendixTheorem): string {
  return [
    `\\begin{result}[{${escapeTex(title)}}]`,
    `${inText(hypothesis)} ${inText(statement)}`,
    '\\end{result}',
    '\\begin{proof}\\relax',
    ...proof.map(inText),
    '\\end{proof}',
  ].join('\n');
}

function chapter({ title, generator, theorems, open }: AppendixChapter): string[] {
  const undecided = open.length > 0 ? [`Nothing is proved here of ${escapeTex(open.join(', '))}.`] : [];
  return [
    `\\section{The generator ${escapeTex(title)}}`,
    generator.map(block).join('\n'),
    ...theorems.map(theorem),
    ...undecided,
  ];
}

function described(title: string, entries: readonly (readonly [string, InlineText])[]): string[] {
  const items = entries.map(([term, text]) => `\\item[{${term}.}] ${inText(text)}`);
  return items.length > 0
    ? [`\\section{${title}}`, ['\\begin{description}', ...items, '\\end{description}'].join('\n')]
    : [];
}

export function renderProofsTex(report: Report): string {
  const { chapters, background, computations } = appendixOf(report);
  const hash = report.subject.hash ? ` The design has the hash \\texttt{${breakable(report.subject.hash)}}.` : '';
  const checked =
    computations.length > 0
      ? ' PARI/GP confirms the polynomials, primes and orders without tcheck, by \\texttt{gp -q proofs.gp}.'
      : '';
  const body = [
    `\\noindent This was written by tcheck ${escapeTex(report.tool.version)}, from the command \\texttt{${escapeTex(report.command).replaceAll('--', '-{}-')}}.${hash} The last section defines the terms, and restates what is cited.${checked}`,
    ...(chapters.length > 0 ? chapters.flatMap(chapter) : ['No finding of this run is a theorem about a generator.']),
    ...described(
      'Computations',
      computations.map(({ label, text }) => [label, text]),
    ),
    ...described(
      'What the proofs use',
      chapters.length > 0 ? background.map(({ title, text }) => [inText(title), text]) : [],
    ),
  ];
  const notes = escapeTex(LECTURE_NOTES.replace(/"(.*)"/, '“$1”'));
  return [
    PREAMBLE,
    '\\begin{document}',
    `\\begin{center}\\Large Proofs for ${escapeTex(report.subject.name)}\\end{center}`,
    ...body,
    `\\begin{thebibliography}{1}\n\\bibitem{notes} ${notes}\n\\end{thebibliography}`,
    '\\end{document}\n',
  ].join('\n\n');
}
