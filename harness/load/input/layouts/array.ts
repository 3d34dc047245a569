// One list of numbers in source code or in a JSON object: C, and the many languages that write a list alike.
import { blanked, placeOf, withoutComments } from '../parsing/lines';
import type { ReadingTask, Sink, TextLayout } from '../parsing/parser';

const ITEM = String.raw`(?:[-+]?\d[\w.'+]{0,300}|"\w{1,300}"|true|false)`;
const GAP = String.raw`[\s\])}]{0,200},[\s[{(]{0,200}|\s{1,200}`;
/** The start of a list of at least two, which a size such as `[16]` is not. */
const LIST = new RegExp(
  String.raw`(?:[[{]|\((?!\s{0,9}[[{]))[\s[{(]{0,2000}${ITEM}(?:${GAP})${ITEM}(?!"?\s{0,9}:)`,
  'i',
);
const MAX_TRAILER = 1 << 12;

/** Blanks comments, and the preprocessor's lines. */
export function codeOf(text: string): string {
  return text.replace(/\/\*[^]*?(\*\/|$)|\/\/.*|#(?:\\[ \t]*\r?\n|.)*/g, blanked);
}

/** Where the first list of numbers opens in code without comments, or -1. */
export function listStart(code: string): number {
  return code.search(LIST);
}

/** As in "Bytes in [0, 255]", above lines of values. */
function isInTitle(fromList: string): boolean {
  const rest = /^[^\r\n]{0,40}[\])}][^\r\n]*([^]*)/.exec(fromList)?.[1] ?? '';
  return /^[ \t]{0,80}[-+]?[0-9a-f]*\d/im.test(rest) && !/[[\]{}()]/.test(rest);
}

/** The list ends at the bracket that closes its first. */
function listFilter(start: number, task: ReadingTask, next: Sink<string>): Sink<string> {
  let [before, depth, closed] = [start, 0, false];
  let comment: RegExp | undefined;
  let [unfinished, trailer] = ['', ''];
  const push = (piece: string, last: boolean): void => {
    const all = unfinished + piece;
    const kept = [blanked(all.slice(0, before))];
    let at = Math.min(before, all.length);
    before -= at;
    while (at < all.length) {
      const marks = comment ?? /\/\*|\/\/|#|[[\]{}()]/g;
      marks.lastIndex = at;
      const mark = marks.exec(all);
      // Half of a comment's mark waits for the next piece.
      const end = mark?.index ?? all.length - Number(!last && /[/*]/.test(all[all.length - 1]));
      const run = all.slice(at, end);
      if (closed && !comment) trailer += (run + (mark?.[0] ?? '')).replace(/\s+/g, ' ');
      kept.push(comment || closed ? blanked(run) : run, blanked(mark?.[0] ?? ''));
      at = end + (mark?.[0].length ?? 0);
      if (!mark) break;
      if (comment) comment = undefined;
      else if (/[/#]/.test(mark[0])) comment = mark[0] === '/*' ? /\*\//g : /[\r\n]/g;
      else if (!closed) closed = (depth += '[{('.includes(mark[0]) ? 1 : -1) === 0;
    }
    unfinished = all.slice(at);
    if (trailer.length > MAX_TRAILER || LIST.test(trailer) || /(\b\d\w*[\s,;]+){4}/.test(trailer)) {
      throw task.fileRefusal('more numbers or code follow the first list. Keep only the list that is the keystream.');
    }
    next.push(kept.join(''));
  };
  return {
    push: (piece) => push(piece, false),
    end() {
      push('', true);
      next.end();
      if (!closed) task.warn('the list is never closed, so the file may be cut short.');
    },
  };
}

export const array: TextLayout<'array'> = {
  name: 'array',
  find(sample, task) {
    const code = withoutComments(codeOf(sample));
    const start = listStart(code);
    if (start < 0 || task.column !== undefined || isInTitle(code.slice(start))) return undefined;
    const lead = code.slice(0, start);
    // A bare list needs no filter, unless it has comments that only C knows.
    const declared = /([=:]\s*['&]?|[\p{L}\d!>\]] ?\(?)$/u.test(lead.slice(-200)) && /[g-wyz_=]|^\s*c$|":/i.test(lead);
    if (!declared && task.format !== 'array' && !(sample.includes('/*') && !lead.trim())) return undefined;
    const octal = /[{,]\s{0,200}(0[0-7]+)[\s,}]/.exec(code.slice(start));
    if (octal && code[start] === '{' && !task.format) {
      const cause = `${octal[1]} is octal in C. Remove the zeros in front, or say what is meant with --format.`;
      throw task.refusal(...placeOf(code, code.indexOf(octal[1], start + octal.index)), cause);
    }
    return {
      place: `in the list that opens on line ${placeOf(code, start)[0]}`,
      filter: (next) => listFilter(start, task, next),
    };
  },
};
