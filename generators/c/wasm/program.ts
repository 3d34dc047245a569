// What the Wasm back end takes and gives. It knows nothing of keys and steps: its callers write small drivers in C.
import type { Names } from '../syntax/parser';
import type { CFunction, CVariable } from '../syntax/tree';

export interface ProgramSource {
  /** Any scope of the unit. The library's functions are found through it. */
  readonly names: Names;
  /** The functions that are called from outside. Their arguments and results are integers of up to 64 bits. */
  readonly entries: readonly CFunction[];
  /** The variables that carry inputs and outputs. They exist even if no code names them, and are never restored. */
  readonly buffers?: readonly CVariable[];
  /** A lower limit than the usual one on the operations of a call. It is a power of 2. */
  readonly operations?: number;
  /** May change the first value of each static variable. Constants are folded into the code only afterwards. */
  readonly initialise?: (variable: CVariable, bytes: Uint8Array) => void;
}

/** One run of a program, with a memory of its own. */
export interface ProgramInstance {
  /** A wild pointer, a runaway loop and too much memory each throw an `InputError` with the file and the line. */
  call(entry: CFunction, ...inputs: readonly (number | bigint)[]): bigint | undefined;
  /** A view of a static variable, valid until the next call. Undefined if no code names the variable. */
  bytesOf(variable: CVariable): Uint8Array | undefined;
  /** A view of what a pointer points to, given as the number that its eight bytes hold. */
  bytesAt(pointer: bigint, length: number): Uint8Array;
  /** Remembers the static variables and the heap. `__tcheck_restore()` in C puts them back, and must come after this. */
  save(): void;
  /** What has happened so far that C leaves undefined, each with its place. */
  warnings(): string[];
}

export interface CProgram {
  /** The static variables that the entries can reach. */
  readonly statics: readonly CVariable[];
  instantiate(): ProgramInstance;
}
