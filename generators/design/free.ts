// The `free` key of a design or plug-in: the values that fuzzing may give to its parameters and functions.
import { z } from 'zod';
import { didYouMean, InputError, quoted } from '../errors';
import { bitLength, mask } from '../words';
import { integer, parseInteger } from './integer';

const FUNCTION_KINDS = ['compatible', 'single-cycle'] as const;
const KEYWORDS = ['any', 'odd', 'even', 'graded', ...FUNCTION_KINDS];

export type FunctionKind = (typeof FUNCTION_KINDS)[number];

/** The words from `min` to `max` whose bits under `mask` are those of `value`. */
export interface Domain {
  readonly min: bigint;
  readonly max: bigint;
  readonly mask: bigint;
  readonly value: bigint;
}

/** The limits that a piece of text such as `odd`, `1..99` or `5 mod 8` sets; undefined if it is none of these. */
function limitsOf(text: string): Partial<Domain> | undefined {
  if (text === 'odd' || text === 'even') return { mask: 1n, value: text === 'odd' ? 1n : 0n };
  if (KEYWORDS.includes(text)) return {};
  const [min, max, ...rest] = text.split('..').map(parseInteger);
  if (min !== undefined && max !== undefined && rest.length === 0) return { min, max };
  const [residue, modulus, ...more] = text.split(' mod ').map(parseInteger);
  if (residue === undefined || !modulus || modulus < 0n || modulus & (modulus - 1n) || more.length > 0) return;
  return { mask: modulus - 1n, value: residue & (modulus - 1n) };
}

function unknownDomain(text: string): string {
  const forms = `${KEYWORDS.join(', ')}, a range such as 1..99, or a residue modulo a power of 2 such as 5 mod 8`;
  return `expected ${forms}, not ${quoted(text)}.${didYouMean(text, KEYWORDS)}`;
}

const domainText = z.string().check(({ value, issues }) => {
  if (!limitsOf(value)) issues.push({ code: 'custom', input: value, message: unknownDomain(value), continue: true });
});
const domainFields = z.strictObject({ min: integer, max: integer, mask: integer, value: integer }).partial();

/** Each key names one parameter or a group of them: `C`, `A, B`, `d_0..d_7`, or a list of the design, as `weights`. */
export const freeParameters = z.record(z.string(), z.union([domainText, domainFields]));

export type FreeParameters = z.input<typeof freeParameters>;

export function functionKindOf(written: FreeParameters[string]): FunctionKind | undefined {
  return FUNCTION_KINDS.find((kind) => kind === written);
}

/** The domain of the member at `index` of the group `key`, on words of `bits` bits. It may be empty. */
export function domainOf(key: string, written: FreeParameters[string], index: number, bits: number): Domain {
  const refuse = (cause: string): never => {
    throw new InputError(`free: ${quoted(key)}: ${cause}`);
  };
  const limits =
    typeof written === 'string'
      ? (limitsOf(written) ?? refuse(unknownDomain(written)))
      : Object.fromEntries(Object.entries(written).map(([field, value]) => [field, parseInteger(value)]));
  const graded = written === 'graded' && { mask: mask(index + 1), value: 1n << BigInt(index) };
  const domain: Domain = { min: 0n, max: mask(bits), mask: 0n, value: 0n, ...limits, ...graded };
  if (Object.values(domain).some((limit) => limit < 0n)) refuse('limits are unsigned words, so none may be negative');
  if (domain.value & ~domain.mask) refuse('value has bits outside mask');
  if (bitLength(domain.min | domain.max | domain.value) > bits) refuse(`its limits do not fit in ${bits} bits`);
  return domain;
}
