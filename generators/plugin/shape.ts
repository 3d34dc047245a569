import { distance } from 'fastest-levenshtein';
import { z } from 'zod';
import { freeParameters } from '../design/free';
import { integer } from '../design/integer';
import { didYouMean, quoted } from '../errors';
import type { Plugin } from './plugin';
import type { Guard } from './guard';

function whole(min: number, max: number): z.ZodType<number> {
  const error = `expected a whole number from ${min} to ${max}`;
  return z.int({ error }).min(min, { error }).max(max, { error });
}

const method = z.custom((value) => typeof value === 'function', { error: 'expected a function' });

const shape = z
  .object({
    wordBits: whole(1, 256),
    keyBytes: whole(0, 1024),
    ivBytes: whole(0, 1024),
    params: z.record(z.string(), integer),
    free: freeParameters,
    keystream: method,
    state: z.object({
      bits: whole(1, 256),
      scalable: z.boolean().optional(),
      start: z.union([z.bigint(), z.number()]).optional(),
      step: method,
      output: method.optional(),
      outputBits: method.optional(),
    }),
    cores: method,
    lfsr: z
      .array(whole(0, 4096))
      .refine((exponents) => exponents.length > 1 && exponents.includes(0), { error: 'list every exponent, down to 0' })
      .refine((exponents) => new Set(exponents).size === exponents.length, { error: 'an exponent occurs twice' }),
    outputFunction: method,
  })
  .partial();

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** The plug-in among a module's exports: the default export, or else the exports themselves. */
export function pluginOf(exported: unknown, guard: Guard): Plugin {
  const chosen = isObject(exported) && 'default' in exported ? exported.default : exported;
  const candidate = typeof chosen === 'function' ? { keystream: chosen } : chosen;
  const hint = 'export default { *keystream() { … } }';
  if (!isObject(candidate)) throw guard.fault(`it exports no generator. Write ${hint}`);

  // A plug-in may keep helpers of its own beside these keys, but a misspelt key would silently switch a suite off.
  const keys = Object.keys(shape.shape);
  const missing = keys.filter((key) => candidate[key] === undefined);
  for (const key of Object.keys(candidate).filter((own) => !keys.includes(own) && own.length > 3)) {
    const meant = missing.filter((other) => distance(key.toLowerCase(), other.toLowerCase()) <= 1);
    if (meant.length > 0) throw guard.fault(`unknown key ${quoted(key)}.${didYouMean(key, meant)}`);
  }
  const [issue] = shape.safeParse(candidate).error?.issues ?? [];
  if (issue) throw guard.fault(`${issue.path.join('.')}: ${issue.message}`);
  if (!candidate.keystream && !candidate.state) throw guard.fault(`it has no keystream and no state. Write ${hint}`);
  return candidate as Plugin;
}
