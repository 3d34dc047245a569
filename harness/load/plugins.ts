// Loads a user's plug-in from anywhere on disk, and refuses one that cannot give a verdict worth having.
import { resolve } from 'node:path';
import { messageOf } from '../../generators/errors';
import type { Plugin } from '../../generators/plugin/plugin';
import { Guard } from '../../generators/plugin/guard';
import { checkRepeatable } from '../../generators/plugin/repeatable';
import { pluginOf } from '../../generators/plugin/shape';
import { readText } from '../system/files';
import { type CallMarks, watchForStalls } from '../system/stall';
import { notePlugin } from '../system/stray-errors';
import { runModule } from './plugin-modules';
import { pluginRevision } from './plugin-revision';
import { watchedPlugin } from './watched-plugin';

const loaded = new Map<string, { readonly revision: string; readonly plugin: Promise<Plugin> }>();
const pinned = new Map<string, string>();

async function evaluate(source: string, path: string, marks?: CallMarks): Promise<Plugin> {
  const guard = new Guard(path);
  let exported: unknown;
  marks?.begin();
  try {
    exported = await runModule(resolve(path), source);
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
  // A program that uses the library may edit the plug-in, or a file that it imports, between two calls.
  const revision = pinned.get(resolve(path)) ?? pluginRevision(path, source);
  const known = loaded.get(resolve(path));
  const plugin = known?.revision === revision ? known.plugin : load(source, path);
  loaded.set(resolve(path), { revision, plugin });
  return plugin;
}
