// What the first lines of a text say about its headings and columns.
import { looksLikeBase64 } from '../formats/base64';
import { VERILOG_LITERAL } from '../formats/verilog';
import { LINE_BREAK } from '../parsing/lines';
import { FAILED_CELL, tokensOf } from '../parsing/tokens';

export interface TextCell {
  /** Without its quotes and the space around it. */
  readonly text: string;
  readonly start: number;
}

export interface TextRow {
  readonly line: number;
  readonly text: string;
  readonly cells: readonly string[];
}

export interface TextTable {
  /** A space stands for any run of white space. */
  readonly delimiter: string;
  readonly headings: readonly TextRow[];
  readonly body: readonly TextRow[];
  /** The columns that hold anything. */
  readonly filled: readonly number[];
  /** Some columns hold words. */
  readonly mixed: boolean;
}

const DELIMITERS = ['\t', ';', ',', '|', ' ', ':'];
const SAMPLE_LINES = 300;
const NUMBER = /^[-+\u2212]?(0x|\\x)?[0-9a-f.][0-9a-f_.\\x+'-]*([ul]{1,3}|n)?$|^(true|false|nan?|n\/a|null|none|inf)$/i;
/** A rule, a date, or the first address of a file for $readmemh. */
const WORDLESS_HEADING =
  /^\s*([-=*_+|:\s]{3,}|(\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4})([ T]\d\d?:[\d:.]+)?|@0+)[\s,;]*$/;
export const COMMENT_LINE = /^\s*(#(?!N\/A|[A-Z/0]+[!?])|\/\/|%)/;

export function cellsOf(line: string, delimiter: string): TextCell[] {
  const cells: TextCell[] = [];
  const add = (start: number, end: number): void => {
    const raw = line.slice(start, end);
    const trimmed = raw.trim();
    const quoted = trimmed.length > 1 && trimmed[0] === '"' && trimmed.endsWith('"');
    const text = quoted ? trimmed.slice(1, -1).trim() : trimmed;
    if (trimmed || delimiter !== ' ') cells.push({ text, start: start + raw.indexOf(text) });
  };
  let [start, inQuotes] = [0, false];
  for (let index = 0; index < line.length; index++) {
    const character = line[index];
    if (character === '"') inQuotes = !inQuotes;
    else if (!inQuotes && (character === delimiter || (delimiter === ' ' && character === '\t'))) {
      add(start, index);
      start = index + 1;
    }
  }
  add(start, line.length);
  return cells;
}

function isValue(token: string): boolean {
  if (NUMBER.test(token)) return /\d|^[a-f_.\\x'-]+$|^(true|false|n|inf)/i.test(token);
  if (FAILED_CELL.test(token)) return true;
  // Damaged digits are no heading: they must reach the parser, which names the damage.
  const mostlyDigits = token.length >= 8 && token.replace(/[^0-9a-f]/gi, '').length >= 0.8 * token.length;
  return mostlyDigits || VERILOG_LITERAL.test(token) || looksLikeBase64(token);
}

/** A word in a legacy code page arrives as replacement characters. */
export function hasWord(text: string): boolean {
  return tokensOf(text).some((token) => /^[^\p{L}\d]*[\p{L}\ufffd]/u.test(token) && !isValue(token));
}

function delimiterOf(lines: readonly string[]): string {
  const late = lines.slice(lines.length >> 1).map((line) => line.replace(/"[^"]*"/g, 'q').trim());
  const usedIn = (texts: readonly string[]): string | undefined =>
    DELIMITERS.find((delimiter) => 2 * texts.filter((text) => text.includes(delimiter)).length > texts.length);
  // A mark that only ends the lines counts if nothing stands between their values.
  return usedIn(late.map((line) => line.replace(/(?<![\s,;])[\s,;]+$/, ''))) ?? usedIn(late) ?? ' ';
}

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

/** Undefined if no line holds values. With `isHex`, a name such as `a` or `b0` is a value wherever it stands. */
export function tableOf(sample: string, isHex: boolean): TextTable | undefined {
  const lines = sample
    .split(LINE_BREAK, SAMPLE_LINES)
    .map((text, index) => ({ text: text.replace(/\s(#|\/\/\s).*/, ''), line: index + 1 }))
    .filter(({ text }) => /[^\s,;"]/.test(text) && !COMMENT_LINE.test(text));
  const delimiter = delimiterOf(lines.map(({ text }) => text));
  const rows = lines.map((row) => ({ ...row, cells: cellsOf(row.text, delimiter).map(({ text }) => text) }));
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
    if (mixed) return [...usual].some((kind, column) => kind === 'v' && shapes[index][column] !== 'v');
    // pandas leaves the name of its index empty, and names the other columns 0, 1 and so on.
    const numbered =
      usual[0] === 'v' && row.cells.length > 1 && row.cells.every((cell, at) => cell === (at ? `${at - 1}` : ''));
    const underNames = index > 0 && /^w{2,}$/.test(shapes[index - 1]) && row.cells.length === usual.length;
    // Under the names, a row with a number is data, perhaps damaged, and a row without gives units.
    if (underNames && delimiter !== ' ' && /\d/.test(rows[index + 1]?.text ?? '')) {
      if (row.cells.some((cell) => /^\d+$/.test(cell))) return false;
      if (row.cells.every((cell) => /^-?$/.test(cell))) return true;
    }
    return hasWord(row.text) || WORDLESS_HEADING.test(row.text) || numbered || namesDecimals(index);
  };
  const first = rows.findIndex((row, index) => !isHeading(row, index));
  if (first < 0) return undefined;
  const body = rows.slice(first);
  const full = body.filter(({ cells }) => cells.length >= body[0].cells.length);
  const filled = [...body[0].cells.keys()].filter((column) => full.some(({ cells }) => cells[column]));
  return { delimiter, headings: rows.slice(0, first), body, filled, mixed };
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
