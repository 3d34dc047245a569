// Schemas for the values of a plan. A file gives every scalar as text; a program may give numbers and booleans.
import { z } from 'zod';
import { parseCount, parseDuration, parseSize } from './units';

function amount(read: (text: string) => number | undefined, expected: string): z.ZodType<number, string | number> {
  const message = `expected ${expected}`;
  return z.union([z.string(), z.number()], { error: message }).transform((written, context) => {
    const value = read(String(written));
    if (value === undefined) context.addIssue({ code: 'custom', message });
    return value ?? z.NEVER;
  });
}

export const sizeField = amount(parseSize, 'a size such as 65536, 2^16 or 64KiB');
export const countField = amount((text) => parseCount(text) || undefined, 'a count of at least 1');
export const durationField = amount(parseDuration, 'a time such as 30s, 5m or 2h');

export const switchField = z
  .union([z.boolean(), z.enum(['true', 'True', 'TRUE', 'false', 'False', 'FALSE'])], {
    error: 'expected true or false',
  })
  .transform((value) => String(value).toLowerCase() === 'true');
