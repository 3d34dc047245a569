import type { SingleBar } from 'cli-progress';
import { printable } from '../../reports/text/printable';

/** Work that ends sooner than this shows no progress. */
const QUIET_MS = 1500;
const REDRAW_MS = 100;
/** In a log, a line this often. */
const LOG_MS = 10_000;

export interface Progress {
  show(label: string, done: number, total?: number): void;
  /** Takes the bar away, until there is more to show. */
  clear(): void;
}

function startBar(): SingleBar {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded in the middle of synchronous work
  const { SingleBar } = require('cli-progress') as typeof import('cli-progress');
  const bar = new SingleBar({ format: '{bar} {text}', barsize: 20, clearOnComplete: true, linewrap: true });
  bar.start(1000, 0, { text: '' });
  return bar;
}

/** Progress on standard error: a bar on a terminal, and plain lines in a log. */
export function stderrProgress(): Progress {
  let due = Date.now() + QUIET_MS;
  let bar: SingleBar | undefined;
  return {
    show(label, done, total) {
      if (Date.now() < due) return;
      const share = total && Number.isFinite(total) ? Math.min(1, done / total) : undefined;
      const amount = share === undefined ? done.toLocaleString('en') : `${Math.floor(100 * share)}%`;
      const text = `${printable(label)}: ${amount}`;
      if (process.stderr.isTTY) (bar ??= startBar()).update(1000 * (share ?? 0), { text });
      else process.stderr.write(`${text}\n`);
      due = Date.now() + (process.stderr.isTTY ? REDRAW_MS : LOG_MS);
    },
    clear() {
      bar?.stop();
      bar = undefined;
    },
  };
}
