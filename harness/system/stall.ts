// Ends a command whose plug-in never returns. Only another thread can see that, and only the inspector can interrupt it.
import { writeSync } from 'node:fs';
import { getEnvironmentData, isMainThread, setEnvironmentData, Worker, workerData } from 'node:worker_threads';
import { printable } from '../../reports/text/printable';

interface StallLimit {
  readonly seconds: number;
  readonly exitStatus: number;
}

interface StallWatch extends StallLimit {
  readonly plugin: string;
  readonly calls: Int32Array;
}

const SETTING = 'tcheck: stall limit';
const LOOKS_PER_SECOND = 4;
/** The cells of `calls`. */
const BEGUN = 0;
const ENDED = 1;

/** For this thread and those that it starts. Without it nothing is watched: a library must not end its caller. */
export function limitStalls(limit: StallLimit): void {
  setEnvironmentData(SETTING, limit);
}

/** Marks when a plug-in's code runs. Cheap enough for each word. */
export class CallMarks {
  constructor(private readonly calls: Int32Array) {}

  begin(): void {
    this.calls[BEGUN]++;
  }

  end(): void {
    this.calls[ENDED]++;
  }
}

export function watchForStalls(plugin: string): CallMarks | undefined {
  const limit = getEnvironmentData(SETTING) as StallLimit | undefined;
  if (!limit) return undefined;
  const stallWatch: StallWatch = { ...limit, plugin, calls: new Int32Array(new SharedArrayBuffer(8)) };
  new Worker(__filename, { workerData: { stallWatch } }).unref();
  return new CallMarks(stallWatch.calls);
}

async function endProcess({ plugin, seconds, exitStatus }: StallWatch): Promise<void> {
  const cause = `it has not returned for ${seconds} s, and may loop for ever. TCHECK_PLUGIN_SECONDS sets this limit`;
  try {
    writeSync(2, `tcheck: plug-in ${printable(plugin)}: ${cause}\n`);
  } finally {
    const session = new (await import('node:inspector')).Session();
    session.connectToMainThread();
    // With standard error open, Node would add that it waits for a debugger.
    const expression = `process.getBuiltinModule('fs').closeSync(2); process.reallyExit(${exitStatus})`;
    session.post('Runtime.evaluate', { expression });
  }
}

/** Counts looks, not time, so that a machine which slept blames no plug-in. */
function watch(stallWatch: StallWatch): void {
  const { calls, seconds } = stallWatch;
  let [looks, lastEnded] = [0, 0];
  setInterval(() => {
    const ended = Atomics.load(calls, ENDED);
    looks = ended === lastEnded && Atomics.load(calls, BEGUN) !== ended ? looks + 1 : 0;
    lastEnded = ended;
    if (looks === Math.ceil(seconds * LOOKS_PER_SECOND)) void endProcess(stallWatch);
  }, 1000 / LOOKS_PER_SECOND);
}

if (!isMainThread && require.main === module) watch((workerData as { stallWatch: StallWatch }).stallWatch);
