import type { Json, Values } from '../../suites/core/finding';

/** In the style of YAML, so that a design in a witness can be pasted into a file. */
export function valueText(value: Json | undefined): string {
  if (typeof value === 'number' && !Number.isInteger(value)) return String(Number(value.toPrecision(8)));
  if (Array.isArray(value)) return `[${value.map(valueText).join(', ')}]`;
  return typeof value === 'object' && value !== null ? `{${valuesText(value as Values, ': ')}}` : String(value);
}

/** Such as `input = 3, outputs = [1, 2]`. */
export function valuesText(values: Values, sign = ' = '): string {
  return Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => name + sign + valueText(value))
    .join(', ');
}

/** Such as `a, b and c`. */
export function enumerated(texts: readonly string[]): string {
  return texts.length > 1 ? `${texts.slice(0, -1).join(', ')} and ${texts.at(-1)}` : texts.join('');
}
