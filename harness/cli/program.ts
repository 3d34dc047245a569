import { Command, CommanderError } from 'commander';
import { InputError, isInputError, messageOf } from '../../generators/errors';
import { EXIT } from './exit';
import { COMMANDS, examplesText } from './help';
import { withShortageNamed } from '../system/shortage';
import { limitStalls } from '../system/stall';
import { complain, ignoreStderrErrors, sendConsoleToStderr } from '../system/stderr';
import { guardStdout } from '../system/stdout';
import { withBlame } from '../system/stray-errors';
import { VERSION } from '../system/version';

const EPILOGUE = `${examplesText(COMMANDS.check.examples)}

"tcheck COMMAND --help" has the flags and examples of each.
Exit status: 0 as expected, 1 a finding failed, 2 bad input, 3 undecided, 4 a fault of tcheck.`;

interface CommandModule {
  configure(command: Command): void;
}

/** How long one call into a plug-in may take. */
function pluginSeconds(): number {
  const seconds = Number(process.env.TCHECK_PLUGIN_SECONDS || 20);
  if (seconds > 0) return seconds;
  throw new InputError('TCHECK_PLUGIN_SECONDS must be a number of seconds above 0');
}

/** The value of a mistyped flag may be a key or a password. */
function usageMessage(text: string): string {
  return text
    .replace(/^error: /, '')
    .replace(/^(unknown option '[^=]*)=.*'/s, "$1'")
    .trimEnd();
}

async function main(args: readonly string[]): Promise<void> {
  limitStalls({ seconds: pluginSeconds(), exitStatus: EXIT.badInput });
  const program = new Command('tcheck')
    .description('Proves, measures and fuzzes stream-cipher generators built on T-functions.')
    .version(VERSION)
    .addHelpText('after', EPILOGUE)
    .configureOutput({ outputError: (text) => complain(usageMessage(text)) })
    .exitOverride();
  const called = args[0] === 'help' ? args[1] : args[0];
  for (const [name, { summary, examples }] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary).addHelpText('after', examplesText(examples));
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- only the command that is called is loaded
    if (name === called) (require(`./commands/${name}`) as CommandModule).configure(command);
  }
  await program.parseAsync(args, { from: 'user' });
}

function exitStatusOf(thrown: unknown): number {
  const error = withShortageNamed(thrown);
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.pass : EXIT.badInput;
  if (isInputError(error)) {
    complain(error.message);
    return EXIT.badInput;
  }
  complain(`internal fault: ${messageOf(error)}`);
  complain('This is a bug in tcheck, and no verdict was reached. TCHECK_DEBUG=1 shows where it arose.');
  if (process.env.TCHECK_DEBUG) console.error(error);
  return EXIT.fault;
}

let ended = false;
let outputLost = false;

/** The timer fires only if something, such as a plug-in's own timer, keeps the process alive. */
function end(): void {
  ended = true;
  const exitOnceWritten = (): unknown => process.stdout.write('', () => process.stderr.write('', () => process.exit()));
  setTimeout(exitOnceWritten, 100).unref();
}

ignoreStderrErrors();
sendConsoleToStderr();
process.on('uncaughtException', (error) => {
  ended = true;
  process.exit(exitStatusOf(withBlame(error)));
});
// The command goes on, so that the report's files are still written.
guardStdout((error) => {
  if (!outputLost) complain(error.message);
  outputLost = true;
});
// A plug-in can end the process, or await what never comes. The status must not then read as a verdict.
process.on('exit', () => {
  if (outputLost) process.exitCode = EXIT.badInput;
  if (ended) return;
  complain('the run ended before its verdict. If it has a plug-in, that must not call process.exit or wait for ever');
  process.exitCode = EXIT.badInput;
});
main(process.argv.slice(2))
  .catch((error: unknown) => (process.exitCode = exitStatusOf(error)))
  .finally(end);
