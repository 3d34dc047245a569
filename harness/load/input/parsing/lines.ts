import type { Complaints, Sink } from './parser';

export const LINE_BREAK = /\r\n?|\n/;
const MAX_LINE = 1 << 16;

/** The line and column of an offset. */
export function placeOf(text: string, offset: number): [line: number, column: number] {
  const lines = text.slice(0, offset).split(LINE_BREAK);
  return [lines.length, lines[lines.length - 1].length + 1];
}

/** Spaces for all but the line ends. */
export function blanked(text: string): string {
  return text.replace(/[^\r\n]+/g, (run) => ' '.repeat(run.length));
}

export function withoutComments(text: string): string {
  return text.replace(/(#|\/\/|^[ \t]{0,80}%).*/gm, blanked);
}

/** Gives each line, without its end, to `read`. `expected` says what a line should hold. */
export function lineSink(
  { refusal }: Complaints,
  expected: string,
  read: (text: string, line: number) => void,
  finish?: () => void,
): Sink<string> {
  let line = 1;
  let unfinished = '';
  const bounded = (text: string): string => {
    if (text.length > MAX_LINE) throw refusal(line, MAX_LINE, `the line is too long: expected ${expected}.`);
    return text;
  };
  return {
    push(text) {
      // A carriage return at the very end waits for the line feed that may follow it.
      const lines = (unfinished + text).split(/\r\n|\n|\r(?!$)/);
      const last = lines.pop() as string;
      for (const each of lines) read(bounded(each), line++);
      unfinished = bounded(last);
    },
    end() {
      // DOS ends a file with Ctrl-Z.
      read(unfinished.replace('\x1a', '').trimEnd(), line);
      finish?.();
    },
  };
}
