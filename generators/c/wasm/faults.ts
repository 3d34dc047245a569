// Turns a trap into a message with a line. The stack of the error holds the offset of the instruction in the module.
import { InputError, messageOf } from '../../errors';
import { refusal, type SourcePlace } from '../refusal';
import type { TrapSite } from './emit/terms';
import { HostStop } from './heap';
import { STOPS } from './limits';

/** V8 writes the offset in hex. Tools that rewrite stacks, as Jest does, give it as a column that counts from 1. */
function offsetIn(stack: string): number {
  const [, hex, column] = /wasm:\/\/wasm\/\w+:(?:wasm-function\[\d+\]:(0x[\da-f]+)|1:(\d+))/.exec(stack) ?? [];
  return hex === undefined ? Number(column) - 1 : Number(hex);
}

/** Errors are told by their names, since under Jest they come from another realm. */
function reasonFor(error: Error): string | undefined {
  if (error instanceof HostStop) return error.message;
  if (error.name === 'RangeError' && /call stack/.test(messageOf(error))) return STOPS.recursion;
  return error.name === 'RuntimeError' && /out of bounds|unreachable/.test(error.message) ? STOPS.wild : undefined;
}

/** Any other error is a fault of tcheck's own, and is returned as it is. */
export function explained(error: Error, sites: readonly TrapSite[], entry: SourcePlace): Error {
  const [reason, offset] = [reasonFor(error), offsetIn(error.stack ?? '')];
  if (reason === undefined) return error;
  // The stack runs out at the very start of a function, before its first site.
  const site =
    reason === STOPS.recursion
      ? sites.find((one) => one.offset >= offset)
      : sites.findLast((one) => one.offset <= offset);
  return site?.message === undefined ? refusal(site?.place ?? entry, reason) : new InputError(site.message);
}
