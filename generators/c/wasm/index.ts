// The back end that runs C: it compiles the typed tree to WebAssembly with linear memory, loops and calls.
// lower/ turns each function into the code of code/, optimise/ simplifies that, and emit/ writes the binary module.
import { emitModule } from './emit/module';
import { RunningProgram } from './instance';
import { RUN_LIMITS } from './limits';
import { ProgramLinker } from './link';
import { optimise } from './optimise';
import type { CProgram, ProgramSource } from './program';
import { planRestores } from './restore';

/** Refuses what the entries can reach and has no translation. Behind a pointer, that stops the run only if it is called. */
export function compileProgram(source: ProgramSource): CProgram {
  const { entries, buffers = [], operations = RUN_LIMITS.operations } = source;
  const { layout, statics, exposed, dispatcher, entries: lowered } = new ProgramLinker(source);
  const routines = optimise(lowered, dispatcher);
  const variables = [...statics].filter(([one, { object }]) => !object.constant && !buffers.includes(one));
  const plan = planRestores(
    routines,
    variables.map(([, { object }]) => object),
    exposed,
    layout,
  );
  const compiled = { ...emitModule(routines, layout, operations), entries, statics, plan, heapStart: layout.end };
  return { statics: [...statics.keys()], instantiate: () => new RunningProgram(compiled) };
}
