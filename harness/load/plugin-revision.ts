// Tells versions of a plug-in apart without running it.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { readText } from '../system/files';

/** Also matches in comments and strings, which at worst counts a file too many. */
const IMPORT = /\b(?:from|import|require)\s*(?:\(\s*)?(['"`])([^'"`\n]{1,500})\1/g;

function importsOf(file: string, text: string): { file: string; text: string }[] {
  const all = [...text.matchAll(IMPORT)].map((match) => match[2]);
  const names = all.filter((name) => !/^tcheck(\/|$)/.test(name) && !isBuiltin(name));
  if (names.length === 0) return [];
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a plug-in with imports should pay for it
  const jiti = (require('jiti') as typeof import('jiti')).createJiti(file, { fsCache: false });
  return names.flatMap((name) => {
    try {
      const found = fileURLToPath(jiti.esmResolve(name, { parentURL: pathToFileURL(file) }));
      return [{ file: found, text: readFileSync(found, 'latin1') }];
    } catch {
      // An import that is real and cannot be read is refused when the plug-in is loaded.
      return [];
    }
  });
}

/** A hash of a plug-in's text and of all that it imports by name, at any depth. It does not depend on their folder. */
export function pluginRevision(path: string, source = readText(path)): string {
  const hash = createHash('sha256');
  const texts = new Map([[resolve(path), source]]);
  for (const [file, text] of texts) {
    hash.update(text);
    for (const imported of importsOf(file, text)) {
      if (!texts.has(imported.file)) texts.set(imported.file, `\0${imported.text}`);
    }
  }
  return hash.digest('hex');
}
