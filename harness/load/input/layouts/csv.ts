// Values under headings, or in one column of a table.
import { didYouMean, quoted } from '../../../../generators/errors';
import { markedNumbers } from '../formats/decimal';
import { blanked, LINE_BREAK, lineSink } from '../parsing/lines';
import type { ReadingTask, Sink, TextLayout } from '../parsing/parser';
import { cellsOf, COMMENT_LINE, hasWord, isLikeRow, isMarkedRow, withoutRemark } from './rows';
import { columnsDiffer, isLargeBelow, tableOf, type TextTable } from './table';

const MOST_LISTED = 12;

/** The names in a line above the table, if it has one for each column. */
function namesIn(text: string, { delimiter, filled, body }: TextTable): string[] | undefined {
  const cells = cellsOf(text, delimiter).map((cell) => cell.text);
  if (filled.length === 1) return delimiter === ' ' ? [cells.join(' ')] : cells;
  // Programs leave the name of an index empty.
  const named = filled.filter((column) => cells[column]).length;
  const complete = cells.length > filled[filled.length - 1] && cells.length <= body[0].cells.length + 1;
  return complete && named >= Math.max(1, filled.length - 1) ? cells : undefined;
}

function listed(names: readonly string[] | undefined, { filled, body }: TextTable): string {
  const shown = filled.slice(0, MOST_LISTED).map((column) => {
    const name = names?.[column];
    return name ? quoted(name) : `${column + 1} (starts with ${quoted(body[0].cells[column] ?? '')})`;
  });
  return shown.join(', ') + (filled.length > MOST_LISTED ? ` and ${filled.length - MOST_LISTED} more` : '');
}

function chosenColumn(wanted: string, names: string[] | undefined, table: TextTable, task: ReadingTask): number {
  const sames = [
    (name: string) => name === wanted,
    (name: string) => name.toLowerCase() === wanted.trim().toLowerCase(),
  ];
  const named = sames
    .map((same) => table.filled.filter((column) => same(names?.[column] ?? '')))
    .find((all) => all.length);
  if (named?.length === 1) return named[0];
  if (named)
    throw task.fileRefusal(
      `several columns are named ${quoted(wanted)}. Give --column ${named[0] + 1} or ${named[1] + 1}.`,
    );
  if (table.filled.includes(Number(wanted) - 1)) return Number(wanted) - 1;
  const hint = didYouMean(
    wanted,
    (names ?? []).filter((name) => name && name !== wanted && name.length < 100),
  );
  throw task.fileRefusal(`no column ${quoted(wanted)} holds values. The columns are ${listed(names, table)}.${hint}`);
}

function headingFilter(length: number, next: Sink<string>): Sink<string> {
  let left = length;
  return {
    push(piece) {
      next.push(blanked(piece.slice(0, left)) + piece.slice(left));
      left = Math.max(0, left - piece.length);
    },
    end: () => next.end(),
  };
}

function columnFilter(
  { delimiter, firstLine, body }: TextTable,
  column: number,
  task: ReadingTask,
  next: Sink<string>,
): Sink<string> {
  // A column may be shorter than its neighbours, but may have no hole.
  let hole: number | undefined;
  let warned = false;
  const numbered = column > 0 && /^\d+$/.test(body[0].cells[0]);
  const readLine = (text: string, line: number): void => {
    if (COMMENT_LINE.test(text) && (line < firstLine || !isMarkedRow(text, delimiter, body[0]))) {
      if (!warned && isLikeRow(text, delimiter, body[0])) {
        warned = true;
        task.warn(`line ${line} is taken for a comment, though it looks like a row. So are any others like it.`);
      }
      return next.push('\n');
    }
    if (line < firstLine || !/[^\s,;"]/.test(text)) return next.push('\n');
    const cells = cellsOf(withoutRemark(text), delimiter);
    const cell = cells.at(column);
    if (!cell?.text) hole ??= line;
    else if (hole) throw task.refusal(hole, 1, `this row has no value in column ${column + 1}.`);
    else if (delimiter === ' ' && cells.length < body[0].cells.length) {
      throw task.refusal(line, 1, 'this row lacks a value, and with only spaces between them it is not clear which.');
    }
    if (numbered && !/^\d/.test(cells[0].text) && hasWord(cells[0].text)) {
      throw task.refusal(
        line,
        1,
        `${quoted(cells[0].text)} starts a row unlike those above it. If it is no data, remove it.`,
      );
    }
    next.push(cell ? `${' '.repeat(cell.start)}${cell.text}\n` : '\n');
  };
  return lineSink(task, 'one row a line', readLine, () => next.end());
}

/** A heading that holds digits like those below it may be a damaged row. */
function warnOfDigits({ headings, body }: TextTable, task: ReadingTask): void {
  const digits = Math.min(100, Math.max(5, ...body[0].cells.map(({ length }) => length - 2)));
  const pattern = new RegExp(`[0-9a-f]{16}|\\d{${digits}}|(\\b[0-9a-fx]+[\\s,;]+){6}`, 'i');
  const telling = headings.find(({ text }) => hasWord(text) && pattern.test(text.slice(0, 1000)));
  if (telling) task.warn(`line ${telling.line} is taken for a heading, so the digits in it are not read.`);
}

/** A first word of 0 is what a generator that starts at 0 gives, and also the name that pandas gives to a column. */
function questionFirstZero({ headings, body }: TextTable, task: ReadingTask): void {
  if (task.format || headings.length > 0 || body[0].cells.join() !== '0' || !isLargeBelow(body, 0)) return;
  const doubt =
    'may be the name that pandas gives a column. --column 0 skips it, and --format decimal takes it as a word.';
  if (/\.[ct]sv(\.gz)?$/i.test(task.name)) throw task.refusal(body[0].line, 1, `"0" ${doubt}`);
  // Among bytes, a 0 is nothing to wonder at.
  if (Number(body[1].cells[0]) > 255) task.warn(`the 0 in line ${body[0].line} is read as a word, but ${doubt}`);
}

export const csv: TextLayout<'csv'> = {
  name: 'csv',
  find(sample, task) {
    const table = tableOf(sample, task);
    if (!table) return undefined;
    const { headings, firstLine, body, filled, mixed } = table;
    warnOfDigits(table, task);
    const above = sample.split(LINE_BREAK, firstLine - 1);
    const named = headings.filter(({ text }) => /[\p{L}\d\ufffd]/u.test(text));
    // A row of units may stand between the names and the values.
    const header = named.findLast(({ cells }) => task.column && cells.includes(task.column)) ?? named.at(-1);
    let names = header && namesIn(header.text, table);
    if (task.column !== undefined) {
      // NumPy and gnuplot write the names in a comment.
      const comment = above.findLast((text) => COMMENT_LINE.test(text));
      names ??= comment ? namesIn(comment.replace(COMMENT_LINE, ''), table) : undefined;
      const column = chosenColumn(task.column, names, table, task);
      return {
        place: `in column ${names?.[column] ? quoted(names[column]) : column + 1}`,
        filter: (next) => columnFilter(table, column, task, next),
      };
    }
    const unlike = !task.format && columnsDiffer(table) && !markedNumbers(body.map(({ text }) => text).join('\n'));
    if (filled.length > 1 && (names || mixed || unlike || task.format === 'csv')) {
      const all = names ? `put # before line ${header?.line}` : 'give their --format, such as decimal';
      throw task.fileRefusal(
        `there are ${filled.length} columns: ${listed(names, table)}. Choose one with --column.` +
          (mixed ? '' : ` To read them all, row by row, ${all}.`),
      );
    }
    questionFirstZero(table, task);
    if (headings.length === 0)
      return task.format === 'csv' ? { place: 'in one column', filter: (next) => next } : undefined;
    const breaks = [...sample.matchAll(new RegExp(LINE_BREAK, 'g'))];
    return {
      place: `from line ${firstLine} on`,
      filter: (next) => headingFilter(breaks[firstLine - 2].index, next),
    };
  },
};
