// The files of a design, as one tree: the source's folder and those of -I are laid over each other.
import { posix } from 'node:path';
import type { CSource } from './reading';
import { PlacedError } from '../errors';
import { C_LIMITS } from './refusal';
import { constantValues } from './run/constant-values';
import { readUnit, type Unit } from './syntax/unit';
import type { Inclusion, Sources } from './text/preprocess';

export function mainName({ source = 'code' }: CSource): string {
  return source.split(/[/\\]/).at(-1) as string;
}

/** The keys of `headers` that an include can mean, in the order in which they are tried. */
export function headerKeys({ name, isLocal, from }: Inclusion): string[] {
  return [...(isLocal ? [posix.join(posix.dirname(from.file), name)] : []), posix.normalize(name)];
}

export function settingsOf({ params = {} }: CSource): Map<string, bigint> {
  return new Map(Object.entries(params).map(([name, value]) => [name, BigInt(value)]));
}

/** `find` takes the place of the design's own `headers`. */
export function unitOf(spec: CSource, find?: Sources['find']): Unit {
  const { code, headers = {}, define = {} } = spec;
  if (code === undefined) throw new PlacedError(['code'], 'is missing: give the text as "code", or a file as "source"');
  if ([code, ...Object.values(headers)].reduce((sum, text) => sum + text.length, 0) > C_LIMITS.characters) {
    throw new PlacedError(
      [],
      `${mainName(spec)}: the code has more than ${C_LIMITS.characters} characters, which is the limit`,
    );
  }
  const inHeaders: Sources['find'] = (inclusion) => {
    const name = headerKeys(inclusion).find((key) => Object.hasOwn(headers, key));
    return name === undefined ? undefined : { name, text: headers[name] };
  };
  const main = { name: mainName(spec), text: code };
  return readUnit({ main, define, settings: settingsOf(spec), find: find ?? inHeaders }, constantValues());
}
