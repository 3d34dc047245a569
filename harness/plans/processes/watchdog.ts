// A thread in the process of a job. It acts even while the job is in a loop that never ends.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { ALARM_FD } from './messages';

const LOOK_MS = 100;
const { parent, maxBytes } = workerData as { parent: number; maxBytes: number };

setInterval(() => {
  const orphaned = process.ppid !== parent;
  if (!orphaned && process.memoryUsage.rss() <= maxBytes) return;
  try {
    if (!orphaned) writeSync(ALARM_FD, '!');
  } finally {
    process.kill(process.pid, 'SIGKILL');
  }
}, LOOK_MS);
