import type { DesignSpec } from '../../../generators/design/spec';
import { subjectOf } from '../../../generators/keystream';
import type { Family } from '../../../generators/machine/family';
import { compareImplementations } from '../../../suites/compare';
import { implementationOf } from '../../../suites/compare/implementation';
import { systemOf } from '../../../suites/compare/proof/system';
import { quietContext } from '../../../suites/core/context';

export const seeded = (code): DesignSpec => ({ kind: 'c', code, function: 'next', init: 'seed(KEY)' });

export function systemsOf(left, right) {
  const [a, b] = [left, right].map((spec) => systemOf(subjectOf(spec).design!.family() as Family));
  return [a, b] as const;
}

export function compared(left, right) {
  const [a, b] = [left, right].map((spec, side) => implementationOf(subjectOf(spec), side ? 'b' : 'a'));
  return compareImplementations([a, b], quietContext(), 2 ** 16);
}

export async function bytesOf(spec, length, { key = '', iv = '' }: Record<string, unknown> = {}) {
  const bytes = new Uint8Array(length);
  const keying = { key: Buffer.from(key as string, 'hex'), iv: Buffer.from(iv as string, 'hex') };
  (await subjectOf(spec).open(keying)).fill(bytes);
  return bytes;
}

/** The finding must name the very first byte that differs under its key. */
export async function expectTrueWitness(left, right, { status, values }) {
  expect(status).toBe('fail');
  const [a, b] = [await bytesOf(left, values.byte + 1, values), await bytesOf(right, values.byte + 1, values)];
  expect(a.findIndex((byte, at) => byte !== b[at])).toBe(values.byte);
}
