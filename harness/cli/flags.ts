import { type Command, InvalidArgumentError } from 'commander';
import { LIMITS } from '../../generators/limits';
import { MAX_JOBS, MAX_SEED, parseCount, parseDuration, parseSize } from '../options/units';

export type { SubjectFlags } from '../load/subjects';

export interface ReportFlags {
  readonly json?: boolean;
  readonly out?: string;
  readonly latex?: boolean;
  readonly only?: readonly string[];
  readonly seed?: number;
  readonly jobs?: number;
  readonly verbose?: boolean;
}

function parser(read: (text: string) => number | undefined, expected: string): (text: string) => number {
  return (text) => {
    const value = read(text);
    if (value === undefined) throw new InvalidArgumentError(`Expected ${expected}.`);
    return value;
  };
}

export function between(min: number, max: number): (text: string) => number {
  return parser((text) => {
    const value = parseCount(text);
    return value !== undefined && value >= min && value <= max ? value : undefined;
  }, `a whole number from ${min} to ${max}`);
}

/** Bytes. */
export const size = parser(parseSize, 'a size such as 65536, 2^16 or 64KiB');
/** At least 1. */
export const count = parser((text) => parseCount(text) || undefined, 'a count of at least 1, such as 1000 or 10^6');
/** Seconds. */
export const duration = parser(parseDuration, 'a time such as 30s, 5m or 2h');

export function assignment(text: string, earlier: Readonly<Record<string, string>> = {}): Record<string, string> {
  const match = /^\s*([^=\s]+)\s*=(.+)$/s.exec(text);
  if (!match) throw new InvalidArgumentError('Expected NAME=VALUE.');
  return { ...earlier, [match[1]]: match[2].trim() };
}

export function ids(text: string, earlier: readonly string[] = []): string[] {
  const listed = text.split(/[\s,]+/).filter(Boolean);
  if (listed.length === 0) throw new InvalidArgumentError('Expected finding ids or their prefixes.');
  return [...earlier, ...listed];
}

export function addSubjectFlags(command: Command): Command {
  return command
    .option('--expr <formula>', 'the subject is this update function of x')
    .option('--delta <g>', 'the subject is the update 1 + x + 2*(g(x + 1) - g(x))')
    .option('--bits <n>', 'the word size of a formula, or another one for a design', between(1, LIMITS.bits))
    .option('--set <name=value>', 'change a parameter of the design; may be repeated', assignment)
    .option('--key <hex>', 'the key of a cipher or plug-in')
    .option('--iv <hex>', 'its IV');
}

export function addJobsFlag(command: Command): Command {
  return command.option('--jobs <n>', 'threads to use (default: one for each core)', between(1, MAX_JOBS));
}

export function addMemoryFlag(command: Command): Command {
  const help = "the most memory that a plug-in's job may take (default: 4GiB, or half of the machine's)";
  return command.option('--memory <size>', help, size);
}

export function addReportFlags(command: Command): Command {
  command
    .option('--only <ids>', 'only these findings: ids or their prefixes, with commas', ids)
    .option('--json', 'print the report as JSON')
    .option('--out <dir>', 'write report.json, findings.csv, junit.xml, summary.md and index.html')
    .option('--latex', 'with --out, also write a table for a paper')
    .option('--seed <n>', 'the seed of every random choice', between(0, MAX_SEED));
  return addJobsFlag(command);
}
