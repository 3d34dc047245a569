// A plug-in can throw from a timer or a promise of its own, where no guard stands.
import { resolve } from 'node:path';
import { InputError, messageOf } from '../../generators/errors';

const plugins = new Set<string>();

export function notePlugin(path: string): void {
  plugins.add(path);
}

/** An uncaught error, as bad input if it arose in a plug-in. */
export function withBlame(error: unknown): unknown {
  const stack = (error as Error | undefined)?.stack ?? '';
  const path = [...plugins].find((plugin) => stack.includes(resolve(plugin)));
  return path ? new InputError(`plug-in ${path}: it threw an error in the background: ${messageOf(error)}`) : error;
}
