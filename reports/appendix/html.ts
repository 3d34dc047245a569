// The appendix as a part of the page.
import type { Report } from '../report';
import { type Content, type Markup, markup } from '../text/markup';
import { type AppendixChapter, appendixOf, type AppendixTheorem } from '.';
import { LECTURE_NOTES } from './background';
import type { AppendixBlock } from './generator';
import type { Inline, InlineText } from './inline';

function set(piece: Inline, isMath = false): Content {
  if (typeof piece === 'string') {
    if (!isMath) return piece;
    const spaced = /^[+−∧∨⊕=<]$/.test(piece) ? ` ${piece} ` : piece;
    return spaced.split(/([a-zA-Z]+)/).map((part, at) => (at % 2 === 1 ? markup`<var>${part}</var>` : part));
  }
  if ('content' in piece) {
    const content = piece.content.map((inner) => set(inner, true));
    return piece.kind === 'math'
      ? content
      : piece.kind === 'sub'
        ? markup`<sub>${content}</sub>`
        : markup`<sup>${content}</sup>`;
  }
  if (piece.kind === 'citation') return `[1, ${piece.text}]`;
  return piece.kind === 'code'
    ? markup`<code>${piece.text}</code>`
    : piece.kind === 'name'
      ? markup`<var>${piece.text}</var>`
      : piece.text;
}

const inText = (text: InlineText, isMath = false): Content => text.map((piece) => set(piece, isMath));

function block(given: AppendixBlock): Markup {
  if ('text' in given) return markup`<p>${inText(given.text)}</p>`;
  const lines = given.equations.map(({ left, right }) => markup`${inText(left, true)} = ${inText(right, true)}<br>`);
  return markup`<blockquote>${lines}</blockquote>`;
}

function theorem({ label, title, hypothesis, statement, proof }: AppendixTheorem): Markup {
  return markup`
    <p><b>Theorem ${label}</b> (${title}). ${inText(hypothesis)} ${inText(statement)}</p>
    <blockquote><i>Proof.</i> ${proof.map((line) => [inText(line), ' '])}∎</blockquote>`;
}

function chapter({ generator, theorems, open }: AppendixChapter): Content {
  const undecided = open.length > 0 && markup`<p>Nothing is proved here of ${open.join(', ')}.</p>`;
  return [
    markup`<h3>The generator</h3>`,
    generator.map(block),
    markup`<h3>Theorems</h3>`,
    theorems.map(theorem),
    undecided,
  ];
}

/** Nothing, if no finding is a theorem. */
export function appendixMarkup(report: Report): Content {
  const { chapters, background, computations } = appendixOf(report);
  const entry = (term: Content, text: InlineText): Markup => markup`<p><b>${term}.</b> ${inText(text)}</p>`;
  return (
    chapters.length > 0 &&
    markup`
      <details class="more" style="overflow-wrap:anywhere">
        <summary>The generator, each theorem and its proof, as --latex writes them to proofs.tex</summary>
        ${chapters.map(chapter)}
        ${computations.length > 0 && [markup`<h3>Computations</h3>`, computations.map(({ label, text }) => entry(label, text))]}
        <h3>What the proofs use</h3>
        ${background.map(({ title, text }) => entry(inText(title), text))}
        <p class="hint">[1] ${LECTURE_NOTES}</p>
      </details>`
  );
}
