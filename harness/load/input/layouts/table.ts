// What the first lines of a text say about its headings and columns.
import type { FileChoices } from '../parsing/parser';
import { hasWord, rowsOf, type TextRow } from './rows';

export interface TextTable {
  /** A space stands for any run of white space. */
  readonly delimiter: string;
  readonly headings: readonly TextRow[];
  /** The line of the first row of data. Damaged rows at the start are not in `body`. */
  readonly firstLine: number;
  readonly body: readonly TextRow[];
  /** The columns that hold anything. */
  readonly filled: readonly number[];
  /** Some columns hold words. */
  readonly mixed: boolean;
}

/** A rule, a date, or the first address of a file for $readmemh. */
const WORDLESS_HEADING =
  /^\s*([-=*_+|:\s]{3,}|(\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4})([ T]\d\d?:[\d:.]+)?|@0+)[\s,;]*$/;

/** A letter for each cell: a word, a value or nothing. */
function shapeOf({ cells }: TextRow): string {
  return cells.map((cell) => (!cell ? '-' : hasWord(cell) ? 'w' : 'v')).join('');
}

/** The shape that most of the text has. */
function usualShape(rows: readonly TextRow[], shapes: readonly string[]): string {
  const weights = new Map<string, number>();
  rows.forEach(({ text }, index) => {
    if (shapes[index].includes('v')) weights.set(shapes[index], (weights.get(shapes[index]) ?? 0) + text.length);
  });
  return [...weights].sort((a, b) => b[1] - a[1])[0]?.[0] ?? '';
}

/** Whether a row with words in the wrong places is data all the same: it is like `next`, or it has a long number. */
function isDamagedRow({ cells, text }: TextRow, above: TextRow | undefined, next: TextRow): boolean {
  const underNames = above !== undefined && above.cells.length === next.cells.length && !shapeOf(above).includes('v');
  if (next.cells.length < 2 || WORDLESS_HEADING.test(text) || isNumbering(cells)) return false;
  const pattern = (cell = ''): string => cell.replace(/\d+/g, '0');
  const isAlike = (cell: string, at: number): boolean =>
    cell !== '' && pattern(cell) === pattern(next.cells[at]) && (underNames || /^\d+$/.test(cell));
  return underNames
    ? cells.some(isAlike) || /\b\d{4}/.test(text)
    : cells.length === next.cells.length && cells.some(isAlike);
}

/** pandas names its columns 0, 1 and so on, and leaves the name of its index empty. */
function isNumbering(cells: readonly string[]): boolean {
  const names = cells[0] === '' ? cells.slice(1) : cells;
  return names.length > 0 && names.every((cell, at) => cell === `${at}`);
}

/** Whether the next rows hold numbers so large that a row of 0, 1, … is unlikely among them. */
export function isLargeBelow(rows: readonly TextRow[], index: number): boolean {
  const below = rows.slice(index + 1, index + 17).map(({ cells }) => Math.abs(Number(cells.at(-1))));
  return (
    below.length >= 4 &&
    below[0] ** 2 > Math.max(...below) &&
    below.filter((size) => size < 16).length < below.length / 4
  );
}

/** What the user said. In hex, a name such as `a` or `b0` is a value wherever it stands. */
type TableChoices = Pick<FileChoices, 'format' | 'column'>;

/** Undefined if no line holds values. */
export function tableOf(sample: string, { format, column }: TableChoices): TextTable | undefined {
  const isHex = format === 'hex';
  const { delimiter, rows } = rowsOf(sample, column !== undefined);
  const shapes = rows.map(shapeOf);
  const usual = usualShape(rows, shapes);
  const mixed = usual.includes('w') && shapes.filter((shape) => shape === usual).length > Math.max(1, rows.length / 2);

  const namesDecimals = (index: number): boolean => {
    const rest = rows
      .slice(index + 1)
      .map(({ text }) => text.replace(/e\+/gi, ''))
      .join('');
    const names = rows[index].cells.every((cell) => /^([a-f]+\d{0,2})?$/i.test(cell));
    return !isHex && names && /^[^a-f]{40,}$/i.test(rest);
  };
  const isHeading = (row: TextRow, index: number): boolean => {
    // Without an index, such names could be data: the start of a count, a row of bits, or a first word of 0.
    const isNamed = row.cells[0] === '' || column === '0' || (row.cells.length > 1 && isLargeBelow(rows, index));
    if (isNumbering(row.cells) && isNamed && (index === 0 || row.cells[0] === '')) return true;
    if (mixed) return [...usual].some((kind, at) => kind === 'v' && shapes[index][at] !== 'v');
    const underNames = index > 0 && /^w{2,}$/.test(shapes[index - 1]) && row.cells.length === usual.length;
    // Under the names, a row with a number is data, perhaps damaged, and a row without gives units.
    if (underNames && delimiter !== ' ' && /\d/.test(rows[index + 1]?.text ?? '')) {
      if (row.cells.some((cell) => /^\d+$/.test(cell))) return false;
      if (row.cells.every((cell) => /^-?$/.test(cell))) return true;
    }
    return hasWord(row.text) || WORDLESS_HEADING.test(row.text) || namesDecimals(index);
  };
  const first = rows.findIndex((row, index) => !isHeading(row, index));
  if (first < 0) return undefined;
  const body = rows.slice(first);
  let start = first;
  while (start > 0 && isDamagedRow(rows[start - 1], rows[start - 2], body[0])) start--;
  const full = body.filter(({ cells }) => cells.length >= body[0].cells.length);
  const filled = [...body[0].cells.keys()].filter((column) => full.some(({ cells }) => cells[column]));
  return { delimiter, headings: rows.slice(0, start), firstLine: rows[start].line, body, filled, mixed };
}

/** Whether columns without names plainly differ in kind, as an index or a time does from the values beside it. */
export function columnsDiffer({ body, filled }: TextTable): boolean {
  const rows = body.filter(({ cells }) => cells.length === body[0].cells.length);
  if (rows.length < 4 || rows.length < body.length - 1) return false;
  const text = rows.map((row) => row.text).join('');
  if (!/[2-9]/.test(text)) return false;
  const isDecimal = !/[a-dfx]/i.test(text);
  const columns = filled.map((column) =>
    rows.map(({ cells }) => (cells[column] ?? '').replace(isDecimal ? /(?<=\d)[-: ]|[[\]():]/g : /:$/, '')),
  );
  const counts = (cells: readonly string[]): boolean => {
    if (!isDecimal && !cells.every((cell) => /^(0|[1-9][\d.]*)$/.test(cell))) return false;
    const steps = cells.slice(1).map((cell, index) => Number(cell) - Number(cells[index]));
    return (
      steps.every((step) => step === 1) ||
      (steps.length >= 16 && steps.every((step) => step >= 0) && steps.some(Boolean))
    );
  };
  const counting = columns.filter(counts).length;
  if (counting > 0) return counting < columns.length;
  const sizes = columns.map((cells) => Math.max(...cells.map((cell) => Math.abs(Number(cell)))));
  const least = sizes.reduce((a, b) => Math.min(a, b));
  return isDecimal && rows.length >= 16 && sizes.some((size) => size > 16 * Math.max(least, 1 / 16));
}
