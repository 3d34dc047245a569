import { type Command, InvalidArgumentError } from 'commander';
import { parsePeriod, PERIOD_FORMS } from '../../generators/design/integer';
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

function parser<T>(read: (text: string) => T | undefined, expected: string): (text: string) => T {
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

/** As for a compiler: without a value it is 1. */
function definition(text: string, earlier: Readonly<Record<string, string>> = {}): Record<string, string> {
  const match = /^([A-Za-z_]\w*(?:\([^)]*\))?)(?:=(.*))?$/s.exec(text);
  if (!match) throw new InvalidArgumentError('Expected NAME or NAME=VALUE.');
  return { ...earlier, [match[1]]: match[2] ?? '1' };
}

function another(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

const period = parser((text) => parsePeriod(text)?.toString(), PERIOD_FORMS);

export function ids(text: string, earlier: readonly string[] = []): string[] {
  const listed = text.split(/[\s,]+/).filter(Boolean);
  if (listed.length === 0) throw new InvalidArgumentError('Expected finding ids or their prefixes.');
  return [...earlier, ...listed];
}

/** Those that apply to a C file. */
export function addCodeFlags(command: Command): Command {
  return command
    .option(
      '--set <name=value>',
      'change a parameter, or in C a word of the state or a macro; may be repeated',
      assignment,
    )
    .option('--output-bits <n>', 'the low bits of each output word that count', between(1, LIMITS.bits * LIMITS.words))
    .option('--min-period <n>', 'the period that the author claims, such as 2^64', period)
    .option('--function <name>', 'in C: the step, where several functions could be')
    .option('--init <calls>', "in C: the calls that set the start, such as 'seed(42)' or 'setup(s, KEY, IV)'")
    .option(
      '--fill <call>',
      "in C: in place of a step, a call that writes keystream, such as 'crypt(s, OUT, OUT, LEN)'",
    )
    .option('--block-bytes <n>', 'in C: what one step of a fill writes', between(1, LIMITS.blockBytes))
    .option('--key-bytes <n>', 'in C: the length of KEY', between(0, LIMITS.keyBytes))
    .option('--iv-bytes <n>', 'in C: the length of IV', between(0, LIMITS.keyBytes))
    .option('-I, --include <dir>', 'in C: a folder to include from; may be repeated', another)
    .option('-D, --define <name=value>', 'in C: a macro; may be repeated', definition)
    .option('-U, --undefine <name>', 'in C: a name that is no macro; may be repeated', another);
}

export function addSubjectFlags(command: Command): Command {
  command
    .option('--expr <formula>', 'the subject is this update function of x')
    .option('--delta <g>', 'the subject is the update 1 + x + 2*(g(x + 1) - g(x))')
    .option('--bits <n>', 'the word size of a formula, or another one for a design', between(1, LIMITS.bits))
    .option('--key <hex>', 'the key (default: zeros)')
    .option('--iv <hex>', 'the IV (default: zeros)');
  return addCodeFlags(command);
}

export function addSeedFlag(command: Command, description = 'the seed of every random choice'): Command {
  return command.option('--seed <n>', description, between(0, MAX_SEED));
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
    .option('--latex', 'with --out, also write a table and the proofs for a paper');
  return addJobsFlag(addSeedFlag(command));
}
