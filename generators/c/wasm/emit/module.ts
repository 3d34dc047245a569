// Emits the module of a program.
import { placeText } from '../../refusal';
import { addressOfObject } from '../code/terms';
import type { MemoryObject, Routine } from '../code/tree';
import type { MemoryLayout } from '../layout';
import { RUN_LIMITS } from '../limits';
import { reachedFrom } from '../optimise';
import { encodeModule, PAGE_BYTES } from './binary';
import { emitFunction, type ModuleIndices } from './functions';
import type { TrapSite } from './terms';

const WORD = { bits: 32 } as const;

/** What JavaScript does for the module. */
const HOST = [
  { name: 'allocate', parameters: [WORD], results: [WORD] },
  { name: 'free', parameters: [WORD], results: [] },
  { name: 'sizeOfBlock', parameters: [WORD], results: [WORD] },
  { name: 'restore', parameters: [], results: [] },
] as const;

export type HostName = (typeof HOST)[number]['name'];

export interface EmittedModule {
  readonly module: WebAssembly.Module;
  /** In the order of their offsets. */
  readonly sites: readonly TrapSite[];
  /** Each warning, with the byte that is set when it is due. */
  readonly flags: ReadonlyMap<string, MemoryObject>;
}

/** The entries are exported under their indices. */
export function emitModule(entries: readonly Routine[], layout: MemoryLayout, operations: number): EmittedModule {
  const routines = [...reachedFrom(entries)];
  const numbers = new Map<unknown, number>([...HOST.map(({ name }) => name), ...routines].map((one, at) => [one, at]));
  const flags = new Map<string, MemoryObject>();
  const indices: ModuleIndices = {
    operations,
    functionOf: (callee) => numbers.get(callee) as number,
    flagOf(reason, place) {
      const warning = `${placeText(place)}: ${reason}`;
      const flag = flags.get(warning) ?? layout.place({ name: 'a warning', size: 1 }, place);
      flags.set(warning, flag);
      return addressOfObject(flag);
    },
  };
  const functions = routines.map((routine) => {
    const entry = entries.indexOf(routine);
    return {
      ...routine,
      ...emitFunction(routine, indices, entry >= 0),
      exportedAs: entry < 0 ? undefined : String(entry),
    };
  });
  const pages = [Math.ceil(layout.end / PAGE_BYTES), RUN_LIMITS.memoryBytes / PAGE_BYTES] as const;
  const { bytes, starts } = encodeModule({ imports: HOST, functions, pages });
  const sites = functions.flatMap((one, at) =>
    one.sites.map((site) => ({ ...site, offset: starts[at] + site.offset })),
  );
  return { module: new WebAssembly.Module(bytes), sites, flags };
}
