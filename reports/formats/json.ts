import type { Report } from '../report';

/** Pieces are about this long, so that each is worth a write. */
const PIECE_LENGTH = 2 ** 20;

function indented(value: unknown, indent: string): string {
  return JSON.stringify(value, undefined, 2).replaceAll('\n', `\n${indent}`);
}

/**
 * The report without the data of the plots, which only the page needs. It comes in pieces, because that of a large
 * plan is longer than a string can be.
 */
export function* jsonPieces(report: Report): Generator<string> {
  const jobs = report.jobs?.map((job) => ({ ...job, figures: undefined }));
  const fields = Object.entries({ ...report, figures: undefined, jobs }).filter(([, value]) => value !== undefined);
  let piece = '{';
  for (const [place, [name, value]] of fields.entries()) {
    piece += `${place > 0 ? ',' : ''}\n  ${JSON.stringify(name)}: `;
    if (!Array.isArray(value) || value.length === 0) {
      piece += indented(value, '  ');
      continue;
    }
    for (const [index, entry] of value.entries()) {
      piece += `${index > 0 ? ',' : '['}\n    ${indented(entry, '    ')}`;
      if (piece.length < PIECE_LENGTH) continue;
      yield piece;
      piece = '';
    }
    piece += '\n  ]';
  }
  yield `${piece}\n}\n`;
}
