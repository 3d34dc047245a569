// The rows and cells in the first lines of a text, apart from its comments.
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

const DELIMITERS = ['\t', ';', ',', '|', ' ', ':'];
const SAMPLE_LINES = 300;
const NUMBER = /^[-+\u2212]?(0x|\\x)?[0-9a-f.][0-9a-f_.\\x+'-]*([ul]{1,3}|n)?$|^(true|false|nan?|n\/a|null|none|inf)$/i;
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

/** The line without the comment at its end. In a label, as in `run #3,17`, the mark starts none. */
export function withoutRemark(line: string): string {
  const at = line.search(/\s(#|\/\/\s)/);
  if (at < 0) return line;
  const cell = line
    .slice(0, at)
    .split(/[,;\t|]/)
    .at(-1) as string;
  return hasWord(cell) && /^[^,;\t|]*[,;\t|].*\d/.test(line.slice(at + 1)) ? line : line.slice(0, at);
}

/** Whether a line that starts like a comment has the cells of `other`, with a value after the first. */
export function isLikeRow(line: string, delimiter: string, other: TextRow): boolean {
  const cells = cellsOf(line, delimiter).map(({ text }) => text);
  return cells.length === other.cells.length && cells.slice(1).some((cell) => /\d/.test(cell) && !hasWord(cell));
}

/** Whether that line is a row whose label starts with the mark, as `#3` does. Where rows start with numbers, it is not. */
export function isMarkedRow(line: string, delimiter: string, other: TextRow): boolean {
  const hasLabels = !/^[-+]?[\d.]+$/.test(other.cells[0]);
  return hasLabels && /^\s*(#|%|\/\/)\S/.test(line) && isLikeRow(line, delimiter, other);
}

/** Only a table that is read by its columns can have labels. */
export function rowsOf(sample: string, hasColumns: boolean): { delimiter: string; rows: TextRow[] } {
  const lines = sample
    .split(LINE_BREAK, SAMPLE_LINES)
    .map((text, index) => ({ text: COMMENT_LINE.test(text) ? text : withoutRemark(text), line: index + 1 }))
    .filter(({ text }) => /[^\s,;"]/.test(text));
  const delimiter = delimiterOf(lines.flatMap(({ text }) => (COMMENT_LINE.test(text) ? [] : text)));
  const all = lines.map((row) => ({ ...row, cells: cellsOf(row.text, delimiter).map(({ text }) => text) }));
  const plain = all.filter(({ text }) => !COMMENT_LINE.test(text));
  const isMarked = ({ line, text }: TextRow): boolean =>
    hasColumns && line > plain[0]?.line && isMarkedRow(text, delimiter, plain[plain.length - 1]);
  return { delimiter, rows: all.filter((row) => plain.includes(row) || isMarked(row)) };
}
