// What the subjects of a plan's entry stand for.
import { accessSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { InputError, PlacedError, quoted } from '../../generators/errors';
import { fileError, fileStamp, statOf } from '../system/files';
import { isKeystreamFile } from '../load/input/keystream-file';
import { pluginRevision } from '../load/plugin-revision';
import { CATALOGUE_NAMES, checkedSpec, type Choices, subjectRefOf } from '../load/subjects';
import type { Job } from './job';

export interface NamedTarget extends Pick<Job, 'target' | 'revision' | 'plan'> {
  /** As the plan names it, so that ids do not depend on where tcheck was started. */
  readonly label: string;
}

const MAX_PATH = 1024;

function matches(pattern: string, folder: string): string[] {
  if (/^[\w*-]+$/.test(pattern)) {
    const shape = new RegExp(`^${pattern.split(/\*+/).join('.*')}$`);
    return CATALOGUE_NAMES.filter((name) => shape.test(name));
  }
  return globSync(pattern, { cwd: folder, absolute: isAbsolute(pattern), ignore: ['**/node_modules/**'] }).sort();
}

function fileRevision(path: string): string {
  try {
    accessSync(path);
    return fileStamp(path);
  } catch (error) {
    throw fileError(path, error);
  }
}

function namedTarget(kind: Job['kind'], label: string, folder: string, choices: Choices): NamedTarget {
  if (kind === 'fuzz' && label === 'laws') return { label };
  const path = isAbsolute(label) ? label : join(folder, label);
  const isFile = !CATALOGUE_NAMES.includes(label) && (/[./]/.test(label) || statOf(path));
  const name = isFile ? path.replace(/^-/, './-') : label;
  if (kind === 'battery' && isFile && isKeystreamFile(name)) {
    return { label, target: { file: name }, revision: fileRevision(name) };
  }
  const { source, name: title, args } = subjectRefOf(name, choices);
  const target = { source, name: title, args };
  return { label, target, revision: 'plugin' in source ? pluginRevision(name) : undefined };
}

/**
 * Paths are relative to the plan. A pattern without a dot or a slash is matched against the catalogue.
 * The choices serve only to read C.
 */
export function targetsOf(
  kind: Job['kind'],
  subject: string | object,
  planPath: string,
  choices: Choices,
): NamedTarget[] {
  const folder = dirname(planPath);
  if (typeof subject !== 'string') {
    const spec = checkedSpec(subject, folder, choices);
    if (!spec.name) throw new PlacedError(['name'], 'is missing: a design that stands in a plan needs one');
    return [{ label: spec.name, target: { source: { design: spec }, name: spec.name }, plan: planPath }];
  }
  if (subject.length > MAX_PATH) throw new InputError(`a path or pattern has at most ${MAX_PATH} characters`);
  // A plan written on Windows gives the same jobs and ids everywhere. Before a bracket, a backslash escapes it.
  const written = subject.replace(/\\(?![()[\]{}])/g, '/');
  const literal = statOf(join(folder, written)) ?? !isDynamicPattern(written);
  const labels = literal
    ? [written]
    : matches(written, folder).filter((label) => join(folder, label) !== join(planPath));
  if (labels.length === 0) throw new InputError(`the pattern ${quoted(subject)} matches nothing`);
  return labels.map((label) => namedTarget(kind, label, folder, choices));
}
