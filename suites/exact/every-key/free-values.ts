// The members of a family as designs: which values there are, some of them drawn, and the design that each makes.
import type { Domain, FunctionKind } from '../../../generators/design/free';
import { resolveDesign } from '../../../generators/design/resolve';
import type { Design } from '../../../generators/design/spec';
import { withParameters } from '../../../generators/design/variants';
import { isInputError } from '../../../generators/errors';
import { hexOf, KEYING_PARTS, type Keying } from '../../../generators/machine/keying';
import { range } from '../../../generators/range';
import { sizeOf, wordAt } from '../../core/domain';
import { Random, seededBytes } from '../../core/random';
import { productOf } from '../../math/primes/modular';

/** Everything that a claim for every value ranges over. */
export interface FreeValues {
  readonly parameters: readonly { readonly name: string; readonly domain: Domain }[];
  readonly functions: Readonly<Record<string, FunctionKind>>;
  /** False keeps the design's own key and IV. */
  readonly everyKey: boolean;
}

/** One choice of all that: words and formulas by name, as `--set` takes them, and the key and the IV. */
export interface FamilyMember {
  readonly set: Readonly<Record<string, string>>;
  readonly keying: Keying;
}

const FUNCTIONS_TRIED: Readonly<Record<FunctionKind, readonly string[]>> = {
  compatible: ['x*x', 'x', 'x ^ (2*x + 1)', '1', '3*x + (x*x & 5)', 'x*x*x | 3'],
  'single-cycle': ['x + 1', '5*x + 3', 'x + (x*x | 5)', 'x - 1', '1 + 3*x + 2*x*x', '(x ^ 4) + 3'],
};

export function functionsAt({ functions }: FreeValues, index: number): Record<string, string> {
  return Object.fromEntries(
    Object.entries(functions).map(([name, kind], at) => [
      name,
      FUNCTIONS_TRIED[kind][(index * (at + 1)) % FUNCTIONS_TRIED[kind].length],
    ]),
  );
}

function keyingLength({ keying }: Design, { everyKey }: FreeValues): number {
  return everyKey ? keying.key.length + keying.iv.length : 0;
}

function withBytes({ keying }: Design, bytes: Uint8Array): Keying {
  return bytes.length === 0 ? keying : { key: bytes.slice(0, keying.key.length), iv: bytes.slice(keying.key.length) };
}

/** How many members there are. Undefined if a function is free. */
export function memberCount(design: Design, free: FreeValues): bigint | undefined {
  if (Object.keys(free.functions).length > 0) return undefined;
  return productOf(free.parameters.map(({ domain }) => sizeOf(domain))) << BigInt(8 * keyingLength(design, free));
}

/** The members are numbered from 0, which has the least of every value. */
export function memberAt(design: Design, free: FreeValues, index: number): FamilyMember {
  let rest = BigInt(index);
  const next = (size: bigint): bigint => {
    const digit = rest % size;
    rest /= size;
    return digit;
  };
  const words = free.parameters.map(({ name, domain }) => [name, String(wordAt(domain, next(sizeOf(domain))))]);
  const bytes = Uint8Array.from(range(keyingLength(design, free)), () => Number(next(256n)));
  return { set: { ...Object.fromEntries(words), ...functionsAt(free, index) }, keying: withBytes(design, bytes) };
}

export function drawnMember(design: Design, free: FreeValues, label: string, index: number): FamilyMember {
  const random = new Random(`${label} ${index}`);
  const words = free.parameters.map(({ name, domain }) => [name, String(wordAt(domain, random.word()))]);
  const bytes = seededBytes(`${label} key ${index}`, keyingLength(design, free));
  return { set: { ...Object.fromEntries(words), ...functionsAt(free, index) }, keying: withBytes(design, bytes) };
}

/** The key and the IV in hex, where the design takes them. */
export function keyingText({ keying }: FamilyMember): { key?: string; iv?: string } {
  return Object.fromEntries(
    KEYING_PARTS.flatMap((part) => (keying[part].length > 0 ? [[part, hexOf(keying[part])]] : [])),
  );
}

/**
 * Undefined if the values make no design, as when a divisor comes out even. Its expectations still ask for their findings,
 * but make no pass of a measurement.
 */
export function designOf({ spec }: Design, member: FamilyMember): Design | undefined {
  const expect = spec.expect && Object.fromEntries(Object.keys(spec.expect).map((id) => [id, 'note' as const]));
  try {
    return resolveDesign(withParameters({ ...spec, ...keyingText(member), expect }, member.set));
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}
