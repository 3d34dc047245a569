import { z } from 'zod';

const INTEGER = /^([+-]?)(0x[0-9a-f]+|0b[01]+|0|[1-9]\d*)(?:u?l{0,2}|l{1,2}u|n)$/i;
const MAX_DIGITS = 4200;

/** The exact value of a number, a bigint, or decimal, `0x` or `0b` text; undefined for anything else. */
export function parseInteger(value: unknown): bigint | undefined {
  if (typeof value === 'bigint') return parseInteger(value.toString());
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BigInt(value) : undefined;
  if (typeof value !== 'string' || value.length > MAX_DIGITS) return undefined;
  const match = INTEGER.exec(
    value
      .trim()
      .replace('−', '-')
      .replace(/^(-?\d{1,15})\.0$/, '$1')
      .replace(/(?<=[0-9a-f])_(?=[0-9a-f])/gi, ''),
  );
  if (!match) return undefined;
  return match[1] === '-' ? -BigInt(match[2]) : BigInt(match[2]);
}

function whyNot(value: unknown): string {
  if (typeof value === 'number' && Number.isInteger(value)) return 'this number may have lost digits; write it in full';
  if (/^[+-]?0\d+$/.test(String(value))) return 'a leading 0 could mean octal, binary or decimal; drop it or write 0b';
  if (/^\w+([\s,]+\w+)+$/.test(String(value))) return 'expected one whole number; a list is written [1, 2, 3]';
  return 'expected a whole number in decimal, 0x or 0b';
}

const written = z.union([z.string(), z.number(), z.bigint()], {
  error: ({ input }) => (input === undefined ? undefined : whyNot(input)),
});

/** An integer of any size, as a decimal string. */
export const integer = written
  .transform((value, context) => {
    const exact = parseInteger(value);
    if (exact === undefined) context.addIssue({ code: 'custom', message: whyNot(value) });
    return String(exact);
  })
  .meta({ id: 'integer' });

/** An integer within bounds, as a number. */
export function boundedInteger(min: number, max: number): z.ZodType<number, string | number | bigint> {
  return integer
    .transform(Number)
    .refine((value) => value >= min && value <= max, { error: `must be from ${min} to ${max}` })
    .meta({ minimum: min, maximum: max });
}

const POWER = /^\s*(\d{1,6})\s*(?:\^|\*\*)\s*(\d{1,5})\s*(?:([-+−])\s*(\w+)\s*)?$/;

export const PERIOD_FORMS = 'a period of at least 1, such as 1000000, 2^64 or 2^64-1';

/** A whole number, or a power with an optional term after it. */
export function parsePeriod(value: unknown): bigint | undefined {
  const [, base, exponent, sign, rest = '0'] = POWER.exec(String(value)) ?? [];
  const term = parseInteger(base ? rest : value);
  if (term === undefined || Number(exponent) * Math.log10(Number(base)) >= MAX_DIGITS - 1) return undefined;
  const exact = base ? BigInt(base) ** BigInt(exponent) + (sign === '+' ? term : -term) : term;
  return exact > 0n ? exact : undefined;
}

/** As a decimal string. */
export const period = written.transform((value, context) => {
  const exact = parsePeriod(value);
  if (exact === undefined) context.addIssue({ code: 'custom', message: `expected ${PERIOD_FORMS}` });
  return String(exact);
});
