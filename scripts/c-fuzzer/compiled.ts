// Runs a piece of C on the Wasm back end alone.
import { unitOf } from '../../generators/c/sources';
import type { CFunction, CVariable } from '../../generators/c/syntax/tree';
import { compileProgram } from '../../generators/c/wasm';
import type { ProgramInstance } from '../../generators/c/wasm/program';

export interface CompiledC {
  readonly instance: ProgramInstance;
  call(name: string, ...inputs: readonly (number | bigint)[]): bigint | undefined;
  bytesOf(name: string): Uint8Array;
}

/** The file is called g.c. */
export function compiled(
  code: string,
  entries: readonly string[],
  buffers: readonly string[] = [],
  operations?: number,
): CompiledC {
  const { names } = unitOf({ source: 'g.c', code });
  const named = <Declared>(name: string): Declared => names.find(name) as Declared;
  const source = { names, operations, entries: entries.map(named<CFunction>), buffers: buffers.map(named<CVariable>) };
  const instance = compileProgram(source).instantiate();
  return {
    instance,
    call: (name, ...inputs) => instance.call(named(name), ...inputs),
    bytesOf: (name) => instance.bytesOf(named(name)) as Uint8Array,
  };
}
