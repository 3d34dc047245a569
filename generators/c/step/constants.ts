// The constants that the step reaches, each with the way to change it.
import type { CSource, ReachedConstant } from '../reading';
import { placeText } from '../refusal';
import type { Runtime } from '../run/runtime';
import { respelled } from '../text/numbers';
import type { Spelling } from '../text/tokens';
import type { NamedSlot } from './machine';

function rewritten<Spec extends CSource>(
  spec: Spec,
  main: string,
  { file, offset, text }: Spelling,
  value: bigint,
): Spec {
  const change = (code = ''): string =>
    code.slice(0, offset) + respelled(value, text) + code.slice(offset + text.length);
  if (spec.files && Object.hasOwn(spec.files, file))
    return { ...spec, files: { ...spec.files, [file]: change(spec.files[file]) } };
  if (spec.code !== undefined && file === main) return { ...spec, code: change(spec.code) };
  return { ...spec, headers: { ...spec.headers, [file]: change(spec.headers?.[file]) } };
}

/** The named ones first. */
export function sourceConstants<Spec extends CSource>(
  spec: Spec,
  main: string,
  reached: Runtime['reached'],
  fixed: readonly NamedSlot[],
): ReachedConstant<Spec>[] {
  const [named, written] = [new Map<string, ReachedConstant<Spec>>(), new Map<string, ReachedConstant<Spec>>()];
  const addNamed = (name: string, rest: Pick<ReachedConstant<Spec>, 'place' | 'value' | 'isCount'>): unknown =>
    named.set(name, {
      ...rest,
      name,
      label: name,
      changedTo: (value) => ({ ...spec, params: { ...spec.params, [name]: String(value) } }),
    });
  for (const { name, start, inTable, region } of fixed) {
    if (!inTable) addNamed(name, { place: placeText(region.place), value: start, isCount: false });
  }
  for (const [{ value, token, name = token?.macro, place: use }, isCount] of reached) {
    const spelling = token?.spelling;
    const place = placeText(spelling ?? use);
    if (name) addNamed(name, { place, value, isCount });
    else if (spelling && (spelling.file === main || Object.hasOwn({ ...spec.files, ...spec.headers }, spelling.file))) {
      const changedTo = (other: bigint): Spec => rewritten(spec, main, spelling, other);
      written.set(`${spelling.file} ${spelling.offset}`, {
        label: `${spelling.text} at ${place}`,
        place,
        value,
        isCount,
        changedTo,
      });
    }
  }
  return [...named.values(), ...written.values()];
}
