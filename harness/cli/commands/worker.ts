import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { serve } from '../../queue/worker';
import { addJobsFlag, addMemoryFlag } from '../flags';
import { interruption } from '../reporting';

interface WorkerFlags {
  readonly queue: string;
  readonly plugin?: readonly string[];
  readonly jobs?: number;
  readonly memory?: number;
}

function work({ queue, plugin: plugins = [], jobs = availableParallelism(), memory }: WorkerFlags): Promise<void> {
  return serve(queue, { plugins, capacity: jobs, memory }, interruption);
}

export function configure(command: Command): void {
  command
    .requiredOption('--queue <url>', 'the Redis server of the run, as redis://host:6379')
    .option('--plugin <file...>', 'plug-ins that jobs may use; a worker runs no other code');
  addJobsFlag(addMemoryFlag(command)).action(work);
}
