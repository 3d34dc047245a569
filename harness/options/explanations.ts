import { didYouMean, InputError, quoted } from '../../generators/errors';
import type { Explanation } from '../../suites/core/finding';

/** Each has an `explain.ts`. They load one by one, because `--only update` should not pay for the laws. */
const AREAS = [
  'exact',
  'exact/input',
  'battery',
  'battery/nist',
  'battery/keys',
  'battery/components',
  'predict',
  'compare',
  'fuzz/laws',
  'battery/history',
];

function explanationsOf(area: string): readonly Explanation[] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on demand, by synchronous callers too
  return (require(`../../suites/${area}/explain`) as { EXPLANATIONS: readonly Explanation[] }).EXPLANATIONS;
}

export function allExplanations(): Explanation[] {
  return AREAS.flatMap(explanationsOf);
}

const letters = (text: string): string => text.toLowerCase().replace(/[^a-z\d]/g, '');

/** A misspelt id would select nothing, and nothing would fail. Unless `whole` is set, a prefix will do. */
export function refuseUnknownIds(given: readonly string[], { whole = false } = {}): void {
  const isKnown = (text: string): boolean =>
    AREAS.some((area) => explanationsOf(area).some(({ id }) => (whole ? id === text : id.startsWith(text))));
  const unknown = given.find((text) => !isKnown(text));
  if (unknown === undefined) return;
  const ids = allExplanations().map(({ id }) => id);
  const groups = whole ? [] : ids.map((id) => id.split('/')[0]);
  const meant = ids.find((id) => letters(id.split('/')[1]) === letters(unknown)) ?? unknown;
  const hint = didYouMean(meant, [...ids, ...groups]) || ' "tcheck explain" lists them.';
  throw new InputError(`no finding is called ${quoted(unknown)}.${hint}`);
}
