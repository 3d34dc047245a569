// What every command that ends in a report does around its own work.
import { randomInt } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../generators/errors';
import { jsonPieces } from '../../reports/formats/json';
import { printable } from '../../reports/text/printable';
import type { Report, Result } from '../../reports/report';
import { renderTerminal } from '../../reports/formats/terminal';
import { type Context, refuseEmptySelection } from '../../suites/core/context';
import { verdictOf } from '../../suites/core/finding';
import { repeatCommand } from '../system/command-line';
import { EXIT } from './exit';
import { makeFolder } from '../system/files';
import type { ReportFlags } from './flags';
import { stderrProgress } from './progress';
import { complain } from '../system/stderr';
import { withWorkers } from '../threads/pool';
import { MAX_SEED } from '../options/units';
import { VERSION } from '../system/version';

interface RunStyle {
  /** The first Ctrl-C aborts `context.signal`, and the work still reports. */
  readonly interruptible?: boolean;
  /** Without `--seed` the seed is drawn afresh, so that each run tries something new. */
  readonly freshSeed?: boolean;
}

export type Messages = Pick<Context, 'progress' | 'warn'>;

export function reportOf(result: Result & Pick<Report, 'jobs' | 'warnings'>, command: string, seed: number): Report {
  const verdict = verdictOf(result.findings);
  return { schema: 1, tool: { name: 'tcheck', version: VERSION }, verdict, command, seed, ...result };
}

/** Refuses before the work what would otherwise lose its result afterwards. */
export async function checkFlags({ out, latex, only }: ReportFlags): Promise<void> {
  if (latex && out === undefined) throw new InputError('--latex writes a file: add --out DIR');
  if (only) (await import('../options/explanations.js')).refuseUnknownIds(only);
  if (out === undefined) return;
  makeFolder(out);
  await (await import('../system/lock.js')).lockFolder(out, '--out');
}

export async function publish(
  report: Report,
  { json, out, latex = false, verbose = false }: ReportFlags,
): Promise<void> {
  const { stdout, stderr } = process;
  const color = stdout.isTTY && stdout.hasColors();
  const pieces = json ? jsonPieces(report) : [renderTerminal(report, { columns: stdout.columns, color, verbose })];
  for (const piece of pieces) stdout.write(piece);
  process.exitCode = EXIT[report.verdict];
  if (out === undefined) return;
  (await import('./report-files.js')).writeReportFiles(report, out, { latex });
  (json ? stderr : stdout).write(`\nThe full report is ${printable(join(out, 'index.html'))}\n`);
}

/** Aborts on the first Ctrl-C. A second one ends the process as usual. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => controller.abort());
  return controller.signal;
}

/** Gives work its progress and its warnings, each said once, on standard error. The result gains the warnings. */
export async function withMessages<T>(work: (messages: Messages) => Promise<T>): Promise<T & { warnings: string[] }> {
  const progress = stderrProgress();
  const warned = new Set<string>();
  const warn = (message: string): void => {
    if (warned.has(message)) return;
    warned.add(message);
    progress.clear();
    complain(`warning: ${message}`);
  };
  const result = await work({ progress: progress.show, warn }).finally(progress.clear);
  return { ...result, warnings: [...warned] };
}

export async function runAndReport(
  flags: ReportFlags,
  work: (context: Context) => Promise<Result>,
  { interruptible, freshSeed }: RunStyle = {},
): Promise<void> {
  await checkFlags(flags);
  const { only = [], jobs = availableParallelism(), seed = freshSeed ? randomInt(MAX_SEED) : 1 } = flags;
  const signal = interruptible ? interruption() : undefined;
  const result = await withMessages((messages) =>
    withWorkers(jobs, (workers) => work({ seed, only, workers, signal, ...messages })),
  );
  refuseEmptySelection({ only }, result);
  await publish(reportOf(result, repeatCommand(process.argv.slice(2), seed), seed), flags);
}
