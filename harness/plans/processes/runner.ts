// Runs jobs in processes of their own, so that one which hangs, leaks or crashes takes nothing else with it.
import { type ChildProcess, fork } from 'node:child_process';
import { totalmem } from 'node:os';
import { extname, join } from 'node:path';
import { messageOf } from '../../../generators/errors';
import { describeSize } from '../../../suites/battery/sizes';
import { withShortageNamed } from '../../system/shortage';
import { type Job, type JobResult, pluginOf, type Runner, unfinished } from '../job';
import { ALARM_FD, type JobReply, type JobRequest } from './messages';

export interface ProcessSettings {
  readonly capacity: number;
  /** The bytes that the job of a plug-in may take. */
  readonly memory?: number;
  /** By revision, the texts of plug-ins that are not to be read again. */
  readonly pluginTexts?: ReadonlyMap<string, string>;
}

/** The longest that `setTimeout` waits. */
const MAX_TIMER_MS = 2 ** 31 - 1;

function defaultMemory(): number {
  return Math.min(2 ** 32, Math.floor(Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2));
}

function endingOf(status: number | null, signal: NodeJS.Signals | null): string {
  if (!signal) return `its process exited with status ${status}`;
  const hint = ['SIGKILL', 'SIGABRT', 'SIGTRAP'].includes(signal) ? ', as happens when memory runs out' : '';
  return `its process was ended by ${signal}${hint}`;
}

class JobProcess {
  /** Whether it can take another job. */
  sound = true;
  private readonly child: ChildProcess;
  private settle?: (reply: JobReply) => void;

  /** `guest` names the plug-in whose code it runs. No other job may meet what that leaves behind. */
  constructor(
    readonly guest: string | undefined,
    maxBytes: number,
  ) {
    const extension = extname(__filename);
    this.child = fork(join(__dirname, `job-process${extension}`), [process.pid, maxBytes].map(String), {
      // Standard output carries the report, so what a plug-in prints goes to standard error.
      stdio: ['ignore', 2, 2, 'ipc', 'pipe'],
      serialization: 'advanced',
      execArgv: extension === '.ts' ? ['-r', 'ts-node/register/transpile-only'] : [],
    });
    const receive = (reply: JobReply): void => {
      this.sound &&= 'done' in reply && !reply.leftovers;
      this.settle?.(reply);
    };
    const overLimit = `it took more than ${describeSize(maxBytes)} of memory, which is the limit that --memory sets`;
    this.child.stdio?.[ALARM_FD]?.on('data', () => receive({ crash: overLimit }));
    this.child.on('message', receive);
    this.child.on('error', (error) => receive({ crash: messageOf(withShortageNamed(error)) }));
    this.child.on('close', (status, signal) => receive({ crash: endingOf(status, signal) }));
  }

  /** Undefined if the job's time ran out. */
  async ask(request: JobRequest): Promise<JobReply | undefined> {
    let timer: NodeJS.Timeout | undefined;
    const reply = await new Promise<JobReply | undefined>((resolve) => {
      this.settle = resolve;
      timer = setTimeout(() => resolve(undefined), Math.min(MAX_TIMER_MS, Math.ceil(1000 * request.job.timeout)));
      // A process that cannot be reached says why as it ends.
      this.child.send?.(request, () => undefined);
    });
    clearTimeout(timer);
    this.sound &&= reply !== undefined;
    return reply;
  }

  kill(): void {
    this.child.kill('SIGKILL');
  }
}

function summaryOf(reply: Exclude<JobReply, { done: JobResult }> | undefined, { timeout }: Job): string {
  if (!reply) return `The job was stopped at its timeout of ${timeout} s.`;
  return 'refusal' in reply ? `The job was refused: ${reply.refusal}` : `The job crashed: ${reply.crash}`;
}

export class ProcessRunner implements Runner {
  readonly capacity: number;
  private free: number;
  private closed = false;
  private readonly waiting: (() => void)[] = [];
  private readonly idle: JobProcess[] = [];
  private readonly busy = new Set<JobProcess>();

  constructor(private readonly settings: ProcessSettings) {
    this.capacity = this.free = settings.capacity;
  }

  async run(job: Job): Promise<JobResult> {
    // The clock must not run while the job waits for a process.
    if (this.free-- <= 0) await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      const guest = pluginOf(job) && `${job.revision} ${pluginOf(job)}`;
      const started = Date.now();
      const used = this.takeIdle(guest);
      let reply = await this.ask(job, used ?? this.start(guest));
      // What an earlier job left in the process may be to blame.
      if (used && reply && !('done' in reply)) reply = await this.ask(job, this.start(guest));
      if (reply && 'done' in reply) return reply.done;
      return unfinished(job, 'fail', summaryOf(reply, job), (Date.now() - started) / 1000);
    } finally {
      this.free++;
      this.waiting.shift()?.();
    }
  }

  close(): void {
    this.closed = true;
    for (const each of [...this.idle, ...this.busy]) each.kill();
  }

  /** If none will do, one makes room for the new process. */
  private takeIdle(guest: string | undefined): JobProcess | undefined {
    const index = this.idle.findIndex((each) => each.sound && each.guest === guest);
    if (index >= 0) return this.idle.splice(index, 1)[0];
    if (this.idle.length + this.busy.size >= this.capacity) this.idle.shift()?.kill();
    return undefined;
  }

  private start(guest: string | undefined): JobProcess {
    if (this.closed) throw new Error('the runner was closed');
    return new JobProcess(guest, guest === undefined ? Infinity : (this.settings.memory ?? defaultMemory()));
  }

  private async ask(job: Job, chosen: JobProcess): Promise<JobReply | undefined> {
    this.busy.add(chosen);
    const reply = await chosen.ask({ job, pluginText: this.settings.pluginTexts?.get(job.revision ?? '') });
    this.busy.delete(chosen);
    if (chosen.sound) this.idle.push(chosen);
    else chosen.kill();
    return reply;
  }
}
