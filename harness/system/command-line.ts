/** Flags that change where a report goes or how fast it comes, and not what it finds. */
const PRESENTATION = new Map(Object.entries({ '--json': 0, '--latex': 0, '--out': 1, '--jobs': 1, '--queue': 1 }));

function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function commandLine(args: readonly string[]): string {
  return ['tcheck', ...args].map(shellWord).join(' ');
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
