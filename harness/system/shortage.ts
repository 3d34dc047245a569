// Errors that come from a limit of the machine, and so are no bug of tcheck.
import { readFileSync } from 'node:fs';
import { InputError, isInputError, messageOf } from '../../generators/errors';
import { errorCode } from './files';

const SHORTAGES = new Map(
  Object.entries({
    EMFILE: 'this process may open no more files (ulimit -n)',
    ENFILE: 'the system can open no more files',
    ENOSPC: 'the disk is full',
    EDQUOT: 'the disk quota is used up',
    EAGAIN: 'the system starts no more processes (ulimit -u)',
    ENOMEM: 'the machine is out of memory',
    ERR_MEMORY_ALLOCATION_FAILED: 'the machine is out of memory',
    ERR_WORKER_OUT_OF_MEMORY: 'a thread ran out of memory',
    ERR_WORKER_INIT_FAILED: 'the system starts no more threads (ulimit -u, -n or -v)',
  }),
);

/** The cap on the address space in bytes, where Linux has one. */
function addressSpaceCap(): number | undefined {
  try {
    const cap = /^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'));
    return cap ? Number(cap[1]) : undefined;
  } catch {
    return undefined;
  }
}

/** The error with its real cause, if that is a limit of the machine; otherwise the error itself. */
export function withShortageNamed(error: unknown): unknown {
  if (isInputError(error)) return error;
  const cause = SHORTAGES.get(errorCode(error));
  if (cause) return new InputError(`${cause}: ${messageOf(error)}`);
  // V8 gives a failed allocation no code. It is a RangeError, which a library built with Emscripten wraps.
  const failedToAllocate = error instanceof RangeError || error instanceof WebAssembly.RuntimeError;
  const cap = failedToAllocate ? addressSpaceCap() : undefined;
  if (cap === undefined) return error;
  return new InputError(
    `out of memory: "ulimit -v" caps the address space at ${Math.round(cap / 2 ** 20)} MiB, and Node reserves 10 GiB ` +
      'of it for each WebAssembly module. Lift the cap, or set NODE_OPTIONS=--disable-wasm-trap-handler',
  );
}
