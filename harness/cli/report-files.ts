import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { renderGp } from '../../reports/appendix/gp';
import { renderProofsTex } from '../../reports/appendix/tex';
import { renderCsv } from '../../reports/formats/csv';
import { jsonPieces } from '../../reports/formats/json';
import { renderJunit } from '../../reports/formats/junit';
import { renderLatex } from '../../reports/formats/latex';
import { renderMarkdown } from '../../reports/formats/markdown';
import { renderPage } from '../../reports/page';
import type { Report } from '../../reports/report';
import { makeFolder } from '../system/files';
import { type FileText, writeTogether } from '../system/whole-files';

/** Neither package exports its browser build to `require`, but each keeps it in `dist`, one level below its root. */
function plotLibraries(): string[] {
  return Object.entries({ d3: 'd3.min.js', '@observablehq/plot': 'plot.umd.min.js' }).map(([name, file]) =>
    readFileSync(join(dirname(require.resolve(name)), '..', 'dist', file), 'utf8'),
  );
}

const FORMATS: Readonly<Record<string, (report: Report) => FileText>> = {
  'report.json': jsonPieces,
  'findings.csv': renderCsv,
  'junit.xml': renderJunit,
  'summary.md': renderMarkdown,
  'index.html': (report) => renderPage(report, plotLibraries()),
};

const FOR_A_PAPER: typeof FORMATS = { 'table.tex': renderLatex, 'proofs.tex': renderProofsTex, 'proofs.gp': renderGp };

/** The files appear whole and together, so a reader never sees half a report. */
export function writeReportFiles(report: Report, folder: string, { latex = false } = {}): void {
  const files = Object.entries({ ...FORMATS, ...(latex && FOR_A_PAPER) }).map(
    ([name, render]) => [join(folder, name), render(report)] as const,
  );
  makeFolder(folder);
  writeTogether(files);
}
