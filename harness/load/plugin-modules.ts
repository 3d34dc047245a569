// Runs a plug-in and the files that it imports by path, each time afresh. Node, and jiti too, would keep an imported
// .mjs, .cjs or .json file from its first load: chance in it would then go unseen, and an edit would stay stale.
// So jiti only finds and transpiles these files. Packages are loaded once, as usual.
import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, extname, isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { createJiti } from 'jiti';

/** A plug-in gets this very tcheck, wherever it lies. */
const OWN_MODULES = new Map([
  ['tcheck', '../index'],
  ['tcheck/arbitraries', '../arbitraries'],
]);

/** The names that jiti's output expects. */
const SCOPE = 'exports, require, module, __filename, __dirname, jitiImport, jitiESMResolve';

type Module = Record<'exports', unknown>;

interface TranspileFault {
  readonly filename: string;
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

function resultOf(module: Module): unknown {
  const fault = (module['exports'] as { __JITI_ERROR__?: TranspileFault } | null | undefined)?.__JITI_ERROR__;
  if (fault) throw new Error(`${fault.message} ${fault.filename}:${fault.line}:${fault.column}`);
  return module['exports'];
}

/** What `import` gives of a module. That of CommonJS or JSON is also its own default export. */
function namespaceOf(exported: unknown): unknown {
  const isTranspiled = (exported as { __esModule?: boolean } | null | undefined)?.__esModule;
  return isTranspiled ? exported : { ...(typeof exported === 'string' ? {} : Object(exported)), default: exported };
}

/** `waits` allows a top-level `await`, and makes the result a promise. */
function run(file: string, source: string, waits: boolean, modules: Map<string, Module>): unknown {
  // Nothing is cached on disk, where another user could put code.
  const jiti = createJiti(file, { fsCache: false, interopDefault: false });
  const resolve = (name: string): string => jiti.esmResolve(name, { parentURL: pathToFileURL(file) });
  const load = (name: string, canWait: boolean): unknown => {
    const given = (exported: unknown): unknown => (canWait ? Promise.resolve(exported).then(namespaceOf) : exported);
    const own = OWN_MODULES.get(name);
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- the plug-in names the module
    if (own ?? isBuiltin(name)) return given(own ? { ...require(own) } : require(name));
    const path = /^(\.|#|file:)/.test(name) || isAbsolute(name) ? fileURLToPath(resolve(name)) : '';
    if (!/\.([cm]?[jt]s|json)$/.test(path)) return canWait ? jiti.import(name) : jiti(name);
    const known = modules.get(path);
    return given(known ? resultOf(known) : run(path, readFileSync(path, 'utf8'), canWait, modules));
  };

  const module: Module = { ['exports']: extname(file) === '.json' ? JSON.parse(source.replace(/^\uFEFF/, '')) : {} };
  modules.set(file, module);
  if (extname(file) === '.json') return resultOf(module);
  const ts = /\.[cm]?ts$/.test(file);
  // Transpiling would put plain CommonJS in strict mode.
  const isPlain = !ts && !/\b(import|export)\b/.test(source);
  const code = isPlain ? source : jiti.transform({ source, filename: file, ts, async: waits });
  const wrapped = `(${waits ? 'async ' : ''}function (${SCOPE}) { ${code.replace(/^\uFEFF?#!/, '//')}\n})`;
  const body = runInThisContext(wrapped, { filename: file, displayErrors: false }) as (...scope: unknown[]) => unknown;
  const requireHere = Object.assign((name: string) => load(name, false), { resolve: jiti.resolve });
  const importHere = async (name: string): Promise<unknown> => load(name, true);
  const own = module['exports'];
  const ran = body.call(own, own, requireHere, module, file, dirname(file), importHere, resolve);
  return waits ? Promise.resolve(ran).then(() => resultOf(module)) : resultOf(module);
}

/** What the module with this text exports. `file` is absolute. */
export async function runModule(file: string, source: string): Promise<unknown> {
  return run(file, source, true, new Map());
}
