import { isInputError } from '../../generators/errors';
import type { Task } from '../../suites/core/context';
import { sendConsoleToStderr } from '../system/stderr';

export interface TaskRequest {
  readonly module: string;
  readonly name: string;
  readonly input: unknown;
}

/** Cloning an error drops its name, so a refusal of the input travels as data. */
export type TaskReply = { readonly output: unknown } | { readonly refusal: string };

sendConsoleToStderr();

export default async function runTask({ module, name, input }: TaskRequest): Promise<TaskReply> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the module is known only at run time
  const task = (require(module) as Record<string, Task<unknown, unknown>>)[name];
  try {
    return { output: await task.run(input) };
  } catch (error) {
    if (isInputError(error)) return { refusal: error.message };
    throw error;
  }
}
