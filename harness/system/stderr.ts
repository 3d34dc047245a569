import { Console } from 'node:console';
import { printable } from '../../reports/text/printable';

/** A message may repeat a misplaced URL, or only its start, and logs are often public. */
function withoutCredentials(line: string): string {
  return line.replace(/:\/\/(?:.*@|[^\s:/@]*:(?!\d+\b)[^\s"']+)/, (found) =>
    found.endsWith('@') ? '://***@' : '://***',
  );
}

/** Writes one message to standard error. Its later lines are indented, so none can pass for a message of its own. */
export function complain(message: string): void {
  process.stderr.write(`tcheck: ${message.split('\n').map(withoutCredentials).map(printable).join('\n  ')}\n`);
}

/** A log that is closed or full changes no verdict, and there is nowhere left to say so. */
export function ignoreStderrErrors(): void {
  process.stderr.on('error', () => undefined);
}

/** Standard output carries a report or a keystream, which a plug-in's `console.log` must not corrupt. */
export function sendConsoleToStderr(): void {
  globalThis.console = new Console(process.stderr);
}
