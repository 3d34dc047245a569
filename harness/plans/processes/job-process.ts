// The process that runs jobs, one at a time. Its arguments are its parent's id and its limit on memory.
import { extname, join, resolve, sep } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { InputError, isInputError, messageOf } from '../../../generators/errors';
import { pluginRevision } from '../../load/plugin-revision';
import { readText } from '../../system/files';
import { withShortageNamed } from '../../system/shortage';
import { ignoreStderrErrors, sendConsoleToStderr } from '../../system/stderr';
import { withBlame } from '../../system/stray-errors';
import { execute } from '../execute';
import { type JobResult, pluginOf } from '../job';
import type { JobReply, JobRequest } from './messages';
import { recordReads } from './reads';

let reads: Record<string, string> | undefined;

async function executePlugin(path: string, { job, pluginText }: JobRequest): Promise<JobResult> {
  const { pinPlugin } = await import('../../load/plugins.js');
  const text = pluginText ?? readText(path);
  const refuseEdits = (): void => {
    if (pluginRevision(path, text) === job.revision) return;
    throw new InputError(`plug-in ${path}: it, or a file that it imports, has changed since tcheck was started`);
  };
  refuseEdits();
  pinPlugin(path, text);
  reads ??= recordReads();
  const done = await execute(job);
  refuseEdits();
  // tcheck's own modules go with its version, and imported packages are part of the revision.
  const ownFolder = resolve(__dirname, '..', '..', '..') + sep;
  const foreign = Object.entries(reads).filter(([file]) => !file.startsWith(ownFolder) && !/node_modules/.test(file));
  return { ...done, reads: Object.fromEntries(foreign) };
}

function failureOf(thrown: unknown): JobReply {
  const error = withShortageNamed(thrown);
  return isInputError(error) ? { refusal: error.message } : { crash: messageOf(error) };
}

async function answer(request: JobRequest): Promise<JobReply> {
  const plugin = pluginOf(request.job);
  if (plugin === undefined) return { done: await execute(request.job), leftovers: false };
  const done = await executePlugin(plugin, request);
  // A promise that the plug-in rejected is reported at the next turn of the event loop, and belongs to this job.
  await setImmediate();
  return { done, leftovers: process.getActiveResourcesInfo().some((kind) => ['Timeout', 'Immediate'].includes(kind)) };
}

function reply(message: JobReply): void {
  if (process.connected) process.send?.(message, undefined, undefined, () => undefined);
}

const [parent, maxBytes] = process.argv.slice(2).map(Number);
ignoreStderrErrors();
sendConsoleToStderr();
// Ctrl-C reaches the whole process group. The parent decides what becomes of the job.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
process.on('uncaughtException', (error) => reply(failureOf(withBlame(error))));
process.on('disconnect', () => process.exit());
process.on('message', (request: JobRequest) => void answer(request).catch(failureOf).then(reply));
new Worker(join(__dirname, `watchdog${extname(__filename)}`), { workerData: { parent, maxBytes } }).unref();
