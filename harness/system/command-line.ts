import { printable } from '../../reports/text/printable';

/** Flags that change where a report goes, how fast it comes or what is kept of it, and not what it finds. */
const PRESENTATION = new Map(
  Object.entries({ '--json': 0, '--latex': 0, '--out': 1, '--jobs': 1, '--queue': 1, '--accept': 0 }),
);

function singleQuoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** Reports spell out control characters, so a command that holds one has `printf` make it. */
function shellWord(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  if (printable(word) === word) return singleQuoted(word);
  const octal = (character: string): string =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  const format = [...word].map((each) => (printable(each) !== each || /[-%\\]/.test(each) ? octal(each) : each));
  return `"$(printf ${singleQuoted(format.join(''))})"`;
}

/** In a formula or a job's id, a line break is a blank like any other. */
export function onOneLine(text: string): string {
  return text.replace(/\s+/g, (blanks) => (/^ +$/.test(blanks) ? blanks : ' ')).trim();
}

/** Flags whose value is a formula or a job's id. */
const FOLDED = ['--set', '--expr', '--delta', '--job'];

export function commandLine(args: readonly string[]): string {
  const words = args.map((word, index) => (FOLDED.includes(args[index - 1]) ? onOneLine(word) : word));
  return ['tcheck', ...words].map(shellWord).join(' ');
}

/** The command that gives the same findings again. It never holds the queue's URL, which may have a password. */
export function repeatCommand(args: readonly string[], seed: number): string {
  const kept: string[] = [];
  for (let index = 0; index < args.length; index++) {
    const [flag, value] = args[index].split('=', 2) as [string, string?];
    const values = flag === '--seed' ? 1 : PRESENTATION.get(flag);
    if (values === undefined) kept.push(args[index]);
    else if (value === undefined) index += values;
  }
  return commandLine([...kept, '--seed', String(seed)]);
}
