// Runs the probes of the tests of the setup on the threads. A subject cannot cross threads, so each thread opens it for
// itself, and keeps the last few that it has opened and compiled.
import { randomUUID } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { Subject } from '../../generators/subject';
import { Interrupted, type Probe, type Prober } from '../../suites/battery/keys/run';
import { type Setups, setupsOf } from '../../suites/battery/keys/setups';
import type { Context, Task } from '../../suites/core/context';
import { openSubject, type SubjectRef } from '../load/subjects';

/** A search for the margin works on two versions of a subject at a time. */
const KEPT_SUBJECTS = 3;

/** The id is new for each job, because the file of a plug-in may have changed since the last. */
export interface SharedSubject {
  readonly id: string;
  readonly ref: SubjectRef;
}

interface OpenedSubject {
  readonly subject: Promise<Subject>;
  setups?: Promise<Setups>;
}

const opened = new Map<string, OpenedSubject>();

function openedHere({ id, ref }: SharedSubject, subject?: Subject): OpenedSubject {
  const entry = opened.get(id) ?? { subject: subject ? Promise.resolve(subject) : openSubject(ref) };
  opened.delete(id);
  opened.set(id, entry);
  for (const old of [...opened.keys()].slice(0, -KEPT_SUBJECTS)) opened.delete(old);
  return entry;
}

/** `subject` is what `ref` names, already open on this thread. */
export function shared(ref: SubjectRef, subject: Subject): SharedSubject {
  const handle = { id: randomUUID(), ref };
  openedHere(handle, subject);
  return handle;
}

export function sharedSubject(handle: SharedSubject): Promise<Subject> {
  return openedHere(handle).subject;
}

function setupsHere(handle: SharedSubject): Promise<Setups> {
  const entry = openedHere(handle);
  return (entry.setups ??= entry.subject.then(setupsOf));
}

type ProbeWork = Pick<Probe<unknown, unknown>, 'module' | 'name'> & { handle: SharedSubject; request: unknown };

export const probeTask: Task<ProbeWork, unknown> = {
  module: __filename,
  name: 'probeTask',
  async run({ handle, module, name, request }) {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- the module is known only at run time
    const probe = (require(module) as Record<string, Probe<unknown, unknown>>)[name];
    return probe.run(await setupsHere(handle), request);
  },
};

/**
 * The outputs in the order of the inputs; after Ctrl-C, those of the first few, and at least one. Only a few tasks
 * wait at a time, so that progress is true.
 */
export async function runAll<Input, Output>(
  { workers, signal }: Context,
  task: Task<Input, Output>,
  inputs: readonly Input[],
  finished: (index: number) => void,
): Promise<Output[]> {
  const outputs: Output[] = [];
  const waiting = inputs.entries();
  const lane = async (): Promise<void> => {
    for (const [index, input] of waiting) {
      outputs[index] = await workers.run(task, input);
      finished(index);
      // On one thread nothing else lets the event loop deliver Ctrl-C.
      await setImmediate();
      if (signal?.aborted) break;
    }
  };
  await Promise.all(Array.from({ length: 2 * workers.size - 1 }, lane));
  return outputs;
}

export function proberOf(handle: SharedSubject, subject: Subject, context: Context): Prober {
  return {
    subject,
    async map<Request, Result>(
      probe: Probe<Request, Result>,
      requests: readonly Request[],
      finished: (request: Request) => void,
    ) {
      const { module, name } = probe;
      const work = context.signal?.aborted ? [] : requests.map((request) => ({ handle, module, name, request }));
      // Only another thread has to look the probe up.
      const run = async ({ request }: ProbeWork): Promise<Result> =>
        probe.run(await setupsHere(handle), request as Request);
      const results = await runAll(context, { ...probeTask, run }, work, (index) => finished(requests[index]));
      if (context.signal?.aborted) throw new Interrupted();
      return results as Result[];
    },
  };
}
