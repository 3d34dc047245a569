// What can be said of any law's case from its fields alone: how to show it, and what to count.
import type { ResidueRing, Ring } from '../arbitraries/ring';
import { depthOf, formulaOf, type TermOperator, operatorsOf, type Term } from '../arbitraries/term';
import type { Json, Values } from '../../core/finding';

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
const isTerm = (value: unknown): value is Term => isObject(value) && 'op' in value;
const isRing = (ring: ResidueRing): ring is Ring => 'width' in ring;

/** The fields that say how large a case is. */
interface Sized {
  readonly ring?: ResidueRing;
  readonly bits?: number;
  readonly m?: number;
  readonly control?: readonly bigint[];
  readonly family?: Sized;
}

function jsonOf(value: unknown, p: number): Json {
  if (isTerm(value)) return formulaOf(value, p);
  if (Array.isArray(value)) return value.map((item) => jsonOf(item, p));
  if (!isObject(value)) return typeof value === 'bigint' ? String(value) : (value as Json);
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, jsonOf(field, p)]));
}

/** The case as JSON, with formulas for its terms. */
export function showCase(drawn: object): Values {
  const { ring, ...fields } = drawn as Sized;
  if (!ring) return jsonOf(fields, 2) as Values;
  const size = isRing(ring) && ring.p === 2 ? { bits: ring.width } : { p: ring.p, modulus: ring.modulus };
  return { ...size, ...(jsonOf(fields, ring.p) as Values) };
}

function termsIn(value: unknown): Term[] {
  if (isTerm(value)) return [value];
  const numbers = Array.isArray(value) && !isObject(value[0]);
  return isObject(value) && !numbers ? Object.values(value).flatMap(termsIn) : [];
}

/** Pairs of a feature and the value that it has in this case. */
export function featuresOf(drawn: object): [string, string | number][] {
  const { ring, bits, control, m = control?.length } = (drawn as Sized).family ?? (drawn as Sized);
  const terms = termsIn(drawn);
  const operators = terms.reduce((found, term) => operatorsOf(term, found), new Set<TermOperator>());
  const features = {
    p: ring && (isRing(ring) ? ring.p : 'composite'),
    width: ring && isRing(ring) ? ring.width : bits,
    m,
    depth: terms.length > 0 ? Math.max(...terms.map(depthOf)) : undefined,
  };
  return [
    ...Object.entries(features).flatMap(([name, value]): [string, string | number][] =>
      value === undefined ? [] : [[name, value]],
    ),
    ...[...operators].map((operator): [string, string] => ['operators', operator]),
  ];
}
