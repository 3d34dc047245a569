// Reads a condition or a suggestion as its user would, so that the very words are held against brute force.
import type { SmallValues } from './families';

type Reader = (match: readonly string[], values: SmallValues) => boolean;

const items = (list: string): string[] => list.split(/, | and | or /);
const tuples = (list: string): string[] =>
  list.match(/\([^)]*\)|\w+/g)?.map((tuple) => items(tuple.replace(/[()]/g, '')).map(Number).join()) ?? [];

/** "C", "C mod 8", "C & 12" or "bit 3 of C". */
function valueOf(text: string, values: SmallValues): number {
  const [, bit, name, operator, operand] = /^(?:bit (\d+) of )?(\w+)(?: (mod|&) (\S+))?$/.exec(text) ?? [];
  if (!(name in values)) throw new Error(`cannot read "${text}"`);
  if (bit !== undefined) return (values[name] >> Number(bit)) & 1;
  return operator === 'mod'
    ? values[name] % modulusOf(operand)
    : operator
      ? values[name] & Number(operand)
      : values[name];
}

function modulusOf(text?: string): number {
  return text === undefined ? Infinity : text.startsWith('2^') ? 2 ** Number(text.slice(2)) : Number(text);
}

function tupleOf(subject: string, values: SmallValues): number[] {
  return items(subject.replace(/[()]/g, '')).map((item) => valueOf(item, values));
}

function positionsOf(list: string): number[] {
  return items(list).flatMap((run) => {
    const [first, last = first] = run.split(' to ').map(Number);
    return Array.from({ length: last - first + 1 }, (_, at) => first + at);
  });
}

const FORMS: readonly (readonly [RegExp, Reader])[] = [
  [/^(\w+) is (odd|even)$/, ([, name, parity], values) => valueOf(name, values) % 2 === Number(parity === 'odd')],
  [
    /^bits (.+) of (\w+) are (\d)$/,
    ([, list, name, bit], values) =>
      positionsOf(list).every((at) => valueOf(`bit ${at} of ${name}`, values) === Number(bit)),
  ],
  [
    /^(.+) (equals|differs from) (.+)$/,
    ([, left, verb, right], values) => (valueOf(left, values) === valueOf(right, values)) === (verb === 'equals'),
  ],
  [
    /^an (odd|even) number of (.+) are 1$/,
    ([, parity, list], values) => tupleOf(list, values).filter(Boolean).length % 2 === Number(parity === 'odd'),
  ],
  [/^(.+) are not all 0$/, ([, list], values) => tupleOf(list, values).some(Boolean)],
  [
    /^(\(bit .+\)) is ([01].*)$/,
    ([, subject, list], values) => items(list).includes(tupleOf(subject, values).join('')),
  ],
  [
    /^(.+?) is (not )?(.+?)(?: modulo (\S+))?$/,
    ([, subject, negated, list, modulus], values) =>
      tuples(list.replace(/ or /g, ' ')).includes(
        tupleOf(subject, values)
          .map((value) => value % modulusOf(modulus))
          .join(),
      ) !== Boolean(negated),
  ],
];

export function meetsCondition(condition: string, values: SmallValues): boolean {
  return condition
    .split(' exactly when ')[1]
    .split(', and ')
    .every((phrase) => {
      for (const [form, read] of FORMS) {
        const match = form.exec(phrase);
        if (match) return read(match, values);
      }
      throw new Error(`cannot read "${phrase}"`);
    });
}

export function afterSuggestion(suggestion: string, values: SmallValues): SmallValues {
  const changes = [...suggestion.matchAll(/(\w+) by (?:\(?\1(?: & ~(\w+))?\)?(?: \| (\w+))?|(\w+))/g)];
  const changed = changes.map(([, name, cleared = 0, set = 0, whole]) => [
    name,
    whole ? Number(whole) : (values[name] & ~Number(cleared)) | Number(set),
  ]);
  return { ...values, ...Object.fromEntries(changed) };
}
