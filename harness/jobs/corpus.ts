// A folder of counterexamples. One of a design is a design file; one of a plug-in holds the values for `--set`.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { z } from 'zod';
import { type FreeParameters, freeParameters } from '../../generators/design/free';
import { parseInteger } from '../../generators/design/integer';
import { readSpec } from '../../generators/design/schema';
import type { DesignSpec } from '../../generators/design/spec';
import { messageOf } from '../../generators/errors';
import { contains } from '../../suites/core/domain';
import type { Candidate } from '../../suites/fuzz/parameters/round';
import { type Assignment, readSpace, type Space } from '../../suites/fuzz/parameters/space';
import { fileError, makeFolder } from '../system/files';
import { writeWhole } from '../system/whole-files';
import { readYamlFile } from '../load/yaml-file';

export type CorpusEntry = DesignSpec | { readonly free: FreeParameters; readonly set: Assignment };

const settings = z.strictObject({ free: freeParameters, set: z.record(z.string(), z.string()) });

function readEntry(data: unknown): CorpusEntry {
  return settings.safeParse(data).data ?? readSpec(data);
}

/** The values of a design under the names that `--set` knows. */
function valuesIn(spec: DesignSpec): Map<string, unknown> {
  const lists = {
    ...(spec.kind === 'abc' && { a: spec.a, b: spec.b, d_: spec.weights }),
    ...(spec.kind === 'wreath' && Array.isArray(spec.control) && { c_: spec.control }),
  };
  return new Map([
    ...Object.entries(lists).flatMap(([prefix, list]) =>
      list.map((value, index) => [`${prefix}${index}`, value] as const),
    ),
    ...Object.entries({ start: spec.start, d: 'd' in spec && spec.d, ...spec.params, ...spec.functions, ...spec.let }),
  ]);
}

/** The entry's values, if they lie in the space. They are tried in the subject as it is now, so that a repair shows. */
function candidateOf(entry: CorpusEntry, space: Space): Candidate | undefined {
  const spec = 'kind' in entry ? entry : undefined;
  const values = 'kind' in entry ? valuesIn(entry) : new Map(Object.entries(entry.set));
  const words = space.parameters.flatMap(({ name, domain }) => {
    const word = parseInteger(values.get(name));
    return word !== undefined && contains(domain, word) ? [word] : [];
  });
  const { functions } = readSpace(spec?.kind === 'c' ? {} : (entry.free ?? {}), spec?.bits ?? space.bits, spec);
  const names = Object.keys(space.functions);
  const sameKind = (name: string): boolean => functions[name] === space.functions[name] && values.has(name);
  if (words.length < space.parameters.length || !names.every(sameKind)) return undefined;
  return { words, formulas: Object.fromEntries(names.map((name) => [name, String(values.get(name))])) };
}

export function corpusFiles(folder: string): string[] {
  try {
    const names = existsSync(folder) ? readdirSync(folder).filter((name) => /\.(ya?ml|json)$/i.test(name)) : [];
    return names.sort().map((name) => join(folder, name));
  } catch (error) {
    throw fileError(folder, error);
  }
}

export function readCorpus(files: readonly string[], space: Space, warn: (message: string) => void): Candidate[] {
  return files.flatMap((path) => {
    try {
      return readYamlFile(path, (data) => candidateOf(readEntry(data), space)) ?? [];
    } catch (error) {
      warn(`left out of the corpus: ${messageOf(error)}`);
      return [];
    }
  });
}

/** Returns the file's path. It is named by its content, so that finding the same values again adds nothing. */
export function saveEntry(folder: string, subjectName: string, entry: CorpusEntry): string {
  const text = stringify(entry, { schema: 'failsafe', customTags: ['int'], lineWidth: 0 });
  const stem =
    subjectName
      .replace(/[^a-z0-9]+/gi, '-')
      .slice(0, 40)
      .replace(/^-|-$/g, '') || 'design';
  const path = join(folder, `${stem}-${createHash('sha256').update(text).digest('hex').slice(0, 8)}.yaml`);
  makeFolder(folder);
  writeWhole(path, text);
  return path;
}
