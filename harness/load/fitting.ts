// The flags of a comparison apply to both subjects, where they fit: --init to the one that has such a function, and
// --set to the one that has such a name. Only opening a subject shows what fits, so it is tried with fewer and fewer.
import { type InputError, isInputError } from '../../generators/errors';
import type { Subject } from '../../generators/subject';
import { choiceArgs, CHOICE_NAMES, type Choices, choicesIn, refuseForeignChoices } from './choices';
import { openSubject, type SubjectRef } from './subjects';

export interface FittedSubject {
  readonly ref: SubjectRef;
  readonly subject: Subject;
  /** The flags that were left out, as they are typed, and the subject's refusal of each. */
  readonly unfit: ReadonlyMap<string, UnfitFlag>;
}

interface UnfitFlag {
  readonly refusal: InputError;
  /** Whether it is for another kind of subject altogether, which is no cause for a warning. */
  readonly isForeign: boolean;
}

const MAX_TRIES = 64;

/** Each flag on its own, and each name of `--set`. */
function singly(choices: Choices): Choices[] {
  const { set = {}, ...others } = choicesIn(choices);
  return [
    ...Object.entries(others).map(([name, value]) => ({ [name]: value })),
    ...Object.entries(set).map(([name, value]) => ({ set: { [name]: value } })),
  ];
}

function together(list: readonly Choices[]): Choices {
  return list.reduce((all, one) => ({ ...all, ...one, ...(one.set && { set: { ...all.set, ...one.set } }) }), {});
}

function* subsets<T>(items: readonly T[], size: number): Generator<T[]> {
  if (size === 0) yield [];
  for (let first = 0; size > 0 && first + size <= items.length; first++) {
    for (const rest of subsets(items.slice(first + 1), size - 1)) yield [items[first], ...rest];
  }
}

/** The largest first, and none of them last. */
function selections<T>(items: readonly T[]): T[][] {
  const found: T[][] = [];
  for (let size = items.length; size > 0; size--) {
    for (const subset of subsets(items, size)) if (found.push(subset) === MAX_TRIES) return [...found, []];
  }
  return [...found, []];
}

/** Reads a subject with as many of the choices as it allows. The result has them all, for `openFitting` to sort out. */
export function readFitting<T>(choices: Choices, read: (fitting: Choices) => T): T {
  let refusal: unknown;
  for (const selection of selections(singly(choices))) {
    try {
      return read(together(selection));
    } catch (error) {
      if (!isInputError(error)) throw error;
      refusal ??= error;
    }
  }
  throw refusal;
}

function isForeign(choice: Choices, { written }: Subject): boolean {
  try {
    refuseForeignChoices(choice, written?.spec);
    return false;
  } catch (error) {
    if (isInputError(error)) return true;
    throw error;
  }
}

export async function openFitting(given: SubjectRef): Promise<FittedSubject> {
  const bare = { ...given, ...Object.fromEntries(CHOICE_NAMES.map((name) => [name, undefined])) };
  const opened = async (selection: readonly Choices[]): Promise<Omit<FittedSubject, 'unfit'> | InputError> => {
    const ref = { ...bare, ...together(selection) };
    try {
      return { ref, subject: await openSubject(ref) };
    } catch (error) {
      if (isInputError(error)) return error;
      throw error;
    }
  };
  const all = singly(given);
  let refusal: InputError | undefined;
  for (const selection of selections(all)) {
    const result = await opened(selection);
    if (isInputError(result)) {
      refusal ??= result;
      continue;
    }
    // Flags that the limit on tries has cut off may still fit one by one.
    let [kept, best] = [selection, result];
    const unfit = new Map<string, UnfitFlag>();
    for (const choice of all.filter((one) => !selection.includes(one))) {
      const more = await opened([...kept, choice]);
      if (!isInputError(more)) [kept, best] = [[...kept, choice], more];
      else unfit.set(choiceArgs(choice).join(' '), { refusal: more, isForeign: isForeign(choice, best.subject) });
    }
    return { ...best, unfit };
  }
  throw refusal;
}
