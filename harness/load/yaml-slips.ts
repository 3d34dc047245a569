// The slips that people make in YAML, in words that say what to do. The parser's own messages speak of its grammar.
import type { YAMLError } from 'yaml';

const QUOTE = 'put quotes around the value';
const SPACE = 'put a space after ":"';

/** Why a line that should hold a key and its value does not. */
export function notAPair(line: string): string {
  if (/^[\s-]*[\w/]+:\S/.test(line)) return SPACE;
  if (/^[\s-]*\w+\s*=/.test(line)) return 'write "key: value", with a colon in place of "="';
  return 'expected "key: value"; a line that continues a value must be indented, and a comment starts with #';
}

/** Why a key between braces has no value. */
export function bareKey(key: string): string {
  if (key.includes(':')) return SPACE;
  return key.includes(')') ? 'between braces a comma ends the value: put quotes around the formula' : notAPair(key);
}

/** `line` is the one on which the problem starts. */
export function plainWordsFor({ code, message }: YAMLError, line: string): string {
  if (code === 'MULTIPLE_DOCS') return 'a file holds one document, and this is a second';
  if (code === 'TAB_AS_INDENT') return 'indent with spaces, not tabs';
  if (code === 'TAG_RESOLVE_FAILED') return `a value that starts with ! is a tag: ${QUOTE}`;
  if (code === 'BAD_DQ_ESCAPE') return 'between double quotes a backslash starts an escape: use single quotes';
  if (code === 'BLOCK_AS_IMPLICIT_KEY')
    return `the next line is indented too far, or this value holds ": " and needs quotes`;
  if (message.includes('block-seq-ind on same line')) return `a value that starts with "- " is a list: ${QUOTE}`;
  return message.startsWith('Implicit') ? notAPair(line) : message;
}

/** Blanks what comes along with pasted text: a Markdown fence, a closing `---`, and JSON's `//` comment lines. */
export function withoutWrapping(written: readonly string[]): string[] {
  const lines = [...written];
  const filled = lines.flatMap((line, index) => (line.trim() ? [index] : []));
  const [first = 0, last = 0] = [filled[0], filled.at(-1)];
  if (lines[first].startsWith('```') && lines[last].trim() === '```') lines[first] = lines[last] = '';
  if (lines[last].trimEnd() === '---') lines[last] = '';
  const bare = lines.map((line) => (line.trimStart().startsWith('//') ? '' : line));
  const isJson = bare.find((line) => line.trim())?.trimStart()[0] === '{';
  return isJson ? bare : lines;
}
