import { InputError } from '../../generators/errors';
import type { Outcome } from './finding';

/** A function that can run on another thread. Its input and output must survive structured cloning. */
export interface Task<Input, Output> {
  /** `__filename` of the module that exports the task. */
  readonly module: string;
  /** The name under which it is exported. */
  readonly name: string;
  run(input: Input): Output | Promise<Output>;
}

export interface Workers {
  /** How many tasks run at once. With 1 they run on the calling thread, without copying. */
  readonly size: number;
  run<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output>;
}

/** What a suite gets from the outside world. Findings must not depend on `workers.size` or on the clock. */
export interface Context {
  readonly seed: number;
  /** Finding ids or their prefixes; empty for all. */
  readonly only: readonly string[];
  readonly workers: Workers;
  /** Aborted when the user interrupts work that can stop early and still report. */
  readonly signal?: AbortSignal;
  /** Cheap to call often. */
  progress(label: string, done: number, total?: number): void;
  warn(message: string): void;
}

export const inlineWorkers: Workers = { size: 1, run: async (task, input) => task.run(input) };

/** A silent context on the calling thread. */
export function quietContext(overrides: Partial<Context> = {}): Context {
  return { seed: 1, only: [], workers: inlineWorkers, progress: () => undefined, warn: () => undefined, ...overrides };
}

/** Whether `only` asks for a finding, or for anything in a group such as `state`. */
export function wants({ only }: Pick<Context, 'only'>, id: string): boolean {
  return only.length === 0 || only.some((prefix) => id.startsWith(prefix) || prefix.startsWith(`${id}/`));
}

/** An empty list of findings would read as a pass. */
export function refuseEmptySelection({ only }: Pick<Context, 'only'>, { findings }: Outcome): void {
  if (findings.length === 0)
    throw new InputError(`--only ${only.join(',')} selects no finding of this kind of run on this subject`);
}
