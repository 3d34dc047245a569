import { closest, distance } from 'fastest-levenshtein';

/** Bad input or usage. The message names the place and the cause, and is all that the user sees. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** Compares by name, because an error that crossed a thread has lost its class. */
export function isInputError(error: unknown): error is InputError {
  return typeof error === 'object' && error !== null && 'name' in error && error.name === 'InputError';
}

/** The result of the work, or its refusal. */
export function attempt<T>(work: () => T): T | InputError {
  try {
    return work();
  } catch (error) {
    if (isInputError(error)) return error;
    throw error;
  }
}

export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error);
}

/** Quotes a piece of the user's text, cut to a length that keeps a message readable. */
export function quoted(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 57)}...` : text}"`;
}

/** ` Did you mean "…"?` for the nearest known name, or nothing when none is near. */
export function didYouMean(name: string, known: readonly string[]): string {
  if (known.length === 0 || name.length > 100) return '';
  const nearest = known.find((other) => other.toLowerCase() === name.toLowerCase()) ?? closest(name, known);
  const near =
    distance(name.toLowerCase(), nearest.toLowerCase()) <= Math.max(name.length > 2 ? 2 : 0, name.length / 2);
  const meant = near ? nearest : known.find((other) => name.length > 3 && other.startsWith(name));
  return meant === undefined ? '' : ` Did you mean "${meant}"?`;
}

/** The keys and indices that lead to a value in a design or a plan. */
export type Path = readonly PropertyKey[];

export function pathText(path: Path): string {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step).slice(0, 60)}`));
  return steps.join('').replace(/^\./, '');
}

/** Bad input at a known place in the data, which the reader of a file can turn into a line and a column. */
export class PlacedError extends InputError {
  constructor(
    readonly path: Path,
    readonly reason: string,
    /** An offset into the text at `path`, or the key that leads to it. */
    readonly at?: number | 'key',
  ) {
    const place = [pathText(path), typeof at === 'number' ? `column ${at + 1}` : ''].filter(Boolean).join(', ');
    super(place ? `${place}: ${reason}` : reason);
  }
}

/** Does work on the value at `path`, and places its refusals there. */
export function within<T>(path: Path, work: () => T, at?: 'key'): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof PlacedError) throw new PlacedError([...path, ...error.path], error.reason, error.at);
    throw isInputError(error) ? new PlacedError(path, error.message, at) : error;
  }
}
