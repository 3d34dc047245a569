import { renderCsv } from '../../reports/formats/csv';
import { renderJunit } from '../../reports/formats/junit';
import { renderLatex } from '../../reports/formats/latex';
import { renderMarkdown } from '../../reports/formats/markdown';
import { renderPage } from '../../reports/page';
import { renderTerminal } from '../../reports/formats/terminal';
import { HOSTILE_NAME, HOSTILE_TEXT, hostileReports, renderJson } from './samples';

const page = (report) => renderPage(report, []);
const terminal = (report) => renderTerminal(report, { verbose: true, columns: Infinity });
const tags = (text) => text.match(/<[/!?]?\w*/g);

describe.each([
  ['one subject', 0],
  ['a plan', 1],
])("users' text in the report on %s", (_, index) => {
  const [named, hostile, harmless] = [HOSTILE_NAME, HOSTILE_TEXT, 'plain'].map((text) => hostileReports(text)[index]);

  test.each(Object.entries({ terminal, renderCsv, renderJunit, renderMarkdown, renderLatex, page }))(
    'adds no control character and no line to %s',
    (_, render) => {
      expect(render(hostile).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cs}\p{Bidi_Control}]/u);
      expect(render(hostile).split('\n')).toHaveLength(render(harmless).split('\n').length);
    },
  );

  test('comes back from JSON unchanged', () => {
    expect(JSON.parse(renderJson(hostile)).subject.name).toBe(HOSTILE_TEXT);
  });

  test('starts no formula in CSV', () => {
    expect(renderCsv(named)).toContain(`\n'${HOSTILE_NAME},`);
    expect(renderCsv(named)).not.toMatch(/(^|,)"?=/m);
  });

  test.each(Object.entries({ renderJunit, page }))('adds no tag or attribute to %s', (_, render) => {
    expect(tags(render(hostile))).toEqual(tags(render(harmless)));
    expect(render(hostile).split('"')).toHaveLength(render(harmless).split('"').length);
    expect(render(named)).toContain('=1+1&lt;img src=x onerror=f()&gt;');
  });

  test('adds no markup to Markdown', () => {
    const active = (report) =>
      renderMarkdown(report)
        .replace(/\\.|`/g, '')
        .match(/[<>|*_[\]$#~]/g);
    expect(active(hostile)).toEqual(active(harmless));
    expect(renderMarkdown(hostile)).not.toMatch(/(?<!\\)`/);
  });

  test('adds no command to LaTeX', () => {
    const inert = renderLatex(hostile).replace(/\\[#$%&_{}]/g, '');
    expect(inert).not.toMatch(/\\input|[%#_~]/);
    expect(inert.split('&')).toHaveLength(renderLatex(harmless).split('&').length);
    expect(inert.split('{')).toHaveLength(inert.split('}').length);
  });
});
