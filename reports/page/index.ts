import { createHash } from 'node:crypto';
import { appendixMarkup } from '../appendix/html';
import { Markup, markup } from '../text/markup';
import type { Report } from '../report';
import { reportHeadline, STANDINGS, standingOf, subjectText } from '../wording';
import { code, definitions, SIGNS } from './findings';
import { partsOf } from './parts';
import { SCRIPT } from './script';
import { STYLE } from './style';

const KEY = [
  ['proved', 'An argument covers the full word size. Open the finding to read it.'],
  ['exhaustive', 'Every state was visited at the full word size.'],
  ['at n bits', 'Every state was visited, but at a smaller word size. That never counts as a pass.'],
  ['sampled', 'A statistical test or a random search. A pass means only that it found nothing.'],
  ['note', 'A measurement of which nothing is promised.'],
  ['as expected', "A failed or undecided finding that the design's own file announces."],
] as const;

function header(report: Report): Markup {
  const { standing, word, detail } = reportHeadline(report);
  const standings = report.findings.map(standingOf);
  const shares = STANDINGS.map((name) => {
    const count = standings.filter((other) => other === name).length;
    return count > 0 && markup`<i class="${name}" style="flex-grow:${count}"></i>`;
  });
  const about = [subjectText(report), `tcheck ${report.tool.version}`, `seed ${report.seed}`];
  return markup`
    <header>
      <div>
        <h1>${report.subject.name}</h1>
        ${report.subject.design?.description && markup`<p>${report.subject.design.description}</p>`}
        <p class="hint">${about.filter(Boolean).join(' · ')}</p>
      </div>
      <div class="verdict ${standing}">
        <p><strong><i aria-hidden="true">${SIGNS[standing]}</i>${word}</strong> ${detail.replace(/(?<=\d) /g, '\u00a0')}</p>
        <div class="shares" aria-hidden="true">${shares}</div>
      </div>
    </header>`;
}

function body(report: Report): Markup {
  const proofs = !report.jobs && appendixMarkup(report);
  const parts = [...partsOf(report), ...(proofs ? [['Proofs', proofs] as const] : [])].map(([title, content]) => ({
    title,
    content,
    id: title.toLowerCase().split(' ')[0],
  }));
  return markup`
    ${header(report)}
    <nav aria-label="Contents">${parts.map(({ title, id }) => markup`<a href="#${id}">${title}</a>`)}</nav>
    <main>${parts.map(({ title, content, id }) => markup`<section id="${id}"><h2>${title}</h2>${content}</section>`)}</main>
    <footer>
      <h2>How to read this</h2>
      ${definitions([...KEY, ['to repeat', code(report.command)]])}
      <p>A clean report does not show that a cipher is secure.</p>
    </footer>`;
}

/** One file that needs no network. `libraries` are the browser builds of d3 and Observable Plot, in that order. */
export function renderPage(report: Report, libraries: readonly string[]): string {
  const content = body(report);
  const scripts = [...(content.source.includes(' data-drawing="') ? libraries : []), SCRIPT];
  // Should escaping ever fail, the browser still runs only these scripts and fetches nothing.
  const allowed = scripts.map((script) => `'sha256-${createHash('sha256').update(script).digest('base64')}'`);
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src ${allowed.join(' ')}`;
  const page = markup`
    <!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="${policy}">
        <title>${reportHeadline(report).word}: ${report.subject.name} · tcheck</title>
        <style>${new Markup(STYLE)}</style>
      </head>
      <body>${content}${scripts.map((script) => new Markup(`<script>${script}</script>`))}</body>
    </html>`;
  return `${page.source}\n`;
}
