// Finding, reading and compiling some hundreds of modules would take longer than most checks do. So the build also
// puts them into one script, beside the code that V8 compiled for a sample check. Each module keeps its own path, which
// threads and processes load in the usual way. Another version of Node rejects that code, and compiles the script.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import { Script } from 'node:vm';

export const BUILD_FOLDER = join(__dirname, '..', '..');
/** In UTF-16, as V8 holds it: decoding UTF-8 would take a tenth of a short run. */
export const BUNDLE_FILE = join(BUILD_FOLDER, 'bundle.text');
export const CODE_FILE = join(BUILD_FOLDER, 'bundle.code');

type BundledModule = Record<'exports', unknown>;
type ModuleBody = (exported: unknown, require: unknown, module: BundledModule, file: string, folder: string) => void;

/** For each module's key: the keys of those that it requires by a fixed name, and its code. */
type Bundle = Partial<Record<string, readonly [links: Partial<Record<string, string>>, body: ModuleBody]>>;

export function bundleKey(file: string): string {
  return relative(BUILD_FOLDER, file).replaceAll(sep, '/');
}

function loaderOf(bundle: Bundle): (key: string) => unknown {
  const loaded = new Map<string, BundledModule>();
  return function load(key) {
    const known = loaded.get(key);
    if (known) return known['exports'];
    const [links, body] = bundle[key] as NonNullable<Bundle[string]>;
    const file = join(BUILD_FOLDER, key);
    const resolve = (name: string): string => createRequire(file).resolve(name);
    const requireHere = (name: string): unknown => {
      const linked = links[name] ?? (name.startsWith('.') ? bundleKey(resolve(name)) : '');
      return bundle[linked] ? load(linked) : createRequire(file)(name);
    };
    const module: BundledModule = { ['exports']: {} };
    loaded.set(key, module);
    body.call(
      module['exports'],
      module['exports'],
      Object.assign(requireHere, { resolve }),
      module,
      file,
      dirname(file),
    );
    return module['exports'];
  };
}

/** Runs a module of the build, from the bundle if there is one. Returns the bundle's script. */
export function runBundled(file: string): Script | undefined {
  // A stack trace should name the modules' own files.
  if (process.env.TCHECK_DEBUG || !existsSync(BUNDLE_FILE)) return void createRequire(file)(file);
  const cachedData = existsSync(CODE_FILE) ? readFileSync(CODE_FILE) : undefined;
  const script = new Script(readFileSync(BUNDLE_FILE, 'utf16le'), { filename: BUNDLE_FILE, cachedData });
  loaderOf(script.runInThisContext() as Bundle)(bundleKey(file));
  return script;
}
