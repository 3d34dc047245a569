// Loads a user's plug-in from anywhere on disk, and refuses one that cannot give a verdict worth having.
import { extname, join, resolve } from 'node:path';
import { createJiti } from 'jiti';
import { messageOf } from '../../generators/errors';
import type { Plugin } from '../../generators/plugin/plugin';
import { Guard } from '../../generators/plugin/guard';
import { checkRepeatable } from '../../generators/plugin/repeatable';
import { pluginOf } from '../../generators/plugin/shape';
import { readText } from '../system/files';
import { type CallMarks, watchForStalls } from '../system/stall';
import { notePlugin } from '../system/stray-errors';
import { watchedPlugin } from './watched-plugin';

const loaded = new Map<string, { readonly source: string; readonly plugin: Promise<Plugin> }>();
const pinned = new Map<string, string>();

async function evaluate(source: string, path: string, marks?: CallMarks): Promise<Plugin> {
  const filename = resolve(path);
  // Nothing is cached on disk, where another user could put code. The alias gives the plug-in this very tcheck.
  const jiti = createJiti(filename, {
    alias: { tcheck: join(__dirname, '..', `index${extname(__filename)}`) },
    fsCache: false,
    moduleCache: false,
    interopDefault: false,
  });
  const guard = new Guard(path);
  let exported: unknown;
  marks?.begin();
  try {
    exported = await jiti.evalModule(source, { filename, async: true, forceTranspile: true });
  } catch (error) {
    throw guard.fault(`it could not be loaded: ${messageOf(error).split('\nRequire stack')[0].replace(/\s+/g, ' ')}`);
  } finally {
    marks?.end();
  }
  const plugin = pluginOf(exported, guard);
  return marks ? watchedPlugin(plugin, marks) : plugin;
}

/** The file is run twice, as two threads would run it, to show that it draws nothing from chance or the clock. */
async function load(source: string, path: string): Promise<Plugin> {
  const marks = watchForStalls(path);
  const plugin = await evaluate(source, path, marks);
  await checkRepeatable(plugin, await evaluate(source, path, marks), path);
  return plugin;
}

/** From now on this text is the plug-in, whatever becomes of its file. */
export function pinPlugin(path: string, source: string): void {
  pinned.set(resolve(path), source);
}

export function loadPlugin(path: string): Promise<Plugin> {
  const source = pinned.get(resolve(path)) ?? readText(path);
  notePlugin(path);
  const known = loaded.get(resolve(path));
  const plugin = known?.source === source ? known.plugin : load(source, path);
  loaded.set(resolve(path), { source, plugin });
  return plugin;
}
