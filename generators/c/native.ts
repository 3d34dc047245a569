// A design in C with its driver, as files for a native compiler.
import { InputError } from '../errors';
import { readC } from '.';
import { addressOf, type Driver } from './driver';
import { callingLines, keystreamLines, own, packedBytes, type Preset, presetLine } from './driver/code';
import type { CSource } from './reading';
import { placeText } from './refusal';
import { mainFiles, settingsOf } from './sources';
import { API_HEADER, FRAMEWORK_HEADERS, frameworkHeader } from './text/frameworks';
import { textOf } from './text/tokens';

/**
 * The driver defines `void __tcheck_setup(const unsigned char *key, const unsigned char *iv)`, to be called once in a
 * process, and `void __tcheck_keystream(unsigned char *out, unsigned long length)`, for a buffer of zeros.
 */
export interface NativeFiles {
  /** By the names under which they are included. */
  readonly files: Readonly<Record<string, string>>;
  /** The files to compile and link. */
  readonly units: readonly string[];
  readonly defines: Readonly<Record<string, string>>;
  readonly undefine: readonly string[];
  readonly keyBytes: number;
  readonly ivBytes: number;
  /** Lengths are multiples of this, except the last one of code that is told a length. */
  readonly blockBytes: number;
  /** Whether every call starts the keystream again. */
  readonly isOneShot: boolean;
}

const CANNOT = 'a native compiler cannot be given';

function addressIn({ unit }: Driver, { target }: Preset): string {
  if ('label' in target) return addressOf(target);
  if (!target.isConst && unit.names.own.get(target.name) === target) return `&${target.name}`;
  throw new InputError(`${placeText(target.place)}: ${CANNOT} a value for ${target.name}. Write it in the file.`);
}

/** Gives each macro that --set names the body that the reader gave it. */
function withSettings(text: string, spec: CSource, { project }: Driver): string {
  return text.replace(
    /^[ \t]*#[ \t]*define[ \t]+(\w+)(?![\w(])(?:.*\\\r?\n)*(.*)/gm,
    (line, name: string, last: string) => {
      const macro = settingsOf(spec).has(name) && project.units.map(({ macros }) => macros.get(name)).find(Boolean);
      const comment = /\/\*(?!.*\*\/).*/.exec(last)?.[0] ?? '';
      return macro ? `#define ${name} ${textOf(macro.body)} ${comment}` : line;
    },
  );
}

export function nativeFiles(spec: CSource): NativeFiles {
  const { call, presets } = readC(spec);
  const [{ packing }, driver] = [call, call.driver.resumes ?? call.driver];
  const isOneShot = call.isOneShot || driver !== call.driver;
  const { project, unit, keyBytes, ivBytes } = driver;
  if (!presets) throw new InputError(`${project.name}: ${CANNOT} values for memory from malloc. Set them with --init.`);
  const isEnumerator = (name: string): boolean =>
    project.settable.has(name) && !project.units.some(({ macros }) => macros.has(name));
  const enumerator = [...settingsOf(spec).keys()].find(isEnumerator);
  if (enumerator) throw new InputError(`${project.name}: ${CANNOT} a value for ${enumerator}. Write it in the file.`);
  const given = (time: Preset['when']): ReturnType<typeof own>[] =>
    presets.filter(({ when }) => when === time).map((preset) => presetLine(preset, addressIn(driver, preset)));
  const lines = [
    ...[...callingLines(driver), ...keystreamLines(driver, packing)],
    own('void $setup(const unsigned char *$given_key, const unsigned char *$given_iv) {'),
    own(`__builtin_memcpy($key, $given_key, ${keyBytes}); __builtin_memcpy($iv, $given_iv, ${ivBytes});`),
    ...[...given('before'), own('$prepare(); $init();'), ...given('after'), own('}')],
  ];
  const written = [...Object.entries(spec.headers ?? {}), ...mainFiles(spec).map(({ name, text }) => [name, text])];
  const files = Object.fromEntries([
    ...FRAMEWORK_HEADERS.map((name) => [name, frameworkHeader(name, () => spec.headers?.[API_HEADER]) as string]),
    ...written.map(([name, text]) => [name, withSettings(text, spec, driver)]),
  ]) as Record<string, string>;
  files[unit.name] += `\n\n${lines.map(({ text }) => text).join('\n')}\n`;
  const { define: defines = {}, undefine = [] } = spec;
  const units = project.units.map(({ name }) => name);
  return { files, units, defines, undefine, keyBytes, ivBytes, blockBytes: packedBytes(packing), isOneShot };
}
