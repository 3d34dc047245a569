// Runs a program without a shell, and ends it with all that it started when its time is up.
import { spawn } from 'node:child_process';
import { InputError } from '../../generators/errors';
import { printable } from '../../reports/text/printable';
import { errorCode, fileError } from '../system/files';

export interface NativeCall {
  readonly program: string;
  readonly args: readonly string[];
  /** Its working folder, which also takes its temporary files. */
  readonly folder: string;
  readonly seconds: number;
  /** What a refusal calls it. */
  readonly title: string;
  readonly signal: AbortSignal;
}

const MAX_MESSAGE_CHARACTERS = 8000;
const HAS_GROUPS = process.platform !== 'win32';

/** Throws an `InputError` with the program's own messages, unless it ends with status 0. */
export function runProgram({ program, args, folder, seconds, title, signal }: NativeCall): Promise<void> {
  return new Promise((resolve, reject) => {
    const env = { ...process.env, TMPDIR: folder, TMP: folder, TEMP: folder };
    const child = spawn(program, args, { cwd: folder, env, stdio: ['ignore', 'pipe', 'pipe'], detached: HAS_GROUPS });
    let [messages, isLate] = ['', false];
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text: string) => {
        messages = (messages + text).slice(0, MAX_MESSAGE_CHARACTERS);
      });
    }
    const kill = (): void => {
      try {
        if (child.pid !== undefined) process.kill(HAS_GROUPS ? -child.pid : child.pid, 'SIGKILL');
      } catch {
        // It has ended meanwhile.
      }
      child.stdout.destroy();
      child.stderr.destroy();
    };
    const timer = setTimeout(() => {
      isLate = true;
      kill();
    }, 1000 * seconds);
    signal.addEventListener('abort', kill);
    child.on('error', (error) => {
      const isMissing = errorCode(error) === 'ENOENT';
      reject(isMissing ? new InputError(`${title}: there is no such program`) : fileError(title, error));
    });
    child.on('close', (status, cause) => {
      clearTimeout(timer);
      signal.removeEventListener('abort', kill);
      if (status === 0 && !isLate) return resolve();
      const ending = isLate ? `did not end within ${seconds} s` : `ended with ${cause ?? `status ${status}`}`;
      const lines = messages.split(/\r?\n/).filter(Boolean).map(printable);
      reject(new InputError([`${title} ${ending}${lines.length > 0 ? ':' : ''}`, ...lines].join('\n')));
    });
  });
}
