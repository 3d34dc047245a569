// Values with whatever people and programs put between them.
import type { Complaints, Sink } from './parser';

export const BLANKS = ' \t\f\v\x1a\u00a0\u2009\u200b\u202f\u3000\ufeff';
export const FAILED_CELL = /#(N\/A|NAME\?|(DIV\/0|NULL|NUM|REF|VALUE)!)/;
const SEPARATORS = `${BLANKS},;:|"[](){}`;
const TOKEN = new RegExp(`[^\\r\\n${SEPARATORS.replace(']', '\\]')}]+`, 'g');
const MAX_TOKEN = 1024;
const [PART, SEPARATOR, LINE_END, COMMENT] = [0, 1, 2, 3];
const [LINE_FEED, CARRIAGE_RETURN, HASH] = [10, 13, 35];

/** Single quotes are no separators, because Verilog has one inside each literal. */
function unquoted(token: string): string {
  return token[0] === "'" && !/^'s?[bdho]\w+$/i.test(token) ? token.replace(/^'|'$/g, '') : token;
}

export function tokensOf(sample: string): string[] {
  return (sample.match(TOKEN) ?? []).map(unquoted).filter(Boolean);
}

/** Gives each value to `read`, which returns what is wrong with it, if anything. */
export function tokenSink({ refusal }: Complaints, read: (token: string) => string | undefined): Sink<string> {
  const classes = new Uint8Array(1 << 16);
  for (const separator of SEPARATORS) classes[separator.charCodeAt(0)] = SEPARATOR;
  classes[LINE_FEED] = classes[CARRIAGE_RETURN] = LINE_END;
  for (const mark of '#/%') classes[mark.charCodeAt(0)] = COMMENT;
  let [line, lineStart, lineIsEmpty, inComment, afterReturn] = [1, 0, true, false, false];
  let unfinished = '';

  /** Stops short of `end` only inside a value, and returns where that starts. */
  const scan = (text: string, end: number): number => {
    let start = 0;
    for (let index = 0; index < end; index++) {
      const code = text.charCodeAt(index);
      const kind = classes[code];
      if (kind === PART && !inComment) continue;
      if (kind === COMMENT && !inComment) {
        if (!(
          code === HASH ||
          text.startsWith('//', index) ||
          (text[index] === '%' && lineIsEmpty && start === index)
        )) {
          continue;
        }
        const failed = FAILED_CELL.exec(text.slice(index, index + 8));
        if (failed?.index === 0) throw refusal(line, index - lineStart + 1, `${failed[0]} is a spreadsheet's error.`);
      }
      if (start < index) {
        const token = unquoted(text.slice(start, index));
        // A backslash alone continues a macro.
        const cause = token && token !== '\\' && read(token);
        if (cause) throw refusal(line, start - lineStart + 1, cause);
        lineIsEmpty = false;
      }
      if (kind === LINE_END) {
        if (!(code === LINE_FEED && afterReturn && index === lineStart)) line++;
        lineStart = index + 1;
        afterReturn = code === CARRIAGE_RETURN;
        lineIsEmpty = true;
      }
      inComment = kind !== LINE_END && (inComment || kind === COMMENT);
      start = index + 1;
    }
    return start;
  };
  const push = (piece: string, lookahead: number): void => {
    const text = unfinished + piece;
    const done = scan(text, text.length - lookahead);
    unfinished = text.slice(done);
    lineStart -= done;
    if (unfinished.length > MAX_TOKEN) {
      throw refusal(line, 1 - lineStart, 'this is too long for a number. Put spaces or line ends between numbers.');
    }
  };
  return { push: (piece) => push(piece, 8), end: () => push('\n', 0) };
}
