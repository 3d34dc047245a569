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

function timeText(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${Math.round(seconds / 3600)} h`;
}

/** The time that is left at the speed so far. Another total, or a step back, means that other work has begun. */
function estimator(): (done: number, total: number) => string {
  let start = { time: 0, done: 0, total: NaN };
  let last = 0;
  return (done, total) => {
    if (total !== start.total || done < last) start = { time: Date.now(), done, total };
    last = done;
    const elapsed = Date.now() - start.time;
    const seconds = ((elapsed / 1000) * (total - done)) / (done - start.done);
    return elapsed >= QUIET_MS && seconds > 0 && seconds < Infinity ? `, about ${timeText(seconds)} left` : '';
  };
}

/** Progress on standard error: a bar on a terminal, and plain lines in a log. */
export function stderrProgress(): Progress {
  let due = Date.now() + QUIET_MS;
  let bar: SingleBar | undefined;
  const estimate = estimator();
  return {
    show(label, done, total) {
      const left = estimate(done, total ?? Infinity);
      if (Date.now() < due) return;
      const share = total && Number.isFinite(total) ? Math.min(1, done / total) : undefined;
      const amount = share === undefined ? done.toLocaleString('en') : `${Math.floor(100 * share)}%`;
      const text = `${printable(label)}: ${amount}${left}`;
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
