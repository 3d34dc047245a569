// What a sweep tries: distinct keys, or distinct values for the free parameters.
import { hexOf } from '../../../generators/machine/keying';
import { drawKey } from '../../core/keys';

/** A key in hex, or values for the free parameters. */
export type SweptKey = {
  readonly kind: string;
  readonly key?: string;
  readonly set?: Readonly<Record<string, string>>;
};

/** Fewer than `count` only where the space is small: the search ends after many repeats in a row. */
function distinct(count: number, draw: (index: number) => SweptKey): SweptKey[] {
  const found = new Map<string, SweptKey>();
  for (let index = 0, repeats = 0; found.size < count && repeats < 100 + 20 * found.size; index++) {
    const candidate = draw(index);
    const name = candidate.key ?? JSON.stringify(candidate.set);
    repeats = found.has(name) ? repeats + 1 : 0;
    if (repeats === 0) found.set(name, candidate);
  }
  return [...found.values()];
}

export function keyCandidates(length: number, count: number, seed: number): SweptKey[] {
  return distinct(Math.min(count, 256 ** length), (index) => {
    const { kind, key } = drawKey(length, seed, index);
    return { kind, key: hexOf(key) };
  });
}

export function parameterCandidates(count: number, draw: (index: number) => SweptKey['set']): SweptKey[] {
  return distinct(count, (index) => ({ kind: 'drawn', set: draw(index) }));
}
